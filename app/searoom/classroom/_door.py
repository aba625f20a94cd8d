"""Who may come in, and how much each may say."""

import asyncio
import secrets
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from searoom.io import InputError

_MOST_WAITING = 40  # from one address, and four times that in all
_WRONG_CODE_WAIT_S = 1.0
_MESSAGES_A_SECOND, _BURST = 10.0, 40.0
_CODE_DIGITS = 6


def new_code() -> str:
    return f"{secrets.randbelow(10**_CODE_DIGITS):0{_CODE_DIGITS}d}"


class Door:
    """An address has one try at the code at a time, and a wrong one takes a second."""

    def __init__(self, code: str) -> None:
        self._code = code
        self._turns: dict[str, asyncio.Lock] = {}
        self._waiting = Counter[str]()

    @contextmanager
    def queued(self, address: str) -> Iterator[None]:
        """From connecting until she is let in."""
        if self._waiting[address] >= _MOST_WAITING or self._waiting.total() >= 4 * _MOST_WAITING:
            raise InputError(None, None, "too many stations are calling at once")
        self._waiting[address] += 1
        try:
            yield
        finally:
            self._waiting -= Counter([address])
            if address not in self._waiting:
                self._turns.pop(address, None)

    async def check(self, address: str, code: str) -> None:
        async with self._turns.setdefault(address, asyncio.Lock()):
            if self._code and not secrets.compare_digest("".join(code.split()).encode(), self._code.encode()):
                await asyncio.sleep(_WRONG_CODE_WAIT_S)
                raise InputError(
                    None, None, "the code is wrong" if code else "this class needs the code that the host shows"
                )


class Allowance:
    """A station's messages. No person at a helm comes near it."""

    def __init__(self) -> None:
        self._left, self._at = _BURST, time.monotonic()

    def spend(self) -> None:
        now = time.monotonic()
        self._left, self._at = min(self._left + (now - self._at) * _MESSAGES_A_SECOND, _BURST) - 1, now
        if self._left < 0:
            raise InputError(None, None, f"the station sent more than {_MESSAGES_A_SECOND:g} messages a second")
