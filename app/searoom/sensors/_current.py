"""Set and drift, from her way over the ground less her way through the water. In doubt there is none."""

from typing import NamedTuple

from searoom.model import Current, wrap_deg
from searoom.sensors._plot import course_and_speed, velocity

_AVERAGE_OVER_S = 120.0
_FIRST_S = 10.0  # of readings, before they are believed
_LEAST_DRIFT_KN = 0.3  # less is the instruments' error
_MOST_DRIFT_KN, _MOST_OF_HER_SPEED = 6.0, 0.6
_MOST_SCATTER_KN = 0.8  # a real current does not change as fast as that
# A reading that stays just the same while the GPS shows this much change is stuck.
_STUCK_KN, _STUCK_DEG = 1.0, 12.0
_STEADY_DEG, _STEADY_KN = 3.0, 0.5


class Way(NamedTuple):
    """One reading of all four instruments."""

    course_deg: float
    ground_kn: float
    heading_deg: float
    water_kn: float


class CurrentEstimate(NamedTuple):
    t_s: float
    since_s: float
    flow_kn: complex
    scatter_kn: float
    at_last_log: Way  # when the log's reading last changed, or she turned
    at_last_heading: Way  # when the heading last changed, or her speed did
    way: Way

    @classmethod
    def of(cls, before: "CurrentEstimate | None", t_s: float, way: Way) -> "CurrentEstimate":
        flow_kn = velocity(way.course_deg, way.ground_kn) - velocity(way.heading_deg, way.water_kn)
        if before is None or t_s - before.t_s > _AVERAGE_OVER_S:
            return cls(t_s, t_s, flow_kn, 0.0, way, way, way)
        step_s = max(t_s - before.t_s, 0.0)
        share = step_s / (step_s + min(before.t_s - before.since_s + step_s, _AVERAGE_OVER_S) or 1.0)
        scatter_kn = before.scatter_kn + min(4 * share, 1.0) * (abs(flow_kn - before.flow_kn) - before.scatter_kn)
        log, heading = before.at_last_log, before.at_last_heading
        if way.water_kn != log.water_kn or abs(wrap_deg(way.heading_deg - log.heading_deg)) > _STEADY_DEG:
            log = way
        if way.heading_deg != heading.heading_deg or abs(way.water_kn - heading.water_kn) > _STEADY_KN:
            heading = way
        return cls(
            t_s, before.since_s, before.flow_kn + share * (flow_kn - before.flow_kn), scatter_kn, log, heading, way
        )

    @property
    def at_odds(self) -> bool:
        way = self.way
        stuck_log = abs(way.ground_kn - self.at_last_log.ground_kn) > _STUCK_KN
        stuck_heading = abs(wrap_deg(way.course_deg - self.at_last_heading.course_deg)) > _STUCK_DEG
        too_strong = abs(self.flow_kn) > min(_MOST_DRIFT_KN, _MOST_OF_HER_SPEED * max(way.water_kn, 0.0))
        return stuck_log or stuck_heading or too_strong or self.scatter_kn > _MOST_SCATTER_KN

    @property
    def current(self) -> Current | None:
        believed = not self.at_odds and self.t_s - self.since_s >= _FIRST_S
        return as_current(self.flow_kn) if believed else None


def as_current(flow_kn: complex) -> Current | None:
    return Current(*course_and_speed(flow_kn)) if _LEAST_DRIFT_KN <= abs(flow_kn) <= 2 * _MOST_DRIFT_KN else None
