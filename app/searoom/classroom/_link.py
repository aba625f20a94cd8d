"""A station's link to her host. When it breaks, it calls again by itself."""

import re
import secrets
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from platformdirs import user_state_path

from searoom.classroom._messages import (
    CLASS_PORT,
    FROM_A_HOST,
    MOST_CADET_CHARS,
    MOST_HOST_BYTES,
    Hello,
    Message,
    Refusal,
    StillHere,
    Welcome,
    read_message,
)
from searoom.files import clean_name
from searoom.io import InputError, ranged_whole

_CALL_AGAIN_S = 1.0
_SILENT_S = 5.0
_PATIENCE_S = 30.0  # for an answer, which waits behind other stations' wrong codes
_HERE_EVERY_S = 2.0
_POLL_S = 0.1


class Ticket(NamedTuple):
    """All that a station needs to join."""

    host: str
    port: int
    cadet: str
    code: str = ""

    @classmethod
    def typed(cls, address: str, cadet: str, code: str = "") -> "Ticket":
        host, colon, port = address.strip().removeprefix("tcp://").partition(":")
        try:
            number, cadet = ranged_whole("port", port) if colon else CLASS_PORT, clean_name(cadet)
        except ValueError as error:
            raise InputError(address, None, f"{error}. Give the host as HOST:PORT") from None
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,62}(\.[A-Za-z0-9_-]{1,63})*", host) or not number:
            raise InputError(address or None, None, "give the host as HOST:PORT, such as 192.168.1.20:10120")
        if not 0 < len(cadet) <= MOST_CADET_CHARS:
            raise InputError(None, None, f"give the cadet's name, in {MOST_CADET_CHARS} letters at most")
        if not re.fullmatch(r"[0-9 ]{0,20}", code):
            raise InputError(None, None, "the code is the six digits that the host shows")
        return cls(host, number, cadet, code)

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


class Broken(NamedTuple):
    cause: str
    final: bool


class Link:
    """`take` is called on the link's own thread."""

    def __init__(self, ticket: Ticket, take: Callable[[Message | Broken], None]) -> None:
        self._ticket, self._take = ticket, take
        self._hello = Hello(name=ticket.cadet, key=_computer_key(), code=ticket.code)
        self._socket: socket.socket | None = None  # once she is welcome
        self._joined = False
        self._sending, self._stopping = threading.Lock(), threading.Event()
        self._thread = threading.Thread(target=self._run, name="link", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join(2 * _POLL_S + _CALL_AGAIN_S)

    def send(self, message: Message) -> bool:
        """Whether it went. An order is never kept for later, when it might be wrong."""
        with self._sending, suppress(OSError):
            if connection := self._socket:
                connection.sendall(message.line())
                return True
        return False

    def _run(self) -> None:
        while not self._stopping.is_set():
            try:
                with socket.create_connection(self._ticket[:2], _SILENT_S) as connection:
                    self._converse(connection)
            except InputError as error:
                self._take(Broken(str(error), True))
                return
            except OSError as error:
                cause = (error.strerror or str(error)).lower()
                self._take(Broken(f"the host does not answer ({cause})", not self._joined))
                if not self._joined:
                    return
            finally:
                self._socket = None
            self._stopping.wait(_CALL_AGAIN_S)

    def _converse(self, connection: socket.socket) -> None:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.sendall(self._hello.line())
        connection.settimeout(_POLL_S)
        unread, heard_at, said_at = bytearray(), time.monotonic(), time.monotonic()
        while not self._stopping.is_set():
            if time.monotonic() - heard_at > (_SILENT_S if self._socket else _PATIENCE_S):
                raise OSError("silent")
            if time.monotonic() - said_at > _HERE_EVERY_S:
                said_at = time.monotonic()
                with self._sending:
                    connection.sendall(StillHere().line())
            with suppress(TimeoutError):
                if not (data := connection.recv(2**18)):
                    raise OSError("it has hung up")
                heard_at = time.monotonic()
                unread += data
                if len(unread) > MOST_HOST_BYTES:
                    raise InputError(None, None, f"a message was longer than {MOST_HOST_BYTES:,} bytes")
                if b"\n" in data:
                    *lines, unread = unread.split(b"\n")
                    for line in lines:
                        self._hear(read_message(bytes(line), FROM_A_HOST), connection)

    def _hear(self, message: Message, connection: socket.socket) -> None:
        if isinstance(message, Refusal) and message.final:
            raise InputError(None, None, message.cause)
        if isinstance(message, Welcome):
            self._socket, self._joined = connection, True
        self._take(message)


def _computer_key() -> str:
    """It shows the host that a station which joins again is the same one. Two windows may make it at once."""
    path, key = user_state_path("searoom", appauthor=False) / "station.key", secrets.token_hex(16)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="ascii") as file:
            file.write(key)
    for _ in range(3):
        with suppress(OSError, ValueError):
            if re.fullmatch("[0-9a-f]{32}", kept := path.read_text("ascii")):
                return kept
        time.sleep(_POLL_S)
    return key
