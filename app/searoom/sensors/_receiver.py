"""Lines from any number of sources into one tracker."""

import copy

from searoom.sensors._decoder import Counts, Decoder
from searoom.sensors._tracker import Tracker


class Receiver:
    def __init__(self, own_mmsi: int | None = None, ashore: bool = False) -> None:
        self.tracker = Tracker(own_mmsi, ashore)
        self._decoders: dict[str, Decoder] = {}

    def copy(self) -> "Receiver":
        twin = copy.copy(self)
        twin.tracker = self.tracker.copy()
        twin._decoders = {source: decoder.copy() for source, decoder in self._decoders.items()}
        return twin

    def hear(self, line: bytes, source: str, t_s: float) -> None:
        if source not in self._decoders:
            self._decoders[source] = Decoder()
        for report in self._decoders[source].decode(line):
            self.tracker.take(report, source, t_s)

    def counts(self, source: str | None = None) -> Counts:
        """Of one source, or of all."""
        return sum((decoder.counts for name, decoder in self._decoders.items() if source in (None, name)), Counts())
