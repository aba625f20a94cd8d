"""A watch as the window's source of pictures: live, or a log replayed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, Signal

from searoom.files import Options, apply_options, assume_visibility
from searoom.model import Scenario, Ship
from searoom.sensors import Address, LogFile, Particulars
from searoom.session import Alarm, Limits, LiveThread, Picture, ReplayThread, Watch, WatchReport, WatchThread
from searoom.ui.common import Change, Source, Timeline, is_confirmed
from searoom.ui.shell import Bridge
from searoom.wording import time_of_day

_EXPIRES_S = 5.0


class WatchSource(Source):
    reported = Signal()  # there is a new `report`
    stopped = Signal()
    dismissed = Signal()  # by the officer, and not by a signal or a fault
    _published = Signal()
    _failed = Signal(object)

    watch_thread: WatchThread
    expires_s: float | None = None

    def __init__(self, bridge: Bridge, particulars: Particulars, limits: Limits, title: str) -> None:
        super().__init__(bridge)
        self.title, self.particulars = title, particulars
        self.report: WatchReport | None = None
        self._bridge = bridge
        self._watch = Watch(particulars, limits, title)
        self._fresh: list[tuple[WatchReport, Picture | None]] = []  # from the watch's thread
        self._afresh = self._running = self._may_stop = False
        self._more_charts: tuple[Path, ...] = ()
        self._published.connect(self._show, Qt.ConnectionType.QueuedConnection)
        self._failed.connect(self._raise, Qt.ConnectionType.QueuedConnection)

    def start(self) -> None:
        self._running = True
        self.refresh()

    def stop(self) -> None:
        self._running = False
        self.watch_thread.stop()
        if self._may_stop:
            self.dismissed.emit()
        self.stopped.emit()
        self.deleteLater()

    def refresh(self) -> None:
        if self._running:
            terms = self._terms(self._more_charts)
            self._afresh = True
            self._bridge.situation.break_off()
            self.watch_thread.ask(lambda watch, _t_s: watch.set_terms(terms))
            self.watch_thread.start()

    def acknowledge(self, alarms: Sequence[Alarm]) -> None:
        def request(watch: Watch, _t_s: float) -> None:
            for alarm in alarms:
                watch.alarms.acknowledge(alarm)

        self.watch_thread.ask(request)

    def set_limits(self, limits: Limits) -> None:
        self.watch_thread.ask(lambda watch, _t_s: watch.alarms.set_limits(limits))

    def set_particulars(self, particulars: Particulars) -> None:
        self.particulars = particulars
        self.watch_thread.ask(lambda watch, t_s: watch.set_particulars(particulars, t_s))
        self.refresh()

    def _terms(self, more_charts: tuple[Path, ...]) -> Change:
        """What the command line and the officer have set, frozen for the watch's thread."""
        options, changed = replace(self._bridge.options, route=None, charts=()), self.terms()
        if "visibility" in self._changes:  # nothing is being assumed any more
            options = replace(options, visibility=options.visibility or "restricted")
        charts = tuple(dict.fromkeys([*(chart.resolve() for chart in self._bridge.options.charts), *more_charts]))

        def terms(scenario: Scenario) -> Scenario:
            return changed(replace(apply_options(assume_visibility(scenario, options), options), charts=charts))

        return terms

    def _publish(self, report: WatchReport) -> None:
        """In the watch's thread."""
        picture = report.look.picture and replace(report.look.picture, expires_s=self.expires_s)
        self._fresh.append((report, picture))
        self._published.emit()

    def _show(self) -> None:
        fresh = [self._fresh.pop(0) for _ in range(len(self._fresh))]
        if not (fresh and self._running):
            return
        self.report, picture = fresh[-1]
        if picture:
            continues = not self._afresh and all(report.continues for report, _ in fresh)
            self._afresh = False
            if not (continues and self._may_wait(picture)):
                self._bridge.situation.follow(picture, continues=continues)
                self._share_charts(picture.scenario)
        else:
            self._bridge.situation.clear(_waiting_for_own_ship(self.report))
        self.reported.emit()

    def _may_wait(self, picture: Picture) -> bool:
        return False

    def _share_charts(self, sensed: Scenario) -> None:
        """The grounding alarm must know the charts that the window adds to a picture."""
        added = self._bridge.situation.amended(replace(sensed, charts=())).charts
        if added != self._more_charts:
            self._more_charts, terms = added, self._terms(added)
            self.watch_thread.ask(lambda watch, _t_s: watch.set_terms(terms))

    def _raise(self, error: Exception) -> None:
        """The window logs it and withdraws the advice. Its "Try again" refreshes, which starts the thread anew."""
        self.report = None
        self.reported.emit()
        raise error

    @property
    def _callbacks(self) -> tuple[Callable[[WatchReport], None], Callable[[Exception], None]]:
        return self._publish, self._failed.emit


def _waiting_for_own_ship(report: WatchReport) -> str:
    sensed = report.look.sensed
    if not sensed.targets:
        return f"{sensed.fault}."
    return f"{sensed.fault}. Ships heard: {len(sensed.targets):,}. Ashore, give one's MMSI under Watch, Own ship."


class LiveSource(WatchSource):
    mode = "LIVE"
    expires_s = _EXPIRES_S
    watch_thread: LiveThread

    def __init__(self, bridge: Bridge, particulars: Particulars, limits: Limits) -> None:
        super().__init__(bridge, particulars, limits, "Watch")
        self.watch_thread = LiveThread(self._watch, *self._callbacks)
        self.addresses: tuple[Address, ...] = ()
        self.recorded_in: Path | None = None

    def listen_to(self, addresses: Sequence[Address]) -> None:
        self.addresses = tuple(dict.fromkeys(addresses))
        self.watch_thread.listen_to(self.addresses)

    @property
    def has_typed_current(self) -> bool:
        """A change that leaves the current to the instruments also leaves this probe as it is."""
        probe = Scenario("", "good", (Ship("", 0, 0, 0, 0),))
        return "current" in self._changes and self._changes["current"](probe).current is not None

    def passage(self) -> tuple[Path, Options] | None:
        return (self.recorded_in, self._bridge.options) if self.recorded_in else None

    def may_stop(self) -> bool:
        self._may_stop = self._is_sure()
        return self._may_stop

    def _may_wait(self, picture: Picture) -> bool:
        """Drawing is most of what a quiet watch costs, and the laptop may be on its battery."""
        snapshot = self._bridge.situation.snapshot
        return snapshot is not None and snapshot.may_stand_for(picture)

    def _is_sure(self) -> bool:
        if not (self.report and self.report.look.picture):
            return True
        return is_confirmed(self._bridge.window, "End the watch", "End the live watch? There will be no more alarms.")


class ReplaySource(WatchSource):
    mode = "REPLAY"
    watch_thread: ReplayThread
    timeline: Timeline

    def __init__(self, bridge: Bridge, file: LogFile, particulars: Particulars, limits: Limits) -> None:
        super().__init__(bridge, particulars, limits, file.path.name)
        self.file = file
        self.watch_thread = ReplayThread(file, self._watch, *self._callbacks)
        self.timeline = Timeline(self, rate=1, step_s=10.0, tick_ms=100)
        self.timeline.write = time_of_day
        self.timeline.set_span(float(file.times_s[0]), float(file.times_s[-1]), float(file.times_s[0]))
        self.timeline.moved.connect(self._go_to)

    def start(self) -> None:
        super().start()
        self.timeline.play()

    def passage(self) -> tuple[Path, Options]:
        return self.file.path, replace(self._bridge.options, own_mmsi=self.particulars.mmsi)

    def _go_to(self, t_s: float, continues: bool) -> None:
        if not continues:
            self._bridge.situation.break_off()
        self.watch_thread.go_to(t_s, continues)
