"""Routes in and out: own ship takes one up, and the advised track goes to the ship's ECDIS."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QFileDialog

from searoom.files import ROUTE_ENDINGS, SCENARIO_ENDINGS, save_plan, save_scenario
from searoom.io import InputError
from searoom.model import Scenario
from searoom.planner import Plan
from searoom.ui.shell._bridge import Bridge
from searoom.ui.shell._saving import ask_save_path

Exported = TypeVar("Exported", Plan, Scenario)

_FOR_ECDIS = {ending[1:]: title for ending, title in ROUTE_ENDINGS.items() if ending != ".geojson"}
_EXERCISES = {ending[1:]: title for ending, title in SCENARIO_ENDINGS.items() if ending not in ROUTE_ENDINGS}


def install_routes(bridge: Bridge) -> None:
    situation, file_menu = bridge.situation, bridge.menu("File")

    def plan() -> Plan | None:
        return situation.advice_worker.plan

    def scenario() -> Scenario | None:
        return bridge.document.scenario if bridge.showing_document else situation.scenario

    def enable() -> None:
        for action in of_plan:
            action.setEnabled(plan() is not None)
        shown = scenario()
        for action in (take, moment):
            action.setEnabled(shown is not None)
        for action in (drop, route):
            action.setEnabled(bool(shown and shown.own.route))

    take = bridge.action(file_menu, "&Take up a route…", partial(_ask_for_route, bridge), "Ctrl+R")
    drop = bridge.action(file_menu, "&Leave the route", partial(bridge.change, "route", _without_route))
    menu = file_menu.addMenu("E&xport")
    bridge.window.add_to_menu(file_menu, menu.menuAction())
    export = partial(_export, bridge)
    old_rtz = partial(save_plan, rtz_version="1.0")
    of_plan = [
        bridge.action(
            menu, "&Advised track…", partial(export, "Advised track", _FOR_ECDIS, plan, save_plan), "Ctrl+Shift+E"
        ),
        bridge.action(
            menu, "Advised track as RTZ &1.0…", partial(export, "Advised track", {"rtz": "RTZ 1.0"}, plan, old_rtz)
        ),
        bridge.action(
            menu, "Whole &plan as GeoJSON…", partial(export, "Plan", {"geojson": "GeoJSON"}, plan, save_plan)
        ),
    ]
    route = bridge.action(menu, "Own ship's &route…", partial(export, "Route", _FOR_ECDIS, scenario, save_scenario))
    moment = bridge.action(menu, "&Scenario…", partial(export, "Scenario", _EXERCISES, scenario, save_scenario))
    situation.picture_changed.connect(enable)
    situation.advice_worker.changed.connect(enable)
    enable()


def _ask_for_route(bridge: Bridge) -> None:
    kinds = "Routes (*.rtz *.rtzp *.gpx *.geojson);;All files (*)"
    name, _ = QFileDialog.getOpenFileName(bridge.window, "Own ship's route", str(bridge.files.folder), kinds)
    if name:
        bridge.files.take_up_route(Path(name))


def _without_route(scenario: Scenario) -> Scenario:
    return replace(scenario, ships=tuple(replace(s, route=()) if s is scenario.own else s for s in scenario.ships))


def _export(
    bridge: Bridge,
    title: str,
    kinds: dict[str, str],
    present: Callable[[], Exported | None],
    write: Callable[[Exported, Path], None],
) -> None:
    """What is written is what stands once the dialog has closed, since a watch goes on behind it."""
    if not (path := ask_save_path(bridge.window, f"Export: {title.lower()}", title, kinds, bridge.files.folder)):
        return
    try:
        if (exported := present()) is None:
            raise InputError(path, None, "not written, because what it would hold no longer stands")
        write(exported, path)
    except InputError as error:
        bridge.complain(error)
    else:
        bridge.say(f"Written: {path.name}")
