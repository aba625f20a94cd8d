"""The editor's three pages: the selected ship, her particulars, and the exercise."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from searoom.files._fields import clean_name, latitude, longitude
from searoom.model._angles import three_figures
from searoom.model._domain import DOMAIN_NAMES
from searoom.model._limits import MAX_BRIEFING_CHARS, within_range
from searoom.model._position import format_latitude, format_longitude, format_position, parse_position
from searoom.model._ship import STATUSES, Ship, TimedOrder, Waypoint
from searoom.model._text import ranged, ranged_whole
from searoom.model._words import countdown
from searoom.training._staging import ROLES, next_order, next_waypoint, role_of, with_role
from searoom.ui._widgets import font, label
from searoom.ui.training._bench import Bench
from searoom.ui.training._fields import Edited, Field, Number, Pick, Rows, Text, Tick, form_in

_STATUS_WORDS = (
    "Power-driven",
    "Sailing",
    "Fishing",
    "Constrained by draught",
    "Restricted in ability",
    "Not under command",
)
_ROLE_NOTES = {
    "holds_on": "She keeps her course and speed, whatever happens.",
    "route": "She keeps to her waypoints, and gives way to nobody.",
    "script": "She carries out these orders at their times.",
    "rules": "She plans for herself, and keeps the rules.",
    "late": "She acts only 4 minutes before the breach, or at 3 nm in fog.",
    "wrong_way": "She makes her turn to the wrong side, or turns to port when she should hold on.",
}


class ShipForm(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self.name = Text(_setter(bench, "name", "name", clean_name))
        self.role = Pick(ROLES, lambda role: bench.edit_ship("behaviour", lambda ship: with_role(ship, role)))
        self._note = label(role="faint", wrap=True)
        self._note.setFont(font(11))
        self.position = Text(lambda text: bench.edit_ship("position", partial(_placed, text)))
        self.course = Number("course_deg", "°", 1, _setter(bench, "course", "course_deg", lambda deg: deg % 360), 5)
        self.speed = Number("speed_kn", " kn", 1, _setter(bench, "speed", "speed_kn"))
        self.route = Rows(
            "Route",
            ("Latitude", "Longitude", "kn"),
            _waypoint_cells,
            lambda row, column, text: bench.change_row("route", row, partial(_typed_waypoint, column, text)),
            lambda: bench.edit_ship("route", lambda ship: replace(ship, route=(*ship.route, next_waypoint(ship)))),
            partial(bench.remove_row, "route"),
        )
        self.script = Rows(
            "Script",
            ("At (min:s)", "Course", "Speed, kn"),
            _order_cells,
            lambda row, column, text: bench.change_row("script", row, partial(_typed_order, column, text)),
            lambda: bench.edit_ship("script", lambda ship: replace(ship, script=(*ship.script, next_order(ship)))),
            partial(bench.remove_row, "script"),
        )
        self._form = form = form_in(self)
        for text, field in (("Name", self.name), ("Position", self.position), ("Course", self.course)):
            form.addRow(text, field)
        form.addRow("Speed", self.speed)
        form.addRow("Behaviour", self.role)
        for wide in (self._note, self.route, self.script):
            form.addRow(wide)

    def refresh(self) -> None:
        ship = self._bench.ship
        own, role = ship is self._bench.scenario.own, role_of(ship)
        self.name.put(ship.name)
        self.position.put(format_position(ship.lat, ship.lon))
        self.course.put(ship.course_deg)
        self.speed.put(ship.speed_kn)
        self.role.put(role)
        self.route.put(ship.route)
        self.script.put(ship.script)
        self._note.setText("Own ship: the cadet has the con." if own else _ROLE_NOTES[role])
        self._form.setRowVisible(self.role, not own)
        self._form.setRowVisible(self.route, own or role != "script")
        self._form.setRowVisible(self.script, not own and role == "script")


class ParticularsForm(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._form = bench, form_in(self)
        self.fields: dict[str, Field] = {}
        self._name = label()
        self._name.setFont(font(bold=True))
        self._form.addRow(self._name)
        statuses = dict(zip(STATUSES, _STATUS_WORDS, strict=True))
        self._add("Status", "status", Pick(statuses, _setter(bench, "status", "status")))
        self._add("", "moored", Tick("At anchor or moored", _setter(bench, "mooring", "moored")))
        for text, name, unit, decimals, step, unset in (
            ("Length", "length_m", " m", 0, 10, ""),
            ("Draught", "draught_m", " m", 1, 0.5, ""),
            ("Top speed", "max_speed_kn", " kn", 1, 1, "1.25 × her speed"),
            ("Rate of turn", "turn_rate_deg_s", "°/s", 2, 0.05, ""),
            ("Turn radius", "turn_radius_nm", " nm", 3, 0.1, "by her rate"),
            ("Acceleration", "acceleration_kn_min", " kn/min", 2, 0.25, ""),
            ("Loss in a turn", "turn_speed_loss", " of speed", 2, 0.05, ""),
        ):
            self._add(text, name, Number(name, unit, decimals, _setter(bench, text.lower(), name), step, unset))
        domains = {None: "The exercise's"} | {name: name for name in DOMAIN_NAMES}
        self._add("Domain", "domain", Pick(domains, _setter(bench, "domain", "domain"), "Her own"))
        self._add("MMSI", "mmsi", Text(_setter(bench, "MMSI", "mmsi", _mmsi), "none"))

    def refresh(self) -> None:
        self._name.setText(self._bench.ship.name[:30])
        for name, field in self.fields.items():
            field.put(getattr(self._bench.ship, name))

    def _add(self, text: str, name: str, field: Field) -> None:
        self.fields[name] = field
        self._form.addRow(text, field)


class ExerciseForm(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._form = bench, form_in(self)

        def setter(what: str, name: str, read: Callable[[Any], Any] = lambda value: value) -> Edited:
            return lambda value: bench.edit(what, lambda scenario: replace(scenario, **{name: read(value)}))

        change = "visibility_changes_min"
        rows: dict[str, tuple[str, Field]] = {
            "name": ("Title", Text(setter("title", "name", lambda text: clean_name(text) or "Exercise"))),
            "visibility": (
                "Visibility",
                Pick({"good": "In sight", "restricted": "Restricted"}, setter("visibility", "visibility")),
            ),
            change: ("Fog comes at", Number(change, " min", 0, setter("change of visibility", change), 5, "never")),
            "horizon_min": ("Look ahead", Number("horizon_min", " min", 0, setter("horizon", "horizon_min"), 10)),
            "shoreline": ("", Tick("Use the shoreline", setter("shoreline", "shoreline"))),
        }
        self.fields = {name: field for name, (_, field) in rows.items()}
        for text, field in rows.values():
            self._form.addRow(label(text), field)
        self.briefing = QPlainTextEdit(placeholderText="Briefing: a few lines that the cadet reads first")
        self.briefing.setTabChangesFocus(True)
        self.briefing.textChanged.connect(self._brief)
        self._form.addRow(self.briefing)

    def refresh(self) -> None:
        scenario = self._bench.scenario
        for name, field in self.fields.items():
            field.put(getattr(scenario, name))
        when = self._form.labelForField(self.fields["visibility_changes_min"])
        when.setProperty("text", "Fog lifts at" if scenario.restricted else "Fog comes at")
        if self.briefing.toPlainText() != scenario.briefing:
            with QSignalBlocker(self.briefing):
                self.briefing.setPlainText(scenario.briefing)

    def _brief(self) -> None:
        text = self.briefing.toPlainText()[:MAX_BRIEFING_CHARS]
        self._bench.edit("briefing", lambda scenario: replace(scenario, briefing=text), gesture=self.briefing)


def _setter(bench: Bench, what: str, name: str, read: Callable[[Any], Any] = lambda value: value) -> Edited:
    return lambda value: bench.edit_ship(what, lambda ship: replace(ship, **{name: read(value)}))


def _placed(text: str, ship: Ship) -> Ship:
    lat, lon = parse_position(text)
    return replace(ship, lat=within_range("lat", lat), lon=lon)


def _mmsi(text: str) -> int | None:
    return ranged_whole("mmsi", text) if text.strip() else None


def _waypoint_cells(waypoint: Waypoint) -> tuple[str, ...]:
    return format_latitude(waypoint.lat), format_longitude(waypoint.lon), _knots(waypoint.speed_kn)


def _order_cells(line: TimedOrder) -> tuple[str, ...]:
    return countdown(line.t_s), "" if line.course_deg is None else three_figures(line.course_deg), _knots(line.speed_kn)


def _knots(speed_kn: float | None) -> str:
    return "" if speed_kn is None else f"{round(speed_kn, 1):g}"


def _typed_waypoint(column: int, text: str) -> dict[str, object]:
    if column == 2:
        return {"speed_kn": ranged("leg_speed_kn", text) if text else None}
    return {"lon": longitude(text)} if column else {"lat": latitude(text)}


def _typed_order(column: int, text: str) -> dict[str, object]:
    if column == 1:
        return {"course_deg": ranged("course_deg", text.rstrip("°")) % 360 if text else None}
    if column == 2:
        return {"speed_kn": ranged("speed_kn", text) if text else None}
    parts = [ranged("t_s", part) for part in (text if ":" in text else f"{text}:0").split(":")]
    return {"t_s": within_range("t_s", sum(part * 60**place for place, part in enumerate(reversed(parts))))}
