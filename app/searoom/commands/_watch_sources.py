"""What `searoom watch` listens to, and when it looks round."""

import heapq
import math
import queue
import sys
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from searoom.commands._console import say_notes
from searoom.files import Options, kind_of
from searoom.io import InputError
from searoom.planner import load_kernels
from searoom.sensors import (
    LOOK,
    Address,
    Heard,
    LogFile,
    Particulars,
    Stream,
    check_port,
    parse_address,
    read_log,
    read_log_file,
)
from searoom.session import LiveThread, Lookout, Snapshot, WatchReport

Looks = Generator[tuple[Snapshot, bool], None, None]  # each snapshot, and whether a `#look` asked for it
Begin = Callable[[float], None]

_LOOK_EVERY_S = 10.0
_MOST_LOOKS_IN_SILENCE = 60  # of a log with a long gap; by then all that can time out has
_STANDARD_INPUT = "-"


def looks_at(sources: Sequence[str], options: Options, lookout: Lookout, begin: Begin) -> Looks:
    urls = [source for source in sources if "://" in source]
    if (urls and len(urls) < len(sources)) or (_STANDARD_INPUT in sources and len(sources) > 1):
        raise InputError(None, None, "give live sources, or files, or standard input: each kind has a clock of its own")
    if options.at and (urls or _STANDARD_INPUT in sources):
        raise InputError(None, None, "--at picks a time in a log, and this source is not a file")
    if urls:
        return _live([parse_address(url) for url in urls], lookout, begin)
    if _STANDARD_INPUT in sources:
        return _from_standard_input(options, lookout, begin)
    return _from_files([Path(source) for source in sources], options, lookout, begin)


def _live(addresses: Sequence[Address], lookout: Lookout, begin: Begin) -> Looks:
    reports: queue.SimpleQueue[WatchReport | Exception] = queue.SimpleQueue()
    thread = LiveThread(lookout.watch, reports.put, reports.put)
    for address in addresses:
        check_port(address)
    load_kernels()
    begin(thread.clock())
    thread.listen_to(list(dict.fromkeys(addresses)))
    try:
        while True:
            thread.start()  # again, after a failure
            with suppress(queue.Empty):
                report = reports.get(timeout=2 * thread.period_s)
                while isinstance(report, WatchReport) and not reports.empty():  # only the newest is worth advising on
                    report = reports.get()
                yield (
                    lookout.failed(thread.clock(), report)
                    if isinstance(report, Exception)
                    else lookout.advise(report.look),
                    False,
                )
                if isinstance(report, Exception):
                    time.sleep(thread.period_s)
    finally:
        thread.stop()


def _from_files(paths: Sequence[Path], options: Options, lookout: Lookout, begin: Begin) -> Looks:
    for path in paths:
        if kind_of(path) != "log":
            raise InputError(path, None, "is not an NMEA log or a recording; for one instant use `searoom plan`")
    logs = [read_log(paths[0], options.own_mmsi)] if len(paths) == 1 or options.at else []
    files = [
        logs[0].file if logs and number == 0 else read_log_file(path, options.own_mmsi)
        for number, path in enumerate(paths)
    ]
    ashore = bool(logs and logs[0].ashore)
    say_notes(note for file in files for note in file.notes)
    lookout.watch.set_particulars(Particulars(mmsi=logs[0].own_mmsi if logs else options.own_mmsi, ashore=ashore), 0.0)
    entries = (_named(file, len(files) > 1) for file in files)
    from_s = logs[0].time_of(options.at) if options.at else -math.inf
    hearing = _Hearing(lookout, options.own_mmsi, ashore, begin)
    yield from hearing.by_its_clock(heapq.merge(*entries, key=lambda heard: heard.t_s), from_s)


def _named(file: LogFile, apart: bool) -> Iterator[Heard]:
    """Two files' sentences must not be taken for one instrument's."""
    return (heard._replace(source=f"{file.path.name} {heard.source}") if apart else heard for heard in file.entries())


def _from_standard_input(options: Options, lookout: Lookout, begin: Begin) -> Looks:
    source = getattr(sys.stdin, "buffer", None)
    stream = Stream("standard input", source.read1 if source else lambda _: b"")
    hearing = _Hearing(lookout, options.own_mmsi, False, begin)
    yield from hearing.when_asked(stream.entries()) if stream.is_recording else hearing.by_its_clock(stream.entries())
    counts = lookout.watch.receiver.counts()
    if not (counts.used or stream.is_recording):
        raise InputError("standard input", None, f"holds no position, AIS or radar sentences ({counts})")


class _Hearing:
    def __init__(self, lookout: Lookout, own_mmsi: int | None, ashore: bool, begin: Begin) -> None:
        self._lookout, self._own_mmsi, self._ashore, self._begin = lookout, own_mmsi, ashore, begin
        self._t_s: float | None = None

    def when_asked(self, entries: Iterable[Heard]) -> Looks:
        for heard in entries:
            t_s = self._hear(heard)
            if heard.source == LOOK:
                yield self._lookout.look(t_s), True

    def by_its_clock(self, entries: Iterable[Heard], from_s: float = -math.inf) -> Looks:
        due_s = None
        for heard in entries:
            due_s = max(heard.t_s, from_s) if due_s is None else due_s
            for _ in range(_MOST_LOOKS_IN_SILENCE):
                if due_s >= heard.t_s:
                    break
                yield self._lookout.look(due_s), False
                due_s = _LOOK_EVERY_S * (due_s // _LOOK_EVERY_S + 1)
            due_s = max(due_s, heard.t_s)
            self._hear(heard)
        if self._t_s is not None:
            yield self._lookout.look(self._t_s), False

    def _hear(self, heard: Heard) -> float:
        """The time now, which never runs back."""
        t_s = max(self._t_s or 0.0, 0.0 if math.isnan(heard.t_s) else heard.t_s)
        if self._t_s is None:
            self._begin(t_s)
        self._t_s, content = t_s, heard.content
        if isinstance(content, Particulars):
            if self._own_mmsi and self._own_mmsi != content.mmsi:
                content = replace(Particulars() if self._ashore else content, mmsi=self._own_mmsi, ashore=self._ashore)
            self._lookout.watch.set_particulars(content, t_s)
        elif isinstance(content, bytes) and content:
            self._lookout.watch.hear(content, heard.source, t_s)
        return t_s
