"""Puts a cell's base and updates in order, and refuses a set that would be half applied."""

import zlib
from collections.abc import Iterator
from typing import NamedTuple

from searoom.chart._exchange import CellFiles, ChartFile
from searoom.chart._iso8211 import DELETE, INSERT, DamagedError, Identity, change, identity, is_iso8211, records
from searoom.io import MAX_FILE_BYTES, InputError

_LEAST_CIPHER_BYTES = 64
_CIPHER_BLOCK_BYTES = 8


class Part(NamedTuple):
    source: ChartFile
    data: bytes
    identity: Identity


def ordered_parts(cell: CellFiles) -> list[Part]:
    """The newest base cell and then its updates, with none missing."""
    parts = list(_parts(cell))
    bases = [part for part in parts if part.source.name.endswith(".000")]
    if not bases:
        place = str(cell.files[0]) if cell.files else cell.name
        why = "this is only an update" if cell.files else "the catalogue lists it"
        raise InputError(place, None, f"the base cell {cell.name}.000 is missing; {why}")
    base = max(bases, key=lambda part: part.identity[:2])
    edition, applied, _ = base.identity  # a re-issue already holds the updates up to its own number
    updates: dict[int, Part] = {}
    for part in parts:
        if part.source.name.endswith(".000"):
            continue
        if part.identity.edition > edition:
            cause = f"this update is for edition {part.identity.edition}, but the base cell is edition {edition}"
            raise InputError(str(part.source), None, cause)
        if part.identity.edition == 0 and part.identity.update > applied:
            raise InputError(str(part.source), None, f"this update cancels {cell.name}, which must no longer be used")
        if part.identity.edition == edition and part.identity.update > applied:
            updates[part.identity.update] = part

    present = {part.source.name for part in parts}
    listed = [int(listing.name[-3:]) for listing in cell.listed if listing.name not in present]
    named = [int(part.source.name[-3:]) for part in updates.values()]
    last = max([applied, *updates, *listed, *named])
    for number in range(applied + 1, last + 1):
        if number not in updates:
            why = "later ones cannot be applied" if number < last else "the chart would be out of date"
            raise InputError(str(base.source), None, f"update {cell.name}.{number:03d} is missing, so {why}")
    return [base, *(updates[number] for number in sorted(updates))]


def check_records(cell: CellFiles, parts: list[Part]) -> set[int]:
    """Follows every record through the updates, and returns the object classes that the cell has held."""
    versions: dict[tuple[int, int], int] = {}
    classes = set()
    for part in parts:
        try:
            changes = [found for found in map(change, records(part.data)) if found]
            if len(changes) < part.identity.records:
                raise DamagedError(f"it is cut short, with {len(changes):,} of {part.identity.records:,} records")
            for key, version, instruction, object_class in changes:
                if part is not parts[0] and instruction != INSERT and versions.get(key) != version - 1:
                    raise DamagedError(f"this update does not fit the cell: record {key[1]} is not as it expects")
                versions[key] = version
                if instruction == DELETE:
                    del versions[key]
                if object_class is not None:
                    classes.add(object_class)
            if len(cell.files) == len({source.name for source in cell.files}):  # else, whose line is whose?
                _check_sum(cell, part)
        except DamagedError as error:
            raise InputError(str(part.source), None, str(error)) from error
    return classes


def _check_sum(cell: CellFiles, part: Part) -> None:
    listed = {listing.checksum for listing in cell.listed if listing.name == part.source.name} - {None}
    found = zlib.crc32(part.data)
    if listed and not listed & {found, int.from_bytes(found.to_bytes(4, "big"), "little")}:  # producers differ
        raise DamagedError("it is damaged, or not the file that the catalogue lists: their checksums differ")


def _parts(cell: CellFiles) -> Iterator[Part]:
    room = MAX_FILE_BYTES
    for source in cell.files:
        data = source.read(room + 1)
        if (room := room - len(data)) < 0:  # S-57 allows a cell 5 MB
            raise InputError(str(source), None, f"the cell is too large: the limit is {MAX_FILE_BYTES // 2**20} MB")
        yield _part(cell, source, data)


def _part(cell: CellFiles, source: ChartFile, data: bytes) -> Part:
    try:
        if not data:
            raise DamagedError("the file is empty; copy it again")
        if not is_iso8211(data):
            if cell.in_s63_set or _looks_encrypted(data):
                raise DamagedError("it seems to be encrypted (S-63), and only unencrypted S-57 cells can be read")
            raise DamagedError("it is cut short; copy it again" if data[:5].isdigit() else "it is not an S-57 chart")
        first = next(records(data), None)
        if first is None:
            raise DamagedError("it is cut short; copy it again")
        return Part(source, data, identity(first))
    except DamagedError as error:
        raise InputError(str(source), None, str(error)) from error


def _looks_encrypted(data: bytes) -> bool:
    """S-63 zips a cell and enciphers it in whole blocks, so that it cannot be squeezed further."""
    sample = data[:4096]
    whole_blocks = len(data) >= _LEAST_CIPHER_BYTES and len(data) % _CIPHER_BLOCK_BYTES == 0
    return whole_blocks and len(zlib.compress(sample)) >= len(sample)
