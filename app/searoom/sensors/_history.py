"""Where own ship and the ships near her really were, from the start of a log to its end."""

from dataclasses import dataclass, field

import numpy as np

from searoom.io import ReadProgress
from searoom.model import Floats
from searoom.sensors._log import Log
from searoom.sensors._plot import Plot
from searoom.sensors._receiver import Receiver

_EVERY_S = 10.0
_WITHIN_NM = 14.0


@dataclass
class History:
    key: str
    name: str = ""
    mmsi: int | None = None
    plots: list[Plot] = field(default_factory=list)  # as she reported them, with nothing reckoned

    @property
    def rows(self) -> Floats:
        return np.array(self.plots, float).reshape(-1, len(Plot._fields))

    def add(self, now: Plot, age_s: float, moored: bool = False) -> None:
        if not self.plots or now.t_s - age_s > self.plots[-1].t_s + 0.5:
            then = Plot(now.t_s - age_s, *now[1:]) if moored else now.reckoned(now.t_s - age_s)
            self.plots.append(then._replace(course_deg=then.course_deg or 0.0))


def histories(log: Log, progress: ReadProgress) -> tuple[History, list[History]]:
    """Own ship's, and the others'."""
    file, receiver, heard, picture = log.file, Receiver(log.own_mmsi, log.ashore), 0, None
    own, others = History(""), dict[str, History]()
    moments_s = np.unique(np.ceil(file.times_s / _EVERY_S)) * _EVERY_S
    for t_s in moments_s[moments_s < log.end_s + _EVERY_S].tolist():
        until = file.heard_by(t_s)
        progress(until / len(file.lines))
        for number in range(heard, until):
            receiver.hear(*file.line_at(number))
        heard, fixed = until, receiver.tracker.own.position
        if fixed is None or not receiver.tracker.own.is_known(t_s):
            continue
        picture = receiver.tracker.picture(t_s, picture, _WITHIN_NM)
        assert picture.own
        own.add(Plot(t_s, *picture.own[:4]), t_s - fixed.t_s)
        for target in (each for each in picture.targets if each.motion_known and not each.lost):
            hers = others.setdefault(target.key, History(target.key))
            hers.name, hers.mmsi = target.name, target.mmsi
            hers.add(target.plot, target.age_s, target.moored)
    return own, list(others.values())
