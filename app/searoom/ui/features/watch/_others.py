"""What each threat ought to do, worked out when she becomes one, and drawn on the chart with how she is doing."""

import time
from functools import lru_cache

from PySide6.QtCore import QObject
from PySide6.QtGui import QPainter

from searoom.model import Floats, Scenario, Track
from searoom.planner import ShipPlan, predict
from searoom.session import Conduct, Expectations
from searoom.ui.common import DOTTED, Labels, View, draw_path, pen
from searoom.ui.plot import Tool
from searoom.ui.shell import Bridge
from searoom.wording import conduct_text

_REST_S, _REST_SHARE = 5.0, 0.85  # between two predictions, which take the processor from own advice
_MOST_DRAWN = 4
_DRAWN_FOR_S = 30 * 60.0


class Others(QObject):
    def __init__(self, parent: QObject, bridge: Bridge) -> None:
        super().__init__(parent)
        self.conduct: list[Conduct] = []
        self._bridge = bridge
        self._worker = bridge.worker("prediction")
        self._expectations = Expectations()
        self._asked_at = self._rested_at = 0.0
        bridge.chart.add_tool(_Layer(self, bridge))

    def forget(self) -> None:
        self._worker.drop()
        self._expectations, self.conduct, self._rested_at = Expectations(), [], 0.0

    def follow(self) -> None:
        """For each new picture."""
        situation = self._bridge.situation
        picture = situation.picture
        if picture is None or situation.withheld:
            self.forget()
            return
        scenario, t_s = picture.scenario, picture.clock_s
        threats = [row.name for row in situation.snapshot_worker.rows or () if row.threat]
        unheard = {name for name, mark in picture.symbols.items() if mark.lost}
        self.conduct = self._expectations.judge(scenario, t_s, threats, unheard)
        if self._expectations.lacking and not self._worker.busy and time.monotonic() >= self._rested_at:
            self._asked_at = time.monotonic()
            self._worker.submit(
                lambda _: predict(scenario), lambda plans: self._take(plans, scenario, t_s), lambda _: self._rest()
            )

    def _take(self, plans: dict[str, ShipPlan], scenario: Scenario, t_s: float) -> None:
        self._expectations.expect(plans, scenario, t_s)
        self._rest()

    def _rest(self) -> None:
        now = time.monotonic()
        self._rested_at = max(now + _REST_S, self._asked_at + (now - self._asked_at) / (1 - _REST_SHARE))


class _Layer(Tool):
    def __init__(self, others: Others, bridge: Bridge) -> None:
        self._others, self._situation, self._theme = others, bridge.situation, bridge.theme

    def paint_labelled(self, painter: QPainter, view: View, labels: Labels) -> None:
        colours, selected = self._theme.colours, self._situation.selected
        for each in sorted(self._others.conduct, key=lambda each: each.name != selected)[:_MOST_DRAWN]:
            colour = {"doing": colours.safe, "waiting": colours.faint}.get(each.verdict, colours.caution)
            expected = each.expected
            if expected.order and each.verdict != "wrong":
                painter.setPen(pen(colour, 1.5, DOTTED))
                draw_path(painter, view.pixels(_drawn_part(expected.track, expected.order.t_s), expected.plane))
            southing = 90 < (expected.before.course_deg - view.up_deg) % 360 < 270  # her name is at her side
            labels.add(
                3, view.point(each.lat, each.lon), conduct_text(each), colour, gap_px=14, side_deg=180 * (not southing)
            )


@lru_cache(maxsize=_MOST_DRAWN)
def _drawn_part(track: Track, order_s: float) -> Floats:
    return track.until(order_s + _DRAWN_FOR_S).xy_nm
