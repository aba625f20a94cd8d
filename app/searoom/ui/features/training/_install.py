"""The Exercise menu, and all that goes with a simulation for as long as it is the source of the picture."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from searoom.io import InputError
from searoom.training import Debrief, SavedRun, debrief_of, exercise_from, holds_run, new_exercise, read_run
from searoom.ui.common import font, label, tooltip
from searoom.ui.features.training._con import ConStrip, Wakes
from searoom.ui.features.training._debrief_window import DebriefWindow
from searoom.ui.features.training._editor import Editor
from searoom.ui.features.training._fields import button_for
from searoom.ui.features.training._looking_back import LookingBack
from searoom.ui.features.training._nmea_output import USUAL_PORT, NmeaOutput, NmeaOutputDialog
from searoom.ui.features.training._recovery import Recovery
from searoom.ui.features.training._source import Simulation
from searoom.ui.shell import Bridge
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
        self._fill_menu()
        self.editor = Editor(bridge, [self._exam, self._sail])
        self.con = ConStrip([self._debrief, self._leave], bridge.window.display.dial.setFocus)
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
            self.begin(SavedRun(scenario, exam=exam), keep_view=self._bridge.showing_document)

    def begin(self, saved: SavedRun, *, keep_view: bool = False) -> None:
        bridge, simulation = self._bridge, Simulation(self._bridge, self._sailor, saved)
        if not bridge.set_source(simulation, keep_view=keep_view and bridge.chart.camera.following):
            simulation.deleteLater()
            return
        self.simulation = simulation
        simulation.shown.connect(self._send_picture)
        simulation.ended.connect(self._offer_debrief)
        simulation.stopped.connect(self._end)
        self.con.serve(simulation)
        bridge.window.display.dial.setFocus()
        self._enable()

    def debrief(self) -> None:
        if not (self.simulation and (run := self.simulation.run)):
            return
        simulation, sailed_s = self.simulation, self.simulation.sailed_s
        simulation.timeline.play(False)
        simulation.end_exam()
        simulation.kept_orders = run.orders
        self._bridge.notices.clear("run")
        self._bridge.say("Working out the debrief…")
        self._judge.submit(
            lambda request: debrief_of(run, sailed_s, request.cancelled), self._show_debrief, self._bridge.complain
        )

    def _fill_menu(self) -> None:
        bridge, menu = self._bridge, self._bridge.menu("E&xercise")

        def action(text: str, slot: Callable[..., object], key: str = "", short: str = "", tip: str = "") -> QAction:
            made = bridge.action(menu, text, slot, *filter(None, [key]))
            made.setIconText(short)
            made.setToolTip(tooltip(f"{tip} ({key})" if key else tip))
            return made

        action("&New exercise", self._new, "Ctrl+N")
        self._edit = action("&Edit", self._toggle_editor, "Ctrl+E", "Edit", "Add, move and change the ships")
        self._edit.setCheckable(True)
        self._capture = action("&Make this moment an exercise", self._make_exercise)
        menu.addSeparator()
        self._sail = action("&Sail it", self.sail, "F6", "Sail it", "Take the con in a simulation")
        tip = "Sail it with the advice and the display hidden until the end"
        self._exam = action("Sail it as an e&xam", partial(self.sail, exam=True), "Shift+F6", "Exam", tip)
        menu.addSeparator()
        self._at_the_con = [
            action("&Order a course or speed", lambda: self.con.course.setFocus(), "H"),
            action("Follow the &route", lambda: self.con.follow_route(), "Shift+R"),
            action("Follow the &advice", lambda: self.con.follow_advice(), "Shift+F"),
            action("Sa&ve the run…", self._save_run),
        ]
        self._debrief = action("&Debrief", self.debrief, "F7", "Debrief", "Judge the run; this ends an exam")
        self._leave = action("&Leave the simulation", bridge.show_document, "", "Leave", "Back to the scenario")
        menu.addSeparator()
        self._send = bridge.action(menu, "Send the &picture as NMEA…", self._set_sending, checked=False)

    def _enable(self) -> None:
        bridge, simulation = self._bridge, self.simulation
        for action in (self._edit, self._sail, self._exam):
            action.setEnabled(bridge.document.scenario is not None)
        for action in (*self._at_the_con, self._debrief, self._leave):
            action.setEnabled(simulation is not None)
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
            self._reader.submit(lambda _: read_run(path), self.begin, self._bridge.complain)
        return found

    def _save_run(self) -> None:
        if self.simulation:
            self.simulation.save()

    def _offer_debrief(self) -> None:
        if self.simulation and self.simulation.exam:
            self.debrief()
        else:
            self._bridge.notices.post("run", "The run is over.", "note", ("Debrief", self.debrief))

    def _show_debrief(self, debrief: Debrief) -> None:
        self._bridge.say("")
        self._close_debrief()
        self.debrief_window = window = DebriefWindow(self._bridge, self._drawer, debrief)
        window.view.sought.connect(self._go_back_to)
        window.save_asked.connect(self._save_run)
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
        self.simulation = None
        self._judge.drop()
        self._close_debrief()
        self.con.serve(None)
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
