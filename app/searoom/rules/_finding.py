"""Something wrong with a track, in words and on the chart."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """A breach or a grounding (`unsafe`), or a departure from a rule."""

    ship: str
    rule: str  # such as "Rule 15", "Domain" or "Danger"
    text: str  # a whole sentence that names the ship
    t_s: float
    x_nm: float
    y_nm: float
    unsafe: bool = False
    other: str | None = None
