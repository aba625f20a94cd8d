"""A threat, and what the rules ask of a ship because of her."""

from dataclasses import dataclass
from typing import Literal

Sector = Literal["A", "B", "C", "D", "E", "F", "G"]
Encounter = Literal["head-on", "crossing", "overtaking", "overtaken", "stopped ship"]
Duty = Literal["give way", "stand on", "act", "may wait"]  # the last two are Rule 19's


@dataclass(frozen=True)
class Threat:
    """A ship with which there would be a breach if nobody manoeuvred."""

    index: int  # among the scenario's ships
    name: str
    breach_s: float
    factor: float
    duty: Duty
    rule: str  # such as "Rule 15"
    sector: Sector | None = None  # in restricted visibility
    encounter: Encounter | None = None  # in sight
    closest_s: float = 0.0  # when the factor is least
    on_port_side: bool = False
    she_acts: bool = False  # it is for her to act, and she is expected to
    in_extremis: bool = False  # her action alone can no longer avoid the breach (Rule 17(b))
    past: bool = False  # still inside a domain, but past and opening: she is no threat any more

    @property
    def owed(self) -> bool:
        """Whether it is for us to act."""
        return self.duty in ("give way", "act")

    @property
    def bars_port_turn(self) -> bool:
        """In sight: whether the first turn must be to starboard."""
        if self.rule == "Rule 18" and self.owed and self.encounter == "crossing" and self.on_port_side:
            return False  # the way astern of her is to port
        return self.encounter != "stopped ship" and (self.owed or self.on_port_side)

    @property
    def bars_crossing_ahead(self) -> bool:
        return self.owed and self.encounter == "crossing"


# The threats of each ship when they were first seen, by the two ships' names. Sectors and duties are taken from
# here for as long as the pair is not past and clear.
Fixed = dict[tuple[str, str], Threat]
