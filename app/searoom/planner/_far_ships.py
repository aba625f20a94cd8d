"""How far out on the plane a track may be planned."""

from searoom.io import MAX_PLANNED_RANGE_NM, InputError
from searoom.model import Scene, cooperates, range_nm


def refuse_far_ships(scene: Scene) -> None:
    """A track that is planned far out on the plane would be neither true nor checked truly."""
    for index, start in enumerate(scene.starts):
        off_nm = range_nm(scene.starts[scene.own], start)
        if cooperates(scene, index) and not off_nm <= MAX_PLANNED_RANGE_NM:
            cause = f"{scene.name(index)} is {off_nm:,.0f} nm from own ship: check her position"
            limit = f"No track is planned beyond {MAX_PLANNED_RANGE_NM} nm"
            raise InputError(None, f"ships[{index}]", f"{cause}. {limit}")
