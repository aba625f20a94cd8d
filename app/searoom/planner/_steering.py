"""Own ship's track if she carries out some orders at their times, and otherwise steers as she is steering."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from searoom.model import (
    CRAWL_KN,
    HEADING_STEP_DEG,
    HELD_CLEAR_S,
    NODE,
    OFF_ROUTE_DEG,
    SAME_COURSE_DEG,
    SAME_SPEED_KN,
    STOPPED_BELOW_KN,
    Reason,
    Record,
    Records,
    Scene,
    State,
    Track,
    bearing_deg,
    held_until,
    made_good_state,
    make_node,
    make_state,
    manoeuvre,
    route_nodes,
    side_of,
    track_through,
    turn_rate_deg_s,
    turning_radius_nm,
    with_order,
    wrap_deg,
)
from searoom.planner._homeward import homeward, nodes_ahead
from searoom.planner._open_end import is_routeless
from searoom.planner._orders import turn_orders
from searoom.planner._plan import Order
from searoom.rules import actions_of

_TRIM_DEG = 5.0  # in a scenario she must reach her goal, and this much is left to the helmsman
_AT_THE_END_S = 180.0  # a turn at the end of her route only leads onto the way that is made up for her
BEND_TOLD_S = 3 * 60.0  # so long before it, a bend or a correction becomes an order that is kept
_ON_THE_LINE_NM = 0.05
_LEAST_ROUTE_TURN_DEG = 3.0


class Steered(NamedTuple):
    track: Track
    orders: tuple[Order, ...]  # those that were given, as they come out, and then those of her route
    given: int  # how many of them were given
    steady_s: float  # after the last of those
    nodes: Records  # by which a search can start from this track
    strays: bool = False  # it has no way back to her route


@dataclass(frozen=True, eq=False)
class Steering:
    """`scene` has been carried on. `speed_kn` is what she was last told to do, and is making or regaining."""

    scene: Scene
    speed_kn: float
    home_deg: float | None = None  # with no route: the true heading that she left

    @cached_property
    def route(self) -> Records | None:
        if is_routeless(self.scene):
            return None
        nodes = route_nodes(self.scene, self.scene.own)
        nodes = nodes[nodes["waypoint"] >= 0]
        if self.scene.scenario.open_ended:  # on a watch her speed is the officer's affair
            nodes["speed_kn"] = self.speed_kn
        return nodes

    def away(self, orders: Sequence[Order]) -> tuple[Track, list[Order]]:
        """With her last course and speed held for ever. Each order begins at its `t_s`."""
        scene, hull = self.scene, self.scene.hulls[self.scene.own]
        start, speed_kn, timed = scene.starts[scene.own], self.speed_kn, []
        until_s, grid_deg = max([0.0, *(order.t_s for order in orders)]) + 2 * scene.horizon_s, start.course_deg
        track = manoeuvre(hull, start, 0.0, 0.0, speed_kn, until_s)
        for order in orders:
            state = track.at(order.t_s)
            if order.heading_deg is None:
                speed_kn = order.speed_kn or 0.0
                timed.append(replace(order, end_s=order.t_s + abs(speed_kn - state.speed_kn) / hull.acceleration_kn_s))
            else:
                turn_deg = turn_to_deg(scene.true_course(state), order)
                grid_deg, turning_s = state.course_deg + turn_deg, abs(turn_deg) / turn_rate_deg_s(hull, state.speed_kn)
                timed.append(replace(order, end_s=order.t_s + turning_s))
            track = with_order(hull, track, order.t_s, grid_deg - state.course_deg, speed_kn, until_s)
        for k, order in enumerate(timed):
            if order.heading_deg is not None:
                timed[k] = replace(order, course_deg=scene.over_ground(track.at(order.end_s))[0])
        return track, timed

    def sail(self, orders: Sequence[Order], *, stays_away: bool = False) -> Steered:
        """After the orders she follows her route, unless she `stays_away` from it."""
        away, timed = self.away(orders)
        steady_s = max([0.0, *(order.end_s for order in timed)])
        state, legs = away.at(steady_s), self._legs(away, timed)
        if self.route is None or stays_away:
            track = away.until(max(self.scene.horizon_s, steady_s + HELD_CLEAR_S))
            goal = make_node(*track.at(track.end_s)[1:3], legs[-1].speed_kn, Reason.ROUTE, 1)
            return Steered(
                track, tuple(timed), len(timed), steady_s, np.append(legs, np.array([goal], NODE)), stays_away
            )
        nodes = self._onward(state, away.at(away.end_s).speed_kn, bool(timed))
        onward = track_through(self.scene.hulls[self.scene.own], state, nodes)
        every = (*timed, *self._route_orders(onward))
        return Steered(away.then(onward), every, len(timed), steady_s, np.append(legs, nodes[1:]))

    def return_order(self, state: State) -> Order | None:
        """The turn for home from a state, in round figures. None if she is heading near enough for it."""
        scene, heading_deg = self.scene, self.home_deg
        if self.route is not None:
            nodes = nodes_ahead(scene, state, self.route)
            off_deg = self._off_deg(state, nodes[1])
            if abs(off_deg) < (OFF_ROUTE_DEG if scene.scenario.open_ended else _TRIM_DEG / 2):
                return None
            direct = track_through(scene.hulls[scene.own], state, nodes[:2])
            heading_deg = HEADING_STEP_DEG * round(scene.true_course(direct.at(direct.end_s)) / HEADING_STEP_DEG)
        turn_deg = 0.0 if heading_deg is None else wrap_deg(heading_deg - scene.true_course(state))
        if heading_deg is None or abs(turn_deg) <= SAME_COURSE_DEG:
            return None
        order = Order(state.t_s, state.t_s, "past_and_clear", side=side_of(turn_deg), returns=True)
        return replace(order, heading_deg=heading_deg % 360, alteration_deg=turn_deg)

    def time_lost_s(self, steered: Steered) -> float:
        scene, start = self.scene, self.scene.starts[self.scene.own]
        if steered.strays or not any(order.for_ships or order.purpose == "past_and_clear" for order in steered.orders):
            return 0.0
        if self.route is not None:
            return max(steered.track.end_s - homeward(scene, start, self.route).end_s, 0.0)
        home_deg = start.course_deg + (0.0 if self.home_deg is None else self.home_deg - scene.true_course(start))
        end, home = steered.track.at(steered.steady_s), make_state(0.0, 0.0, 0.0, home_deg, self.speed_kn)
        set_by_current = held_until(start._replace(speed_kn=0.0), end.t_s)
        made_nm = (end.x_nm - set_by_current.x_nm) * home.east + (end.y_nm - set_by_current.y_nm) * home.north
        return max(end.t_s - made_nm / max(self.speed_kn, STOPPED_BELOW_KN) * 3600, 0.0)

    def _legs(self, away: Track, orders: Sequence[Order]) -> Records:
        speed_kn, legs = self.speed_kn, {0.0: self.speed_kn}
        for order in orders:
            speed_kn = speed_kn if order.speed_kn is None else max(order.speed_kn, CRAWL_KN)
            legs[order.t_s if order.t_s >= 1 else 0.0] = speed_kn
        rows = [make_node(*away.at(t_s)[1:3], kn, Reason.SHIP, -1 if t_s else 0) for t_s, kn in legs.items()]
        nodes = np.array(rows, NODE)
        nodes["fly_by"] = False
        return nodes

    def _onward(self, state: State, speed_kn: float, after_orders: bool) -> Records:
        """She holds her heading for as long as her next waypoint is near enough ahead, and only then corrects it."""
        assert self.route is not None
        on_watch, nodes = self.scene.scenario.open_ended, self.route.copy()
        if after_orders or abs(self._off_deg(state, nodes[1])) >= OFF_ROUTE_DEG:
            nodes = nodes_ahead(self.scene, state, nodes)
        if on_watch and after_orders:
            nodes["speed_kn"] = max(speed_kn, STOPPED_BELOW_KN)
        made, aim, limit_deg = made_good_state(state), nodes[1], OFF_ROUTE_DEG if on_watch else _TRIM_DEG - 0.1
        off, distance_nm = (
            math.radians(self._off_deg(state, aim)),
            math.hypot(aim.x_nm - made.x_nm, aim.y_nm - made.y_nm),
        )
        along_nm, miss_nm = distance_nm * math.cos(off), abs(distance_nm * math.sin(off))
        left_nm, room_nm = (
            miss_nm / math.tan(math.radians(limit_deg)),
            2 * turning_radius_nm(self.scene.hulls[self.scene.own], state.speed_kn),
        )
        too_late = left_nm < room_nm and (left_nm < along_nm if on_watch else not after_orders)
        if along_nm > 0 and (miss_nm < _ON_THE_LINE_NM or too_late):
            aim.x_nm, aim.y_nm = made.x_nm + along_nm * made.east, made.y_nm + along_nm * made.north
            return nodes
        if left_nm >= along_nm:
            return nodes
        run_nm = along_nm - left_nm
        held = make_node(
            made.x_nm + run_nm * made.east, made.y_nm + run_nm * made.north, nodes[0].speed_kn, Reason.ROUTE
        )
        nodes = np.insert(nodes, 1, np.array([held], NODE))
        nodes[1].fly_by = False
        return nodes

    def _route_orders(self, onward: Track) -> Iterator[Order]:
        """A correction that she may never need is not told until it is near."""
        actions = actions_of(onward)
        for action in actions[
            actions["t_s"] < onward.end_s - self.scene.uncharted_s - _AT_THE_END_S * bool(self.scene.uncharted_s)
        ]:
            order, size = Order(float(action.t_s), float(action.end_s), "route"), abs(action.change)
            if not action.is_turn:
                if size > SAME_SPEED_KN and not self.scene.scenario.open_ended:
                    yield replace(order, purpose="route_speed", speed_kn=float(action.outcome))
                continue
            trims = size <= (OFF_ROUTE_DEG + 1 if order.t_s > BEND_TOLD_S else _LEAST_ROUTE_TURN_DEG)
            if not (trims if self.scene.scenario.open_ended else size <= _TRIM_DEG + 0.5):
                yield from turn_orders(order, self.scene, onward, action)

    @staticmethod
    def _off_deg(state: State, waypoint: Record) -> float:
        bearing = bearing_deg(waypoint.x_nm - state.x_nm, waypoint.y_nm - state.y_nm)
        return wrap_deg(bearing - made_good_state(state).course_deg)


def turn_to_deg(heading_deg: float, order: Order) -> float:
    """The way that was ordered, unless she has overshot a little. A round turn begins near where it ends."""
    turn_deg = wrap_deg((order.heading_deg or 0.0) - heading_deg)
    overshoot_deg = min(90.0, (360 - abs(order.alteration_deg)) / 2)
    wrong_way = (turn_deg > 0) != (order.side == "starboard") and abs(turn_deg) > overshoot_deg
    return turn_deg - math.copysign(360, turn_deg) if wrong_way else turn_deg
