"""What the window begins with."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from searoom.classroom import Host, Ticket


@dataclass(frozen=True)
class Start:
    path: Path | None = None
    connect: tuple[str, ...] = ()  # the sources of a watch
    joins: "Ticket | None" = None
    hosts: "Host | None" = None
