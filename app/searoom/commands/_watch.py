"""searoom watch"""

from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing, suppress

from searoom.commands._common import options_from, warn_of_compiling
from searoom.commands._console import say, say_json, say_notes
from searoom.commands._watch_sources import looks_at
from searoom.files import ROUTE_ENDINGS, ending_of, save_plan, watch_terms
from searoom.planner import Plan
from searoom.sensors import Particulars, Recorder, new_recorder
from searoom.session import Limits, Lookout, Session, Snapshot, Watch
from searoom.wording import (
    advice_words,
    alarm_text,
    caution_text,
    given_advice,
    snapshot_json,
    time_of_day,
    why_withdrawn,
)


def run(arguments: Namespace) -> int:
    for path in arguments.out:
        ending_of(path, ROUTE_ENDINGS)
    options = options_from(arguments)
    watch = Watch(Particulars(mmsi=options.own_mmsi), Limits())
    watch.set_terms(watch_terms(options))
    lookout = Lookout(watch, Session(arguments.seed, arguments.generations, arguments.time_limit))
    printer = _Printer(arguments, watch)
    with (
        suppress(KeyboardInterrupt),
        closing(printer),
        closing(looks_at(arguments.sources, options, lookout, printer.begin)) as looks,
    ):
        for snapshot, asked in looks:
            if not printer.tell(snapshot, asked):
                break
    for path in arguments.out:
        if printer.plan:
            save_plan(printer.plan, path, arguments.rtz_version)
        else:
            say_notes([f"{path} is not saved, since there was no advice when the watch ended."])
    if damaged := watch.receiver.counts().damaged:
        say_notes([f"Damaged lines skipped: {damaged:,}."])
    return 0


class _Printer:
    def __init__(self, arguments: Namespace, watch: Watch) -> None:
        self.plan: Plan | None = None
        self._arguments, self._watch = arguments, watch
        self._recorder: Recorder | None = None
        self._last: Snapshot | None = None
        self._told: set[str] = set()

    def begin(self, t_s: float) -> None:
        """The sources are sound, and the first line is about to be heard."""
        warn_of_compiling()
        if self._arguments.record:
            self._recorder = new_recorder()
            self._watch.record_with(self._recorder, t_s)
            say_notes([f"Recording to {self._recorder.path}"])

    def tell(self, snapshot: Snapshot, asked: bool) -> bool:
        """Whether anybody is still reading."""
        self.plan, notes = snapshot.picture.plan, snapshot.picture.scenario.notes
        changed = self._last is None or not snapshot.says_the_same_as(self._last)
        if changed:
            self._remark(snapshot, () if self._told else notes)
            self._last = snapshot
            if self._recorder:
                self._recorder.advice(given_advice(snapshot))
        if not (changed or asked):
            return True
        return say_json(snapshot_json(snapshot), notes) if self._arguments.json else say(snapshot_in_words(snapshot))

    def close(self) -> None:
        if self._recorder:
            self._recorder.close()

    def _remark(self, snapshot: Snapshot, notes: Sequence[str]) -> None:
        """Each thing once."""
        failure = [why_withdrawn(snapshot)] if snapshot.failure else []
        say_notes(each for each in (*notes, *failure) if each not in self._told)
        self._told.update(notes, failure)


def snapshot_in_words(snapshot: Snapshot) -> str:
    words, advice = advice_words(snapshot), snapshot.advice
    alarms = (f"ALARM {alarm_text(alarm)}" for alarm in snapshot.picture.alarms)
    cautions = map(caution_text, advice.cautions if advice else ())
    level = advice.level.upper() if advice else ""
    said = " | ".join([words.headline, *words.lines, *alarms, *cautions])
    return f"{time_of_day(snapshot.picture.clock_s)} {level:<9} {said}"
