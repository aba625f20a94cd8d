"""Sound signals in an exercise: those that are made, and what a bridge hears and sees of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, get_args

from searoom.model import (
    FOG_SIGNAL_EVERY_S,
    MANOEUVRING_LIGHT_NM,
    WHISTLE_NM,
    State,
    Track,
    range_nm,
    relative_bearing_deg,
)
from searoom.rules import FOG_SIGNALS, SoundSignal, actions_of, fog_signal, manoeuvring_signal
from searoom.training._voyage import Voyage
from searoom.wording import blasts, signal_name, three_figures

Whistle = SoundSignal | Literal["silence"]  # the last switches the fog signal off
WHISTLES: tuple[Whistle, ...] = (*get_args(SoundSignal), "silence")

_LEAST_SIGNALLED_DEG = 10.0
_HEARD_WITHIN_DEG = 30.0  # a sound gives no better bearing
_STAGGER_S = 37.0  # so that the ships' fog signals do not all come at once


class Sounded(NamedTuple):
    """A signal that an officer makes. A fog signal goes on every two minutes, until another or silence."""

    t_s: float
    signal: Whistle


class SignalHeard(NamedTuple):
    """Own ship's has no bearing. In fog the bearing is rough, and there is no range."""

    t_s: float
    signal: SoundSignal
    audible: bool = True  # else only its light is seen
    bearing_deg: float | None = None
    range_nm: float | None = None

    def __str__(self) -> str:
        if self.bearing_deg is None:
            return f"Own ship sounds {signal_name(self.signal)}"
        where = f"{'about ' * (self.range_nm is None)}{three_figures(self.bearing_deg)}"
        what = f"Heard {signal_name(self.signal)}" if self.audible else f"Seen {' '.join(blasts(self.signal))} flashing"
        return f"{what}, bearing {where}"


def fog_signal_at(made: Sequence[Sounded], t_s: float) -> SoundSignal | None:
    """The one that is switched on."""
    switch = _last_switch(made, t_s)
    return None if switch is None or switch.signal == "silence" else switch.signal


def signals_heard(
    voyage: Voyage, tracks: Sequence[Track], made: Mapping[int, Sequence[Sounded]], from_s: float, until_s: float
) -> list[SignalHeard]:
    """On own ship's bridge, after `from_s`. A ship that is not in `made` signals as the Rules ask."""
    own, heard = voyage.scene.own, list[SignalHeard]()
    here = tracks[own].at(until_s)
    for index, track in enumerate(tracks):
        if track.end_s < until_s or range_nm(here, track.at(until_s)) > MANOEUVRING_LIGHT_NM:
            continue
        signals = _by_hand(made[index], until_s) if index in made else _by_the_rules(voyage, index, track, until_s)
        for t_s, signal in signals:
            if from_s < t_s <= until_s:
                heard += [SignalHeard(t_s, signal)] if index == own else _as_heard(voyage, here, track, t_s, signal)
    return sorted(heard, key=lambda each: each.t_s)


def _is_switch(made: Sounded) -> bool:
    return made.signal == "silence" or made.signal in FOG_SIGNALS


def _last_switch(made: Sequence[Sounded], t_s: float) -> Sounded | None:
    return next((each for each in reversed(made) if each.t_s <= t_s and _is_switch(each)), None)


def _by_hand(made: Sequence[Sounded], now_s: float) -> Iterator[tuple[float, SoundSignal]]:
    """Of a fog signal, only the last blast before now."""
    yield from ((each.t_s, each.signal) for each in made if each.signal != "silence" and not _is_switch(each))
    switch = _last_switch(made, now_s)
    if switch and switch.signal != "silence":
        yield switch.t_s + (now_s - switch.t_s) // FOG_SIGNAL_EVERY_S * FOG_SIGNAL_EVERY_S, switch.signal


def _by_the_rules(voyage: Voyage, index: int, track: Track, now_s: float) -> Iterator[tuple[float, SoundSignal]]:
    ship = voyage.scene.scenario.ships[index]
    if voyage.restricted_at(now_s):
        last_s = (now_s - index * _STAGGER_S) // FOG_SIGNAL_EVERY_S * FOG_SIGNAL_EVERY_S + index * _STAGGER_S
        yield last_s, fog_signal(replace(ship, speed_kn=track.at(now_s).speed_kn))
        return
    actions = actions_of(track, None if ship.behaviour == "script" else voyage.unhindered[index])
    in_sight = replace(voyage.scene.scenario, visibility="good", ships=(ship,))
    for turn in actions[actions["is_turn"] & ~actions["routine"] & (abs(actions["change"]) >= _LEAST_SIGNALLED_DEG)]:
        if signal := manoeuvring_signal(in_sight, turn.change, None):
            yield float(turn.t_s), signal


def _as_heard(voyage: Voyage, here: State, track: Track, t_s: float, signal: SoundSignal) -> Iterator[SignalHeard]:
    there = track.at(t_s)
    off_nm = range_nm(here, there)
    true_deg = (voyage.scene.true_course(here) + relative_bearing_deg(here, there)) % 360
    if voyage.restricted_at(t_s):
        if off_nm <= WHISTLE_NM:
            yield SignalHeard(t_s, signal, True, round(true_deg / _HEARD_WITHIN_DEG) * _HEARD_WITHIN_DEG % 360)
    elif off_nm <= WHISTLE_NM or signal in ("starboard", "port", "astern", "doubt"):
        yield SignalHeard(t_s, signal, off_nm <= WHISTLE_NM, true_deg, off_nm)
