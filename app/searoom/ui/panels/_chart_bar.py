"""Under the chart: its range scale, orientation and vectors, and where the cursor is."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from searoom.model import format_position
from searoom.session import PastPositions
from searoom.ui.common import Choice, ElidedLabel, Entry, Situation, button, font
from searoom.ui.plot import ORIENTATIONS, RANGES_NM, VECTOR_MINUTES, ChartView, bearing_and_range
from searoom.wording import miles, three_figures


class ChartBar(QWidget):
    def __init__(self, chart: ChartView, situation: Situation) -> None:
        super().__init__()
        self._chart, self._situation = chart, situation
        self.range = Choice("Range scale (+ and −)", self._ranges)
        self.orientation = Choice("Orientation (O)", self._orientations)
        self.vectors = Choice("Vectors (V, W, [ and ])", self._vectors)
        self.centre = button("Follow", "Follow own ship (Home)", chart.follow_own_ship)
        self.centre.setCheckable(True)
        self.show_display = button("Display", "Show the course/speed display in the chart's place (D)")
        self.position = ElidedLabel(align=Qt.AlignmentFlag.AlignRight)
        zoom_in = button("+", "Zoom in (+)", lambda: chart.zoom(1))
        zoom_out = button("−", "Zoom out (−)", lambda: chart.zoom(-1))
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 3, 8, 1)
        row.setSpacing(4)
        controls = zoom_out, self.range, zoom_in, self.orientation, self.vectors, self.centre, self.show_display
        for widget in (*controls, self.position):
            widget.setFont(font(12))
            row.addWidget(widget, stretch=widget is self.position)
        chart.view_changed.connect(self._refresh)
        chart.pointed.connect(self._point)
        self._refresh()

    def _ranges(self) -> Iterable[Entry]:
        for range_nm in RANGES_NM:
            yield f"{range_nm:g} nm", range_nm == self._chart.camera.range_nm, partial(self._chart.set_range, range_nm)

    def _orientations(self) -> Iterable[Entry]:
        for name in ORIENTATIONS:
            chosen = name == self._chart.options.orientation
            yield name.capitalize(), chosen, partial(self._chart.set_options, orientation=name)

    def _vectors(self) -> Iterable[Entry]:
        options, choose = self._chart.options, self._chart.set_options
        for name, relative in (("True", False), ("Relative", True)):
            yield name, options.relative_vectors == relative, partial(choose, relative_vectors=relative)
        for name, at_sea in (("Over the ground", False), ("Through the water", True)):
            yield name, options.sea_stabilised == at_sea, partial(choose, sea_stabilised=at_sea)
        for minutes in VECTOR_MINUTES:
            yield f"{minutes} min", minutes == options.vector_min, partial(choose, vector_min=minutes)

    def _refresh(self) -> None:
        options = self._chart.options
        self.range.say(f"{self._chart.camera.range_nm:g} nm")
        self.orientation.say(options.orientation.capitalize())
        kind = "Relative" if options.relative_vectors else "Sea" if options.sea_stabilised else "True"
        self.vectors.say(f"{kind} vectors {options.vector_min} min")
        step_min = PastPositions.step_min(options.vector_min)
        self.vectors.setToolTip(f"Vectors (V, W, [ and ]). Past positions (P) are {step_min} min apart")
        self.centre.setChecked(self._chart.camera.following)

    def _point(self, position: tuple[float, float] | None) -> None:
        scenario, text = self._situation.scenario, ""
        if position and scenario:
            bearing_deg, range_nm = bearing_and_range(scenario.own, *position)
            text = f"{three_figures(bearing_deg)} {miles(range_nm)} nm   {format_position(*position)}"
        self.position.say(text)
