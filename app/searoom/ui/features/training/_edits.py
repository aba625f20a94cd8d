"""Edits of the open scenario, whether they come from the chart or a form. Each is one step of undo."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from searoom.model import Scenario, Ship
from searoom.training import new_target, relaid, with_ship, without_ship
from searoom.ui.shell import Bridge


class ScenarioEdits(QObject):
    edited = Signal(str)  # why an edit was refused, or nothing

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self.bridge = bridge

    @property
    def scenario(self) -> Scenario:
        assert self.bridge.document.scenario  # the editor is closed while there is none
        return self.bridge.document.scenario

    @property
    def ship(self) -> Ship:
        """The one that is selected, or else own ship."""
        selected = self.bridge.situation.selected
        return next((ship for ship in self.scenario.ships if ship.name == selected), self.scenario.own)

    def edit(self, what: str, change: Callable[[Scenario], Scenario], gesture: object = None) -> bool:
        try:
            changed = change(self.scenario)
        except ValueError as error:
            self.edited.emit(f"Not changed: {error}.")
            return False
        self.bridge.document.edit(what, changed, gesture)
        self.edited.emit("")
        return True

    def edit_ship(self, what: str, change: Callable[[Ship], Ship], gesture: object = None) -> None:
        ship = self.ship
        index = self.scenario.ships.index(ship)
        if self.edit(what, lambda scenario: with_ship(scenario, index, relaid(ship, change(ship))), gesture):
            self.bridge.situation.select(self.scenario.ships[index].name)

    def add_ship(self, lat: float, lon: float, gesture: object = None) -> None:
        ship = new_target(self.scenario, lat, lon)
        if self.edit("add ship", lambda scenario: with_ship(scenario, len(scenario.ships), ship), gesture):
            self.bridge.situation.select(ship.name)

    def delete_ship(self) -> None:
        name = self.bridge.situation.selected or self.scenario.own.name
        if self.edit("delete ship", lambda scenario: without_ship(scenario, name)):
            self.bridge.situation.select(None)

    def remove_row(self, field: str, row: int) -> None:
        """Of her `route` or her `script`."""

        def without(ship: Ship) -> Ship:
            rows = getattr(ship, field)
            return _with(ship, field, (*rows[:row], *rows[row + 1 :]))

        self.edit_ship(field, without)

    def change_row(self, field: str, row: int, values: Callable[[], dict[str, object]], gesture: object = None) -> None:
        def changed(ship: Ship) -> Ship:
            rows = getattr(ship, field)
            return _with(ship, field, (*rows[:row], replace(rows[row], **values()), *rows[row + 1 :]))

        self.edit_ship(field, changed, gesture)


def _with(ship: Ship, field: str, rows: Any) -> Ship:
    return replace(ship, **{field: rows})
