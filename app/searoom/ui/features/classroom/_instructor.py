"""The instructor's station as the window's source of pictures: the truth, from the chosen cadet's bridge."""

from collections import deque
from dataclasses import replace

from PySide6.QtCore import QObject, Qt, Signal

from searoom.classroom import Classroom, Host, HostView, Water
from searoom.io import RANGES
from searoom.session import Picture
from searoom.training import STEP_S, ConOrder, as_seen, signals_heard
from searoom.ui.common import RATES, Change, Source, Timeline, is_confirmed
from searoom.ui.features.training import ConState, HasCon, WakesShown, under_way_as
from searoom.ui.shell import Bridge


class ClassClock(Timeline):
    """The time bar's controls, passed on to the host."""

    def __init__(self, parent: QObject, host: Host) -> None:
        super().__init__(parent, rate=1, step_s=STEP_S)
        self._host, self._playing = host, False
        self.rates, self.jumps = [rate for rate in RATES if rate <= RANGES["rate"][1]], False

    @property
    def playing(self) -> bool:
        return self._playing

    def follow(self, view: HostView) -> None:
        self._playing, self.rate, voyage = view.playing, view.rate, view.state.unsailed.voyage
        self.set_span(
            0.0, max(min(voyage.unhindered[voyage.scene.own].end_s, voyage.limit_s), view.state.t_s), view.state.t_s
        )

    def play(self, playing: bool = True) -> None:
        self._host.ask(lambda classroom: classroom.play(playing))

    def set_rate(self, rate: int) -> None:
        self._host.ask(lambda classroom: classroom.set_rate(rate))

    def step(self, steps: int = 1) -> None:
        self._host.ask(Classroom.step if steps > 0 else Classroom.go_back)

    def seek(self, t_s: float, *, continues: bool = False) -> None:
        """A slip of the mouse must not undo the whole class's orders."""


class InstructorSource(Source, HasCon):
    viewed = Signal()
    finished = Signal(object)  # the paths of the runs
    _published = Signal()
    _failed = Signal(object)

    mode = "INSTRUCTOR"
    timeline: ClassClock

    def __init__(self, bridge: Bridge, host: Host) -> None:
        super().__init__(bridge)
        self._bridge, self.host, self.view = bridge, host, host.view
        self.title, self.timeline = host.view.state.scenario.name, ClassClock(self, host)
        self.chosen = 0  # the seat
        self._fresh: deque[HostView] = deque()
        self._shown: tuple[Water, int, object] | None = None  # with the ship, and what makes it a new run
        self._running = False
        self._published.connect(self._take_views, Qt.ConnectionType.QueuedConnection)
        self._failed.connect(self._raise, Qt.ConnectionType.QueuedConnection)

    @property
    def place(self) -> tuple[int, Water, int]:
        """The water that is shown with its number, and the ship from whose bridge."""
        state = self.view.state
        if self.chosen < len(state.seats):
            seat = state.seats[self.chosen]
            return seat.water, state.water_of(seat), seat.ship
        return 0, (state.waters or (state.unsailed,))[0], state.scenario.own_index

    def start(self) -> None:
        self._running = True
        self._bridge.situation.selection_changed.connect(self.shown)
        self.host.start(self._publish, self._failed.emit)
        self.refresh()

    def stop(self) -> None:
        self._running = False
        self._bridge.situation.selection_changed.disconnect(self.shown)
        self.host.close()
        self.deleteLater()

    def may_stop(self) -> bool:
        question = "Close the class? The exercise ends, and each cadet's run is saved as it stands."
        state = self.view.state
        return state.ended or not state.seats or is_confirmed(self._bridge.window, "Close the class", question)

    def refresh(self) -> None:
        self._shown = None
        self._show()

    def choose(self, seat: int) -> None:
        if seat != self.chosen:
            self.chosen = seat
            self._bridge.chart.start_afresh()
            self._show()

    def change(self, what: str, change: Change) -> None:
        if what == "visibility":
            self.host.ask(Classroom.change_weather)
        else:
            self._bridge.say("In a class, only the visibility can be changed.")

    def con_state(self) -> ConState:
        _, water, _ = self.place
        if (index := self._selected_target()) is None:
            return ConState(None, remark="Click a ship that has no cadet, and steer her from here.", has_whistle=False)
        scene, orders = water.voyage.scene, water.orders_of(index)
        remark = (
            f"{'You have the con of' if index in water.conned else 'An order takes the con of'} {scene.name(index)}"
        )
        order = orders[-1] if orders and index in water.conned else None
        return ConState(under_way_as(scene, index, water.tracks[index].at(water.t_s)), order, remark, has_whistle=False)

    def order(self, order: ConOrder) -> None:
        """Following the route gives the con back."""
        number, index = self.place[0], self._selected_target()
        if index is not None and order.con == "helm":
            self.host.ask(lambda classroom: classroom.order_target(number, index, order))
        elif index is not None:
            self.host.ask(lambda classroom: classroom.take_con(number, index, False))

    def wakes(self) -> WakesShown:
        _, water, ship = self.place
        return WakesShown(water.voyage.seen_from(ship).scene, water.tracks, water.t_s, water.under_helm)

    def _names(self) -> list[str]:
        """A ship is shown with her cadet's name."""
        number, water, _ = self.place
        cadets = {seat.ship: seat.cadet for seat in self.view.state.seats if seat.water == number}
        return [
            f"{ship.name} ({cadets[k]})" if k in cadets else ship.name for k, ship in enumerate(water.scenario.ships)
        ]

    def _selected_target(self) -> int | None:
        names, selected, state = self._names(), self._bridge.situation.selected, self.view.state
        index = names.index(selected) if selected in names else None
        return None if index in self.place[1].cadets or state.ended or not state.waters else index

    def _publish(self, view: HostView) -> None:
        """On the host's thread."""
        self._fresh.append(view)
        self._published.emit()

    def _take_views(self) -> None:
        views, last = [self._fresh.popleft() for _ in range(len(self._fresh))], self.view
        if not (views and self._running):
            return
        self.view, bridge = views[-1], self._bridge
        if remarks := [remark for view in views for remark in view.remarks]:
            bridge.say(remarks[-1])
        bridge.notices.post("journal", self.host.journal.fault, "warning")
        self._show()
        if self.view.runs and last.runs is None:
            self.finished.emit(self.view.runs)

    def _show(self) -> None:
        (_, water, ship), last = self.place, self._shown
        self.timeline.follow(self.view)
        self._shown = water, ship, (self.view.state.rewinds, *self._names())  # a ship is renamed when a cadet joins
        if last != self._shown:
            names = dict(zip((each.name for each in water.scenario.ships), self._names(), strict=True))
            true = water.picture(ship, min(water.t_s, water.tracks[ship].end_s))
            seen = (
                replace(as_seen(each, plans=each.own, foreseen=False), name=names[each.name]) for each in true.ships
            )
            picture = Picture(replace(true, ships=tuple(seen), aim="", task="", briefing="", answer=""), water.t_s)
            self._bridge.situation.follow(picture, continues=last is not None and last[1:] == self._shown[1:])
            if last and last[1:] == self._shown[1:]:
                for heard in signals_heard(
                    water.voyage.seen_from(ship), water.tracks, water.signals, last[0].t_s, water.t_s
                ):
                    self.heard.emit(heard)
        self.shown.emit()
        self.viewed.emit()

    def _raise(self, error: Exception) -> None:
        """The window logs it and shows it. The class is in its journal, and can be resumed."""
        raise error
