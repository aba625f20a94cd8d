"""A watch with the loop closed: the simulator's NMEA goes in, and an officer steers the simulator by the advice."""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely

from searoom.files import take_up
from searoom.files._route import Route, RoutePoint
from searoom.model import Current, Settings, Waypoint, wrap_deg
from searoom.sensors import Encoder, Particulars
from searoom.session import Limits, Lookout, Session, Watch
from searoom.training import ConOrder, Run
from searoom.training._judge import spells_of
from seaway import converging, in_fog, in_sight, overlay, ship
from sensors.sea import NOON_S
from stepping import pair_factor

LOOK_S, WATCH_S = 10, 60 * 60
WATERS = ("open", "land", "scheme")
SENSORS = ("none", "ais", "radar")
HABITS = ("prompt", "late", "misses", "own_mind")

_LATE_S, _AWAY_S, _BOLDER_DEG = 45, 150, 20
_ISLAND = shapely.Point(3.8, 5).buffer(0.8)
_COAST = shapely.box(-20, -10, -3.5, 30)
_SCHEME = (
    ("lane", shapely.box(-2.5, -10, 3.5, 30), {"direction_deg": 0}),
    ("separation_zone", shapely.box(-3.5, -10, -2.5, 30)),
    ("lane", shapely.box(-9, -10, -3.5, 30), {"direction_deg": 180}),
)


def exercise(seed, water="open", sensor="ais", folder=None):
    """Own ship is bound north. One or two ships, which hold on, would meet her in about half an hour."""
    random = np.random.default_rng([seed, 7])
    speed_kn, others = random.uniform(11, 17), []
    while len(others) < 1 + seed % 3 // 2:
        minutes, course_deg = random.uniform(24, 32), random.uniform(50, 310)
        on = random.normal(0, 0.15), speed_kn * minutes / 60
        others.append(
            converging(f"SHIP {len(others) + 1}", course_deg, random.uniform(9, 18), minutes, on, cooperates=False)
        )
    features = {"open": (), "land": (("land", _ISLAND), ("land", _COAST)), "scheme": _SCHEME}[water]
    fog = seed % 2 == 0
    return (in_fog if fog else in_sight)(
        ship("Own", 0, 0, 0, speed_kn, via=[(0, speed_kn * 1.5)], own=True),
        *others,
        domain="coastal" if fog else "davis",
        charts=overlay(folder / f"{water}.geojson", *features) if features else (),
        settings=Settings(style="bridge"),
        sensor_error=sensor,
        current=Current(random.uniform(0, 360), 1.5) if seed % 4 == 1 else None,
    )


@dataclass
class Officer:
    """Gives each order as it falls due. By habit he may be late, miss the first, or make more of it than advised."""

    habit: str
    heading_deg: float
    speed_kn: float
    away_until_s: float | None = None
    given: list = field(default_factory=list)  # (time, alteration or None)
    _heard: object = None

    def reads(self, t_s, advice):
        due = [order for order in advice.orders if order.in_s < LOOK_S]
        if due and self.habit == "misses" and self.away_until_s is None:
            self.away_until_s = t_s + _AWAY_S
        if t_s < (self.away_until_s or 0):
            return
        for order in due:
            if given := self._as_given(order, t_s + order.in_s + _LATE_S * (self.habit == "late")):
                yield given

    def _as_given(self, order, t_s):
        if order.heading_deg is None:
            if abs(order.speed_kn - self.speed_kn) < 0.5:
                return None
            self.speed_kn = order.speed_kn
            self.given.append((t_s, None))
            return ConOrder(t_s, speed_kn=order.speed_kn)
        if abs(wrap_deg(order.heading_deg - self.heading_deg)) < 3 or order.heading_deg == self._heard:
            return None
        more_deg = math.copysign(_BOLDER_DEG, order.alteration_deg) * (self.habit == "own_mind" and not self.given)
        self.given.append((t_s, wrap_deg(order.heading_deg + more_deg - self.heading_deg)))
        self._heard, self.heading_deg = order.heading_deg, (order.heading_deg + more_deg) % 360
        return ConOrder(t_s, course_deg=self.heading_deg)


@dataclass(frozen=True)
class Passage:
    run: Run
    given: list
    named: set  # the Rules that the advice said it would depart from
    failures: list
    snapshots: list
    recording: str

    @property
    def turns(self):
        return [(t_s, alteration_deg) for t_s, alteration_deg in self.given if alteration_deg is not None]

    @property
    def countermands(self):
        return sum(b[0] - a[0] < 180 and a[1] * b[1] < 0 for a, b in pairwise(self.turns))

    @property
    def least_factor(self):
        scenario, t_s = self.run.scenario, np.arange(0, WATCH_S, 2.0)
        own, *others = (track.sample(t_s) for track in self.run.tracks)
        domain = scenario.domain_of(scenario.own)
        return min(
            pair_factor(domain, own.course_deg, domain, her.course_deg, her.x_nm - own.x_nm, her.y_nm - own.y_nm).min()
            for her in others
        )

    @property
    def findings(self):
        own = self.run.scenario.own.name
        return [each for spell in spells_of(self.run, WATCH_S) for each in spell.findings() if each.ship == own]

    @property
    def aground(self):
        return any(each.aground for each in self.findings)

    @property
    def unnamed_rules(self):
        return sorted({each.rule for each in self.findings if each.source == "rule"} - self.named)

    @property
    def lost_min(self):
        own, goal = self.run.own_track.at(WATCH_S), self.run.voyage.ways[0][-1]
        return WATCH_S / 60 + math.dist(own[1:3], goal) / self.run.scenario.own.speed_kn * 60 - 90


def sail(scenario, habit="prompt", seed=0):
    """The adviser knows the exercise only by its sentences, its chart and own route."""
    run = Run.of(scenario, seed, (ConOrder(0.0),)).without_idle_advice()
    own, by_radar = run.voyage.scene.own_ship, scenario.sensor_error == "radar"
    lookout, encoder = _lookout(scenario, seed), Encoder(ais=not by_radar, radar=by_radar)
    officer, named, failures = Officer(habit, own.course_deg, own.speed_kn), set(), []
    snapshots, recording = [], "# searoom-recording 1\n"
    for t_s in range(0, WATCH_S, LOOK_S):
        run = run.sailed(t_s)
        for line in encoder.encode(run.picture_at(t_s), NOON_S + t_s).splitlines():
            lookout.watch.hear(line, "simulator", NOON_S + t_s)
            recording += f"{NOON_S + t_s:.0f}\tship\t{line.decode()}\n"
        if t_s >= 30:
            snapshots.append(snapshot := lookout.look(NOON_S + t_s))
            failures += [snapshot.failure] if snapshot.failure else []
            named |= {each.rule for each in snapshot.advice.findings}
            for order in officer.reads(t_s, snapshot.advice):
                run = run.with_order(order)
    return Passage(run.sailed(WATCH_S), officer.given, named, failures, snapshots, recording)


def _lookout(scenario, seed):
    own = scenario.own
    route = Route("Passage", tuple(RoutePoint(each) for each in (Waypoint(own.lat, own.lon), *own.route)))
    terms = {name: getattr(scenario, name) for name in ("visibility", "domain", "charts", "shoreline")}
    watch = Watch(Particulars(length_m=own.length_m, draught_m=own.draught_m, max_speed_kn=own.speed_kn + 2), Limits())
    watch.set_terms(lambda sensed: take_up(replace(sensed, **terms), route))
    return Lookout(watch, Session(seed))
