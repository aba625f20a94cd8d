"""The whistle: making a sound signal, and hearing and seeing those of the ships around."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import cast

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QPainter, QShortcut

from searoom.model import FOG_SIGNAL_EVERY_S
from searoom.rules import SoundSignal
from searoom.training import SignalHeard, Whistle
from searoom.ui.common import DOTTED, Choice, Entry, Labels, Loudspeaker, Situation, View, pen, tones
from searoom.ui.features.training._has_con import HasCon
from searoom.ui.plot import Tool
from searoom.ui.shell import Bridge
from searoom.wording import blasts, signal_name

_OFFERED: tuple[tuple[SoundSignal, str], ...] = (
    ("starboard", "1"),
    ("port", "2"),
    ("astern", "3"),
    ("doubt", "5"),
    ("overtaking_to_starboard", ""),
    ("overtaking_to_port", ""),
)
_IN_FOG: tuple[tuple[SoundSignal, str], ...] = (("making_way", "7"), ("stopped", "8"), ("hampered", "9"))
_SHOWN_MS = 8000
_OWN_HZ, _OTHERS_HZ = 300, 220
_BLASTS_S = {"•": 0.6, "—": 2.0}  # shorter than at sea, since the clock often runs fast
_GAP_S = 0.4
_UNKNOWN_RANGE_PX = 70


class WhistleButton(Choice):
    def __init__(self, bridge: Bridge, source: Callable[[], HasCon | None]) -> None:
        super().__init__(
            "Sound a signal (the keys 1, 2, 3 and 5), or switch the fog signal on (7) or off (0)", self._entries
        )
        self._bridge, self._source = bridge, source
        self.marks, self._loudspeaker = SignalMarks(bridge.situation), Loudspeaker(self)
        self._fading = QTimer(self, singleShot=True, interval=_SHOWN_MS)
        self._fading.timeout.connect(self._fade)
        for signal, key in (*_OFFERED, *_IN_FOG, ("silence", "0")):
            if key:
                QShortcut(QKeySequence(key), self).activated.connect(partial(self.sound, cast(Whistle, signal)))
        bridge.chart.add_tool(self.marks)
        bridge.source_changed.connect(self._fade)
        bridge.closing.connect(self._loudspeaker.close)

    def sound(self, signal: Whistle) -> None:
        if source := self._source():
            source.sound(signal)

    def hear(self, heard: SignalHeard) -> None:
        recent = (each for each in self.marks.shown if 0 <= heard.t_s - each.t_s < FOG_SIGNAL_EVERY_S / 2)
        self.marks.shown = [*recent, heard]
        self._fading.start()
        self._bridge.say(str(heard))
        self._bridge.chart.update()
        if heard.audible and (lengths_s := [_BLASTS_S[blast] for blast in blasts(heard.signal)]):
            self._loudspeaker.play(tones(_OWN_HZ if heard.bearing_deg is None else _OTHERS_HZ, lengths_s, _GAP_S))

    def _fade(self) -> None:
        self.marks.shown = []
        self._bridge.chart.update()

    def _entries(self) -> Iterable[Entry]:
        source = self._source()
        on = source.con_state().fog_signal if source else None
        for signal, key in _OFFERED:
            yield f"{signal_name(signal)}\t{key}", False, partial(self.sound, signal)
        for signal, key in _IN_FOG:
            yield f"Every 2 min: {signal_name(signal)}\t{key}", signal == on, partial(self.sound, signal)
        yield "Fog signal off\t0", False, partial(self.sound, "silence")


class SignalMarks(Tool):
    """Rings where a signal came from. In fog that is only a rough bearing."""

    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        self.shown: list[SignalHeard] = []

    def paint_labelled(self, painter: QPainter, view: View, labels: Labels) -> None:
        if not (scenario := self._situation.scenario):
            return
        own, ink = scenario.own, view.colours.tool
        for heard in self.shown:
            unknown_nm = 0.0 if heard.bearing_deg is None else _UNKNOWN_RANGE_PX / view.px_per_nm
            at = view.towards(own.lat, own.lon, heard.bearing_deg or 0.0, heard.range_nm or unknown_nm)
            painter.setPen(pen(ink, 1.5, Qt.PenStyle.SolidLine if heard.audible else DOTTED))
            for radius_px in (16, 21):
                painter.drawEllipse(at, radius_px, radius_px)
            labels.add(0, at, " ".join(blasts(heard.signal)) or "bell", ink, bold=True, gap_px=23, side_deg=180)
