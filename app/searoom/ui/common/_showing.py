"""A picture's time on the screen."""

import math
import time
from dataclasses import dataclass, field

from searoom.session import Picture

_OUTDATED_AFTER_CLOCK_S = 60.0


@dataclass(eq=False)
class Showing:
    """Pictures that continue one another share a `run`."""

    picture: Picture
    run: int
    shown_at: float = field(default_factory=time.monotonic)
    replaced_at: float = math.inf

    def stands_for(self, latest: "Showing | None", grace_s: float) -> bool:
        """Whether what was worked out from this picture may still be shown."""
        return (
            latest is not None
            and latest.run == self.run
            and time.monotonic() - self.replaced_at < grace_s
            and abs(latest.picture.clock_s - self.picture.clock_s) <= _OUTDATED_AFTER_CLOCK_S
        )
