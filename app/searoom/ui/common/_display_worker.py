"""What is worked out from each picture: the target list, the course/speed display and the trial manoeuvre."""

import time
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from searoom.ctpa import Display, Trial, compute_display
from searoom.io import InputError
from searoom.rules import Fixed, TargetRow, list_targets
from searoom.ui.common._kernels import Kernels
from searoom.ui.common._showing import Showing
from searoom.ui.common._worker import Request

_GRACE_S = 2.0
_MOMENTS_EVERY_S = 3.0


class TrialOrder(NamedTuple):
    course_deg: float
    speed_kn: float
    delay_s: float | None = None  # None: the display's


@dataclass(frozen=True)
class _Moments:
    showing: Showing
    white_s: float | None
    clear_s: float | None


class DisplayWorker(QObject):
    rows_changed = Signal()
    display_changed = Signal()
    trial_changed = Signal()
    moments_changed = Signal()

    def __init__(self, parent: QObject, kernels: Kernels) -> None:
        super().__init__(parent)
        self.rows: list[TargetRow] | None = None  # None: not worked out
        self.display: Display | None = None  # None as soon as it is stale
        self.last_display: Display | None = None  # stale or not: only ever to be drawn without its clear pixels
        self.refusal = ""
        self.trial_order: TrialOrder | None = None
        self.trial: Trial | None = None
        self.size, self.grounding = 301, True
        self._worker, self._moments_worker = kernels.worker("display"), kernels.worker("last moments")
        self._latest: Showing | None = None
        self._displayed: Showing | None = None
        self._moments: _Moments | None = None
        self._moments_asked = 0, 0.0
        self._withheld = False

    def take(self, showing: Showing, fixed: Fixed | None, delay_s: float | None, *, withheld: bool) -> None:
        continues = self._latest is not None and self._latest.run == showing.run
        self._latest = showing
        picture, size, grounding = showing.picture, self.size, self.grounding
        if picture.own_lost or withheld != self._withheld:
            self._withheld = withheld
            self.clear(rows=picture.own_lost)
        if picture.own_lost:
            return

        def work(request: Request) -> Display | None:
            rows = list_targets(picture.scenario, fixed)
            request.report(lambda: self._set_rows(rows))
            if withheld or request.cancelled():
                return None
            display = compute_display(picture.scenario, size, grounding=grounding, fixed=fixed, delay_s=delay_s)
            _ = display.at_steerage_way  # so that the window's thread neither works it out nor loads a trial's kernels
            return display

        self._worker.submit(work, lambda found: self._answered(showing, found), self._refused, supersede=not continues)
        self.check_age()

    def clear(self, *, rows: bool = True) -> None:
        self._worker.drop()
        self._moments_worker.drop()
        self.last_display = self._displayed = self._moments = None
        self.refusal, self._moments_asked = "", (0, 0.0)
        self._set_display(None)
        if rows:
            self._set_rows(None)

    def break_off(self) -> None:
        self._worker.drop()
        self._latest = None
        self.check_age()

    def check_age(self) -> None:
        if self.display and not (self._displayed and self._displayed.stands_for(self._latest, _GRACE_S)):
            self._set_display(None)

    def try_order(self, order: TrialOrder | None) -> None:
        self.trial_order = order
        self.trial = self.display.trial(*order) if order and self.display else None
        self.trial_changed.emit()

    def last_moments(self) -> tuple[float | None, float | None] | None:
        """From now, how long a white and a clear manoeuvre are left. None where that is not known."""
        moments, latest = self._moments, self._latest
        if not (moments and latest and self.display and moments.showing.stands_for(latest, 3 * _MOMENTS_EVERY_S)):
            return None
        gone_s = latest.picture.clock_s - moments.showing.picture.clock_s
        white_s, clear_s = (None if s is None or s < gone_s else s - gone_s for s in (moments.white_s, moments.clear_s))
        return white_s, clear_s

    def _answered(self, showing: Showing, display: Display | None) -> None:
        if display is None:
            return
        self.last_display, self._displayed, self.refusal = display, showing, ""
        self._set_display(display if showing.stands_for(self._latest, _GRACE_S) else None)
        run, asked_at = self._moments_asked
        if display.threats and (run != showing.run or time.monotonic() - asked_at > _MOMENTS_EVERY_S):
            self._moments_asked = showing.run, time.monotonic()
            self._moments_worker.submit(
                lambda _: _Moments(showing, *display.last_moments()), self._set_moments, supersede=run != showing.run
            )

    def _refused(self, error: InputError) -> None:
        self.last_display, self.refusal = None, str(error)
        self._set_display(None)

    def _set_moments(self, moments: _Moments) -> None:
        self._moments = moments
        self.moments_changed.emit()

    def _set_rows(self, rows: list[TargetRow] | None) -> None:
        self.rows = rows
        self.rows_changed.emit()

    def _set_display(self, display: Display | None) -> None:
        self.display = display
        if self.trial_order:
            self.try_order(self.trial_order)
        self.display_changed.emit()
