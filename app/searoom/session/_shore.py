"""The traffic in a log that has no own ship."""

from dataclasses import replace

import numpy as np

from searoom.sensors import HeardLog, LogFile, SensorPicture, traffic_scenario
from searoom.session._picture import Picture, Symbol
from searoom.session._symbols import picture_of

_SQUARES_PER_DEG = 5


class Shore:
    def __init__(self, file: LogFile) -> None:
        self._log = HeardLog(file)
        self._place: tuple[float, float] | None = None

    def picture_at(self, t_s: float, withheld: str) -> Picture:
        sensed = self._log.everything_at(t_s)
        sensed = replace(sensed, targets=tuple(each for each in sensed.targets if not each.lost), blind_spots=())
        self._place = self._place or _busiest_place(sensed)
        scenario = traffic_scenario(sensed, self._log.path.name, self._place or (0.0, 0.0))
        picture = picture_of(replace(scenario, notes=tuple(self._log.file.notes)), sensed, scenario.own.name)
        return replace(
            picture, symbols={**picture.symbols, scenario.own.name: Symbol(lost=True, absent=True)}, withheld=withheld
        )


def _busiest_place(sensed: SensorPicture) -> tuple[float, float] | None:
    """Ships under way count before ships at rest."""
    targets = [each for each in sensed.targets if each.making_way] or sensed.targets
    if not targets:
        return None
    places = np.array([each.plot[1:3] for each in targets], float)
    _, squares, counts = np.unique(np.floor(places * _SQUARES_PER_DEG), axis=0, return_inverse=True, return_counts=True)
    lat, lon = places[squares.ravel() == counts.argmax()].mean(axis=0).tolist()
    return lat, lon
