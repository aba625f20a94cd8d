"""Saving so that a crash or a full disk leaves the old file whole."""

import errno
import os
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from searoom.io._errors import InputError

_CAUSES = {errno.ENOSPC: "the disk is full", errno.ENOENT: "there is no such folder"}
_RETRIES, _RETRY_AFTER_S = 5, 0.05


def write_atomically(path: Path, data: bytes | str) -> None:
    """Text is saved as UTF-8. On failure this raises InputError, and what was at `path` is still there."""
    content = data.encode(errors="backslashreplace") if isinstance(data, str) else data
    try:
        if path.exists() and not path.is_file():  # a device must be written to, never replaced
            path.write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
        raise InputError(path, None, f"could not be saved: {cause}") from None


def _replace(path: Path, content: bytes) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only")
    draft = path.with_name(f".searoom-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # a new file, or a disk that keeps no permissions
            shutil.copymode(path, draft)
        _move(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _move(draft: Path, path: Path) -> None:
    """Windows refuses while another program has the file open, as a virus scanner does for a moment."""
    for _ in range(_RETRIES):
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(_RETRY_AFTER_S)
    draft.replace(path)
