"""Tables as spreadsheets and authorities save them: the row of titles, and then the rows, a piece at a time."""

import codecs
import csv
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from searoom.io._errors import InputError, ReadProgress
from searoom.io._packed import CHUNK_BYTES, opened
from searoom.io._text import marked_encoding

_DELIMITERS = ",;\t|"
_MOST_LINES_ABOVE = 30
_LONGEST_ROW_CHARS = 65_536
_UNIT = re.compile(r"[(\[].*?[)\]]")

Titles = Mapping[str, Sequence[str]]  # for each column that a reader knows, its titles as keys, the likeliest first


class TitleRow(NamedTuple):
    line: int  # from 1
    delimiter: str
    titles: list[str]
    columns: dict[str, int]
    doubts: list[str]  # where two titles could be the same column

    def cells(self, row: str) -> list[str]:
        return _cells(row, self.delimiter)


def title_key(title: str) -> str:
    """What "Speed (kn)", "# speed" and "SPEED" share."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", title)).casefold()


def find_header(text: str, known: Titles, is_enough: Callable[[dict[str, int]], bool]) -> TitleRow | None:
    """The first line whose titles are enough. A table may have a heading above it."""
    for number, line in enumerate(
        re.split(r"\r\r\n|\r\n?|\n", text, maxsplit=_MOST_LINES_ABOVE)[:_MOST_LINES_ABOVE], 1
    ):
        delimiter = max(_DELIMITERS, key=line.count)
        titles = [title.strip() for title in _cells(line[:_LONGEST_ROW_CHARS], delimiter)]
        keys, columns, rivals = list(map(title_key, titles)), dict[str, int](), {}
        for name, spellings in known.items():
            found = [k for spelling in spellings for k, key in enumerate(keys) if key == spelling]
            if found := [k for k in found if k not in columns.values()]:
                columns[name], rivals[name] = found[0], found[1:]
        if is_enough(columns):
            return TitleRow(number, delimiter, titles, columns, list(_doubts(titles, columns, rivals)))
    return None


def _doubts(titles: list[str], columns: dict[str, int], rivals: dict[str, list[int]]) -> Iterator[str]:
    for name, taken in columns.items():
        for rival in [k for k in rivals[name] if k not in columns.values()][:1]:
            first, second = (f'"{titles[k][:40]}" (column {k + 1})' for k in (taken, rival))
            yield f"Both {first} and {second} could be the {name}. The first of these is taken."


def lines_of(path: Path, progress: ReadProgress) -> Iterator[list[str]]:
    """All of a file's lines, some thousands at a time. A byte that is not UTF-8 is kept, for `as_written`."""
    with opened(path) as file:
        data, rest = file.content.read(CHUNK_BYTES), ""
        decoder = codecs.getincrementaldecoder(encoding := marked_encoding(data) or "utf-8")
        decode = decoder("surrogateescape" if encoding.startswith("utf-8") else "replace").decode
        while data:
            text = rest + decode(data)
            if "\r" in text:
                whole = text.rstrip("\r")  # its line feed may be in the next piece
                text = whole.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") + text[len(whole) :]
            *lines, rest = text.split("\n")
            if len(rest) > _LONGEST_ROW_CHARS:
                raise InputError(path, None, f"has a row longer than the limit of {_LONGEST_ROW_CHARS:,} characters")
            yield lines
            progress(file.share_read)
            data = file.content.read(CHUNK_BYTES)
        yield [rest.rstrip("\r")]


def as_written(cell: str) -> str:
    """A cell's text, where the file may be in the Western code page."""
    data = cell.encode(errors="surrogateescape")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _cells(row: str, delimiter: str) -> list[str]:
    if '"' not in row:
        return row.split(delimiter)
    try:
        return next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return row.split(delimiter)
