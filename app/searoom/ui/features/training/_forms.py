"""The editor's pages for the selected ship, her particulars, and the exercise."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from searoom.files import clean_name, latitude, longitude
from searoom.io import MAX_BRIEFING_CHARS, ranged, ranged_whole, within_range
from searoom.model import (
    DOMAIN_NAMES,
    STATUSES,
    Current,
    Ship,
    TimedOrder,
    Waypoint,
    format_latitude,
    format_longitude,
    format_position,
    parse_position,
    with_current,
)
from searoom.training import ROLES, next_order, next_waypoint, role_of, with_role
from searoom.ui.common import font, label
from searoom.ui.features.training._edits import ScenarioEdits
from searoom.ui.features.training._fields import Edited, Field, Number, Pick, Rows, Text, Tick, form_in
from searoom.wording import duration, three_figures, zone_name

_STATUS_WORDS = (
    "Power-driven",
    "Sailing",
    "Fishing",
    "Constrained by draught",
    "Restricted in ability",
    "Not under command",
)
_SENSOR_ERRORS = {"none": "None", "ais": "As of AIS", "radar": "As of radar, with no AIS"}
_SLACK = Current(0.0, 0.0)
_ROLE_NOTES = {
    "holds_on": "She keeps her course and speed, whatever happens.",
    "route": "She keeps to her waypoints, and gives way to nobody.",
    "script": "She carries out these orders at their times.",
    "rules": "She plans for herself, and keeps the rules.",
    "late": "She acts only 4 minutes before the breach, or at 3 nm in fog.",
    "wrong_way": "She makes her turn to the wrong side, or turns to port when she should hold on.",
}


class ShipForm(QWidget):
    def __init__(self, edits: ScenarioEdits) -> None:
        super().__init__()
        self._edits = edits
        self.name = Text(_setter(edits, "name", "name", clean_name))
        self.role = Pick(ROLES, lambda role: edits.edit_ship("behaviour", lambda ship: with_role(ship, role)))
        self._note = label(role="faint", wrap=True)
        self._note.setFont(font(11))
        self.position = Text(lambda text: edits.edit_ship("position", partial(_placed, text)))
        self.course = Number("course_deg", "°", 1, _setter(edits, "course", "course_deg", lambda deg: deg % 360), 5)
        self.speed = Number("speed_kn", " kn", 1, _setter(edits, "speed", "speed_kn"))
        self.route = Rows(
            "Route",
            ("Latitude", "Longitude", "kn"),
            _waypoint_cells,
            lambda row, column, text: edits.change_row("route", row, partial(_typed_waypoint, column, text)),
            lambda: edits.edit_ship("route", lambda ship: replace(ship, route=(*ship.route, next_waypoint(ship)))),
            partial(edits.remove_row, "route"),
        )
        self.script = Rows(
            "Script",
            ("At (min:s)", "Course", "Speed, kn"),
            _order_cells,
            lambda row, column, text: edits.change_row("script", row, partial(_typed_order, column, text)),
            lambda: edits.edit_ship("script", lambda ship: replace(ship, script=(*ship.script, next_order(ship)))),
            partial(edits.remove_row, "script"),
        )
        self._form = form = form_in(self)
        for text, field in (("Name", self.name), ("Position", self.position), ("Course", self.course)):
            form.addRow(text, field)
        form.addRow("Speed", self.speed)
        form.addRow("Behaviour", self.role)
        for wide in (self._note, self.route, self.script):
            form.addRow(wide)

    def refresh(self) -> None:
        ship = self._edits.ship
        own, role = ship is self._edits.scenario.own, role_of(ship)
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
    def __init__(self, edits: ScenarioEdits) -> None:
        super().__init__()
        self._edits, self._form = edits, form_in(self)
        self.fields: dict[str, Field] = {}
        self._name = label()
        self._name.setFont(font(bold=True))
        self._form.addRow(self._name)
        statuses = dict(zip(STATUSES, _STATUS_WORDS, strict=True))
        self._add("Status", "status", Pick(statuses, _setter(edits, "status", "status")))
        self._add("", "ais", Tick("Has AIS", _setter(edits, "AIS", "ais")))
        self._add("", "moored", Tick("At anchor or moored", _setter(edits, "mooring", "moored")))
        for text, name, unit, decimals, step, unset in (
            ("Length", "length_m", " m", 0, 10, ""),
            ("Draught", "draught_m", " m", 1, 0.5, ""),
            ("Top speed", "max_speed_kn", " kn", 1, 1, "1.25 × her speed"),
            ("Rate of turn", "turn_rate_deg_s", "°/s", 2, 0.05, ""),
            ("Lag", "turn_lag_s", " s", 0, 5, "as the style has it"),
            ("Turn radius", "turn_radius_nm", " nm", 3, 0.1, "by her rate"),
            ("Acceleration", "acceleration_kn_min", " kn/min", 2, 0.25, ""),
            ("Loss in a turn", "turn_speed_loss", " of speed", 2, 0.05, ""),
        ):
            self._add(text, name, Number(name, unit, decimals, _setter(edits, text.lower(), name), step, unset))
        domains = {None: "The exercise's"} | {name: zone_name(name).capitalize() for name in DOMAIN_NAMES}
        self._add("Safety zone", "domain", Pick(domains, _setter(edits, "domain", "domain"), "Her own"))
        self._add("MMSI", "mmsi", Text(_setter(edits, "MMSI", "mmsi", _mmsi), "none"))

    def refresh(self) -> None:
        self._name.setText(self._edits.ship.name[:30])
        for name, field in self.fields.items():
            field.put(getattr(self._edits.ship, name))

    def _add(self, text: str, name: str, field: Field) -> None:
        self.fields[name] = field
        self._form.addRow(text, field)


class ExerciseForm(QWidget):
    def __init__(self, edits: ScenarioEdits) -> None:
        super().__init__()
        self._edits, self._form = edits, form_in(self)

        def setter(what: str, name: str, read: Callable[[Any], Any] = lambda value: value) -> Edited:
            return lambda value: edits.edit(what, lambda scenario: replace(scenario, **{name: read(value)}))

        change = "visibility_changes_min"
        rows: dict[str, tuple[str, Field]] = {
            "name": ("Title", Text(setter("title", "name", lambda text: clean_name(text) or "Exercise"))),
            "visibility": (
                "Visibility",
                Pick({"good": "In sight", "restricted": "Restricted"}, setter("visibility", "visibility")),
            ),
            change: ("Fog comes at", Number(change, " min", 0, setter("change of visibility", change), 5, "never")),
            "horizon_min": ("Look ahead", Number("horizon_min", " min", 0, setter("horizon", "horizon_min"), 10)),
            "sensor_error": ("Sensor errors", Pick(_SENSOR_ERRORS, setter("sensor errors", "sensor_error"))),
            "shoreline": ("", Tick("Use the shoreline", setter("shoreline", "shoreline"))),
        }
        self.fields = {name: field for name, (_, field) in rows.items()}
        for text, field in rows.values():
            self._form.addRow(label(text), field)
        self.drift = Number("drift_kn", " kn", 1, lambda drift_kn: self._flow(drift_kn=drift_kn), 0.5)
        self.set = Number("course_deg", "°", 0, lambda set_deg: self._flow(set_deg=set_deg % 360), 5)
        self._form.addRow("Current", self.drift)
        self._form.addRow("Sets toward", self.set)
        self.briefing = QPlainTextEdit(placeholderText="Briefing: the cadet reads it first, but not in an exam")
        self.briefing.setTabChangesFocus(True)
        self.briefing.textChanged.connect(self._brief)
        self._form.addRow(self.briefing)

    def refresh(self) -> None:
        scenario = self._edits.scenario
        for name, field in self.fields.items():
            field.put(getattr(scenario, name))
        self.drift.put((scenario.current or _SLACK).drift_kn)
        self.set.put((scenario.current or _SLACK).set_deg)
        self.set.setEnabled(scenario.current is not None)
        when = self._form.labelForField(self.fields["visibility_changes_min"])
        when.setProperty("text", "Fog lifts at" if scenario.restricted else "Fog comes at")
        if self.briefing.toPlainText() != scenario.briefing:
            with QSignalBlocker(self.briefing):
                self.briefing.setPlainText(scenario.briefing)

    def _flow(self, **values: float) -> None:
        self._edits.edit("current", lambda each: with_current(each, replace(each.current or _SLACK, **values)))

    def _brief(self) -> None:
        text = self.briefing.toPlainText()[:MAX_BRIEFING_CHARS]
        self._edits.edit("briefing", lambda scenario: replace(scenario, briefing=text), gesture=self.briefing)


def _setter(edits: ScenarioEdits, what: str, name: str, read: Callable[[Any], Any] = lambda value: value) -> Edited:
    return lambda value: edits.edit_ship(what, lambda ship: replace(ship, **{name: read(value)}))


def _placed(text: str, ship: Ship) -> Ship:
    lat, lon = parse_position(text)
    return replace(ship, lat=within_range("lat", lat), lon=lon)


def _mmsi(text: str) -> int | None:
    return ranged_whole("mmsi", text) if text.strip() else None


def _waypoint_cells(waypoint: Waypoint) -> tuple[str, ...]:
    return format_latitude(waypoint.lat), format_longitude(waypoint.lon), _knots(waypoint.speed_kn)


def _order_cells(line: TimedOrder) -> tuple[str, ...]:
    return (
        duration(line.t_s),
        "" if line.course_deg is None else three_figures(line.course_deg),
        _knots(line.speed_kn),
    )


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
    if with_units := re.fullmatch(r"(?:(\S+?) ?min)? ?(?:(\S+?) ?s)?", text) if text else None:
        text = ":".join(with_units.groups("0"))
    parts = [ranged("t_s", part) for part in (text if ":" in text else f"{text}:0").split(":")]
    return {"t_s": within_range("t_s", sum(part * 60**place for place, part in enumerate(reversed(parts))))}
