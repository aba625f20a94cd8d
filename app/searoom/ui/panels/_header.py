"""The top line: the mode, the clock, own ship's motion and position, and the features' controls."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QWidget

from searoom.model import format_position
from searoom.ui.common import Situation, Theme, font, label, tooltip
from searoom.wording import UNKNOWN, picture_time, three_figures

_GAP_PX = 14
_BESIDE, _BELOW = QBoxLayout.Direction.LeftToRight, QBoxLayout.Direction.TopToBottom


class Readout(QWidget):
    """Figures in bold, each after a faint caption. Those for which there is no room are left out, last first."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self._readings: tuple[tuple[str, str], ...] = ()

    def text(self) -> str:
        return "  ".join(f"{caption} {value}".strip() for caption, value in self._readings)

    def say(self, *readings: tuple[str, str]) -> None:
        if readings != self._readings:
            self._readings = readings
            self.setAccessibleName(self.text())
            self.setToolTip(tooltip(self.text()))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, small, bold = self._theme.colours, font(11), font(15, bold=True)
        at = QPointF(0, (self.height() + QFontMetricsF(bold).capHeight()) // 2)
        with QPainter(self) as painter:
            for caption, value in self._readings:
                caption_px = QFontMetricsF(small).horizontalAdvance(caption) + 4 * bool(value)
                value_px = QFontMetricsF(bold).horizontalAdvance(value)
                if at.x() + caption_px + value_px > self.width():
                    break
                for text, lettering, ink, width_px in (
                    (caption, small, colours.faint, caption_px),
                    (value, bold, colours.text, value_px + _GAP_PX),
                ):
                    painter.setFont(lettering)
                    painter.setPen(ink)
                    painter.drawText(at, text)
                    at += QPointF(width_px, 0)


class Header(QWidget):
    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation = situation
        self.mode, self.clock, self.motion = label(role="mode"), label(), Readout(theme)
        self.mode.setFont(font(12, bold=True))
        self.clock.setFont(font(15, bold=True))
        self._rows, self._row, self._settings = QBoxLayout(_BESIDE, self), QHBoxLayout(), QHBoxLayout()
        self._rows.setContentsMargins(5, 1, 5, 4)
        self._rows.setSpacing(2)
        self._rows.addLayout(self._row, stretch=1)
        self._rows.addLayout(self._settings)
        self._row.setSpacing(5)
        self._settings.setSpacing(5)
        self._settings.addStretch()
        for widget in (self.mode, self.clock):
            self._row.addWidget(widget)
            self._row.addSpacing(8)
        self._row.addWidget(self.motion, stretch=1)
        situation.picture_changed.connect(self._refresh)

    def add_widget(self, widget: QWidget) -> None:
        self._row.addWidget(widget)

    def add_last(self, widget: QWidget) -> None:
        """One that stays at the right-hand end."""
        widget.setFont(font(12))
        self._settings.addWidget(widget)

    def use_two_rows(self, two: bool) -> None:
        self._rows.setDirection(_BELOW if two else _BESIDE)

    def _refresh(self) -> None:
        picture = self._situation.picture
        self.clock.setText(picture_time(picture) if picture else "")
        if picture is None:
            self.motion.say()
            return
        own = picture.scenario.own
        mark = picture.symbol(own.name)
        if mark.absent:
            self.motion.say()
            return
        if mark.lost:
            self.motion.say(("COG", UNKNOWN), ("SOG", UNKNOWN), (own.name, ""))
            return
        heading_deg, current = picture.heading_deg(own), picture.scenario.current
        self.motion.say(
            ("COG", three_figures(own.course_deg)),
            ("SOG", f"{own.speed_kn:.1f} kn"),
            *([] if heading_deg is None else [("HDG", three_figures(heading_deg))]),
            *([("SET", f"{three_figures(current.set_deg)} {current.drift_kn:.1f} kn")] if current else []),
            (own.name, ""),
            (format_position(own.lat, own.lon), ""),
        )
