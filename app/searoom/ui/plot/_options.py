"""How the officer has set up the chart."""

from dataclasses import dataclass

RANGES_NM = (0.25, 0.5, 0.75, 1.5, 3.0, 6.0, 12.0, 24.0, 48.0)
ORIENTATIONS = ("north up", "course up", "head up")
VECTOR_MINUTES = (1, 3, 6, 12, 18, 30, 60)


@dataclass(frozen=True)
class ChartOptions:
    orientation: str = ORIENTATIONS[0]
    relative_vectors: bool = False
    vector_min: int = 12
    rings: bool = True
    graticule: bool = True
    domains: bool = True
    sectors: bool = False
    tracks: bool = True
    past_positions: bool = True
    sea_stabilised: bool = False  # true vectors are through the water
    errors: bool = False  # where each target may be at the end of her vector
