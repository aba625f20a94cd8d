"""One source's lines to reports, with a count of what was used and what was skipped."""

import copy
import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Protocol

from searoom.sensors._nmea import READERS, read_sentence
from searoom.sensors._reports import Report, UnreadTraffic
from searoom.sensors._sentence import Damaged, Sentence, sentences_in

_RADAR_KINDS = ("TTM", "TTD", "TLL")
_SHIP_GROUP = re.compile(r"0?1F(80[EF]|810|608)|1290(38|39|40)|128520", re.IGNORECASE)  # of NMEA 2000
_TAG_BLOCK = re.compile(rb"\\[^\\]*\*\w\w\\")


@dataclass
class Counts:
    """Sentences, and damaged lines. `ignored` are sound but of no use here, such as depth or no fix."""

    used: int = 0
    ignored: int = 0
    causes: Counter[str] = field(default_factory=Counter)  # of damage

    @property
    def damaged(self) -> int:
        return self.causes.total()

    @property
    def total(self) -> int:
        return self.used + self.ignored + self.damaged

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(self.used + other.used, self.ignored + other.ignored, self.causes + other.causes)

    def __str__(self) -> str:
        return f"{self.used:,} used, {self.ignored:,} not needed, {self.damaged:,} damaged"


class _Joiner(Protocol):
    """Reads messages that come in several sentences."""

    def read(self, sentence: Sentence) -> tuple[Report, ...] | None: ...


class Decoder:
    def __init__(self) -> None:
        from searoom.sensors._ais import AisReader  # pyais is slow to import, and most commands read no NMEA
        from searoom.sensors._n2k import N2kReader
        from searoom.sensors._ttd import TtdReader

        self.counts = Counts()
        ais, n2k = AisReader(), N2kReader()
        self._joiners: dict[str, _Joiner] = {"VDM": ais, "VDO": ais, "PCDIN": n2k, "PGN": n2k, "TTD": TtdReader()}
        self._with_checksums: set[str] = set()

    def copy(self) -> "Decoder":
        return copy.deepcopy(self)

    def decode(self, line: bytes) -> list[Report]:
        reports: list[Report] = []
        if line.startswith(b"#") or (line.endswith(b"\\") and _TAG_BLOCK.fullmatch(line)):
            self.counts.ignored += 1
            return reports
        cause = None
        for sentence in sentences_in(line):
            try:
                if isinstance(sentence, Damaged):
                    raise sentence
                reports += self._read(sentence)
            except Damaged as damage:
                cause = cause or str(damage)
                if isinstance(sentence, Sentence) and sentence.checked and sentence.kind in _RADAR_KINDS:
                    reports.append(UnreadTraffic(sentence.kind))  # it came whole, so the radar has a target there
        if cause:
            self.counts.causes[cause] += 1
        return reports

    def _read(self, sentence: Sentence) -> tuple[Report, ...]:
        joiner = self._joiners.get(sentence.kind)
        reports: tuple[Report, ...] | None = ()
        if joiner or sentence.kind in READERS:
            # Old talkers and simulators send no checksums. From one that does, a sentence without has lost its end.
            address = sentence.talker[-2:] + sentence.kind
            if sentence.checked:
                self._with_checksums.add(address)
            elif address in self._with_checksums:
                raise Damaged("cut short")
            reports = joiner.read(sentence) if joiner else read_sentence(sentence)
        elif _carries_traffic(sentence):
            self.counts.ignored += 1
            return (UnreadTraffic(sentence.kind),)
        if reports == ():
            self.counts.ignored += 1
        else:
            self.counts.used += 1
        return reports or ()


def _carries_traffic(sentence: Sentence) -> bool:
    """As other gateways' sentences do, which also begin with the number of the group."""
    return _SHIP_GROUP.fullmatch(sentence.fields[0]) is not None
