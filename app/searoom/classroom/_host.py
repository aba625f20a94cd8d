"""The host: the thread that keeps a class's clock. It alone runs the simulation."""

import asyncio
import queue
import socket
import sys
import threading
import time
from collections import defaultdict, deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from searoom.classroom._class import ClassState, Happening
from searoom.classroom._classroom import Classroom
from searoom.classroom._journal import Journal
from searoom.classroom._port import Port
from searoom.classroom._runs import run_of, run_path
from searoom.classroom._unmanned import Unmanned
from searoom.io import InputError
from searoom.planner import load_kernels
from searoom.training import write_run

_TICK_S = 0.15
_PLANNED_AHEAD_S = 3.0  # of real time
_SYNC_EVERY_S = 1.0
_SWITCH_INTERVAL_S = 0.001  # how long the planner may keep the stations waiting for the interpreter
_MOST_REMARKS = 20  # in one view


@dataclass(frozen=True, eq=False)
class HostView:
    """What the instructor is shown."""

    state: ClassState
    playing: bool = False
    rate: int = 1
    connected: frozenset[int] = frozenset()  # seats
    runs: tuple[Path, ...] | None = None  # once they are all saved
    remarks: tuple[str, ...] = ()  # since the last view


class Host:
    """Other threads `ask`, and are answered through `publish`, or through `fail` if the host dies."""

    def __init__(self, listener: socket.socket, journal: Journal) -> None:
        """It owns the listener. This reads the journal and the charts, so it may take a moment."""
        load_kernels()
        self.journal, self._listener, self._classroom = journal, listener, Classroom(journal, journal.replayed())
        self._remarks: deque[str] = deque(maxlen=_MOST_REMARKS)
        self._kept: tuple[int, tuple[Path, ...]] = 0, ()  # for which ending, and the runs
        self._requests: queue.SimpleQueue[Callable[[Classroom], object]] = queue.SimpleQueue()
        self._loop, self._thread = asyncio.new_event_loop(), threading.Thread(name="host", daemon=True)
        self._wake, self._closing = asyncio.Event(), False
        self._port = Port(self._classroom, self._remarks.append, self._wake.set)
        self.view = HostView(self._classroom.state)

    def start(self, publish: Callable[[HostView], None], fail: Callable[[Exception], None]) -> None:
        def run() -> None:
            try:
                self._loop.run_until_complete(self._run(publish))
            except Exception as error:
                fail(error)

        sys.setswitchinterval(_SWITCH_INTERVAL_S)
        self._thread = threading.Thread(target=run, name="host", daemon=True)
        self._thread.start()

    def ask(self, request: Callable[[Classroom], object]) -> None:
        self._requests.put(request)
        with suppress(RuntimeError):  # it has closed
            self._loop.call_soon_threadsafe(self._wake.set)

    def close(self) -> None:
        """The exercise ends, and each cadet's run is saved first."""
        if self._loop.is_closed():
            return
        if self._thread.is_alive():
            self.ask(self._begin_closing)
            self._thread.join()
        self._loop.run_until_complete(self._loop.shutdown_default_executor())
        self._loop.close()
        self._listener.close()
        self.journal.close()

    def _begin_closing(self, classroom: Classroom) -> None:
        self._closing = True
        classroom.end()

    async def _run(self, publish: Callable[[HostView], None]) -> None:
        chores = [asyncio.create_task(chore) for chore in (self._think(), self._sync())]
        ticked_at = time.monotonic()
        try:
            async with self._port.opened(self._listener):
                while not (self._closing and self.view.runs is not None):
                    with suppress(TimeoutError):  # the stations are heard meanwhile, however late the tick is
                        await asyncio.wait_for(self._wake.wait(), max(ticked_at + _TICK_S - time.monotonic(), 0.01))
                    self._wake.clear()
                    last, ticked_at = ticked_at, time.monotonic()
                    self._classroom.tick(ticked_at - last)
                    self._obey()
                    self._port.tell_stations()
                    publish(self._next_view())
                    for chore in filter(asyncio.Task.done, chores):
                        chore.result()
                self._classroom.apply(Happening("closed", self._classroom.state.t_s))
        finally:
            self._closing = True
            for chore in chores:
                chore.cancel()
            await asyncio.gather(*chores, return_exceptions=True)

    def _obey(self) -> None:
        while not self._requests.empty():
            try:
                self._requests.get()(self._classroom)
            except ValueError as error:
                self._remarks.append(f"Not done: {error}.")

    def _next_view(self) -> HostView:
        classroom, (ending, paths) = self._classroom, self._kept
        runs = paths if classroom.state.ended and ending == classroom.state.endings else None
        remarks = tuple(self._remarks.popleft() for _ in range(len(self._remarks)))
        self.view = HostView(classroom.state, classroom.playing, classroom.rate, self._port.connected, runs, remarks)
        return self.view

    async def _sync(self) -> None:
        while not self.journal.fault:
            await asyncio.sleep(_SYNC_EVERY_S)
            await asyncio.to_thread(self.journal.sync)
        self._remarks.append(self.journal.fault)

    async def _think(self) -> None:
        """All that must search, one thing at a time."""
        unmanned: dict[int, Unmanned] = defaultdict(Unmanned)
        rewinds = self._classroom.state.rewinds
        while True:
            await asyncio.sleep(_TICK_S / 4)
            if (state := self._classroom.state).rewinds != rewinds:
                rewinds = state.rewinds
                unmanned.clear()
            if state.ended and self._kept[0] != state.endings:
                await self._keep_runs(state)
            for number in range(len(state.waters)):
                await self._steer_unmanned(number, unmanned[number], rewinds)

    async def _steer_unmanned(self, number: int, unmanned: Unmanned, rewinds: int) -> None:
        classroom = self._classroom

        def stale() -> bool:
            return self._closing or classroom.state.ended or classroom.state.rewinds != rewinds

        water = classroom.state.waters[number]
        t_s = water.t_s + _PLANNED_AHEAD_S * classroom.rate * classroom.playing
        if stale() or not classroom.state.seats or not unmanned.is_due(water, t_s):
            return
        planned = await asyncio.to_thread(unmanned.plan, water, t_s, stale)
        for deed in () if stale() else list(unmanned.deeds(planned, water, classroom.state.waters[number])):
            classroom.apply(Happening("deed", classroom.state.t_s, number, deed=deed))

    async def _keep_runs(self, state: ClassState) -> None:
        paths = []
        for number in range(len(state.seats)):
            path = run_path(self.journal, state, number)
            saved = await asyncio.to_thread(run_of, self.journal, state, number)
            try:
                if not path.exists():
                    await asyncio.to_thread(write_run, saved, path)
                paths.append(path)
            except InputError as error:
                self._remarks.append(str(error))
            self._port.hand_out(number, state.endings, saved)
        self._kept = state.endings, tuple(paths)
