"""Opening files off the window's thread. What is open stays open until the new file has been read."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from searoom.files import (
    FIRST_EXAMPLE,
    FollowedRoute,
    Opened,
    Options,
    Route,
    assume_visibility,
    open_file,
    read_route,
    scenario_of,
)
from searoom.io import RESOURCES, InputError
from searoom.sensors import LogFile, NoOwnShipError
from searoom.ui.shell._long_job import LongJob
from searoom.ui.shell._playback import LogPlayback
from searoom.ui.shell._traffic_playback import TrafficPlayback

if TYPE_CHECKING:
    from searoom.ui.shell._bridge import Bridge

Refused = Callable[[InputError], object]
_MOST_RECENT = 10


class Files(QObject):
    def __init__(self, bridge: "Bridge") -> None:
        super().__init__(bridge)
        self._bridge = bridge
        self._reader = bridge.worker("files", needs_kernels=False)
        self._log_reader = bridge.worker("log", needs_kernels=False)
        self._opening = LongJob(bridge.window, self._reader)
        bridge.document.saved.connect(lambda: self._note(bridge.document.path))

    @property
    def recent(self) -> list[Path]:
        with suppress(ValueError, TypeError):
            return [Path(name) for name in json.loads(str(self._bridge.settings.value("files/recent", "[]")))]
        return []

    @property
    def folder(self) -> Path:
        """Where a file dialog starts."""
        return next((path.parent for path in self.recent), Path.home())

    def open(self, path: Path, options: Options | None = None, refused: Refused | None = None) -> None:
        refused = refused or self._bridge.complain
        try:
            if not any(take(path) for take in self._bridge.openers):
                self._read(path, options or Options(), refused)
        except InputError as error:
            refused(error)

    def open_first(self, path: Path | None, refused: Refused, *, remembered: bool = True) -> None:
        """The command line's file; with none, and no other source, the last scenario or else the start page."""
        bridge = self._bridge
        if bridge.source and path is None:
            return

        def give_up(error: InputError) -> None:
            if bridge.source is None:
                bridge.show_document()
            refused(error)

        def open_example(_: InputError | None = None) -> None:
            self._read(FIRST_EXAMPLE, bridge.options, give_up)

        if bridge.source is None:
            bridge.situation.clear("Opening…")
        last = bridge.settings.value("files/last") if remembered else None
        if path:
            self.open(path, bridge.options, give_up)
            if bridge.source is None and not self._reader.busy:  # a chart or the like: it needs ships to go with
                open_example()
        elif isinstance(last, str):
            self._read(Path(last), bridge.options, open_example)
        elif remembered:
            bridge.window.show_start_page()
        else:
            open_example()

    def take_up_route(self, path: Path) -> None:
        self._reader.submit(lambda _: read_route(path), self._take_route, self._bridge.complain)

    def _take_route(self, route: Route) -> None:
        bridge = self._bridge
        bridge.change("route", FollowedRoute(route))
        alone = assume_visibility(scenario_of(route), Options())
        start = ("Start at its first waypoint", lambda: bridge.open_scenario(alone))
        bridge.notices.clear("route")
        bridge.notices.post("route", f"Opened the route {route.name}.", "note", start)

    def show_log(self, opened: Opened, t_s: float) -> bool:
        """At a moment. What the officer has set stays, if that log is shown already."""
        bridge, source = self._bridge, self._bridge.source
        if isinstance(source, LogPlayback) and source.passage() == (opened.path, opened.options):
            source.timeline.seek(t_s)
            return True
        return bridge.set_source(LogPlayback(bridge, bridge.situation, replace(opened, at_s=t_s), self._log_reader))

    def _show_traffic(self, file: LogFile, options: Options) -> None:
        def board(mmsi: int, t_s: float) -> None:
            self._read(file.path, replace(options, own_mmsi=mmsi, at=None), bridge.complain, t_s)

        bridge = self._bridge
        if bridge.set_source(source := TrafficPlayback(bridge, bridge.situation, file, self._log_reader)):
            source.chosen.connect(board)
            self._note(file.path.resolve())

    def _read(self, path: Path, options: Options, refused: Refused, at_s: float | None = None) -> None:
        def take(opened: Opened) -> None:
            self._take(opened if at_s is None else replace(opened, at_s=at_s))

        def fail(error: InputError) -> None:
            self._bridge.say("")
            if isinstance(error, NoOwnShipError):
                self._show_traffic(error.file, options)
            else:
                refused(error)

        self._bridge.say(f"Opening {path.name}…")
        self._opening.start(f"Opening {path.name}…", partial(open_file, path, options), take, fail)

    def _take(self, opened: Opened) -> None:
        bridge, path = self._bridge, opened.path.resolve()
        bridge.say("")
        own_file = not path.is_relative_to(RESOURCES)
        if opened.kind == "route" and bridge.situation.picture:
            self.take_up_route(path)
            taken = True
        elif opened.log:
            taken = bridge.set_source(LogPlayback(bridge, bridge.situation, opened, self._log_reader))
        else:
            taken = bridge.open_scenario(opened.scenario, path if opened.native and own_file else None)
        if taken and own_file:
            self._note(path)

    def _note(self, path: Path | None) -> None:
        if path:
            recent = list(dict.fromkeys([path, *self.recent]))[:_MOST_RECENT]
            self._bridge.settings.setValue("files/recent", json.dumps([str(each) for each in recent]))
            if path == self._bridge.document.path:
                self._bridge.settings.setValue("files/last", str(path))
