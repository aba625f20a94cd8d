"""What a live watch was set to, kept so that it can be resumed after a crash."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from searoom.files._options import Options
from searoom.files._route import Route, RoutePoint, take_up
from searoom.files._scenario import check_format, scenario_from_dict, scenario_to_dict
from searoom.io import InputError, ranged, ranged_whole, read_json
from searoom.model import Scenario, Ship, Waypoint, with_current

_FORMAT, _VERSION = "searoom-watch", 1
_TERMS = (
    "visibility",
    "domain",
    "decision_time_min",
    "safe_speed_kn",
    "fog_signal_ahead",
    "settings",
    "horizon_min",
    "shoreline",
    "under_keel_m",
)
_FLAGS: dict[str, Callable[[object], float]] = {name: partial(ranged, name) for name in ("draught_m", "length_m")}
_FLAGS["own_mmsi"] = partial(ranged_whole, "mmsi")


@dataclass(frozen=True)
class WatchState:
    """`terms` is own ship alone, with what is left of her route, and a current only if it was typed."""

    sources: tuple[str, ...]
    terms: Scenario
    flags: dict[str, float]  # own ship's particulars that were given on the command line

    @classmethod
    def of(cls, sources: tuple[str, ...], picture: Scenario, current_typed: bool, options: Options) -> "WatchState":
        alone = replace(picture, ships=(picture.own,), contacts=(), hazards=(), wind_from_deg=None)
        flags = {name: getattr(options, name) for name in _FLAGS if getattr(options, name) is not None}
        return cls(
            sources, replace(alone, current=picture.current if current_typed or options.current else None), flags
        )

    @property
    def gist(self) -> object:
        """What does not change as she sails on, until she passes a waypoint."""
        return self.sources, replace(self.terms, ships=()), self.terms.own.route, self.flags

    def to_dict(self) -> dict[str, Any]:
        head = {"format": _FORMAT, "version": _VERSION, "sources": self.sources, **self.flags}
        return head | {"terms": scenario_to_dict(self.terms)}

    def changes(self) -> dict[str, Callable[[Scenario], Scenario]]:
        """For each new picture, by what they set."""
        terms, own = self.terms, self.terms.own
        kept = {name: getattr(terms, name) for name in _TERMS}
        changes: dict[str, Callable[[Scenario], Scenario]] = {"resumed": lambda sensed: replace(sensed, **kept)}
        if own.route:
            changes["route"] = partial(_on_route_of, own)
        if terms.current:
            changes["current"] = lambda sensed: with_current(sensed, terms.current)
        return changes


def _on_route_of(kept: Ship, sensed: Scenario) -> Scenario:
    """Where she last was begins the first leg, and is no waypoint to make for, even if she is now short of it."""
    last_seen = Waypoint(kept.lat, kept.lon)
    taken = take_up(sensed, Route("Resumed", tuple(map(RoutePoint, (last_seen, *kept.route)))))
    own = replace(taken.own, route=tuple(each for each in taken.own.route if each != last_seen))
    return replace(taken, ships=tuple(own if ship is taken.own else ship for ship in taken.ships))


def read_watch_state(path: Path) -> WatchState:
    document = read_json(path)
    check_format(document, path, _FORMAT, _VERSION)
    sources = document.get("sources")
    if not (isinstance(sources, list) and sources and all(isinstance(each, str) for each in sources)):
        raise InputError(path, "sources", "must be a list of URLs")
    try:
        flags = {name: read(document[name]) for name, read in _FLAGS.items() if name in document}
    except ValueError as error:
        raise InputError(path, None, str(error)) from None
    return WatchState(tuple(sources), scenario_from_dict(document.get("terms"), path), flags)
