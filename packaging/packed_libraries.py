"""Runs before the built program does, on Linux. A library that slim.py packed is unpacked into memory when needed."""

import ctypes
import os
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

_LINKED_BY = {"numpy": "lib*openblas", "pyogrio": "libgdal", "PySide6": "libicudata"}


@cache
def unpacked(name: str) -> str:
    """The path of a file that is in memory only, and lasts as long as the program."""
    (packed,) = Path(sys._MEIPASS, "packed").glob(f"{name}*.zip")
    descriptor = os.memfd_create(packed.stem)
    with zipfile.ZipFile(packed) as archive, ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        list(pool.map(lambda piece: os.pwrite(descriptor, archive.read(piece), int(piece)), archive.namelist()))
    return f"/proc/self/fd/{descriptor}"


class LinkedLibraryLoader:
    """It finds no module. It loads a package's library first, and the linker then knows that by its name."""

    @staticmethod
    def find_spec(name: str, *_: object) -> None:
        if name in _LINKED_BY:
            ctypes.CDLL(unpacked(_LINKED_BY[name]))


class PackedCDLL(ctypes.CDLL):
    """llvmlite opens its library by its path."""

    def __init__(self, name: str | None, *arguments: Any, **options: Any) -> None:
        is_packed = str(name).endswith("libllvmlite.so")
        super().__init__(unpacked("libllvmlite") if is_packed else name, *arguments, **options)


ctypes.CDLL = PackedCDLL
sys.meta_path.insert(0, LinkedLibraryLoader)
