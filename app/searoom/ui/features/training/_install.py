"""The Exercise menu, and all that goes with a simulation for as long as it is the source of the picture."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from searoom.files import clean_name, lesson_after
from searoom.io import InputError
from searoom.training import (
    Debrief,
    SavedRun,
    debrief_of,
    exercise_from,
    holds_run,
    in_bridge_style,
    new_exercise,
    now_in_utc,
    path_to_keep,
    read_run,
)
from searoom.ui.common import font, label, tooltip
from searoom.ui.dialogs import Gallery
from searoom.ui.features.training._con import ConStrip, Wakes
from searoom.ui.features.training._debrief_window import DebriefWindow
from searoom.ui.features.training._editor import Editor
from searoom.ui.features.training._exam import NameDialog, Sitting
from searoom.ui.features.training._fields import button_for
from searoom.ui.features.training._has_con import HasCon
from searoom.ui.features.training._keeper import RunKeeper
from searoom.ui.features.training._looking_back import LookingBack
from searoom.ui.features.training._nmea_output import USUAL_PORT, NmeaOutput, NmeaOutputDialog
from searoom.ui.features.training._recovery import Recovery
from searoom.ui.features.training._source import Simulation
from searoom.ui.shell import Bridge, ask_save_path
from searoom.wording import picture_time


def install_training(bridge: Bridge) -> None:
    LookingBack(bridge, ExerciseMenu(bridge).editor)
    Recovery(bridge)


class ExerciseMenu(QObject):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge = bridge
        self.simulation: Simulation | None = None
        self.debrief_window: DebriefWindow | None = None
        self.port, self._port_number, self._sending = NmeaOutput(self), USUAL_PORT, label(role="caution")
        self._sailor, self._judge = bridge.worker("simulation"), bridge.worker("debrief")
        self._drawer, self._reader = (bridge.worker(name, needs_kernels=False) for name in ("debrief chart", "run"))
        self._keeper = RunKeeper(bridge)
        self.sitting: Sitting | None = None
        self._fill_menu()
        self.editor = Editor(bridge, [self._exam, self._sail])
        self.con = ConStrip(bridge, [self._debrief, self._leave])
        self.buttons = [button_for(self._edit), button_for(self._sail)]
        for widget in (self._sending, *self.buttons):
            widget.setFont(font(12))
            bridge.add_header_widget(widget)
        bridge.add_strip(self.con)
        bridge.chart.add_tool(Wakes(self.con))
        bridge.openers.append(self._open_run)
        self.editor.dock.toggleViewAction().toggled.connect(self._edit.setChecked)
        for signal in (bridge.source_changed, bridge.situation.picture_changed, self.port.changed):
            signal.connect(self._enable)
        bridge.closing.connect(self.port.close)
        self._enable()

    def sail(self, *, exam: bool = False) -> None:
        if scenario := self._bridge.document.scenario:
            self.begin(SavedRun(in_bridge_style(scenario), exam=exam), keep_view=self._bridge.showing_document)

    def begin(self, saved: SavedRun, path: Path | None = None, *, keep_view: bool = False) -> None:
        """An exam that has a cadet goes on in its own file."""
        if saved.exam and not saved.cadet:
            self._ask_name(saved)
            return
        bridge, simulation = self._bridge, Simulation(self._bridge, self._sailor, self._keeper, saved)
        if not bridge.set_source(simulation, keep_view=keep_view and bridge.chart.camera.following):
            simulation.deleteLater()
            return
        self.simulation = simulation
        self.sitting = Sitting(simulation, self._keeper, path) if saved.exam and path else None
        simulation.shown.connect(self._send_picture)
        simulation.ended.connect(self._offer_debrief)
        simulation.stopping.connect(self._end)
        bridge.window.display.dial.setFocus()
        self._enable()

    def debrief(self) -> None:
        if not (self.simulation and (run := self.simulation.run)):
            return
        simulation = self.simulation
        simulation.timeline.play(False)
        if self.sitting and simulation.exam:
            self.sitting.hand_in()
            self._tell_where(self.sitting)
        simulation.end_exam()
        simulation.kept_orders, saved = run.orders, simulation.saved
        self._bridge.notices.clear("run")
        self._bridge.say("Working out the debrief…")
        self._judge.submit(
            lambda request: debrief_of(saved, run, request.cancelled), self._show_debrief, self._bridge.complain
        )

    def show_lessons(self) -> None:
        Gallery(self._bridge.window, self._bridge.theme, self._bridge.files.open, "Lessons").open()

    def _ask_name(self, paper: SavedRun) -> None:
        def begin() -> None:
            saved = replace(paper, cadet=clean_name(dialog.name.text()), occasion="exam", began=now_in_utc())
            try:
                self.begin(saved, path_to_keep(saved))
            except InputError as error:
                self._bridge.complain(error)

        dialog = NameDialog(self._bridge.window)
        dialog.accepted.connect(begin)
        dialog.open()

    def _tell_where(self, sitting: Sitting) -> None:
        if sitting.kept:
            self._bridge.notices.post("exam", f"The exam is handed in: {sitting.path}")

    def _set_exam(self) -> None:
        bridge, kinds = self._bridge, {"json": "Searoom exam"}
        if bridge.document.scenario and (
            path := ask_save_path(bridge.window, "Save as an exam", "Exam", kinds, bridge.files.folder)
        ):
            paper = SavedRun(in_bridge_style(bridge.document.scenario), exam=True, occasion="exam")
            if self._keeper.keep(paper, None, path):
                bridge.say(f"Saved: {path.name}")

    def _fill_menu(self) -> None:
        bridge, menu = self._bridge, self._bridge.menu("E&xercise")

        def action(text: str, slot: Callable[..., object], key: str = "", short: str = "", tip: str = "") -> QAction:
            made = bridge.action(menu, text, slot, *filter(None, [key]))
            made.setIconText(short)
            made.setToolTip(tooltip(f"{tip} ({key})" if key else tip))
            return made

        explanation = "Sail short lessons on the collision rules, and get a debrief of each."
        bridge.window.start_page.add_choice("Learn", explanation, self.show_lessons)
        action("&Lessons…", self.show_lessons, "Ctrl+L")
        action("&New exercise", self._new, "Ctrl+N")
        self._edit = action("&Edit", self._toggle_editor, "Ctrl+E", "Edit", "Add, move and change the ships")
        self._edit.setCheckable(True)
        self._capture = action("&Make this moment an exercise", self._make_exercise)
        menu.addSeparator()
        self._sail = action("&Sail it", self.sail, "F6", "Sail it", "Take the con in a simulation")
        tip = "Sail it with the advice and the display hidden until the end"
        self._exam = action("Sail it as an e&xam", partial(self.sail, exam=True), "Shift+F6", "Exam", tip)
        self._paper = action("Save it as an exam for o&thers…", self._set_exam)
        menu.addSeparator()
        self._at_the_con = [
            action("&Order a course or speed", lambda: self.con.course.setFocus(), "H"),
            action("Follow the &route", lambda: self.con.follow_route(), "Shift+R"),
            action("Follow the &advice", lambda: self.con.follow_advice(), "Shift+F"),
        ]
        self._save = action("Sa&ve the run…", self._save_run)
        self._debrief = action("&Debrief", self.debrief, "F7", "Debrief", "Judge the run; this ends an exam")
        self._leave = action("Leave the s&imulation", bridge.show_document, "", "Leave", "Back to the scenario")
        menu.addSeparator()
        self._send = bridge.action(menu, "Send the &picture as NMEA…", self._set_sending, checked=False)

    def _enable(self) -> None:
        bridge, simulation = self._bridge, self.simulation
        for action in (self._edit, self._sail, self._exam, self._paper):
            action.setEnabled(bridge.document.scenario is not None)
        for action in (*self._at_the_con, self._leave):
            action.setEnabled(isinstance(bridge.source, HasCon))
        for action in (self._save, self._debrief):
            action.setEnabled(simulation is not None)
        self.con.buttons[0].setVisible(simulation is not None)
        exam = simulation is not None and simulation.exam
        self._capture.setEnabled(bridge.situation.picture is not None and not exam)
        self._debrief.setIconText("Hand in" if exam else "Debrief")
        for each in self.buttons:
            each.setVisible(bridge.showing_document)
        self._send.setChecked(bool(self.port.address))
        self._sending.setText(f"NMEA to {len(self.port.listeners)}")
        self._sending.setToolTip(f"Listeners on {self.port.address}")
        self._sending.setVisible(bool(self.port.address))

    def _new(self) -> None:
        if self._bridge.open_scenario(new_exercise()):
            self._bridge.chart.set_range(6.0)
            self.editor.set_open(True)

    def _toggle_editor(self) -> None:
        self.editor.set_open(self.editor.dock.isHidden())
        self._edit.setChecked(not self.editor.dock.isHidden())

    def _make_exercise(self) -> None:
        bridge, picture, run = self._bridge, self._bridge.situation.picture, self.simulation and self.simulation.run
        if picture and bridge.source:
            moment = run.scenario_at(picture.clock_s) if run else picture.scenario
            if bridge.open_scenario(
                exercise_from(moment, f"{bridge.source.title} at {picture_time(picture)}"), unsaved=True
            ):
                self.editor.set_open(True)

    def _open_run(self, path: Path) -> bool:
        if found := holds_run(path):
            self._reader.submit(lambda _: read_run(path), partial(self.begin, path=path), self._bridge.complain)
        return found

    def _save_run(self) -> None:
        if self.simulation:
            self.simulation.save()

    def _offer_debrief(self) -> None:
        casualty = self.simulation and self.simulation.casualty
        if self.simulation and self.simulation.exam:
            self.debrief()
        elif casualty:
            self._bridge.notices.post(
                "run", f"{casualty}. The run has stopped, and fails.", "fault", ("Debrief", self.debrief)
            )
        else:
            self._bridge.notices.post("run", "The run is over.", "note", ("Debrief", self.debrief))

    def _show_debrief(self, debrief: Debrief) -> None:
        self._bridge.say("")
        self._close_debrief()
        self.debrief_window = window = DebriefWindow(self._bridge, self._drawer, debrief, resumable=True)
        window.view.sought.connect(self._go_back_to)
        if lesson := lesson_after(debrief.sailed.run.scenario.name):
            window.add_button("&Next lesson", partial(self._bridge.files.open, lesson.path))
        window.finished.connect(lambda: setattr(self, "debrief_window", None))
        window.show()

    def _close_debrief(self) -> None:
        if self.debrief_window:
            self.debrief_window.close()

    def _go_back_to(self, t_s: float) -> None:
        self._close_debrief()
        if self.simulation:
            self.simulation.timeline.seek(t_s)

    def _end(self) -> None:
        if self.sitting and self.simulation and self.simulation.exam:
            self._tell_where(self.sitting)
        self.simulation = self.sitting = None
        self._judge.drop()
        self._close_debrief()
        self.port.put(None)
        self._bridge.notices.clear("run")

    def _send_picture(self) -> None:
        simulation = self.simulation
        if simulation and not simulation.at_end:
            self._bridge.notices.clear("run")
        if simulation and simulation.run and self.port.address:
            self.port.put(simulation.run.picture_at(simulation.t_s))

    def _set_sending(self, wanted: bool) -> None:
        def open_port() -> None:
            self._port_number = dialog.number.value()
            try:
                self.port.open(self._port_number, to_network=dialog.to_network.isChecked())
            except InputError as error:
                self._bridge.complain(error)
            else:
                self._send_picture()
                self._bridge.say(f"Sending on {self.port.address}")

        self.port.close()
        if wanted:
            dialog = NmeaOutputDialog(self._bridge.window, self._port_number)
            dialog.accepted.connect(open_port)
            dialog.open()
