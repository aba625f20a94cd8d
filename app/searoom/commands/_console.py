"""Printing that survives a Windows code page, a closed pipe, no console at all, and whatever a ship is named."""

import io
import json
import math
import os
import re
import sys
import traceback
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any, TextIO

from searoom import __version__
from searoom.io import InputError

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")  # which a terminal would obey
_STAND_INS = {"°": " deg", "·": "-", "−": "-", "–": "-", "—": "-", "’": "'", "×": "x", "±": "+/-"}
_STAND_INS |= {"′": "'", "‘": "'", "“": '"', "”": '"', "•": "*", "…": "..."}


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(*lines: str) -> bool:
    """Whether anybody is still reading."""
    try:
        _write(sys.stdout, "\n".join(lines))
    except BrokenPipeError:
        return False  # the reader has seen enough; the exit code still tells how the plan stands
    except OSError as error:
        raise InputError("standard output", None, f"could not be written: {error.strerror}") from None
    return True


def complain(text: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, text.replace("\n", " "))


def say_notes(notes: Iterable[str]) -> None:
    """On standard error, so that JSON on standard output stays whole."""
    for note in notes:
        complain(f"Note: {note}")


def say_json(document: dict[str, Any], assumed: Sequence[str]) -> bool:
    document = {**document, "assumed": list(assumed)}
    try:
        return say(json.dumps(document, allow_nan=False))
    except ValueError:
        return say(json.dumps(_finite(document)))


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    """The first column is set to the left, and the others, which are figures, to the right."""
    lines = [heads, *rows]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    texts = []
    for line in lines:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True)]
        cells = [line[0] + gaps[0], *(gap + cell for gap, cell in zip(gaps[1:], line[1:], strict=True))]
        texts.append("  ".join(cells).rstrip())
    return texts


def log_failure() -> str:
    """Keep the traceback of the exception being handled, and return the words that say where."""
    from platformdirs import user_log_path

    try:
        path = user_log_path("searoom", appauthor=False, ensure_exists=True) / "commands.log"
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} {__version__} {sys.argv}\n{traceback.format_exc()}\n")
    except OSError:
        return ""
    return f" (the details are in {path})"


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:  # started from a desktop icon
        return
    text, encoding = _CONTROLS.sub(" ", text), getattr(stream, "encoding", None) or "utf-8"
    for sign, stand_in in _STAND_INS.items():
        text = text if sign.encode(encoding, errors="ignore") else text.replace(sign, stand_in)
    try:
        stream.write(text + "\n")
        stream.flush()
    except OSError as error:
        with suppress(OSError):  # or Python would try again, and complain, as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        closed = sys.platform == "win32" and error.errno == 22  # how Windows reports a closed pipe
        raise BrokenPipeError if closed else error from None


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(sign) in "WF") for sign in text if not unicodedata.combining(sign))


def _finite(value: Any) -> Any:
    """JSON has no infinity."""
    if isinstance(value, dict):
        return {key: _finite(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(inner) for inner in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
