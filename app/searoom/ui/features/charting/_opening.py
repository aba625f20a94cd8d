"""Opening charts. They are read in a worker, and a chart that cannot be read changes nothing."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import shapely
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog

from searoom.chart import Chart, GeoBox, area_of, geometries, load_chart, looks_like_chart, onto
from searoom.io import InputError
from searoom.model import Bounds, Floats, Plane, Scenario, Ship, wrap_deg
from searoom.ui.common import Request
from searoom.ui.features.charting._remembered import RememberedCharts
from searoom.ui.plot import RANGES_NM
from searoom.ui.shell import Bridge

_FILTERS = "Charts (*.000 *.031 *.zip *.geojson *.json *.osm);;All files (*)"
_SHIP = Ship("Own ship", 0.0, 0.0, 0.0, 0.0, own=True)
_SEARCH_NM = 30.0


@dataclass(frozen=True)
class _Read:
    """Charts that have been read, and a scenario in their most open water."""

    paths: tuple[Path, ...]
    cell_paths: tuple[Path, ...]
    boxes: Floats
    there: Scenario
    range_nm: float
    summary: str
    notes: str


class Opener(QObject):
    def __init__(self, bridge: Bridge, library: RememberedCharts) -> None:
        super().__init__(bridge)
        self._bridge, self._library = bridge, library
        self._worker = bridge.worker("chart opener", needs_kernels=False)
        self._waiting: list[tuple[Path, ...]] = []
        bridge.openers.append(self._take)
        bridge.source_changed.connect(lambda: bridge.notices.clear("chart elsewhere"))

    def ask_for_files(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self._bridge.window, "Open charts", self._folder(), _FILTERS)
        if names:
            self.open(*map(Path, names))

    def ask_for_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self._bridge.window, "Open a folder of charts", self._folder()):
            self.open(Path(name))

    def open(self, *paths: Path) -> None:
        if self._bridge.source is None:  # a chart on the command line, which then needs no example to go with it
            self._bridge.show_document()
        self._waiting.append(tuple(path.resolve() for path in paths))
        if len(self._waiting) == 1:
            self._read_next()

    def _folder(self) -> str:
        return str(self._library.paths[-1].parent if self._library.paths else self._bridge.files.folder)

    def _take(self, path: Path) -> bool:
        if is_chart := looks_like_chart(path):
            self.open(path)
        return is_chart

    def _read_next(self) -> None:
        if self._waiting:
            scenario = self._bridge.situation.scenario
            job = partial(self._read, self._waiting[0], scenario.own if scenario else _SHIP)
            self._worker.submit(job, self._show, self._refuse)

    def _read(self, paths: tuple[Path, ...], own: Ship, request: Request) -> _Read:
        def progress(text: str) -> None:
            if request.cancelled():  # the window is closing, and a large folder would keep it waiting
                raise InputError(paths[0], None, "opening was cancelled")
            request.report(partial(self._bridge.say, f"{text}…"))

        ship = replace(_SHIP, length_m=own.length_m, draught_m=own.draught_m)
        scenario = Scenario(paths[0].stem, "good", (ship,), "coldwell", charts=paths)
        chart = load_chart(scenario, progress)
        boxes = [cell.box for cell in chart.cells] + [sheet.box for sheet in chart.overlays if sheet.features]
        depth_m = scenario.depth_needed_m(ship)
        lat, lon, range_nm = _open_water(chart, _first_sight(chart, boxes[0]), depth_m) if boxes else (0.0, 0.0, 12.0)
        return _Read(
            paths,
            tuple(path for path in paths if path not in {sheet.path for sheet in chart.overlays}),
            np.array(boxes).reshape(-1, 4),
            replace(scenario, ships=(replace(ship, lat=lat, lon=lon),)),
            range_nm,
            _summary(chart),
            "\n".join(chart.notes(lat, lon)),
        )

    def _refuse(self, error: InputError) -> None:
        self._waiting.pop(0)
        self._bridge.say("")
        self._bridge.complain(error)
        self._read_next()

    def _show(self, read: _Read) -> None:
        bridge, scenario = self._bridge, self._bridge.situation.scenario
        self._waiting.pop(0)
        near = scenario is not None and (not len(read.boxes) or area_of(scenario).meets(read.boxes).any())
        for path in read.cell_paths if bridge.showing_document else read.paths:
            self._library.remember(path)
        if near:
            if bridge.showing_document:  # so that it is saved with the scenario, and the commands use it too
                bridge.change("open chart", partial(with_charts, read.paths))
            self._bring_into_view(read)
        elif bridge.showing_document and bridge.document.path is None and not bridge.document.unsaved:
            self._go_there(read)
        else:
            later = " It will be used when she is near." if read.cell_paths or not bridge.showing_document else ""
            text = f"{read.paths[0].name} does not cover own ship's waters.{later}"
            bridge.notices.post("chart elsewhere", text, remedy=("Go there", partial(self._go_there, read)))
        if read.notes:
            bridge.notices.post("chart notes", read.notes)
        bridge.say(read.summary)
        self._read_next()

    def _go_there(self, read: _Read) -> None:
        if self._bridge.open_scenario(read.there):
            self._bridge.chart.set_range(read.range_nm)

    def _bring_into_view(self, read: _Read) -> None:
        """Never in a watch or an exercise, where own ship must stay in sight."""
        chart = self._bridge.chart
        in_view = GeoBox.covering(chart.view.plane, chart.view.bounds).meets(read.boxes).any()
        if self._bridge.showing_document and len(read.boxes) and not in_view:
            chart.look_at(read.there.own.lat, read.there.own.lon, read.range_nm)


def with_charts(paths: tuple[Path, ...], scenario: Scenario) -> Scenario:
    return replace(scenario, charts=tuple(dict.fromkeys((*scenario.charts, *paths))))


def _first_sight(chart: Chart, box: GeoBox) -> GeoBox:
    """The middle of a file of the world's schemes is nowhere near one, so its largest part is shown."""
    if chart.cells or not chart.overlays[0].credit:
        return box
    return GeoBox(*max(chart.overlays[0].shapes, key=shapely.area).bounds)


def _open_water(chart: Chart, box: GeoBox, depth_m: float) -> tuple[float, float, float]:
    """The place in a chart's box that is farthest from danger, and a range scale that suits the box."""
    plane = Plane((box.south + box.north) / 2, wrap_deg((box.west + box.east) / 2))
    cover = chart.cells[0].sheet().cover if chart.cells else None
    area = onto(plane, geometries(cover or shapely.box(*box).buffer(0.02)))[0]
    area = area.intersection(shapely.box(*Bounds.around(0.0, 0.0, _SEARCH_NM))) or area
    bounds = Bounds(*area.bounds)
    water = area.difference(shapely.union_all(chart.dangers(plane, bounds, depth_m)))
    x_nm, y_nm = shapely.maximum_inscribed_circle(water).coords[0] if water.area else (0.0, 0.0)
    lat, lon = plane.lat_lon(x_nm, y_nm)
    return lat, lon, min(RANGES_NM, key=lambda range_nm: abs(range_nm - (bounds.north_nm - bounds.south_nm) / 3))


def _summary(chart: Chart) -> str:
    if len(chart.cells) == 1:
        sheet = chart.cells[0].sheet()
        return f"Opened {sheet.name}, {sheet.edition}"
    if chart.cells:
        return f"Opened {len(chart.cells)} cells"
    return f"Opened {', '.join(sheet.name for sheet in chart.overlays)}"
