"""What the officer tells the adviser: visibility, domain, decision time, safe speed, a fog signal, and whose bridge."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QPointF
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from searoom.model import (
    AUTO,
    DOMAIN_CHOICES,
    DOMAIN_NAMES,
    FOG_DOMAINS,
    Domain,
    PlanStyle,
    Scenario,
    Ship,
    resolve_domain,
    with_current,
)
from searoom.ui.common import Choice, Entry, View, button, fill_when_shown, menu_text, tooltip
from searoom.ui.dialogs import CurrentDialog, DomainDialog, SettingsDialog
from searoom.ui.plot import Tool
from searoom.ui.shell._bridge import Bridge
from searoom.wording import domain_label, domain_text, minutes_text, zone_name, zone_size

_DECISION_MINUTES = (0, 1, 2, 3, 4, 6, 10)
_SAFE_SPEEDS_KN = (4, 6, 8, 10, 12, 15, 18)
_MOST_BRIDGES = 30
_STYLES: dict[PlanStyle, str] = {
    "bridge": "Bridge: few, bold orders that are kept",
    "papers": "Shortest: the cheapest lawful tracks, as in the research papers",
}


def install_conditions(bridge: Bridge) -> None:
    conditions = Conditions(bridge)
    bridge.chart.add_tool(_BridgeMenu(bridge, conditions))


class Conditions(QObject):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge = bridge
        self._home: str | None = None  # the ship that the source has as own, while another's view is shown
        self._fog_domain: str | None = None  # to return to when the fog comes back
        self.visibility = button("", "Rule 19, or Rules 13 to 18 (Ctrl+I)", self._switch_visibility)
        self.domain = Choice("The water that other ships should keep out of", self._domains)
        self.decision = Choice("Time to decide: nobody acts before it has passed", self._decision_times)
        self.safe_speed = Choice("Safe speed (Rules 6 and 19(b))", self._safe_speeds)
        self.signal = button("Fog signal", "A fog signal is heard forward of the beam: Rule 19(e)", self._mark_signal)
        self.signal.setCheckable(True)
        self.signal.setProperty("alert", True)
        self._widgets = self.visibility, self.signal, self.domain, self.decision, self.safe_speed
        for widget in self._widgets:
            bridge.window.header.add_last(widget)
        menu = bridge.menu("Plan")
        self._in_sight = bridge.action(
            menu, "Ships &in sight", lambda _: self._switch_visibility(), "Ctrl+I", checked=False
        )
        self._heard = bridge.action(
            menu, "Fo&g signal heard ahead", lambda _: self._mark_signal(), "Ctrl+F", checked=False
        )
        self._bridges = menu.addMenu("&Own ship")
        fill_when_shown(self._bridges, self._ships)
        self._styles = menu.addMenu("St&yle of advice")
        fill_when_shown(self._styles, self._plan_styles)
        self._actions: list[QAction] = [
            self._in_sight,
            bridge.action(menu, "&Current…", self._edit_current),
            bridge.action(menu, "S&ettings…", self._edit_settings, "Ctrl+,"),
            bridge.action(menu, "Plan &again", bridge.refresh, "F5"),
        ]
        bridge.situation.picture_changed.connect(self._refresh)
        bridge.source_changed.connect(self._forget)
        self._refresh()

    def make_own(self, name: str) -> None:
        bridge, own = self._bridge, self._scenario.own
        ship = next((ship for ship in self._scenario.ships if ship.name == name), own)
        if bridge.showing_document or ship.name != self._home:
            bridge.change("own ship", partial(_seen_from, ship))
        else:
            bridge.change("own ship", lambda scenario: scenario)
        if not bridge.showing_document:
            self._home = home = self._home or own.name
            text = "" if ship.name == home else f"This is the view from {ship.name}: the advice is hers, not ours."
            bridge.notices.post("own ship", text, "fault", ("Back to own ship", partial(self.make_own, home)))
        self._bridge.situation.select(None)
        self._bridge.chart.follow_own_ship()

    @property
    def _scenario(self) -> Scenario:
        assert self._bridge.situation.scenario  # the controls are off while there is none
        return self._bridge.situation.scenario

    def _set(self, what: str, **values: Any) -> None:
        self._bridge.change(what, lambda scenario: replace(scenario, **values))
        self._refresh()

    def _forget(self) -> None:
        self._home = self._fog_domain = None
        self._bridge.notices.clear("own ship")

    def _switch_visibility(self) -> None:
        """A domain that is meant for fog goes with the fog."""
        domain = self._scenario.domain
        if self._scenario.restricted:
            self._fog_domain = domain if isinstance(domain, str) and domain in FOG_DOMAINS else None
            self._set("visibility", visibility="good", domain=None if self._fog_domain else domain)
        else:
            self._set("visibility", visibility="restricted", domain=domain or self._fog_domain)

    def _mark_signal(self) -> None:
        self._set("fog signal", fog_signal_ahead=not self._scenario.fog_signal_ahead)

    def _domains(self) -> Iterable[Entry]:
        scenario = self._scenario
        use_auto = partial(self._bridge.change, "domain", partial(with_domain, AUTO))
        yield f"{zone_name(AUTO).capitalize()}\tby the water and the ships", _own_domain(scenario) == AUTO, use_auto
        for name in DOMAIN_NAMES:
            ahead, astern, starboard, port = resolve_domain(name, scenario.own.length_m)
            size = f"{ahead:.2g} nm ahead, {astern:.2g} astern, {starboard:.2g} starboard, {port:.2g} port"
            yield (
                f"{zone_name(name).capitalize()} ({name})\t{size}",
                name == _own_domain(scenario),
                partial(self._bridge.change, "domain", partial(with_domain, name)),
            )
        yield "Your own…", _own_domain(scenario) not in DOMAIN_CHOICES, self._edit_domain

    def _decision_times(self) -> Iterable[Entry]:
        chosen = self._scenario.decision_time_min
        usual_min = replace(self._scenario, decision_time_min=None).decision_time_s / 60
        for minutes in (None, *_DECISION_MINUTES):
            text = f"As usual: {usual_min:g} min" if minutes is None else f"{minutes} min"
            yield text, minutes == chosen, partial(self._set, "decision time", decision_time_min=minutes)

    def _safe_speeds(self) -> Iterable[Entry]:
        chosen = self._scenario.safe_speed_kn
        for speed_kn in (None, *_SAFE_SPEEDS_KN):
            text = "Not set" if speed_kn is None else f"{speed_kn} kn"
            yield text, speed_kn == chosen, partial(self._set, "safe speed", safe_speed_kn=speed_kn)
        yield "Other…", chosen not in (None, *_SAFE_SPEEDS_KN), self._edit_settings

    def _ships(self) -> Iterable[Entry]:
        scenario, rows = self._scenario, self._bridge.situation.snapshot_worker.rows or ()
        ships = dict.fromkeys(ship.name for ship in scenario.ships)
        names = dict.fromkeys([scenario.own.name, *(row.name for row in rows if row.name in ships), *ships])
        for name in list(names)[:_MOST_BRIDGES]:
            yield name, name == scenario.own.name, partial(self.make_own, name)

    def _plan_styles(self) -> Iterable[Entry]:
        for style, text in _STYLES.items():
            chosen = style == self._scenario.settings.style
            yield text, chosen, partial(self._bridge.change, "style", partial(_in_style, style))

    def _edit_current(self) -> None:
        dialog = CurrentDialog(self._bridge.window, self._scenario.current, measurable=self._scenario.open_ended)

        def apply() -> None:
            typed = partial(with_current, current=dialog.current)
            self._bridge.change("current", (lambda scenario: scenario) if dialog.measured.isChecked() else typed)

        dialog.accepted.connect(apply)
        dialog.open()

    def _edit_domain(self) -> None:
        dialog = DomainDialog(self._bridge.window, self._scenario.domain_of(self._scenario.own))
        dialog.accepted.connect(lambda: self._bridge.change("domain", partial(with_domain, dialog.domain)))
        dialog.open()

    def _edit_settings(self) -> None:
        dialog = SettingsDialog(self._bridge.window, self._scenario)

        def apply() -> None:
            for name, value in (changes := dialog.changes).items():
                if not self._bridge.showing_document:  # one by one, so that each replaces its own last change
                    self._set(name, **{name: value})
            if changes and self._bridge.showing_document:
                self._set("settings", **changes)

        dialog.accepted.connect(apply)
        dialog.open()

    def _refresh(self) -> None:
        scenario, picture = self._bridge.situation.scenario, self._bridge.situation.picture
        controls: list[QWidget | QAction] = [*self._widgets, *self._actions, self._bridges, self._styles]
        for control in controls:
            control.setEnabled(scenario is not None)
        restricted = scenario is None or scenario.restricted
        heard = scenario is not None and scenario.fog_signal_ahead
        self.visibility.setText("Restricted visibility" if restricted else "In sight")
        self._in_sight.setChecked(not restricted)
        has_own = scenario is not None and not (picture and picture.symbol(scenario.own.name).absent)
        for widget in self._widgets:
            widget.setVisible(has_own and (restricted or widget is not self.signal))
        self.signal.setChecked(heard)
        self._heard.setChecked(heard)
        self._heard.setEnabled(scenario is not None and restricted)
        self.domain.say(f"Safety zone: {zone_size(scenario)}" if scenario else "Safety zone")
        self.domain.setToolTip(
            tooltip(f"{domain_text(scenario)}\nShip domain: {domain_label(scenario)}." if scenario else "")
        )
        self.decision.say(f"Time to decide: {minutes_text(scenario.decision_time_s)}" if scenario else "Time to decide")
        limit_kn = scenario.safe_speed_kn if scenario else None
        self.safe_speed.say(f"Safe speed: {limit_kn:g} kn" if limit_kn else "Safe speed")


class _BridgeMenu(Tool):
    def __init__(self, bridge: Bridge, conditions: Conditions) -> None:
        self._bridge, self._conditions = bridge, conditions

    def fill_menu(self, menu: QMenu, point: QPointF, view: View) -> None:
        name, scenario = self._bridge.chart.ship_at(point), self._bridge.situation.scenario
        if name and scenario and any(ship.name == name and ship is not scenario.own for ship in scenario.ships):
            menu.addAction(f"Make {menu_text(name)} own ship", lambda: self._conditions.make_own(name))


def with_domain(domain: str | Domain, scenario: Scenario) -> Scenario:
    """For the scenario, and for own ship even if she had one of her own."""
    ships = tuple(replace(ship, domain=None) if ship is scenario.own else ship for ship in scenario.ships)
    return replace(scenario, domain=domain, ships=ships)


def _in_style(style: PlanStyle, scenario: Scenario) -> Scenario:
    return replace(scenario, settings=replace(scenario.settings, style=style))


def _own_domain(scenario: Scenario) -> str | Domain:
    return scenario.own.domain or scenario.domain or scenario.domain_in_use


def _seen_from(chosen: Ship, scenario: Scenario) -> Scenario:
    """Whoever is own ship takes the advice. A ship that is no longer in the picture changes nothing."""
    name = next((s.name for s in scenario.ships if (s.mmsi or s.name) == (chosen.mmsi or chosen.name)), None)
    if name is None:
        return scenario
    seen, last = scenario.seen_from(name), scenario.own
    if seen.own.cooperates:
        return seen
    swapped = {name: True, last.name: False}
    ships = tuple(replace(ship, cooperates=swapped.get(ship.name, ship.cooperates)) for ship in seen.ships)
    return replace(seen, ships=ships)
