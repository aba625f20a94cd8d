"""Marking a run's sound signals, by Rules 34 and 35. While she follows the advice, they are made for her."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from searoom.model import FOG_SIGNAL_EVERY_S, LIKELY_COLLISION, SIGNAL_WITHIN_S, WHISTLE_NM, side_of
from searoom.rules import FOG_SIGNALS, SoundSignal, actions_of, fog_signal, manoeuvring_signal
from searoom.training._account import Account
from searoom.training._encounter import Encounter
from searoom.training._run import Run
from searoom.training._score import SIGNAL_POINTS, Fault
from searoom.training._whistles import Sounded, fog_signal_at
from searoom.wording import signal_rule, signal_words

_TURN_SIGNALS = ("starboard", "port")


def signal_faults(sailed: Account, made: Sequence[Sounded]) -> Iterator[Fault]:
    yield from _misleading(sailed, made)
    for encounter in sailed.encounters:
        if encounter.threat and not sailed.run.voyage.restricted_at(encounter.from_s):
            yield from _missing_in_sight(sailed, encounter, made)
    yield from _missing_in_fog(sailed, made)


def _fault(signal: SoundSignal, t_s: float, text: str, other: str | None = None) -> Fault:
    return Fault(signal_rule(signal), text, t_s, other, False, SIGNAL_POINTS, "rule", "signals")


def _by_hand(run: Run, t_s: float) -> bool:
    order = run.order_at(t_s)
    return order is None or order.con != "advice"


def _goes_with(made_s: float, from_s: float, end_s: float, run: Run) -> bool:
    """She may sound it with the order, before the ship answers."""
    lag_s = run.voyage.scene.hulls[run.voyage.scene.own].lag_s
    return bool(from_s - lag_s - SIGNAL_WITHIN_S <= made_s <= end_s + SIGNAL_WITHIN_S / 2)


def _misleading(sailed: Account, made: Sequence[Sounded]) -> Iterator[Fault]:
    run, actions = sailed.run, actions_of(sailed.run.own_track)
    for t_s, signal in made:
        if signal == "silence" or signal in FOG_SIGNALS or t_s > sailed.end_s:
            continue
        turns = (each for each in actions[actions["is_turn"]] if side_of(each.change) == signal)
        if run.voyage.restricted_at(t_s):
            yield _fault(signal, t_s, f"The signal of {signal_words(signal)} is only for ships in sight of each other.")
        elif signal in _TURN_SIGNALS and not any(_goes_with(t_s, each.t_s, each.end_s, run) for each in turns):
            yield _fault(signal, t_s, f"Own ship sounded {signal_words(signal)}, and did not turn to {signal}.")


def _missing_in_sight(sailed: Account, encounter: Encounter, made: Sequence[Sounded]) -> Iterator[Fault]:
    run, turn, name = sailed.run, encounter.first_turn, encounter.name
    wanted = turn and manoeuvring_signal(
        run.voyage.picture([run.scenario.own], encounter.from_s), turn.change_deg, None
    )
    sounded = turn and any(each.signal == wanted and _goes_with(each.t_s, turn.t_s, turn.end_s, run) for each in made)
    if turn and wanted and not sounded and _by_hand(run, turn.t_s):
        yield _fault(wanted, turn.t_s, f"The turn for {name} was made without {signal_words(wanted)}.", name)
    doubt_s = _doubt_s(encounter)
    if doubt_s is not None and _by_hand(run, doubt_s) and all(each.signal != "doubt" for each in made):
        yield _fault(
            "doubt", doubt_s, f"{name} was not giving way, and {signal_words('doubt')} were not sounded.", name
        )


def _doubt_s(encounter: Encounter) -> float | None:
    """When a ship that should give way came within hearing, while neither had acted."""
    threat, heard_s = encounter.threat, encounter.t_s[encounter.ranges_nm <= WHISTLE_NM].min(initial=math.inf)
    acted_s = min([encounter.acted_s, *(t_s for t_s, _ in encounter.her_actions)])
    in_doubt = threat and threat.duty == "stand on" and threat.factor < LIKELY_COLLISION and heard_s < acted_s
    return float(heard_s) if in_doubt else None


def _missing_in_fog(sailed: Account, made: Sequence[Sounded]) -> Iterator[Fault]:
    run, voyage = sailed.run, sailed.run.voyage
    from_s, until_s = (0.0, voyage.change_s) if run.scenario.restricted else (voyage.change_s, math.inf)
    until_s = min(until_s, sailed.end_s)
    for t_s in np.arange(min(from_s + SIGNAL_WITHIN_S, until_s), until_s, FOG_SIGNAL_EVERY_S).tolist():
        # She has a while to change the signal after she stops, or gets under way.
        speeds_kn = (run.own_track.at(each_s).speed_kn for each_s in (t_s, t_s - SIGNAL_WITHIN_S))
        wanted = [fog_signal(replace(run.scenario.own, speed_kn=speed_kn)) for speed_kn in speeds_kn]
        if _by_hand(run, t_s) and fog_signal_at(made, t_s) not in wanted:
            yield _fault(wanted[0], t_s, f"In fog, own ship did not sound {signal_words(wanted[0])} every 2 min.")
            return
