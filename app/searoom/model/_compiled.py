"""How kernels are compiled and where they are cached.

A `kernel` is called from Python: it is compiled, cached on disk and releases the GIL. A `jitable` function is
compiled into the kernels that call it, and is plain Python anywhere else. Neither may allocate: the caller hands
over every array, which spares the inner loops all reference counting.
"""

import hashlib
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import UserProvidedCacheLocator
from numba.extending import register_jitable
from numpy.typing import NDArray
from platformdirs import user_cache_path

from searoom import __version__

Function = TypeVar("Function", bound=Callable[..., Any])
Record = Any  # one element of a structured array, with its fields as attributes
Records = NDArray[Any]

THREADS = min(os.cpu_count() or 1, 4)  # that share a kernel's work

_PACKAGE = Path(__file__).resolve().parents[1]
_LAYERS = ("io", "model", "chart", "rules", "ctpa", "planner")
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def record(**fields: Any) -> np.dtype[Any]:
    """A structured type whose fields read as attributes, in Python as in a kernel."""
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


def joined(rows: Iterable[Records], dtype: np.dtype[Any]) -> Records:
    """Rows of records end to end, byte for byte. numpy goes field by field, which takes ten times as long."""
    return np.frombuffer(bytearray().join(row.tobytes() for row in rows), dtype)


def copied(records: Records) -> Records:
    return joined([records], records.dtype)


def jitable(function: Function) -> Function:
    return cast(Function, register_jitable(**_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A jitable function of an inner loop, whose arguments would cost more to hand over than its work does."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def merged(function: Function) -> Function:
    """A function that is merged into its callers before they are compiled, and is never compiled by itself.

    Only such a one may return part of an array. It also spares a large function with one caller a second compiling.
    """
    return cast(Function, numba.njit(inline="always")(function))


def kernel(function: Function) -> Function:
    usual_locators = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}._Locator,InTreeCacheLocator,UserWideCacheLocator"
    try:
        return cast(Function, numba.njit(nogil=True, cache=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = usual_locators


class _Locator(UserProvidedCacheLocator):  # type: ignore[misc]
    """Finds a kernel by its source alone, so that one compiled before Searoom was moved or packed still serves."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._folder = cache_folder(function.__module__.split(".")[1])

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Locator | None":
        with suppress(OSError):
            locator = cls(function, file)
            locator.ensure_cache_path()
            return locator
        return None

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name


@cache
def cache_folder(layer: str = _LAYERS[-1]) -> Path:
    """Named after every source in and below a layer, since numba misses an edit to a callee or a constant elsewhere."""
    below = _LAYERS.index(layer) - 1
    tools = f"{__version__} {numba.__version__} {numba.config.CPU_NAME} {sys.version}"
    digest = hashlib.sha256((cache_folder(_LAYERS[below]).name if below >= 0 else tools).encode())
    for path in sorted((_PACKAGE / layer).glob("*.py")):
        digest.update(path.read_bytes())
    return user_cache_path("searoom", appauthor=False) / "kernels" / digest.hexdigest()[:16]
