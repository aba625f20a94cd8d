"""The course/speed display with its legend, its sentence and the trial manoeuvre's controls."""

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QBrush, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QDoubleSpinBox, QGridLayout, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from searoom.ctpa import Trial
from searoom.ui.common import DASHED, Situation, Theme, button, draw_cross, font, label, pen, tooltip
from searoom.ui.panels._dial import Dial, best_colour, is_advised_for_a_time
from searoom.ui.panels._dial_image import class_colours, nothing_clear
from searoom.wording import in_plain_words, marked_text, minutes_text, trial_text

_MEANINGS = {"W": "Clear, by the rules", "L": "Clear, not by rules", "D": "Close pass", "K": "Likely collision"}
_LINE_PX = 17
_LARGEST_SIZE = 601


class Legend(QWidget):
    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation, self._snapshot_worker, self._theme = situation, situation.snapshot_worker, theme
        self.setFixedSize(136, 11 * _LINE_PX)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, display = self._theme.colours, self._snapshot_worker.display
        meanings = _MEANINGS | {"G": "Aground" if self._snapshot_worker.grounding else "Land: NOT checked"}
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(font(11))

            def line(text: str) -> None:
                painter.setPen(colours.text)
                painter.drawText(QRectF(20, 0, 130, _LINE_PX), Qt.AlignmentFlag.AlignVCenter, text)
                painter.translate(0, _LINE_PX)

            swatch, left, right = QRectF(1.5, 2.5, 13, 12), QPointF(1, 8.5), QPointF(15, 8.5)
            for letter, ink in class_colours(colours).items():
                painter.fillRect(swatch, ink)
                if letter == "G":
                    painter.fillRect(swatch, QBrush(ink.darker(190), Qt.BrushStyle.BDiagPattern))
                painter.setPen(pen(colours.faint))
                painter.drawRect(swatch)
                line(meanings[letter])
            painter.setPen(pen(best_colour(self._situation, colours), 2.4))
            painter.drawEllipse(swatch.center(), 5, 5)
            line(_ring_meaning(self._situation))
            painter.setPen(pen(colours.trial, 2.4))
            draw_cross(painter, swatch.center(), 4.5)
            line("Trial: click or ←→")
            painter.setPen(pen(colours.accent, 2.2))
            painter.drawLine(left, right)
            line("Own vector")
            painter.setPen(pen(colours.danger, 1.5, DASHED))
            painter.drawLine(left, right)
            line("Threat's vector")
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.danger)
            painter.drawPolygon([QPointF(2, 3), QPointF(14, 3), QPointF(8, 15)])
            line("Threat's bearing")
            if display and nothing_clear(display):
                painter.setPen(pen(colours.caution, 1.5))
                painter.drawLine(left, right)
                line("Equally close")


def _ring_meaning(situation: Situation) -> str:
    drawn_for = situation.snapshot_worker.display_of
    if not (drawn_for and drawn_for.advice):
        return "Best manoeuvre"
    return "Advised, for a time" if is_advised_for_a_time(situation) else "Advised"


class DisplayPanel(QWidget):
    ordered = Signal(object)  # a Trial

    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation, self._snapshot_worker = situation, situation.snapshot_worker
        self._takes_orders = False
        self.dial, self._legend, self.sentence = Dial(situation, theme), Legend(situation, theme), label(wrap=True)
        self.enlarge = button("Enlarge", "Show the display in the chart's place, or the chart again (D)")
        self.enlarge.setCheckable(True)
        self.papers = button(
            "Act early", "Draw it for a manoeuvre begun as soon as the time to decide is over, not at the advised time"
        )
        self.papers.setCheckable(True)
        self.papers.toggled.connect(self._draw_as_in_papers)
        self.order = button("Order", "Make the trial manoeuvre the order (Enter)", self._give_order)
        self.end_trial = button(
            "End trial", "End the trial manoeuvre (Esc)", lambda: self._snapshot_worker.try_order(None)
        )
        self.delay = QDoubleSpinBox(prefix="Delay ", suffix=" min", decimals=1, maximum=60, singleStep=0.5)
        self.delay.setToolTip("How long own ship holds on before the trial manoeuvre")
        self.delay.setKeyboardTracking(False)
        self._timing = label(wrap=True)
        for widget in (self.enlarge, self.papers, self.order, self.end_trial, self.delay):
            widget.setFont(font(11))
        self._timing.setFont(font(12, bold=True))
        self.sentence.setFont(font(12))
        self.sentence.setFixedHeight(2 * self.sentence.fontMetrics().lineSpacing() + 2)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._lay_out()
        self._resized = QTimer(self, singleShot=True, interval=0)
        self._resized.timeout.connect(self._fit_size)
        self.delay.valueChanged.connect(self._set_delay)
        self.dial.entered.connect(self._give_order)
        for signal in (self.dial.hovered, self._snapshot_worker.display_changed, self._snapshot_worker.trial_changed):
            signal.connect(self._refresh)
        situation.picture_changed.connect(self._say_why_absent)
        situation.advice_worker.changed.connect(self._refresh)
        self._refresh()

    def take_orders(self, takes: bool) -> None:
        self._takes_orders = takes
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._resized.start()

    def _lay_out(self) -> None:
        buttons = QHBoxLayout()
        buttons.addWidget(self.order)
        buttons.addWidget(self.end_trial)
        side = QVBoxLayout()
        side.setSpacing(3)
        switches = QHBoxLayout()
        switches.addWidget(self.papers)
        switches.addWidget(self.enlarge)
        side.addLayout(switches)
        side.addWidget(self._legend)
        side.addStretch()
        side.addWidget(self._timing)
        side.addWidget(self.delay)
        side.addLayout(buttons)
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 3, 4, 0)
        grid.setSpacing(2)
        grid.addWidget(self.dial, 0, 0)
        grid.addLayout(side, 0, 1)
        grid.addWidget(self.sentence, 1, 0, 1, 2)
        grid.setColumnStretch(0, 1)

    def _fit_size(self) -> None:
        """One of a few sizes, so that dragging the window's edge does not work the display out over and over."""
        size = min(100 * round(2 * self.dial.radius_px * self.devicePixelRatioF() / 100) + 1, _LARGEST_SIZE)
        if size != self._snapshot_worker.size:
            self._snapshot_worker.size = size
            self._situation.redraw_display()

    def _draw_as_in_papers(self, on: bool) -> None:
        self._snapshot_worker.as_in_papers = on
        self._situation.redraw_display()

    def _set_delay(self, minutes: float) -> None:
        self.dial.delay_s = 60 * minutes
        if self._snapshot_worker.trial_order:
            self._snapshot_worker.try_order(self._snapshot_worker.trial_order._replace(delay_s=60 * minutes))

    def _give_order(self) -> None:
        if self._takes_orders and (trial := self._snapshot_worker.trial):
            self.ordered.emit(trial)
            self._snapshot_worker.try_order(None)

    def _say_why_absent(self) -> None:
        if self._snapshot_worker.display is None:
            self._refresh()
            self.dial.update()

    def _timed_text(self, trial: Trial) -> str:
        drawn_for = self._snapshot_worker.display_of
        later = drawn_for and drawn_for.is_for_later and trial.delay_s
        return f"If begun in {minutes_text(trial.delay_s)}, {trial_text(trial)}" if later else trial_text(trial)

    def _refresh(self) -> None:
        display, trial = self._snapshot_worker.display, self._snapshot_worker.trial
        trying = self._snapshot_worker.trial_order is not None
        if not trying:
            self.dial.delay_s = None
        if display and self.dial.delay_s is None:
            self.delay.blockSignals(True)
            self.delay.setValue(display.delay_s / 60)
            self.delay.blockSignals(False)
        if display is None:
            text = self._situation.withheld or self._snapshot_worker.refusal
        elif (pointed := self.dial.pointed_at) and pointed != self._snapshot_worker.trial_order:
            text = self._timed_text(display.trial(*pointed))
        elif trial:
            text = f"TRIAL {self._timed_text(trial)}"
        else:
            text = marked_text(display.best, self._snapshot_worker.display_of if self._situation.snapshot else None)
        text = in_plain_words(text)
        self.sentence.setText(text)
        self.sentence.setToolTip(tooltip(text))
        if display:
            self._timing.setText(f"If begun in {minutes_text(display.delay_s)}" if display.delay_s else "If begun now")
        self._timing.setVisible(self._snapshot_worker.last_display is not None)
        self.delay.setVisible(trying)
        self.end_trial.setVisible(trying)
        self.order.setVisible(trying and self._takes_orders)
        self._legend.update()
