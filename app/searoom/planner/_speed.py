"""When turns will not do: which ships may change speed, and whether the plan with it is the one to keep."""

from collections.abc import Iterator

import numpy as np

from searoom.model import ORDER_WORTH_S, TURN_WORTH_S, speed_limit_kn
from searoom.planner._fitness import FAULT_COST, SLOWING_COST
from searoom.planner._search import Best, Search
from searoom.rules import Obligations, actions_of, governing

_SLOWED_BY = (0.3, 0.5)
_SHARES_ON_BRIDGE = (0.5, 0.3)
_REALLY_BETTER = 0.01
_BARE_WAY_KN = 1.0
_RIGHT_ROUND_DEG = 150.0  # between her headings


def speed_options(obligations: Obligations, search: Search) -> Iterator[dict[int, float]]:
    """The shares of their speed that ships may use, for each further attempt in turn."""
    best, scenario = search.best, obligations.scene.scenario
    if any(score.aground_nm for score in best.scores.values()) and not best.breached:
        return  # no speed will float her
    faulty = {index for index, score in best.scores.items() if score.conduct_faults or score.scheme_faults}
    if scenario.on_bridge:  # a departure from mere custom has been weighed against the time that it saves
        faulty = {
            index for index in faulty if best.scores[index].conduct_faults >= 1 or best.scores[index].scheme_faults
        }
    troubled, stopping = sorted(faulty | best.breached), best.breached or not scenario.on_bridge
    if scenario.on_bridge and not troubled:
        laboured = [index for index in best.nodes if _is_laboured(obligations, best, index)]
        yield from (dict.fromkeys(laboured, share) for share in _SHARES_ON_BRIDGE if laboured)
        return
    if scenario.restricted:
        if troubled:
            yield from [dict.fromkeys(troubled, _SHARES_ON_BRIDGE[0])] * scenario.on_bridge
            yield {index: _share_in_fog(obligations, index) for index in troubled}
            yield from _all_way_off(obligations, troubled if stopping else [])
        return
    worst, fitness = search.worst_ship()
    troubled = [index for index in troubled if obligations.of_ship[index].threats] + _their_threats(obligations, faulty)
    if troubled or fitness < scenario.settings.slow_below_fitness:
        for slowed_by in _SLOWED_BY:
            yield dict.fromkeys(troubled or [worst], 1 - slowed_by)
        yield from _all_way_off(
            obligations, [index for index in sorted(faulty | best.breached) if stopping and _owes(obligations, index)]
        )


def _is_laboured(obligations: Obligations, best: Best, index: int) -> bool:
    """Whether turning will not do: it takes more than one alteration for each ship, or leads far out of her way."""
    track, reference = best.tracks[index], obligations.references[index]
    turns = int((~actions_of(track, reference)["routine"]).sum())
    costly = turns > 2 or track.end_s - reference.end_s > TURN_WORTH_S
    return costly and bool(obligations.of_ship[index].threats)


def _all_way_off(obligations: Obligations, ships: list[int]) -> Iterator[dict[int, float]]:
    """Rule 8(e): the last resort."""
    if ships:
        yield {index: min(_BARE_WAY_KN / _passage_kn(obligations, index), 1.0) for index in ships}


def _owes(obligations: Obligations, index: int) -> bool:
    return any(threat.owed or not threat.she_acts for threat in obligations.of_ship[index].threats)


def _their_threats(obligations: Obligations, ships: set[int]) -> list[int]:
    """The ships that give way to these, and might spare them a fault by slowing."""
    return [threat.index for index in sorted(ships) for threat in obligations.of_ship[index].threats if threat.she_acts]


def _share_in_fog(obligations: Obligations, index: int) -> float:
    """Steerage way for a threat in A to C or G; top speed for one in D to F."""
    scene, threats = obligations.scene, obligations.of_ship[index].threats
    if threats and not governing(threats).owed:
        return speed_limit_kn(scene, index) / obligations.references[index].knots["speed_kn"].max()  # type: ignore[no-any-return]
    return _steerage_share(obligations, index)


def _steerage_share(obligations: Obligations, index: int) -> float:
    return min(obligations.scene.scenario.settings.steerage_kn / _passage_kn(obligations, index), 1.0)


def _passage_kn(obligations: Obligations, index: int) -> float:
    return obligations.references[index].at(obligations.of_ship[index].decision_s + 600).speed_kn


def worth_slowing_on_bridge(slowed: Search, turning: Search) -> bool:
    """It must save much, or spare her a fault or a turn right round. A slowed ship can do little if another alters."""
    best, order_cost = turning.best, float(turning.task.problem.ships["alteration_cost"].min())
    turns_round = any(np.ptp(track.knots["course_deg"]) > _RIGHT_ROUND_DEG for track in best.tracks.values())
    saving = order_cost * TURN_WORTH_S / ORDER_WORTH_S if best.clear and not turns_round else 0.0
    return slowed.best.cost < best.cost - saving


def worth_keeping(slowed: Best, turning: Best) -> bool:
    """If it cures a fault; or is really better, by keeping to a lane or by arriving sooner."""
    if slowed.cost < turning.cost - FAULT_COST / 2:
        return True
    changed = [index for index, nodes in slowed.nodes.items() if (nodes["speed_share"] != 1).any()]
    if not changed:
        return slowed.cost < turning.cost
    return (
        slowed.cost < turning.cost + SLOWING_COST
        and slowed.fitness > turning.fitness + _REALLY_BETTER / len(slowed.nodes)
        and all(
            slowed.scores[index].scheme_factor > turning.scores[index].scheme_factor + _REALLY_BETTER
            or slowed.tracks[index].end_s <= (1 - _REALLY_BETTER) * turning.tracks[index].end_s
            for index in changed
        )
    )
