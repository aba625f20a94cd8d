"""Just enough of ISO 8211, S-57's container, to tell whether a cell and its updates are whole.

GDAL reads the chart itself, but stops without a word at an update that is missing, cut or meant for another edition.
"""

import struct
from collections.abc import Iterator
from typing import NamedTuple

UNIT_END = b"\x1f"
LEADER_BYTES = 24
INSERT, DELETE = 1, 2

_VECTOR_ID = struct.Struct("<BIHB")
_FEATURE_ID = struct.Struct("<BIBBHHB")
_RECORD_COUNTS = struct.Struct("<3x8I")


class DamagedError(ValueError):
    """The bytes are not whole ISO 8211 records."""


class Identity(NamedTuple):
    edition: int  # 0 in an update that cancels the cell
    update: int
    records: int  # as the file declares, this one aside


class Change(NamedTuple):
    """What one record does to the cell."""

    key: tuple[int, int]
    version: int
    instruction: int
    object_class: int | None


def is_iso8211(head: bytes) -> bool:
    return len(head) >= LEADER_BYTES and head[:5].isdigit() and head[6:7] == b"L" and head[12:17].isdigit()


def records(data: bytes) -> Iterator[dict[bytes, bytes]]:
    """Each data record's fields, by tag."""
    start = 0
    while start < len(data):
        try:
            fields, end = _record(data, start)
        except ValueError as error:
            if start and not data[start:].strip(b"\0\x1a\r\n ^"):
                return  # padding
            cause = str(error) if isinstance(error, DamagedError) else f"it is damaged at byte {start:,}"
            raise DamagedError(cause) from error
        if start:
            yield fields
        start = end


def _record(data: bytes, start: int) -> tuple[dict[bytes, bytes], int]:
    leader = data[start : start + LEADER_BYTES]
    cut = "it is cut short; copy it again"
    if len(leader) < LEADER_BYTES:
        raise DamagedError(cut)
    length, area = int(leader[:5]), start + int(leader[12:17])
    if max(area, start + length) > len(data):
        raise DamagedError(cut)
    size_digits, place_digits, tag_size = int(leader[20:21]), int(leader[21:22]), int(leader[23:24])
    step = tag_size + size_digits + place_digits
    fields, end = {}, start + length
    for entry in range(start + LEADER_BYTES, area - 1, step):
        place = area + int(data[entry + step - place_digits : entry + step])
        field_end = place + int(data[entry + tag_size : entry + tag_size + size_digits])
        fields[data[entry : entry + tag_size]] = data[place : field_end - 1]
        if not length:  # a record of 100,000 bytes or more has no room for its length
            end = max(end, field_end)
    if end > len(data):
        raise DamagedError(cut)
    if not fields or end <= start:
        raise ValueError("an empty record")
    return fields, end


def identity(fields: dict[bytes, bytes]) -> Identity:
    """From a file's first record."""
    try:
        _name, edition, update, _rest = fields[b"DSID"][7:].split(UNIT_END, 3)
        return Identity(int(edition), int(update), sum(_RECORD_COUNTS.unpack_from(fields[b"DSSI"])))
    except (KeyError, ValueError, struct.error) as error:
        raise DamagedError("it does not begin as an S-57 cell or update does") from error


def change(fields: dict[bytes, bytes]) -> Change | None:
    try:
        if b"VRID" in fields:
            kind, number, version, instruction = _VECTOR_ID.unpack_from(fields[b"VRID"])
            return Change((kind, number), version, instruction, None)
        if b"FRID" in fields:
            kind, number, _, _, object_class, version, instruction = _FEATURE_ID.unpack_from(fields[b"FRID"])
            return Change((kind, number), version, instruction, object_class)
    except struct.error as error:
        raise DamagedError("one of its records is damaged") from error
    return None
