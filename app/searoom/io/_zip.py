"""ZIP archives. A member is read into memory, up to a limit, and never unpacked, so no path in one is ever used."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from searoom.io._errors import InputError
from searoom.io._limits import MAX_TABLE_BYTES, MAX_ZIP_MEMBERS
from searoom.io._packed import check_size, opened

_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, KeyError, NotImplementedError, ValueError, OverflowError)


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    check_size(path, MAX_TABLE_BYTES)
    with opened(path) as file:
        try:
            with zipfile.ZipFile(file.content) as archive:
                yield archive
        except _DAMAGE as error:
            raise InputError(path, None, f"the ZIP is damaged or cut short ({str(error)[:100]})") from None


def member_names(path: Path) -> list[str]:
    with _opened(path) as archive:
        names = archive.namelist()
    if len(names) > MAX_ZIP_MEMBERS:
        raise InputError(path, None, f"the ZIP holds {len(names):,} files, and the limit is {MAX_ZIP_MEMBERS:,}")
    return [name for name in names if not name.startswith("__MACOSX/")]


def member_head(path: Path, name: str, size: int) -> bytes:
    with _opened(path) as archive:
        member = archive.getinfo(name)
        if member.flag_bits & 1:
            raise InputError(path, name, "is locked with a password")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others unpack without bound
            raise InputError(path, name, "is packed by an unusual method: unpack it first")
        with archive.open(member) as packed:
            return packed.read(size)


def read_member(path: Path, name: str, max_bytes: int) -> bytes:
    data = member_head(path, name, max_bytes + 1)
    if len(data) > max_bytes:
        raise InputError(path, name, f"unpacks to more than the limit of {max_bytes // 2**20} MB")
    return data


def zip_bytes(name: str, data: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, data)
    return buffer.getvalue()
