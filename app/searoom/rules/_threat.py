"""A threat, and what the rules ask of a ship because of her."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from searoom.model import Status

Sector = Literal["A", "B", "C", "D", "E", "F", "G"]
Encounter = Literal["head-on", "crossing", "overtaking", "overtaken", "stopped ship"]
Duty = Literal["give way", "stand on", "act", "may wait"]  # the last two are Rule 19's


# Why she keeps clear though the Rules may not ask it: the other's status is assumed, or a tack is not known.
Doubt = Literal["status", "wind", "tack"]
ChannelWay = Literal["same way", "opposite way", "across"]


class Sighting(NamedTuple):
    """How two ships lay when they became a threat to each other. Later bearings change no duty (Rule 13(d))."""

    bearing_deg: float  # of the other from her bow, to 180 either way
    aspect_deg: float  # and hers from the other's
    heading_deg: float  # true
    her_heading_deg: float


class Privileges(NamedTuple):
    """What decides duties besides the sighting. It may be learnt late, and they are then decided anew."""

    status: Status = "power"
    her_status: Status = "power"
    wind_known: bool = False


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
    in_extremis: bool = False  # her action alone can no longer avoid a collision (Rule 17(b))
    past: bool = False  # still inside a domain, but past and opening: she is no threat any more
    being_overtaken: bool = False  # by us, in restricted visibility (Rule 19(d)(i))
    not_to_impede: bool = False  # we keep away early, though the steering rules would have us stand on (Rule 8(f))
    port_rule: str = ""  # in sight, the Rule that a first turn to port would break
    doubt: Doubt | None = None
    channel: ChannelWay | None = None  # how we go, where we meet her in a channel that she follows
    sighting: Sighting | None = field(default=None, compare=False)
    privileges: Privileges = Privileges()  # noqa: RUF009 (it is immutable)

    @property
    def owed(self) -> bool:
        """Whether it is for us to act."""
        return self.duty in ("give way", "act")

    @property
    def bars_port_turn(self) -> bool:
        """In sight: whether the first turn must be to starboard."""
        if self.encounter in ("stopped ship", "overtaking") or self.rule == "Rule 12":
            return False
        if self.rule == "Rule 18" and self.owed and self.encounter == "crossing" and self.on_port_side:
            return self.doubt is not None  # the way astern of her is to port; but under power she would turn that way
        return self.owed or self.on_port_side

    @property
    def bars_crossing_ahead(self) -> bool:
        return self.owed and self.encounter == "crossing"


# The threats of each ship when they were first seen, by the two ships' names. Sectors and duties are taken from
# here for as long as the pair is not past and clear.
Fixed = dict[tuple[str, str], Threat]
