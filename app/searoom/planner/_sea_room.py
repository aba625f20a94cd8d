"""The water that a plan has: on the plane, and abeam for her domain."""

import numpy as np
import shapely

from searoom.chart import dangers_within, load_chart
from searoom.io import MAX_PLANNED_RANGE_NM, InputError
from searoom.model import DOMAIN_NAMES, Bounds, Domain, Scenario, Scene, cooperates, range_nm, resolve_domain

_LOOK_AHEAD_S = 20 * 60.0


def refuse_far_ships(scene: Scene) -> None:
    """A track that is planned far out on the plane would be neither true nor checked truly."""
    for index, start in enumerate(scene.starts):
        off_nm = range_nm(scene.starts[scene.own], start)
        if cooperates(scene, index) and not off_nm <= MAX_PLANNED_RANGE_NM:
            cause = f"{scene.name(index)} is {off_nm:,.0f} nm from own ship: check her position"
            limit = f"No track is planned beyond {MAX_PLANNED_RANGE_NM} nm"
            raise InputError(None, f"ships[{index}]", f"{cause}. {limit}")


def smaller_domain(scenario: Scenario) -> str | None:
    """Where the water is too narrow for own ship's domain, the largest smaller one that fits; else None."""
    scene, own = Scene.of(scenario), scenario.own
    domain, start = scenario.domain_of(own), scene.starts[scene.own]
    needed_nm = _width_nm(domain)
    along_nm = np.linspace(0, own.speed_kn * _LOOK_AHEAD_S / 3600, 5)
    x_nm, y_nm = start.x_nm + along_nm * start.east, start.y_nm + along_nm * start.north
    bounds = Bounds.around(x_nm, y_nm, needed_nm)
    dangers = dangers_within(load_chart(scenario), scene.plane, bounds, scenario.depth_needed_m(own))
    if len(dangers) == 0:
        return None
    abeam, widths_nm = needed_nm * np.array([start.north, -start.east]), []
    for here in np.column_stack([x_nm, y_nm]):
        rays = shapely.linestrings([[here, here + abeam], [here, here - abeam]])
        off_nm = shapely.distance(shapely.intersection(rays[:, None], dangers), shapely.points(here))
        widths_nm.append(np.nan_to_num(off_nm, nan=needed_nm).min(axis=1).sum())
    afloat_nm = [width_nm for width_nm in widths_nm if width_nm > 0]
    if not afloat_nm or (width_nm := float(np.median(afloat_nm))) >= needed_nm:
        return None
    smaller = [name for name in DOMAIN_NAMES if _width_nm(resolve_domain(name, own.length_m)) < needed_nm]
    fitting = [name for name in smaller if _width_nm(resolve_domain(name, own.length_m)) <= width_nm / 2]
    return fitting[0] if fitting else smaller[-1] if smaller else None


def _width_nm(domain: Domain) -> float:
    return domain.starboard_nm + domain.port_nm
