"""The host's port: it lets stations in, hears their orders, and sends each what is hers."""

import asyncio
import errno
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from searoom.classroom._chart_parcels import pack_charts
from searoom.classroom._class import MOST_CADETS
from searoom.classroom._classroom import Classroom
from searoom.classroom._door import Allowance, Door
from searoom.classroom._instruments import Instruments
from searoom.classroom._messages import (
    FROM_A_STATION,
    MOST_HOST_BYTES,
    MOST_STATION_BYTES,
    Blast,
    Command,
    Hello,
    Message,
    Refusal,
    Welcome,
    WholeRun,
    read_message,
)
from searoom.io import InputError
from searoom.training import ConOrder, OrderFields, SavedRun, run_to_dict
from searoom.wording import EXERCISE_BEGINS_S

LOOPBACK, ANY_ADDRESS = "127.0.0.1", "0.0.0.0"
_SILENT_S = 10.0
_FAREWELL_S = 2.0
_MOST_UNREAD_BYTES = MOST_HOST_BYTES + 2**22


@dataclass
class _Connection:
    writer: asyncio.StreamWriter
    instruments: Instruments


def listen(address: str, port: int) -> socket.socket:
    try:
        return socket.create_server((address, port), backlog=MOST_CADETS * 4)
    except OSError as error:
        in_use = error.errno == errno.EADDRINUSE
        said = (error.strerror or str(error)).partition(" (")[0]  # os.strerror knows no socket errors of Windows
        cause = "is in use: close the other host, or choose another port" if in_use else said
        raise InputError(f"port {port}", None, cause) from None


class Port:
    """It lives in the host's event loop."""

    def __init__(self, classroom: Classroom, remark: Callable[[str], None], hurry: Callable[[], None]) -> None:
        """`hurry` asks for the stations to be told now."""
        self._hurry = hurry
        self._classroom, self._remark, head = classroom, remark, classroom.journal.head
        began_s = datetime.fromisoformat(head.began).timestamp()
        self._door, self._day_s = Door(head.code), began_s - began_s % 86_400 + EXERCISE_BEGINS_S
        self._welcome = Welcome(
            exam=head.exam, day_s=self._day_s, charts=pack_charts(classroom.state.scenario.charts)
        ).line()
        self._connections: dict[int, _Connection] = {}
        self._callers: set[asyncio.Task[Any]] = set()
        self._runs: dict[int, tuple[int, bytes]] = {}  # by seat: for which ending, and the message

    @property
    def connected(self) -> frozenset[int]:
        return frozenset(self._connections)

    @asynccontextmanager
    async def opened(self, listener: socket.socket) -> AsyncIterator[None]:
        server = await asyncio.start_server(self._serve, sock=listener, limit=MOST_STATION_BYTES)
        try:
            yield
            for connection in self._connections.values():
                _hang_up(connection.writer, "the instructor has closed the class")
            if self._callers:
                await asyncio.wait(self._callers, timeout=_FAREWELL_S)
        finally:
            server.close()
            for task in self._callers:
                task.cancel()
            await asyncio.gather(*self._callers, return_exceptions=True)

    def tell_stations(self) -> None:
        classroom, state = self._classroom, self._classroom.state
        for number, connection in self._connections.items():
            writer = connection.writer
            if writer.transport.get_write_buffer_size() > _MOST_UNREAD_BYTES:
                writer.transport.abort()
            elif not writer.is_closing():
                messages = connection.instruments.messages(
                    state, state.seats[number], classroom.playing, classroom.rate
                )
                writer.write(b"".join(message.line() for message in messages))

    def hand_out(self, number: int, ending: int, saved: SavedRun) -> None:
        """Now, or when she next joins."""
        uncharted = replace(saved, scenario=replace(saved.scenario, charts=()))
        self._runs[number] = ending, WholeRun(run=run_to_dict(uncharted, None)).line()
        self._send_run(number)

    def _send_run(self, number: int) -> None:
        state, (ending, line) = self._classroom.state, self._runs.get(number, (0, b""))
        if number in self._connections and state.ended and ending == state.endings:
            self._connections[number].writer.write(line)

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        """Whatever one station does, the others do not notice."""
        task, number = asyncio.current_task(), None
        assert task
        self._callers.add(task)
        try:
            number = await self._admit(reader, writer)
            await self._hear(number, reader, writer)
        except InputError as error:
            who = "A station" if number is None else self._classroom.state.seats[number].cadet
            self._remark(f"{who} was refused: {error}.")
            self._forget(number, writer)
            _hang_up(writer, str(error))
            await _drain(reader)
        except (OSError, EOFError, asyncio.CancelledError):
            pass
        finally:
            self._callers.discard(task)
            self._forget(number, writer)
            writer.transport.abort()

    def _is_seated(self, number: int, writer: asyncio.StreamWriter) -> bool:
        return number in self._connections and self._connections[number].writer is writer

    def _forget(self, number: int | None, writer: asyncio.StreamWriter) -> None:
        if number is not None and self._is_seated(number, writer):
            del self._connections[number]

    async def _admit(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> int:
        address = str((writer.get_extra_info("peername") or ("",))[0])
        with self._door.queued(address):
            if not isinstance(hello := await _next_message(reader), Hello):
                raise InputError(None, None, "a station must first say who she is")
            await self._door.check(address, hello.code)
        try:
            number = self._classroom.seat(hello.name, hello.key)
        except ValueError as error:
            raise InputError(None, None, str(error)) from None
        if former := self._connections.get(number):
            _hang_up(former.writer, "another station has joined under this name")
        self._connections[number] = _Connection(writer, Instruments(self._day_s))
        writer.write(self._welcome)
        self._send_run(number)
        return number

    async def _hear(self, number: int, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        allowance = Allowance()
        while (message := await _next_message(reader)) and self._is_seated(number, writer):
            allowance.spend()
            try:
                if isinstance(message, Command):
                    given = {name: value for name, value in message.given().items() if name in OrderFields.model_fields}
                    self._classroom.order(number, message.ship, ConOrder(0.0, **given))
                elif isinstance(message, Blast):
                    self._classroom.sound(number, message.ship, message.signal)
                    self._hurry()
            except ValueError as error:
                writer.write(Refusal(cause=str(error)).line())


async def _next_message(reader: asyncio.StreamReader) -> Message:
    try:
        return read_message(await asyncio.wait_for(reader.readuntil(b"\n"), _SILENT_S), FROM_A_STATION)
    except asyncio.LimitOverrunError:
        raise InputError(None, None, f"a message was longer than {MOST_STATION_BYTES:,} bytes") from None


def _hang_up(writer: asyncio.StreamWriter, cause: str) -> None:
    with suppress(OSError, RuntimeError):
        writer.write(Refusal(cause=cause, final=True).line())
        writer.write_eof()


async def _drain(reader: asyncio.StreamReader) -> None:
    """To close with her words unread would throw the refusal away too."""
    with suppress(OSError, asyncio.CancelledError):
        async with asyncio.timeout(1.0):
            while await reader.read(2**16):
                await asyncio.sleep(0.01)
