"""The one error that users' input may raise."""

from collections.abc import Callable
from pathlib import Path


class InputError(Exception):
    """Bad input. The message names the file, the place in it and the cause, as far as they are known."""

    def __init__(self, source: str | Path | None, place: str | None, cause: str) -> None:
        super().__init__(": ".join(str(part) for part in (source, place, cause) if part))
        self.source, self.place, self.cause = source, place, cause

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can pass from one process to another."""
        return InputError, (self.source, self.place, self.cause)


class CancelledError(InputError):
    """The user has stopped the reading of a file. Its `ReadProgress` raises this."""

    def __init__(self) -> None:
        super().__init__(None, None, "opening was cancelled")


ReadProgress = Callable[[float], None]  # is told the share that is done


def unwatched(_share: float) -> None:
    """The `ReadProgress` of a reading that nobody watches."""
