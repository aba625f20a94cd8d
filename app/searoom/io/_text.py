"""Text as people save it: the one place that knows of encodings, line ends, decimal commas and broken JSON."""

import codecs
import difflib
import json
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from numbers import Real
from pathlib import Path
from typing import Any

from searoom.io._code_pages import decode_by_guess
from searoom.io._errors import InputError
from searoom.io._limits import MAX_NESTING, RANGES, within_range
from searoom.io._packed import read_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_JSON_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def read_text(path: Path, notes: list[str] | None = None) -> str:
    return decode(read_bytes(path), path, notes)


def read_json(path: Path, notes: list[str] | None = None) -> Any:
    return parse_json(read_text(path, notes), path)


def marked_encoding(head: bytes) -> str | None:
    """The Unicode encoding that a byte-order mark shows, or the zeros of UTF-16 saved without one."""
    if marked := next((encoding for mark, encoding in _MARKS if head.startswith(mark)), None):
        return marked
    even, odd = head[0:256:2], head[1:256:2]
    if 2 * odd.count(0) > len(odd) and 4 * even.count(0) < len(even):
        return "utf-16-le"
    if 2 * even.count(0) > len(even) and 4 * odd.count(0) < len(odd):
        return "utf-16-be"
    return None


def decode(data: bytes, source: str | Path | None, notes: list[str] | None = None, declared: str | None = None) -> str:
    """A file's text, with "\\n" for every line end. A code page that had to be guessed is added to `notes`."""
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            cause = f"is marked as {encoding.removesuffix('-sig').upper()}, but is damaged or cut short"
            raise InputError(source, f"byte {error.start}", cause) from None
        text = _decode_code_page(data, [] if notes is None else notes, declared)
    return re.sub(r"\r\r\n|\r\n?", "\n", text).lstrip("\ufeff").rstrip("\0\x1a")


def _decode_code_page(data: bytes, notes: list[str], declared: str | None) -> str:
    if declared:
        try:
            return data.decode(declared)
        except (ValueError, LookupError):
            pass
    text, guess = decode_by_guess(data)
    notes.append(f"The file is not Unicode, so it was read as {guess}. If a name looks wrong, save it as UTF-8.")
    return text


@dataclass(frozen=True)
class _Fault:
    """Stands where the JSON parser met something wrong, since its hooks are not told the place."""

    cause: str


def parse_json(text: str, source: str | Path | None) -> Any:
    """JSON in which every number is finite and no object has a key twice."""
    if not text.strip():
        raise InputError(source, None, "the file is empty")
    brackets = _JSON_STRING.sub(b"", text.encode(errors="replace")).translate(None, _NOT_BRACKETS)
    if max(accumulate(1 if bracket in b"[{" else -1 for bracket in brackets), default=0) > MAX_NESTING:
        raise InputError(source, None, f"is nested deeper than the limit of {MAX_NESTING} levels")
    faults: list[_Fault] = []

    def fault(cause: str) -> _Fault:
        faults.append(_Fault(cause))
        return faults[-1]

    def real(digits: str) -> float | _Fault:
        return number if math.isfinite(number := float(digits)) else fault(f"{digits[:20]} is not a finite number")

    def members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            found[key] = fault("is given twice") if key in found else value
        return found

    try:
        document = json.loads(
            text,
            parse_float=real,
            parse_constant=real,
            parse_int=lambda digits: int(digits) if len(digits) < 100 else real(digits),
            object_pairs_hook=members,
        )
        if re.search(r"\\u[dD][89a-fA-F]", text) and not faults:
            json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise InputError(source, f"line {error.lineno}, column {error.colno}", _why_not_json(error)) from None
    except UnicodeEncodeError:
        raise InputError(source, None, "holds a \\u escape that is half of a character") from None
    if faults:
        _raise_first_fault(document, (), source)
    return document


def _why_not_json(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not after:
        return "the JSON ends too soon: the file may be cut short"
    if re.fullmatch(r"[0-9],[0-9]", before[-2:] + after[0]):
        return "a number with a decimal comma must be in quotes"
    if re.match(r",\s*[]}]", before[-1:] + after) or re.match(r",\s*[]}]", after):
        return "JSON allows no comma before a closing bracket"
    if after.startswith(("//", "/*", "#")):
        return "JSON allows no comments"
    if after[0] in "'‘’“”„":
        return 'JSON needs straight double quotes (")'
    return f"is not valid JSON ({error.msg.removesuffix(' at').lower()})"


def _raise_first_fault(value: Any, steps: tuple[str | int, ...], source: str | Path | None) -> None:
    if isinstance(value, _Fault):
        raise InputError(source, json_place(steps), value.cause)
    if isinstance(value, dict | list):
        for step, inner in value.items() if isinstance(value, dict) else enumerate(value):
            _raise_first_fault(inner, (*steps, step), source)


def json_place(steps: Iterable[str | int]) -> str:
    """A place in a JSON document: ships[1].lat."""
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step[:60]}" for step in steps).removeprefix(".")


def parse_number(value: object, at_most: float = 0.0) -> float:
    """A finite number, which may be in quotes or have a decimal comma. Raises ValueError with the cause.

    "1,200" is 1.2, unless 1200 would be within `at_most` too: then it is refused as ambiguous.
    """
    if isinstance(value, str):
        digits = value.strip().strip("\"'").strip().replace("−", "-")
        if not _NUMBER.fullmatch(digits):
            raise ValueError(f"{quoted(value)} is not a number")
        if _THOUSANDS.fullmatch(digits) and int(digits.replace(",", "")) <= at_most:
            raise ValueError(f"{quoted(value)} is ambiguous: write {digits.replace(',', '')} or use a decimal point")
        number = float(digits.replace(",", "."))
    elif isinstance(value, Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            raise ValueError("the number is too large") from None
    else:
        raise ValueError(f"{quoted(value)} is not a number")
    if not math.isfinite(number):
        raise ValueError(f"{quoted(value)} is not a finite number")
    return number


def ranged(field: str, value: object) -> float:
    """A number as people write it, within the stated range of its field. Raises ValueError with the cause."""
    return within_range(field, parse_number(value, RANGES[field][1]))


def ranged_whole(field: str, value: object) -> int:
    if not (read := ranged(field, value)).is_integer():
        raise ValueError(f"{quoted(value)} is not a whole number")
    return int(read)


def parse_choice(value: object, choices: Iterable[str]) -> str:
    """The choice that is meant, whatever its letter case, spaces or hyphens. Raises ValueError with the cause."""
    by_key = {name_key(choice): choice for choice in choices}
    if isinstance(value, str) and name_key(value) in by_key:
        return by_key[name_key(value)]
    raise ValueError(f"{quoted(value)} is not known; {suggestion(str(value), by_key.values())}")


def name_key(name: str) -> str:
    """What all spellings of a name share: Speed_KN, speedKn and "speed kn" are one."""
    return re.sub(r"[\s_-]", "", name).casefold()


def nearest_name(name: str, names: Iterable[str]) -> str | None:
    by_key, key = {name_key(known): known for known in names}, name_key(name[:100])
    begun = [
        known for known in by_key if min(len(key), len(known)) > 2 and (known.startswith(key) or key.startswith(known))
    ]
    near = difflib.get_close_matches(key, begun, 1, 0) or difflib.get_close_matches(key, by_key, 1, 0.6)
    return by_key[near[0]] if near else None


def suggestion(name: str, names: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest right one, or else all of them."""
    names = list(names)
    nearest = nearest_name(name, names)
    return f'did you mean "{nearest}"?' if nearest else f"use one of {', '.join(names)}"


def quoted(value: object) -> str:
    """A value as a message shows it: short, and on one line."""
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 60 else f"{text[:57]}..."


def misspelling_of(name: str, names: Iterable[str]) -> str | None:
    """For a format that allows names of other people's own: the known name that this one misses by a slip."""
    by_key, key = {name_key(known): known for known in names}, name_key(name[:100])
    if key in by_key:
        return None
    shuffled = [known for known in by_key if sorted(known) == sorted(key)]
    near = shuffled or [
        known for known in difflib.get_close_matches(key, by_key, 1, 0.8) if abs(len(known) - len(key)) < 3
    ]
    return by_key[near[0]] if near else None
