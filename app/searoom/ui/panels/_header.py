"""The top line: the mode, the clock, own ship's motion, and the features' controls."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from searoom.model._angles import three_figures
from searoom.ui._situation import Situation
from searoom.ui._widgets import ElidedLabel, font, label
from searoom.ui._words import UNKNOWN


class Header(QWidget):
    def __init__(self, situation: Situation) -> None:
        super().__init__()
        self._situation, self._last_count = situation, 0
        self.mode, self.clock, self.motion = label(role="mode"), label(), ElidedLabel()
        self.mode.setFont(font(12, bold=True))
        self.clock.setFont(font(15, bold=True))
        self.motion.setFont(font(15))
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(5, 0, 5, 2)
        self._row.setSpacing(5)
        for widget in (self.mode, self.clock):
            self._row.addWidget(widget)
            self._row.addSpacing(6)
        self._row.addWidget(self.motion, stretch=1)
        situation.picture_changed.connect(self._refresh)

    def add_widget(self, widget: QWidget) -> None:
        self._row.insertWidget(self._row.count() - self._last_count, widget)

    def add_last(self, widget: QWidget) -> None:
        """One that stays at the right-hand end."""
        widget.setFont(font(12))
        self._row.addWidget(widget)
        self._last_count += 1

    def _refresh(self) -> None:
        picture = self._situation.picture
        self.clock.setText(picture.clock_text if picture else "")
        if picture is None:
            self.motion.say("")
            return
        own = picture.scenario.own
        mark = picture.mark(own.name)
        course, speed = (UNKNOWN, UNKNOWN) if mark.lost else (three_figures(own.course_deg), f"{own.speed_kn:.1f} kn")
        heading = "" if mark.heading_deg is None or mark.lost else f"  HDG {three_figures(mark.heading_deg)}"
        self.motion.say(f"COG {course}  SOG {speed}{heading}   {own.name}")
