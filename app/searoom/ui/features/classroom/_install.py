"""The Class menu."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDockWidget, QFileDialog

from searoom.classroom import Host, Ticket, begin_class, resume_class, unfinished_classes
from searoom.io import InputError
from searoom.training import Debrief, MarkedRun, SavedRun, debrief_of, keep_run, mark_runs, runs_folder
from searoom.ui.features.classroom._dialogs import HostDialog, JoinDialog
from searoom.ui.features.classroom._instructor import InstructorSource
from searoom.ui.features.classroom._panel import ClassPanel
from searoom.ui.features.classroom._station import StationSource
from searoom.ui.features.training import DebriefWindow, ResultsWindow
from searoom.ui.shell import Bridge, LongJob


def install_classroom(bridge: Bridge) -> None:
    ClassMenu(bridge)


def enter_class(bridge: Bridge, ticket: Ticket | None, host: Host | None) -> None:
    """As the command line asks."""
    menu = bridge.findChild(ClassMenu)
    if menu and ticket:
        menu.join(ticket)
    elif menu and host:
        menu.host(host)


class ClassMenu(QObject):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge = bridge
        self.report: ResultsWindow | DebriefWindow | None = None
        self._job = LongJob(bridge.window, bridge.worker("marks"))
        self._opener = bridge.worker("host")
        self._drawers = (
            bridge.worker("class chart", needs_kernels=False),
            bridge.worker("cadet chart", needs_kernels=False),
        )
        self.panel = ClassPanel(bridge, self._show_results)
        self.dock = bridge.add_dock("Class", self.panel, works_on_chart=True)
        self.dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        menu = bridge.menu("C&lass")
        bridge.action(menu, "&Host this exercise…", self._ask_to_host)
        bridge.action(menu, "&Join a class…", self._ask_to_join)
        bridge.action(menu, "&Mark saved runs…", self._ask_for_runs)
        bridge.source_changed.connect(self._take_source)

    def host(self, host: Host) -> None:
        source = InstructorSource(self._bridge, host)
        source.finished.connect(self.mark)
        if not self._bridge.set_source(source):
            host.close()
            source.deleteLater()

    def join(self, ticket: Ticket) -> None:
        source = StationSource(self._bridge, ticket)
        source.marked.connect(self._debrief)
        source.refused.connect(self._ask_to_join)
        self._bridge.settings.setValue("class/address", str(ticket))
        self._bridge.settings.setValue("class/name", ticket.cadet)
        if not self._bridge.set_source(source):
            source.deleteLater()

    def mark(self, paths: Sequence[Path]) -> None:
        def show(runs: list[MarkedRun]) -> None:
            self._show(lambda: ResultsWindow(self._bridge, self._drawers, runs))

        self._job.start("Marking…", partial(mark_runs, paths), show, self._bridge.complain)

    def _take_source(self) -> None:
        source = self._bridge.source
        self.panel.serve(source if isinstance(source, InstructorSource) else None)
        self.dock.setVisible(self.panel.source is not None)
        self.dock.raise_()

    def _show_results(self) -> None:
        if self.panel.source and self.panel.source.view.runs:
            self.mark(self.panel.source.view.runs)

    def _debrief(self, saved: SavedRun) -> None:
        def show(debrief: Debrief) -> None:
            self._show(lambda: DebriefWindow(self._bridge, self._drawers[1], debrief))

        try:
            self._bridge.notices.post("kept", f"Your run is saved: {keep_run(saved)}")
        except InputError as error:
            self._bridge.notices.post("kept", f"Your run is saved only at the host. {error}", "warning")
        self._job.start("Marking…", lambda _: debrief_of(saved), show, self._bridge.complain)

    def _show(self, make: Callable[[], ResultsWindow | DebriefWindow]) -> None:
        if self.report:
            self.report.close()
        self.report = make()
        self.report.finished.connect(lambda: setattr(self, "report", None))
        self.report.show()

    def _ask_to_host(self) -> None:
        bridge, scenario = self._bridge, self._bridge.document.scenario
        if not bridge.show_document():  # which closes a class that is open
            return
        unfinished = next(unfinished_classes(runs_folder()), None)

        def begin() -> None:
            if unfinished and dialog.resumes.isChecked():
                job = partial(resume_class, unfinished)
            else:
                assert scenario
                how = bridge.situation.amended(scenario), dialog.terms, runs_folder(), dialog.port.value()
                job = partial(begin_class, *how, to_network=dialog.to_network.isChecked())
            self._opener.submit(lambda _: job(), self.host, bridge.complain)

        dialog = HostDialog(bridge.window, scenario, unfinished)
        dialog.accepted.connect(begin)
        dialog.open()

    def _ask_to_join(self, refusal: str = "") -> None:
        address, name = (str(self._bridge.settings.value(f"class/{key}", "")) for key in ("address", "name"))
        dialog = JoinDialog(self._bridge.window, address, name, refusal)
        dialog.accepted.connect(lambda: self.join(dialog.ticket()))
        dialog.open()

    def _ask_for_runs(self) -> None:
        folder = runs_folder() if runs_folder().is_dir() else self._bridge.files.folder
        names, _ = QFileDialog.getOpenFileNames(
            self._bridge.window, "Mark saved runs", str(folder), "Searoom runs (*.json)"
        )
        if names:
            self.mark(list(map(Path, names)))
