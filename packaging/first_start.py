"""Runs before the built program does, and puts the kernels that came with it in the user's cache."""

import os
import shutil
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path


def unpack_kernels() -> None:
    """Each folder appears whole or not at all. One that fails to is compiled here, as in any other installation."""
    cache = user_cache_path("searoom", appauthor=False) / "kernels"
    for folder in Path(sys._MEIPASS, "kernels").iterdir():
        if not (cache / folder.name).exists():
            with suppress(OSError):
                cache.mkdir(parents=True, exist_ok=True)
                with tempfile.TemporaryDirectory(dir=cache) as draft:
                    for path in folder.iterdir():
                        shutil.copyfile(path, Path(draft, path.name))
                    Path(draft).rename(cache / folder.name)


os.environ["NUMBA_CPU_NAME"] = "generic"  # as they were compiled
unpack_kernels()
