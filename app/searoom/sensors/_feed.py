"""A source of NMEA 0183, read in a thread of its own and opened again whenever it fails. Nothing is ever sent."""

import math
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Literal

from searoom.sensors._address import Address
from searoom.sensors._elapsed import SLEPT_S, elapsed_s
from searoom.sensors._sentence import LineSplitter
from searoom.sensors._udp import udp_listener

FeedState = Literal["connecting", "open", "failed"]

_POLL_S = 0.1
_CONNECT_S = 5.0
_RETRY_S = (0.25, 0.5, 1.0, 2.0)
_CALL_AGAIN_AFTER_S = 30.0  # of silence, since a cable pulled at the far end closes nothing
_READ_BYTES = 65_536


class Feed:
    """`deliver` is called in the feed's thread with each read's whole lines."""

    def __init__(self, address: Address, deliver: Callable[[list[bytes]], None]) -> None:
        self.address = address
        self.state: FeedState = "connecting"
        self.cause = ""  # of the failure
        self._deliver = deliver
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"feed {address}", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()

    def join(self) -> None:
        """A call to a host that does not answer is left to end by itself."""
        self._thread.join(5 * _POLL_S)

    def _run(self) -> None:
        reads = {"tcp": _tcp_reads, "udp": _udp_reads, "serial": _serial_reads}[self.address.kind]
        failures = 0
        while not self._stopping.is_set():
            splitter = LineSplitter()  # half a sentence from the last connection must not join the next one's
            split = splitter.feed_datagram if self.address.kind == "udp" else splitter.feed
            try:
                read_s = math.inf
                for data in reads(self.address):
                    if self._stopping.is_set():
                        return
                    if elapsed_s() - read_s > SLEPT_S:  # what has waited in the buffers would be taken for new
                        break
                    read_s = elapsed_s()
                    self.state = "open"
                    if lines := split(data):
                        failures = 0
                        self._deliver(lines)
            except (OSError, ValueError) as error:
                self.cause, self.state = str(getattr(error, "strerror", None) or error), "failed"
            self._stopping.wait(_RETRY_S[min(failures, len(_RETRY_S) - 1)])
            failures += 1


# Each of these yields what it reads, and nothing when a moment has passed without data. It ends only by raising.


def _tcp_reads(address: Address) -> Iterator[bytes]:
    with socket.create_connection((address.place, address.number), _CONNECT_S) as connection:
        connection.settimeout(_POLL_S)
        heard_at = time.monotonic()
        while time.monotonic() - heard_at < _CALL_AGAIN_AFTER_S:
            try:
                data = connection.recv(_READ_BYTES)
            except TimeoutError:
                yield b""
                continue
            if not data:
                raise ConnectionError("The other end closed the connection")
            heard_at = time.monotonic()
            yield data
    raise TimeoutError("Nothing was sent")


def _udp_reads(address: Address) -> Iterator[bytes]:
    with udp_listener(address) as listener:
        listener.settimeout(_POLL_S)
        while True:
            try:
                yield listener.recv(_READ_BYTES)
            except TimeoutError:
                yield b""


def _serial_reads(address: Address) -> Iterator[bytes]:
    import serial

    with closing(serial.Serial(address.place, address.number, timeout=_POLL_S)) as port:
        while True:
            yield port.read(_READ_BYTES)
