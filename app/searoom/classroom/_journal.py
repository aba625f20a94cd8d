"""A class's journal: a head, and then a line for each event. If the host dies, the class follows from it again."""

import json
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Annotated, Any, BinaryIO

from pydantic import AfterValidator, TypeAdapter

from searoom.classroom._class import ClassState, ClassTerms, Happening
from searoom.files import Entry, check_format, scenario_in_file, scenario_to_dict, validate, whole
from searoom.io import MAX_FILE_BYTES, InputError, quoted, write_atomically
from searoom.model import Scenario
from searoom.training import now_in_utc, unused_path

FORMAT, VERSION = "searoom-class", 1
_NAME = "journal.jsonl"
_RESUMED_WITHIN_S = 24 * 3600.0
_TAIL_BYTES = 200


def _moment(text: str) -> str:
    try:
        datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a time such as 2026-01-31T09:30:00Z") from None
    return text


class JournalHead(Entry):
    format: Any = FORMAT
    version: Any = VERSION
    began: Annotated[str, AfterValidator(_moment)]
    port: Annotated[int, whole("port")]
    code: str = ""
    own_copies: bool = False
    exam: bool = False
    scenario: Any


@cache
def _happenings() -> TypeAdapter[Happening]:
    return TypeAdapter(Happening)


class Journal:
    """Its folder holds the class's runs too. A write that fails is told in `fault`, and the class goes on."""

    def __init__(self, path: Path, head: JournalHead) -> None:
        self.path, self.head, self.fault = path, head, ""
        self._file: BinaryIO | None = None

    @classmethod
    def begin(cls, root: Path, scenario: Scenario, terms: ClassTerms, port: int, code: str) -> "Journal":
        folder = unused_path(root, f"{datetime.now():%Y-%m-%d %H-%M} {scenario.name}", "")
        path = unused_path(folder, Path(_NAME).stem, Path(_NAME).suffix)
        head = JournalHead(
            began=now_in_utc(), port=port, code=code, scenario=scenario_to_dict(scenario), **asdict(terms)
        )
        write_atomically(path, json.dumps(head.model_dump()) + "\n")
        return cls(path, head)

    @classmethod
    def at(cls, path: Path) -> "Journal":
        with _reading(path) as file:
            line = file.readline(MAX_FILE_BYTES)
        try:
            document = json.loads(line)
        except (ValueError, RecursionError):
            raise InputError(path, "line 1", "is not the head of a class's journal") from None
        check_format(document, path, FORMAT, VERSION)
        return cls(path, validate(JournalHead, document, path))

    @property
    def scenario(self) -> Scenario:
        return scenario_in_file(self.head.scenario, self.path)

    @property
    def terms(self) -> ClassTerms:
        return ClassTerms(self.head.own_copies, self.head.exam)

    def replayed(self) -> ClassState:
        """A last line that was cut short is left out."""
        state, clock = ClassState.of(self.scenario, self.terms), None
        with _reading(self.path) as file:
            lines = _without_cut_line(file.read()).split(b"\n")[1:]
        for number, line in enumerate(lines, 2):
            if not line.strip():
                continue
            try:
                event = _happenings().validate_json(line)
                if event.kind != "clock":
                    state = (state.after(clock) if clock else state).after(event)
            except (ValueError, IndexError):
                raise InputError(self.path, f"line {number}", "is damaged, so the class cannot go on") from None
            clock = event if event.kind == "clock" else None
        return state.after(clock) if clock else state

    def write(self, event: Happening) -> None:
        if self.fault:  # a journal with a gap would give another class
            return
        try:
            self._file = self._file or self._opened()
            self._file.write(_happenings().dump_json(event, exclude_defaults=True) + b"\n")
            self._file.flush()
        except OSError as error:
            self.fault = f"{self.path} could not be written ({error.strerror}): the class would not outlast a crash."

    def sync(self) -> None:
        """Against a loss of power. It may take a while, so any thread may call it."""
        with suppress(OSError, ValueError):
            if self._file:
                os.fsync(self._file.fileno())

    def close(self) -> None:
        with suppress(OSError):
            if self._file:
                self._file.close()

    def _opened(self) -> BinaryIO:
        file = self.path.open("r+b")
        file.seek(len(_without_cut_line(file.read())))
        file.write(b"\n")
        file.truncate()
        return file


def unfinished_classes(root: Path) -> Iterator[Journal]:
    """Those of the last day that were not closed, newest first."""
    for path in sorted(root.glob(f"*/{_NAME}"), reverse=True):
        with suppress(OSError, InputError):
            if time.time() - path.stat().st_mtime < _RESUMED_WITHIN_S and not _is_closed(path):
                yield Journal.at(path)


def _without_cut_line(data: bytes) -> bytes:
    """Up to the end of the last line that is whole, which may lack its line end."""
    before, _, last = data.rpartition(b"\n")
    try:
        json.loads(last)
    except (ValueError, RecursionError):
        return before
    return data


def _is_closed(path: Path) -> bool:
    with _reading(path) as file:
        file.seek(max(path.stat().st_size - _TAIL_BYTES, 0))
        return file.read().rstrip().rpartition(b"\n")[2].startswith(b'{"kind":"closed"')


@contextmanager
def _reading(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise InputError(path, None, f"could not be read: {error.strerror}") from None
