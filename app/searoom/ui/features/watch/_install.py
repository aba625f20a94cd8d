"""The Watch menu, and all that goes with a watch for as long as it is the source of the picture."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QFileDialog

from searoom.files import FollowedRoute, Route, WatchState, read_route
from searoom.sensors import Address, LogFile, Particulars, parse_address, read_for_replay, recordings_folder
from searoom.session import Chime, Limits
from searoom.ui.features.watch._dialogs import LimitsDialog, ParticularsDialog, SourcesDialog
from searoom.ui.features.watch._others import Others
from searoom.ui.features.watch._panel import Panel
from searoom.ui.features.watch._recording import Recording
from searoom.ui.features.watch._resuming import Resuming
from searoom.ui.features.watch._settings import WatchSettings
from searoom.ui.features.watch._siren import Siren
from searoom.ui.features.watch._source import LiveSource, ReplaySource, WatchSource
from searoom.ui.features.watch._strip import Strip
from searoom.ui.shell import Bridge
from searoom.wording import time_of_day


def install_watch(bridge: Bridge) -> None:
    menu = WatchMenu(bridge)
    if bridge.connect_to:
        menu.connect_to([parse_address(url) for url in bridge.connect_to])


class WatchMenu(QObject):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge = bridge
        self.source: WatchSource | None = None
        self.memory, self.siren = WatchSettings(bridge.settings), Siren(self)
        self.recording, self.others = Recording(self, bridge), Others(self, bridge)
        self.panel = Panel(bridge.theme, bridge.situation.select)
        self.dock = bridge.add_dock("Watch", self.panel)
        self.dock.visibilityChanged.connect(self._tell)
        self.strip = Strip(bridge.theme, self._acknowledge_shown, self.dock.toggleViewAction().trigger)
        self.strip.speed.valueChanged.connect(self._set_speed)
        bridge.add_strip(self.strip)
        self._reader = bridge.worker("replay", needs_kernels=False)
        self._route_reader = bridge.worker("route", needs_kernels=False)
        self._resuming = Resuming(self, bridge, self.resume)
        self._fill_menu()
        self._tell()
        bridge.closing.connect(self.siren.close)
        bridge.source_changed.connect(self._take_source)
        self._chime = Chime()
        bridge.situation.snapshot_worker.snapshot_changed.connect(self._chime_if_due)
        if self.memory.unreadable:
            what = ", ".join(self.memory.unreadable)
            bridge.notices.post("watch", f"The watch's settings could not be read, and are reset: {what}.", "warning")

    def connect_to(self, addresses: Sequence[Address]) -> None:
        """Begin a live watch on these sources, or change the sources of the one that is running."""
        source = self.source
        if not isinstance(source, LiveSource):
            particulars, mmsi = self.memory.particulars, self._bridge.options.own_mmsi
            if mmsi and mmsi != particulars.mmsi:
                particulars = replace(particulars, mmsi=mmsi, name=None)
            source = LiveSource(self._bridge, particulars, self.memory.limits)
            if not self._begin(source):
                return
            if self._bridge.attended and self.memory.take_first_asking():
                self._ask_particulars(first=True)
        if self.memory.records:
            self.recording.begin(source)
        else:
            self.recording.end()
        source.listen_to(addresses)

    def resume(self, state: WatchState) -> bool:
        bridge = self._bridge
        addresses = list(map(parse_address, state.sources))
        lost = [each for each in state.terms.charts if not each.exists()]
        charts = tuple(each for each in state.terms.charts if each not in lost)
        bridge.options = replace(bridge.options, visibility=state.terms.visibility, charts=charts, **state.flags)  # type: ignore[arg-type]
        self.connect_to(addresses)
        if not isinstance(self.source, LiveSource):
            return False
        for what, change in state.changes().items():
            self.source.change(what, change)
        if lost:
            bridge.notices.post("resume", f"The watch goes on without {lost[0]}, which is no longer there.", "warning")
        return True

    def replay(self, path: Path) -> None:
        def begin(read: tuple[LogFile, Particulars]) -> None:
            source = ReplaySource(bridge, *read, self.memory.limits)
            if self._begin(source):
                self.strip.speed.setValue(source.timeline.rate)
                source.timeline.changed.connect(lambda: self.strip.speed.setValue(source.timeline.rate))

        bridge, usual = self._bridge, self.memory.particulars
        self._reader.submit(lambda _: read_for_replay(path, bridge.options.own_mmsi, usual), begin, bridge.complain)

    def _fill_menu(self) -> None:
        menu = self._bridge.menu("&Watch")
        action = partial(self._bridge.action, menu)
        action("&Connect…", self._ask_sources, "Ctrl+K")
        explanation = "Connect to the ship's GPS, AIS and radar, for alarms and advice as she sails."
        self._bridge.window.start_page.add_choice("Stand a watch", explanation, self._ask_sources, first=True)
        action("&Replay a log…", self._ask_log)
        self._end = action("&End the watch", self._bridge.show_document)
        menu.addSeparator()
        self._acknowledging = (
            action("&Acknowledge", self._acknowledge_shown, "A"),
            action("Acknowledge a&ll", self._acknowledge_all, "Shift+A"),
        )
        action("Alarm l&imits…", self._ask_limits)
        self._harbour = action("In &harbour", self._set_harbour, checked=False)
        action("&Test the sound", self.siren.sound_once)
        menu.addSeparator()
        action("&Own ship…", self._ask_particulars)
        self._records = action("Recor&d", self._set_recording, checked=self.memory.records)
        self.dock.toggleViewAction().setText("Instruments, alarms and &sources")
        menu.addAction(self.dock.toggleViewAction())

    def _begin(self, source: WatchSource) -> bool:
        if not (begun := self._bridge.set_source(source)):
            source.deleteLater()
        return begun

    def _take_source(self) -> None:
        """A class's station is a watch too."""
        bridge, source = self._bridge, self._bridge.source
        if not isinstance(source, WatchSource):
            return
        self.source = source
        source.reported.connect(self._take_report)
        source.stopped.connect(self._end_watch)
        source.dismissed.connect(self._resuming.forget)
        if path := bridge.options.route:

            def follow(route: Route) -> None:
                source.change("route", FollowedRoute(route))

            self._route_reader.submit(lambda _: read_route(path), follow, bridge.complain)
        self._tell()

    def _end_watch(self) -> None:
        self.recording.end()
        self.others.forget()
        self._route_reader.drop()
        self.source = None
        self._set_harbour(False)
        self.dock.hide()

    def _take_report(self) -> None:
        source = self.source
        if source and source.report is None:
            self.siren.sound_once()
        if source and not (source.report and source.report.continues):
            self.others.forget()
        if isinstance(source, LiveSource):
            self._resuming.keep(source)
        self.others.follow()
        self._tell()

    def _chime_if_due(self) -> None:
        snapshot = self._bridge.situation.snapshot
        if self.source and snapshot and self._chime.sounds_for(snapshot) and not self.siren.on:
            self.siren.sound_once()

    def _tell(self) -> None:
        source = self.source
        report = source.report if source else None
        sounding = bool(report and any(not alarm.acknowledged for alarm in report.look.alarms))
        if sounding and not self.siren.on:
            QApplication.alert(self._bridge.window)
        self.siren.switch(sounding)
        for action in self._acknowledging:
            action.setEnabled(sounding)
        for action in (self._end, self._harbour, self.dock.toggleViewAction()):
            action.setEnabled(source is not None)
        states = {"HARBOUR": report and report.look.in_harbour, "● REC": self.recording.path}
        self.strip.tell(report, self.memory.limits, [word for word, on in states.items() if on])
        self.strip.speed.setVisible(isinstance(source, ReplaySource))
        self.strip.setVisible(source is not None)
        if self.dock.isVisible():
            self.panel.tell(report, self.others.conduct, self._about_recording())

    def _about_recording(self) -> str:
        source = self.source
        if isinstance(source, ReplaySource) and source.report:
            given = source.file.advice_at(source.report.look.sensed.t_s)
            return f"Advised at {time_of_day(given.t_s)} ({given.status}): {given.headline}" if given else ""
        return f"Recording to {self.recording.path}" if self.recording.path else "Not recording"

    def _acknowledge_shown(self) -> None:
        if self.source and (alarm := self.strip.alarm):
            self.source.acknowledge([alarm])
            if alarm.kind == "danger":
                self._bridge.situation.select(alarm.name)

    def _acknowledge_all(self) -> None:
        if self.source and self.source.report:
            self.source.acknowledge(self.source.report.look.alarms)

    def _set_speed(self, rate: int) -> None:
        if isinstance(self.source, ReplaySource) and rate != self.source.timeline.rate:
            self.source.timeline.set_rate(rate)

    def _set_harbour(self, harbour: bool) -> None:
        self._harbour.setChecked(harbour)
        self._use_limits(replace(self.memory.limits, harbour=harbour))

    def _use_limits(self, limits: Limits) -> None:
        self.memory.limits = limits
        if self.source:
            self.source.set_limits(limits)
        self._tell()

    def _set_recording(self, records: bool) -> None:
        self._records.setChecked(records)
        self.memory.records = records
        self.memory.store("recording")
        if isinstance(self.source, LiveSource):
            self.connect_to(self.source.addresses)

    def _ask_sources(self) -> None:
        def take() -> None:
            self.memory.addresses = dialog.addresses
            self.memory.store("sources")
            self._set_recording(dialog.records.isChecked())
            self.connect_to(self.memory.addresses)
            if self.source:  # what is heard, and what is missing
                self.dock.show()
                self.dock.raise_()

        addresses = list(self.source.addresses) if isinstance(self.source, LiveSource) else self.memory.addresses
        dialog = SourcesDialog(self._bridge.window, addresses, self.memory.records)
        dialog.accepted.connect(take)
        dialog.open()

    def _ask_log(self) -> None:
        folder = recordings_folder() if recordings_folder().is_dir() else self._bridge.files.folder
        name, _ = QFileDialog.getOpenFileName(self._bridge.window, "Replay an NMEA log or a recording", str(folder))
        if name:
            self.replay(Path(name))

    def _ask_limits(self) -> None:
        def take() -> None:
            self._use_limits(dialog.limits)
            self.memory.store("alarms")

        dialog = LimitsDialog(self._bridge.window, self.memory.limits)
        dialog.accepted.connect(take)
        dialog.open()

    def _ask_particulars(self, first: bool = False) -> None:
        def take() -> None:
            if isinstance(self.source, LiveSource | None):  # a log or a class has another ship
                self.memory.particulars = dialog.particulars
                self.memory.store("own ship")
            if self.source:
                self.source.set_particulars(dialog.particulars)

        dialog = ParticularsDialog(self._bridge.window, (self.source or self.memory).particulars, first=first)
        dialog.accepted.connect(take)
        dialog.open()
