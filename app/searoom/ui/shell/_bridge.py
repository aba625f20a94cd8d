"""The parts of the window, and how a feature adds to it.

A feature is a package with a function `install(bridge)`, listed in `_features.py`. Through the `Bridge` it can:

Add controls
    `action("&Watch", "&Connect…", slot, "Ctrl+K")` and `menu(title)`; `add_header_widget`; `add_strip` (full width,
    under the header: alarms, a toolbar); `add_dock`; `notices.post(key, text)` above the chart;
    `say(text)` in the time bar; `complain(error)` for bad input. `_widgets.py` keeps users' text plain, and
    `theme.colours` and `theme.changed` give the palette.
Draw on the chart, and take the mouse
    `chart.add_tool(tool)` and `chart.remove_tool`: see `plot/_tool.py` and `common/_view.py`. `chart.ship_at(point)`,
    `chart.update()`, `chart.basemap`, `chart.look_at(lat, lon)`, `chart.vector_min`, `situation.select(name)`.
Be the source of the picture
    Subclass `Source` and call `set_source`. It hands each `Picture`, its scenario passed through `with_changes`, to
    `situation.follow` (the window keeps up the advice) or `situation.show` (the picture carries its own plan), or
    calls `situation.clear(reason)`. A picture holds the targets' symbols, and the reason why advice is withheld. A
    `Timeline` drives the time bar. `show_document()` returns to the open scenario.
Read what is shown
    `situation.picture`, `situation.snapshot`, `situation.advice_worker` (the plan) and
    `situation.snapshot_worker` (rows, display, trial), each with signals.
Edit the scenario
    `document.edit(what, scenario, gesture)` is one step of undo; `document.changed` tells of it. While the document
    is the source, the chart, display and advice follow. `open_scenario` starts new work, after asking about the old.
Add to every picture
    Append a quick function `Scenario -> Scenario` to `situation.amendments`, which leaves an amended scenario as it
    is, and call `refresh()` when it would give something else.
Open files
    Append to `openers` a function that is given a dropped or opened path, and returns True if it took it.
    `files.open(path)` opens a file as a drop does.
Work off the window's thread
    `worker(name).submit(job, answered, refused)`. Kernels are only ever called first from a worker, which waits
    while they are compiled. Append to `busy_checks` what a screenshot must wait for besides.
Keep settings, and shut down
    `settings` is a QSettings: use a group of your own. `closing` is emitted once, before the workers end.
    `options` and `connect_to` are from the command line. A feature that sets a source in `install` keeps it.
"""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDockWidget, QMenu, QMessageBox, QWidget

from searoom.files import Options
from searoom.io import CancelledError, InputError
from searoom.model import Scenario
from searoom.ui.common import PALETTES, Change, Kernels, Situation, Source, Theme, Worker, message_box
from searoom.ui.shell._document import Document
from searoom.ui.shell._opening import Files
from searoom.ui.shell._playback import PlanPlayback
from searoom.ui.shell._saving import save_document
from searoom.ui.shell._window import Window


class Bridge(QObject):
    source_changed = Signal()
    closing = Signal()

    def __init__(
        self, settings: QSettings, options: Options, connect_to: tuple[str, ...] = (), attended: bool = True
    ) -> None:
        super().__init__()
        self.attended = attended  # false for a screenshot, when no question may be asked
        self.settings, self.options, self.connect_to = settings, options, connect_to
        self.theme = Theme(self, next((name for name in PALETTES if name == settings.value("view/palette")), "day"))
        self.kernels = Kernels(self)
        self.situation = Situation(self, self.kernels)
        self.document = Document(self)
        self.source: Source | None = None
        self.window = Window(self.situation, self.theme, self._close)
        self.chart, self.time_bar, self.notices = self.window.chart, self.window.time_bar, self.window.notices
        self.openers: list[Callable[[Path], bool]] = []
        self.files = Files(self)
        self.busy_checks: list[Callable[[], bool]] = [lambda: self.kernels.busy, lambda: self.chart.basemap.busy]
        self._playback = PlanPlayback(self, self.situation, self.document)
        self._closed = False
        self.document.changed.connect(self._entitle)
        self.document.history.cleanChanged.connect(self._entitle)
        self.window.display.ordered.connect(lambda trial: self.source and self.source.take_order(trial))

    @property
    def busy(self) -> bool:
        return any(check() for check in self.busy_checks)

    @property
    def showing_document(self) -> bool:
        return self.source is self._playback

    def menu(self, title: str) -> QMenu:
        """The menu of that title, which is made, before Help, if it is new."""
        return self.window.menu(title)

    def action(
        self, menu: str | QMenu, text: str, slot: Callable[..., object], *keys: str, checked: bool | None = None
    ) -> QAction:
        """A menu item. One that is given `checked` is a switch, and its slot is given the new state."""
        action = QAction(text, self.window)
        action.setShortcuts([QKeySequence(key) for key in keys])
        if checked is None:
            action.triggered.connect(lambda: slot())
        else:
            action.setCheckable(True)
            action.setChecked(checked)
            action.triggered.connect(lambda: slot(action.isChecked()))
        self.window.add_to_menu(self.menu(menu) if isinstance(menu, str) else menu, action)
        return action

    def add_header_widget(self, widget: QWidget) -> None:
        self.window.header.add_widget(widget)

    def add_strip(self, widget: QWidget) -> None:
        self.window.add_strip(widget)

    def add_dock(self, title: str, widget: QWidget, *, works_on_chart: bool = False) -> QDockWidget:
        """A panel beside the chart, hidden until it is shown. Put its `toggleViewAction()` in a menu.

        On a small screen it takes the chart's place, or if it `works_on_chart` the advice's: never so on a watch.
        """
        return self.window.add_dock(title, widget, works_on_chart=works_on_chart)

    def worker(self, name: str, *, needs_kernels: bool = True) -> Worker:
        """A thread that lasts as long as the window, so make it once."""
        return self.kernels.worker(name, needs_kernels=needs_kernels)

    def say(self, text: str) -> None:
        self.time_bar.say(text)

    def complain(self, error: InputError | str) -> None:
        if not isinstance(error, CancelledError):
            message_box(self.window, "Searoom", str(error)).open()

    def set_source(self, source: Source, *, keep_view: bool = False) -> bool:
        """Put a source in charge, unless the present one may not stop."""
        if self.source and not self.source.may_stop():
            return False
        self._hand_over(source, keep_view)
        return True

    def show_document(self, *, keep_view: bool = False) -> bool:
        return self.showing_document or self.set_source(self._playback, keep_view=keep_view)

    def open_scenario(self, scenario: Scenario, path: Path | None = None, *, unsaved: bool = False) -> bool:
        """Make a scenario the document and show it, unless the user would rather keep what is open."""
        if not self._may_discard():
            return False
        self._stop_source()
        self.document.load(scenario, path, unsaved=unsaved)
        self._hand_over(self._playback, keep_view=False)
        return True

    def change(self, what: str, change: Change) -> None:
        """Change the terms of whatever is shown: an edit of the document, or a setting of another source."""
        if self.source:
            self.source.change(what, change)

    def refresh(self) -> None:
        if self.source:
            self.source.refresh()

    def save(self, *, ask_where: bool = False) -> bool:
        return save_document(self.window, self.document, ask_where=ask_where)

    def shut_down(self) -> None:
        """End all work, with no questions."""
        if not self._closed:
            self._closed = True
            self._stop_source()
            self.closing.emit()
            self.window.hide()
            self.situation.close()
            self.chart.shut_down()
            self.kernels.close()
            self.settings.sync()

    def _hand_over(self, source: Source, keep_view: bool) -> None:
        self._stop_source()
        self.source = source
        self.situation.clear()
        self.window.take_source(source)
        if not keep_view:
            self.chart.start_afresh()
        self._entitle()
        self.source_changed.emit()
        source.start()

    def _stop_source(self) -> None:
        source, self.source = self.source, None
        if source:
            if source.timeline:
                source.timeline.play(False)
            source.stop()

    def _may_discard(self) -> bool:
        if self.source and not self.source.may_stop():
            return False
        if not (self.document.unsaved and self.document.scenario):
            return True
        choice = QMessageBox.StandardButton
        box = message_box(self.window, "Unsaved work", f"Save the changes to “{self.document.scenario.name}”?")
        box.setStandardButtons(choice.Save | choice.Discard | choice.Cancel)
        answer = box.exec()
        return self.save() if answer == choice.Save else answer == choice.Discard

    def _close(self) -> bool:
        if self._closed or self._may_discard():
            self.shut_down()
        return self._closed

    def _entitle(self) -> None:
        if not self._closed:
            title = self.source.title if self.source else ""
            self.window.entitle(title, unsaved=self.document.unsaved)
