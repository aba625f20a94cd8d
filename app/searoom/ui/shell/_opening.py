"""Opening files off the window's thread. What is open stays open until the new file has been read."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QInputDialog

from searoom.files import (
    FIRST_EXAMPLE,
    Opened,
    Options,
    Route,
    assume_visibility,
    open_file,
    read_route,
    scenario_of,
    take_up,
)
from searoom.io import RESOURCES, InputError
from searoom.ui.common import tooltip
from searoom.ui.shell._playback import LogPlayback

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
        """The command line's file; with none, and no other source, the last scenario or else the first example."""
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
        else:
            open_example()

    def take_up_route(self, path: Path) -> None:
        self._reader.submit(lambda _: read_route(path), self._take_route, self._bridge.complain)

    def _take_route(self, route: Route) -> None:
        bridge = self._bridge
        bridge.change("route", lambda scenario: take_up(scenario, route))
        alone = assume_visibility(scenario_of(route), Options())
        start = ("Start at its first waypoint", lambda: bridge.open_scenario(alone))
        bridge.notices.clear("route")
        bridge.notices.post("route", f"Opened the route {route.name}.", "note", start)

    def _ask_for_mmsi(self, path: Path, options: Options) -> None:
        dialog = QInputDialog(self._bridge.window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Own ship")
        dialog.setLabelText(tooltip(f"{path.name} has no own position.\nWhich ship in it is own ship? Give her MMSI:"))
        dialog.setIntRange(1, 999_999_999)
        dialog.intValueSelected.connect(lambda mmsi: self.open(path, replace(options, own_mmsi=mmsi)))
        dialog.open()

    def _read(self, path: Path, options: Options, refused: Refused) -> None:
        def fail(error: InputError) -> None:
            self._bridge.say("")
            if refused == self._bridge.complain and options.own_mmsi is None and "--own-mmsi" in error.cause:
                self._ask_for_mmsi(path, options)
            else:
                refused(error)

        self._bridge.say(f"Opening {path.name}…")
        self._reader.submit(lambda _: open_file(path, options), self._take, fail)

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
