"""A cadet's station. It stands the same watch as a ship at sea, on the sentences that the host sends."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from searoom.classroom._chart_parcels import unpack_charts
from searoom.classroom._link import Broken, Link, Ticket
from searoom.classroom._messages import Blast, Command, Message, OwnTerms, Refusal, Sensing, Welcome, WholeRun
from searoom.files import scenario_from_dict
from searoom.io import InputError, name_key
from searoom.model import Scenario, Ship
from searoom.sensors import Particulars
from searoom.session import SourceState, Watch, WatchReport, WatchThread
from searoom.training import EXAM_WITHHELD, ConOrder, SavedRun, SignalHeard, Whistle, order_to_dict, run_from_dict

_SOURCE = "Class"
_HEARD_KEPT = 12
_LOOK_AT_LEAST_EVERY_S = 1.0  # of real time
_HIDDEN = "The instructor has hidden the advice and the display."


@dataclass(frozen=True, eq=False)
class StationState:
    """How things stand, besides the picture."""

    exercise: Scenario | None = None  # with own ship alone
    exam: bool = False
    connected: bool = False
    trouble: str = ""  # with the link
    final: bool = False  # it will not be mended
    last: Sensing | None = None
    heard: tuple[SignalHeard, ...] = ()
    refusals: tuple[str, ...] = ()  # of her orders
    run: SavedRun | None = None  # hers, once the exercise is over

    @property
    def order(self) -> ConOrder | None:
        return ConOrder(**self.last.order.given()) if self.last and self.last.order else None

    @property
    def withheld(self) -> str:
        if self.last and self.last.outcome:
            return self.last.outcome
        return EXAM_WITHHELD if self.exam else "" if self.last and self.last.advised else _HIDDEN


class StationThread(WatchThread):
    """`tell` is called whenever the state changes, and before `publish`."""

    def __init__(
        self,
        ticket: Ticket,
        watch: Watch,
        publish: Callable[[WatchReport], None],
        fail: Callable[[Exception], None],
        tell: Callable[[StationState], None],
    ) -> None:
        super().__init__(watch, publish, fail)
        self.state, self._ticket, self._tell = StationState(), ticket, tell
        self._link, self._linked = Link(ticket, self._pass_on), False
        self._day_s, self._charts = 0.0, tuple[Path, ...]()
        self._heard_s, self._continues, self._news, self._looked_at = -math.inf, False, False, -math.inf
        watch.set_terms(self.on_the_hosts_terms)

    def start(self) -> None:
        super().start()
        if not self._linked:
            self._linked = True
            self._link.start()

    def stop(self) -> None:
        if self._linked:
            self._link.stop()
        super().stop()

    def order(self, order: ConOrder) -> bool:
        """Whether it went to the host."""
        given = {name: value for name, value in order_to_dict(order).items() if name != "t_s"}
        exercise = self.state.exercise
        return exercise is not None and self._link.send(Command(ship=exercise.own.name, **given))

    def sound(self, signal: Whistle) -> bool:
        exercise = self.state.exercise
        return exercise is not None and self._link.send(Blast(ship=exercise.own.name, signal=signal))

    def on_the_hosts_terms(self, sensed: Scenario) -> Scenario:
        if (exercise := self.state.exercise) is None:
            return sensed
        own = replace(
            sensed.own,
            route=exercise.own.route,
            turn_speed_loss=exercise.own.turn_speed_loss,
            domain=exercise.own.domain,
        )
        of_sensors = ("contacts", "current", "blind_spots", "open_ended", "sea_room")
        scenario = replace(exercise, ships=(own, *sensed.ships[1:]), charts=self._charts, sensor_error="none")
        return replace(scenario, **{name: getattr(sensed, name) for name in of_sensors})

    def _pass_on(self, news: Message | Broken) -> None:
        self.ask(lambda _watch, _t_s: self._take(news))

    def _round(self) -> float:
        before = self.state
        self._serve(self._day_s + max(self._heard_s, 0.0))
        if (state := self.state) is not before:
            self._tell(state)
        asked, self._news = self._news or state is before, False
        due = asked or time.monotonic() - self._looked_at > _LOOK_AT_LEAST_EVERY_S
        if due and state.connected and state.last and state.exercise:
            look, source = self._watch.look(self._day_s + state.last.t_s), self._watch.receiver.counts(_SOURCE)
            if look.picture and state.withheld:
                look = replace(look, picture=replace(look.picture, withheld=look.picture.withheld or state.withheld))
            sources = (SourceState(str(self._ticket), "receiving", True, 0.0, source),)
            self._publish(WatchReport(look, sources, self._continues))
            self._continues, self._looked_at = True, time.monotonic()
        return _LOOK_AT_LEAST_EVERY_S

    def _take(self, news: Message | Broken) -> None:
        try:
            self.state = self._after(news)
        except InputError as error:
            self.state = replace(self.state, connected=False, trouble=str(error), final=True)

    def _after(self, news: Message | Broken) -> StationState:
        state = self.state
        match news:
            case _ if state.final:
                return state
            case Broken():
                return replace(state, connected=False, trouble=news.cause, final=news.final)
            case Welcome():
                self._day_s, self._charts = news.day_s, unpack_charts(news.charts)
                return replace(state, exam=news.exam, connected=True, trouble="")
            case OwnTerms():
                exercise = replace(scenario_from_dict(news.scenario), charts=())
                self._watch.set_particulars(_particulars_of(exercise.own), self._day_s)
                self._news = True
                return replace(state, exercise=exercise)
            case Sensing():
                self._hear(news, state.last)
                heard = (*state.heard, *news.heard)[-_HEARD_KEPT:]
                return replace(state, last=news, heard=heard, run=state.run if news.outcome else None)
            case WholeRun():
                saved = run_from_dict(
                    news.run | {"scenario": _uncharted(news.run.get("scenario"))}, Path(str(self._ticket))
                )
                return replace(state, run=replace(saved, scenario=replace(saved.scenario, charts=self._charts)))
            case Refusal():
                return replace(state, refusals=(*state.refusals[-_HEARD_KEPT:], news.cause))
        return state

    def _hear(self, news: Sensing, last: Sensing | None) -> None:
        if last is None or last.rewinds != news.rewinds or news.t_s < last.t_s:
            self._watch.begin_again()
            self._heard_s, self._continues = -math.inf, False
        for t_s, text in news.sentences:
            if t_s > self._heard_s:
                self._heard_s, self._news = t_s, True
                for line in text.encode(errors="replace").splitlines():
                    self._watch.hear(line, _SOURCE, self._day_s + t_s)
        self._news |= last is None or (last.advised, last.outcome) != (news.advised, news.outcome)


def _uncharted(scenario: Any) -> Any:
    """A host names no file of this computer."""
    return (
        {key: value for key, value in scenario.items() if name_key(key) != "charts"}
        if isinstance(scenario, dict)
        else None
    )


def _particulars_of(ship: Ship) -> Particulars:
    given = {field.name: getattr(ship, field.name) for field in fields(Particulars) if field.name != "ashore"}
    return Particulars(**given)
