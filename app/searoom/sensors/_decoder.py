"""One source's lines to reports, with a count of what was used and what was skipped."""

import copy
from collections import Counter
from dataclasses import dataclass, field

from searoom.sensors._nmea import READERS, read_sentence
from searoom.sensors._reports import Report, UnreadTraffic
from searoom.sensors._sentence import Damaged, Sentence, sentences_in

AIS_KINDS = ("VDM", "VDO")
_AIS_POSITION_GROUPS = ("01F80E", "01F80F", "01F810")  # NMEA 2000's 129038 to 129040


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


class Decoder:
    def __init__(self) -> None:
        from searoom.sensors._ais import AisReader  # pyais is slow to import, and most commands read no NMEA

        self.counts = Counts()
        self._ais = AisReader()
        self._with_checksums: set[str] = set()

    def copy(self) -> "Decoder":
        return copy.deepcopy(self)

    def decode(self, line: bytes) -> list[Report]:
        reports: list[Report] = []
        if line.startswith(b"#"):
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
        if cause:
            self.counts.causes[cause] += 1
        return reports

    def _read(self, sentence: Sentence) -> tuple[Report, ...]:
        is_ais = sentence.kind in AIS_KINDS
        reports: tuple[Report, ...] | None = ()
        if is_ais or sentence.kind in READERS:
            # Old talkers and simulators send no checksums. From one that does, a sentence without has lost its end.
            address = sentence.talker[-2:] + sentence.kind
            if sentence.checked:
                self._with_checksums.add(address)
            elif address in self._with_checksums:
                raise Damaged("cut short")
            reports = self._ais.read(sentence) if is_ais else read_sentence(sentence)
        elif _carries_traffic(sentence):
            self.counts.ignored += 1
            return (UnreadTraffic(sentence.kind),)
        if reports == ():
            self.counts.ignored += 1
        else:
            self.counts.used += 1
        return reports or ()


def _carries_traffic(sentence: Sentence) -> bool:
    return sentence.kind == "TTD" or (
        sentence.kind in ("PCDIN", "PGN") and sentence.fields[0].upper() in _AIS_POSITION_GROUPS
    )
