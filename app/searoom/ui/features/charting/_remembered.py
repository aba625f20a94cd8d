"""The charts that are remembered. Those for own ship's area join every picture, and so the planner uses them."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from searoom.chart import ChartLibrary, GeoBox, area_of, index_library, scheme_area_of
from searoom.model import Scenario
from searoom.ui.common import Request
from searoom.ui.shell import Bridge

_SETTING = "charts/remembered"  # a JSON list of paths
_FAULTS_TOLD = 3


class RememberedCharts(QObject):
    changed = Signal()

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge = bridge
        self._worker = bridge.worker("chart library", needs_kernels=False)
        self._area: GeoBox | None = None
        self.libraries: dict[Path, ChartLibrary] = {}
        self.paths: list[Path] = []
        with suppress(ValueError, TypeError):
            self.paths = [Path(name) for name in json.loads(str(bridge.settings.value(_SETTING, "[]")))]
        bridge.situation.amendments.append(self.amend)
        bridge.situation.picture_changed.connect(self._follow_own_ship)
        bridge.chart.basemap.failed.connect(self.look_again)
        self.look_again()

    def amend(self, scenario: Scenario) -> Scenario:
        if not self.libraries:
            return scenario
        area = area_of(scenario)
        picked = (path for library in self.libraries.values() for path in library.paths_for(area))
        return replace(scenario, charts=tuple(dict.fromkeys((*scenario.charts, *picked))))

    def remember(self, path: Path) -> None:
        if not any(path.is_relative_to(known) and known.is_dir() and not _is_json(path) for known in self.paths):
            kept = [known for known in self.paths if not known.is_relative_to(path) or _is_json(known)]
            self._keep(list(dict.fromkeys([*kept, path])))
        self.look_again()

    def forget(self, path: Path) -> None:
        self._keep([known for known in self.paths if known != path])
        self._take({known: library for known, library in self.libraries.items() if known != path})
        self.look_again()

    def look_again(self) -> None:
        paths, area = tuple(self.paths), self._area
        if not paths:
            self._worker.drop()
            return

        def look(request: Request) -> dict[Path, ChartLibrary]:
            def progress(text: str) -> None:
                request.report(lambda: self._still_looking(text))

            return {path: index_library(path, area, progress, request.cancelled) for path in paths}

        self._worker.submit(look, self._take)

    def _keep(self, paths: list[Path]) -> None:
        self.paths = paths
        self._bridge.settings.setValue(_SETTING, json.dumps([str(path) for path in paths]))
        self.changed.emit()

    def _still_looking(self, text: str) -> None:
        if set(self.paths) - set(self.libraries):
            self._bridge.say(text)
            self._bridge.notices.post(
                "chart library", "The remembered charts are not yet in use: looking through them."
            )

    def _take(self, libraries: dict[Path, ChartLibrary]) -> None:
        bridge, before = self._bridge, self._picked()
        if set(libraries) - set(self.libraries):
            bridge.say("")
        self.libraries = libraries
        if faults := [fault for library in libraries.values() for fault in library.faults]:
            more = [f"and {len(faults) - _FAULTS_TOLD} more"] * (len(faults) > _FAULTS_TOLD)
            text = "\n".join(["Remembered charts that are NOT in use:", *faults[:_FAULTS_TOLD], *more])
            bridge.notices.post("chart library", text, "warning")
        else:
            bridge.notices.clear("chart library")
        self.changed.emit()
        if self._picked() != before:
            bridge.notices.clear("chart")
            bridge.refresh()

    def _picked(self) -> tuple[Path, ...]:
        scenario = self._bridge.situation.scenario
        return self.amend(replace(scenario, charts=())).charts if scenario else ()

    def _follow_own_ship(self) -> None:
        scenario = self._bridge.situation.scenario
        if scenario and (area := scheme_area_of(scenario)) != self._area:
            self._area = area
            self.look_again()


def _is_json(path: Path) -> bool:
    """A folder stands for the cells in it, and not for its overlays."""
    return path.suffix.lower().endswith("json")
