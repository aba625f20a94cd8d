"""The thread that keeps a watch, on live sources or on a log replayed."""

import math
import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from searoom.sensors import SLEPT_S, Address, Counts, Feed, LogFile, elapsed_s
from searoom.session._watch import Look, Watch

_SILENT_AFTER_S = 30.0
_FIRST_CALL_S = 3.0  # for a source to open before its failure is an alarm
_RATE_OVER_S = 5.0
_MAX_WAITING_LINES = 50_000
_REPLAY_LOOKS_EVERY_S = 10.0  # of the log's time at most, so that no alarm is skipped


class SourceState(NamedTuple):
    name: str
    state: str  # in words
    working: bool
    per_s: float  # sentences
    counts: Counts


@dataclass(frozen=True)
class WatchReport:
    look: Look
    sources: tuple[SourceState, ...]
    continues: bool = True  # from the last one


class WatchClock:
    """The laptop's UTC at the start, and the time that has really passed since. Setting its clock changes nothing."""

    def __init__(self) -> None:
        self._began_s = time.time() - elapsed_s()

    def __call__(self) -> float:
        return self._began_s + elapsed_s()


class WatchThread:
    """Only its thread touches the `Watch`. Others `ask`, and are answered through `publish`, or `fail` if it dies."""

    def __init__(self, watch: Watch, publish: Callable[[WatchReport], None], fail: Callable[[Exception], None]) -> None:
        self._watch, self._publish, self._fail = watch, publish, fail
        self._requests: queue.SimpleQueue[Callable[[Watch, float], None]] = queue.SimpleQueue()
        self._wake, self._stopping = threading.Event(), threading.Event()
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        """At first, and again after a failure."""
        if self._thread is None or not self._thread.is_alive():
            self._thread = threading.Thread(target=self._run, name="watch", daemon=True)
            self._thread.start()

    def ask(self, request: Callable[[Watch, float], None]) -> None:
        """Call `request(watch, t_s)` in the watch's thread, and publish what follows at once."""
        self._requests.put(request)
        self._wake.set()

    def stop(self) -> None:
        self._stopping.set()
        self._wake.set()
        if self._thread:
            self._thread.join()

    def _round(self) -> float:
        """Hear, look and publish. The answer is how long to wait for the next round."""
        raise NotImplementedError

    def _serve(self, t_s: float) -> None:
        for _ in range(self._requests.qsize()):
            self._requests.get()(self._watch, t_s)

    def _run(self) -> None:
        try:
            while not self._stopping.is_set():
                self._wake.wait(self._round())
                self._wake.clear()
        except Exception as error:
            self._fail(error)


class _Source:
    def __init__(self, address: Address, watch: Watch, clock: WatchClock) -> None:
        self.name, self._watch, self._clock = str(address), watch, clock
        self._waiting: deque[tuple[float, bytes]] = deque(maxlen=_MAX_WAITING_LINES)
        self._began_s = self._sound_s = clock()
        self._totals = deque([(self._began_s, watch.receiver.counts(self.name))])
        self._flooded = False
        self.feed = Feed(address, self._take)

    def take_waiting(self) -> list[tuple[float, bytes, str]]:
        self._flooded = len(self._waiting) == _MAX_WAITING_LINES
        return [(*self._waiting.popleft(), self.name) for _ in range(len(self._waiting))]

    def state(self, t_s: float) -> tuple[SourceState, bool]:
        """And whether it is cause for an alarm."""
        counts, last = self._watch.receiver.counts(self.name), self._totals[-1][1]
        if counts.used + counts.ignored > last.used + last.ignored:
            self._sound_s = t_s
        self._totals.append((t_s, counts))
        while t_s - self._totals[1][0] >= _RATE_OVER_S:
            self._totals.popleft()
        then_s, then = self._totals[0]
        per_s = (counts.total - then.total) / max(t_s - then_s, 1.0)
        noise = counts.damaged - then.damaged == counts.total - then.total > 0
        fault = self._fault(t_s - self._sound_s > _SILENT_AFTER_S, noise)
        words = fault or ("connecting" if self.feed.state == "connecting" else "receiving" if per_s else "waiting")
        alarming = bool(fault) and t_s - self._began_s > _FIRST_CALL_S
        return SourceState(self.name, words, not fault and words != "connecting", per_s, counts), alarming

    def _fault(self, silent: bool, noise: bool) -> str:
        if self.feed.state == "failed":
            return f"{self.feed.cause.rstrip('.')}; trying again"
        if self._flooded:
            return "sends more than can be read"
        if silent and noise:
            return "sends no NMEA" + ("; is the baud rate right?" if self.feed.address.kind == "serial" else "")
        return "silent" if silent else ""

    def _take(self, lines: list[bytes]) -> None:
        t_s = self._clock()
        self._waiting.extend([(t_s, line) for line in lines])


class LiveThread(WatchThread):
    """Publishes every `period_s`."""

    period_s = 1.0

    def __init__(self, watch: Watch, publish: Callable[[WatchReport], None], fail: Callable[[Exception], None]) -> None:
        super().__init__(watch, publish, fail)
        self.clock = WatchClock()
        self._sources: dict[Address, _Source] = {}
        self._due_s, self._last_round_s = 0.0, math.inf

    def listen_to(self, addresses: Sequence[Address]) -> None:
        """These, and no others."""
        self.ask(lambda _watch, _t_s: self._change_sources(addresses))

    def _change_sources(self, addresses: Sequence[Address]) -> None:
        ended = [self._sources.pop(address).feed for address in list(self._sources) if address not in addresses]
        for feed in ended:
            feed.stop()
        for feed in ended:
            feed.join()
        for address in addresses:
            if address not in self._sources:
                self._sources[address] = _Source(address, self._watch, self.clock)

    def stop(self) -> None:
        super().stop()
        self._hear_waiting()  # for the recording
        self._change_sources(())

    def _run(self) -> None:
        from wakepy import keep  # slow to import

        with keep.presenting(on_fail="pass"):  # where the system allows it
            super()._run()

    def _hear_waiting(self) -> None:
        waiting = [entry for source in self._sources.values() for entry in source.take_waiting()]
        for t_s, line, name in sorted(waiting, key=lambda entry: entry[0]):
            self._watch.hear(line, name, t_s)

    def _round(self) -> float:
        asked = not self._requests.empty()
        began_s = self.clock()
        if began_s - self._last_round_s > SLEPT_S:  # from start to start, since a sleep may begin within a round
            self._watch.wake(began_s)
        self._last_round_s = began_s
        self._serve(self.clock())
        self._hear_waiting()
        now_s = self.clock()
        if asked or now_s >= self._due_s:
            self._due_s = max(self._due_s + self.period_s, now_s) if now_s >= self._due_s else self._due_s
            states = [source.state(now_s) for source in self._sources.values()]
            faults = {state.name: state.state for state, alarming in states if alarming}
            self._publish(WatchReport(self._watch.look(now_s, faults), tuple(state for state, _ in states)))
        return min(0.2, max(self._due_s - self.clock(), 0.0))  # lines must reach a recording well within a second


class Replay:
    """Feeds a watch from a log, on the log's clock."""

    def __init__(self, file: LogFile, watch: Watch) -> None:
        self.file, self.watch = file, watch
        self.t_s = float(file.times_s[0])
        self._heard = 0

    def skip_to(self, t_s: float) -> None:
        """Hear everything up to a time, raising no alarm on the way."""
        file, until = self.file, self.file.heard_by(t_s)
        for number in range(self._heard, until):
            self.watch.hear(*file.line_at(number))
        self._heard, self.t_s = max(until, self._heard), t_s

    def step_towards(self, t_s: float) -> Look:
        self.skip_to(min(t_s, self.t_s + _REPLAY_LOOKS_EVERY_S))
        return self.watch.look(self.t_s)


class ReplayThread(WatchThread):
    """Follows the time that it is given, as fast as it can."""

    period_s = 0.25

    def __init__(
        self, file: LogFile, watch: Watch, publish: Callable[[WatchReport], None], fail: Callable[[Exception], None]
    ) -> None:
        super().__init__(watch, publish, fail)
        self._replay = Replay(file, watch)
        self._wanted_s, self._jumped = self._replay.t_s, True

    def go_to(self, t_s: float, continues: bool) -> None:
        def request(_watch: Watch, _t_s: float) -> None:
            self._wanted_s, self._jumped = t_s, self._jumped or not continues

        self._requests.put(request)
        if not continues:
            self._wake.set()

    def _round(self) -> float:
        asked, began_at = not self._requests.empty(), time.monotonic()
        self._serve(self._replay.t_s)
        wanted_s, jumped, self._jumped = self._wanted_s, self._jumped, False
        if wanted_s < self._replay.t_s:
            self._watch.begin_again()
            self._replay, jumped = Replay(self._replay.file, self._watch), True
        while jumped and self._replay.t_s < wanted_s and not self._stopping.is_set():
            self._replay.skip_to(min(wanted_s, self._replay.t_s + 60))
        if asked or jumped or wanted_s > self._replay.t_s:
            look = self._replay.step_towards(wanted_s)
            while self._replay.t_s < wanted_s and time.monotonic() - began_at < self.period_s:
                look = self._replay.step_towards(wanted_s)
            self._publish(WatchReport(look, (self._state(),), not jumped))
        return max(self.period_s - (time.monotonic() - began_at), 0.02)

    def _state(self) -> SourceState:
        file, t_s = self._replay.file, self._replay.t_s
        per_s = (file.heard_by(t_s) - file.heard_by(t_s - _RATE_OVER_S)) / _RATE_OVER_S
        words = "at its end" if t_s >= file.times_s[-1] else "replaying"
        return SourceState(file.path.name, words, True, per_s, self._watch.receiver.counts())
