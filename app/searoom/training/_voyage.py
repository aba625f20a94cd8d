"""The ships of an exercise as time goes by: where each is, what is left of her route, and the weather."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from searoom.chart import with_sea_room
from searoom.model import (
    FOG_DOMAINS,
    STOPPED_BELOW_KN,
    Floats,
    Plane,
    Scenario,
    Scene,
    Ship,
    State,
    Track,
    Waypoint,
    has_goal,
    holding_on,
    intended_track,
    made_good_state,
    route_track,
    turning_radius_nm,
    within_reach,
    wrap_deg,
)
from searoom.rules import Fixed
from searoom.training._helm import LASTING_S, ConOrder, scripted_track, spliced, steered

_SHARPEST_BEND_DEG = 120.0
_AT_GOAL_NM = 1.0  # a ship under helm orders has arrived when her goal comes abeam within this


@dataclass(frozen=True, eq=False)
class Voyage:
    """In `scene`, every ship with a goal has a route to it, and every leg has its speed."""

    scene: Scene
    ways: tuple[Floats, ...]  # each ship's start and waypoints, on the plane
    unhindered: tuple[Track, ...]  # what each does if she takes no notice of the others
    goals_s: tuple[float, ...]  # when a ship that keeps to her route is at its end, and goes on or lies there
    advised: bool = True  # whether own ship's advice is kept up
    fixed: Fixed = field(default_factory=dict)  # duties that hold from before the start
    piloted: Mapping[int, Track] = field(default_factory=dict)  # best tracks alone, where a run has no plan to say

    @classmethod
    def of(cls, scenario: Scenario, plane: Plane | None = None) -> "Voyage":
        scenario = with_sea_room(scenario)  # that of the start holds for the whole run
        scene = Scene.of(scenario, plane)
        ships = tuple(_fitted_out(scene, index) for index in range(len(scenario.ships)))
        scene = replace(scene, scenario=replace(scenario, ships=ships, open_ended=False))
        places = (np.array([(ship.lat, ship.lon), *((w.lat, w.lon) for w in ship.route)]).T for ship in ships)
        ways = tuple(np.column_stack(scene.plane.xy(lat, lon)) for lat, lon in places)
        routed = [bool(ship.route) and not (ship.cooperates or ship.behaviour) for ship in ships]
        goals_s = tuple(route_track(scene, k).end_s if keeps else math.inf for k, keeps in enumerate(routed))
        return cls(scene, ways, tuple(_unhindered(scene, index) for index in range(len(ships))), goals_s)

    def seen_from(self, index: int) -> "Voyage":
        return self.with_terms(self.scene.scenario.seen_from(self.scene.name(index)))

    def with_terms(self, scenario: Scenario) -> "Voyage":
        """`scenario` has the same ships, in the same places."""
        return replace(self, scene=replace(self.scene, scenario=scenario))

    def until_ordered(self, index: int) -> Track:
        """Her track with a person at the con, whose business it is to slow to a safe speed."""
        scenario = self.scene.scenario
        if scenario.safe_speed_kn is None:
            return self.unhindered[index]
        return _unhindered(self.with_terms(replace(scenario, safe_speed_kn=None)).seen_from(index).scene, index)

    def restricted_at(self, t_s: float) -> bool:
        return self.scene.scenario.restricted == (t_s < self.change_s)

    @property
    def change_s(self) -> float:
        """When fog comes down or lifts."""
        minutes = self.scene.scenario.visibility_changes_min
        return math.inf if minutes is None else 60 * minutes

    @property
    def limit_s(self) -> float:
        """When a run ends at the latest, if own ship never reaches her goal."""
        scene = self.scene
        return (
            2 * min(self.unhindered[scene.own].end_s, self.goals_s[scene.own]) + 1800
            if scene.scenario.own.route
            else scene.horizon_s
        )

    def passed(self, index: int, state: State, already: int) -> int:
        """How many waypoints she has left behind. Her goal is never among them."""
        way = self.ways[index]
        while already + 2 < len(way) and self._is_past(index, state, *way[already : already + 3]):
            already += 1
        return already

    def ships_at(self, tracks: Sequence[Track], t_s: float, passed: Sequence[int]) -> dict[int, Ship]:
        """By their places in the exercise. A cooperating target at her goal has left."""
        scene, ships = self.scene, {}
        present = (k for k, track in enumerate(tracks) if t_s <= track.end_s or k == scene.own)
        states = {k: made_good_state(tracks[k].at(t_s)) for k in present}
        _, x_nm, y_nm, grid_deg, *_ = np.array(list(states.values())).T
        places = np.column_stack([*scene.plane.lat_lon(x_nm, y_nm), scene.plane.true_course(x_nm, y_nm, grid_deg)])
        for (index, state), (lat, lon, course_deg) in zip(states.items(), places.tolist(), strict=True):
            ship = scene.scenario.ships[index]
            route = ship.route[self.passed(index, state, passed[index]) :] if t_s < self.goals_s[index] else ()
            ships[index] = replace(ship, lat=lat, lon=lon, course_deg=course_deg, speed_kn=state.speed_kn, route=route)
        return ships

    def picture(self, ships: Sequence[Ship], t_s: float) -> Scenario:
        """These ships in the weather of the time. A domain that is meant for fog goes with the fog."""
        scenario = replace(self.scene.scenario, ships=tuple(ships))
        if t_s < self.change_s:
            left_min = None if math.isinf(self.change_s) else (self.change_s - t_s) / 60
            return replace(scenario, visibility_changes_min=left_min)
        if not scenario.restricted:
            return replace(scenario, visibility="restricted", visibility_changes_min=None)
        domain = None if scenario.domain in FOG_DOMAINS else scenario.domain
        return replace(scenario, visibility="good", domain=domain, visibility_changes_min=None)

    def back_to_route(self, index: int, tracks: Sequence[Track], t_s: float, passed: Sequence[int]) -> Track:
        """Her track if she makes for her next waypoint from this time."""
        ship = self.ships_at(tracks, t_s, passed)[index]
        alone = Scene.of(self.picture([ship], t_s))
        return spliced(tracks[index], t_s, intended_track(alone, 0, LASTING_S))

    def obeying(self, order: ConOrder, tracks: Sequence[Track], passed: Sequence[int], *, under_helm: bool) -> Track:
        """Own ship's track after an order to the helm, or to follow the route."""
        own, ship = self.scene.own, self.scene.scenario.own
        if order.con != "helm":
            return self.back_to_route(own, tracks, order.t_s, passed)
        order = replace(order, speed_kn=order.speed_kn and min(order.speed_kn, max(ship.top_speed_kn, ship.speed_kn)))
        return self._ending_at_goal(steered(self.scene, own, tracks[own], order, under_helm=under_helm), passed[own])

    def _ending_at_goal(self, track: Track, passed: int) -> Track:
        """Own ship's track under helm orders, cut where she arrives, if she does on the course last ordered."""
        way, steady = self.ways[self.scene.own], made_good_state(track.at(float(track.knots["t_s"][-2])))
        if len(way) < 2 or steady.speed_kn < STOPPED_BELOW_KN:
            return track
        x_nm, y_nm = way[-1] - (steady.x_nm, steady.y_nm)
        ahead_nm, abeam_nm = x_nm * steady.east + y_nm * steady.north, x_nm * steady.north - y_nm * steady.east
        if ahead_nm <= 0 or abs(abeam_nm) > _AT_GOAL_NM:
            return track
        abeam_s = steady.t_s + ahead_nm / steady.speed_kn * 3600
        on_last_leg = self.passed(self.scene.own, track.at(abeam_s), passed) == len(way) - 2
        return track.until(abeam_s) if on_last_leg else track

    def _is_past(self, index: int, state: State, before: Floats, waypoint: Floats, after: Floats) -> bool:
        """Whether her wheel has gone over for it, or she has cut the corner and is on her way along the next leg."""
        leg, onward, off = (complex(*each) for each in (waypoint - before, after - waypoint, state[1:3] - waypoint))
        if abs(leg) < 1e-6 or abs(onward) < 1e-6:
            return abs(leg) < 1e-6 or (off / leg).real >= 0
        bend_deg = min(abs(math.degrees(np.angle(onward / leg))), _SHARPEST_BEND_DEG)
        wheel_over_nm = turning_radius_nm(self.scene.hulls[index], state.speed_kn) * math.tan(
            math.radians(bend_deg / 2)
        )
        along, along_next = off / leg * abs(leg), off / onward * abs(onward)
        off_next_deg = wrap_deg(state.course_deg - math.degrees(math.atan2(onward.real, onward.imag)))
        cut = along_next.real > 0 and abs(along_next.imag) < abs(along.imag) and abs(off_next_deg) < 90
        return bool(along.real >= -wheel_over_nm or cut)


def _fitted_out(scene: Scene, index: int) -> Ship:
    """With all that follows from her state at the start written down, so that it holds when that has changed."""
    ship, start = scene.scenario.ships[index], scene.starts[index]
    route, speed_kn = [], start.speed_kn
    if has_goal(scene, index) and ship.behaviour != "script":
        goal = holding_on(start, scene.horizon_s).xy_nm[-1].tolist()
        for waypoint in list(within_reach(ship)) or [Waypoint(*scene.plane.lat_lon(*goal))]:
            speed_kn = speed_kn if waypoint.speed_kn is None else waypoint.speed_kn
            route.append(replace(waypoint, speed_kn=max(speed_kn, STOPPED_BELOW_KN), leg="great_circle"))
    cooperates = ship.cooperates and bool(route)
    return replace(ship, route=tuple(route), max_speed_kn=ship.top_speed_kn, cooperates=cooperates)


def _unhindered(scene: Scene, index: int) -> Track:
    if scene.scenario.ships[index].behaviour == "script":
        return scripted_track(scene, index)
    stays = index != scene.own or not has_goal(scene, index)  # a run ends when own ship arrives
    return intended_track(scene, index, LASTING_S) if stays else route_track(scene, index)
