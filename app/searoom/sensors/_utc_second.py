"""When an AIS report was made. It gives only the second of the UTC minute, and our own clock may be anything."""

from typing import NamedTuple

_AGREE_S = 2.0
_WORD_HOLDS_S = 600.0  # then a lesser instrument is heard, since our clock drifts by seconds a day
_EARLY_S = 5.0  # a report that seems so little in the future is fresh, and not nearly a minute old


class UtcSecond(NamedTuple):
    """How far our clock is ahead of UTC, within the minute. Until an instrument tells us, it is taken to be right."""

    ahead_s: float = 0.0
    trusted: bool = True
    rank: int = -1  # of the best instrument that has told us
    told_s: float = 0.0

    def told(self, t_s: float, second: float, rank: int) -> "UtcSecond":
        if rank < self.rank and t_s - self.told_s < _WORD_HOLDS_S:
            return self
        ahead_s = (t_s - second) % 60
        agrees = rank > self.rank or abs((ahead_s - self.ahead_s + 30) % 60 - 30) <= _AGREE_S
        return UtcSecond(ahead_s, agrees, rank, t_s)

    def age_s(self, t_s: float, second: int | None) -> float:
        if second is None or not self.trusted:
            return 0.0
        age_s = (t_s - self.ahead_s - second + _EARLY_S) % 60 - _EARLY_S
        return age_s if age_s >= 1 else 0.0  # the second is a whole one
