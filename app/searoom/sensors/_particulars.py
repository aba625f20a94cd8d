"""What the officer tells us of own ship."""

from dataclasses import dataclass, fields
from typing import Any, cast

from searoom.io import MAX_NAME_CHARS, parse_choice, parse_number, within_range
from searoom.model import STATUSES, Status


@dataclass(frozen=True)
class Particulars:
    """None: as her AIS unit says, or else as for any ship."""

    name: str | None = None
    mmsi: int | None = None
    ashore: bool = False  # she is followed by her AIS reports, and the instruments are somebody else's
    length_m: float | None = None
    draught_m: float | None = None
    turn_rate_deg_s: float | None = None
    turn_radius_nm: float | None = None
    acceleration_kn_min: float | None = None
    max_speed_kn: float | None = None
    air_draught_m: float | None = None
    turn_lag_s: float | None = None
    status: Status | None = None

    @classmethod
    def from_dict(cls, stored: Any) -> "Particulars":
        """From what `dataclasses.asdict` gave. Raises ValueError with the cause."""
        if not isinstance(stored, dict):
            raise ValueError("own ship's particulars are not a table")
        given = {field.name: stored[field.name] for field in fields(cls) if stored.get(field.name) is not None}
        name, ashore = str(given.pop("name", ""))[:MAX_NAME_CHARS], given.pop("ashore", False) is True
        status = cast(Status, parse_choice(given.pop("status"), STATUSES)) if "status" in given else None
        numbers = {key: within_range(key, parse_number(value)) for key, value in given.items()}
        mmsi = int(numbers.pop("mmsi", 0))
        return cls(name or None, mmsi or None, ashore, status=status, **numbers)
