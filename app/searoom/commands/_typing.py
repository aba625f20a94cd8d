"""What is typed at a host or a station that has no window."""

import os
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain

from searoom.io import quoted
from searoom.model import Ship
from searoom.training import ConOrder, typed_order

_LONGEST_LINE = 1000


def pass_on_typing(take: Callable[[str | None], object]) -> None:
    """From another thread, line by line. None is the end of standard input."""

    def read() -> None:
        unread = b""
        with suppress(OSError, ValueError, AttributeError):  # there may be no standard input at all
            # Read as bytes, a Windows console gives its own code page, whatever sys.stdin says.
            encoding = os.device_encoding(sys.stdin.fileno()) if sys.platform == "win32" else None
            reads = iter(partial(os.read, sys.stdin.fileno(), _LONGEST_LINE), b"")  # a buffer would hold up the exit
            for data in chain(reads, [b"\n"]):
                *lines, unread = (unread[-_LONGEST_LINE:] + data).split(b"\n")
                for line in filter(bytes.strip, lines):
                    take(line.decode(encoding or sys.stdin.encoding, errors="replace").strip())
        take(None)

    threading.Thread(target=read, name="typing", daemon=True).start()


def order_from(words: Sequence[str], ship: Ship) -> ConOrder:
    """`course 075`, `course +30`, `speed 8` or `route`. Raises ValueError with the cause."""
    match words:
        case ["course", course]:
            return typed_order(course, "", ship)
        case ["speed", speed]:
            return typed_order("", speed, ship)
        case ["route"]:
            return ConOrder(0.0, "route")
    raise ValueError(f"{quoted(' '.join(words))} is not known: type help")
