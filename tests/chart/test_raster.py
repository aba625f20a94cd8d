import numpy as np
import pytest
import shapely

from searoom.chart import clearance_nm, rasterise
from searoom.model import Bounds

BOUNDS = Bounds(-5.0, -5.0, 5.0, 5.0)


@pytest.mark.parametrize("seed", range(5))
def test_the_raster_never_gives_more_water_than_there_is(seed):
    random = np.random.default_rng(seed)
    island = shapely.Point(random.uniform(-2, 2, 2)).buffer(1.5)
    lagoon = island.difference(island.centroid.buffer(0.8))
    rocks = shapely.buffer(shapely.points(random.uniform(-4, 4, (5, 2))), 0.0005)
    dangers = np.array([lagoon, *rocks, shapely.Point(4, 4), shapely.LineString(random.uniform(-6, 6, (2, 2)))])
    raster = rasterise(dangers, BOUNDS, 10_000)
    points = np.vstack([random.uniform(-5, 5, (2000, 2)), shapely.get_coordinates(rocks)])
    given_nm = np.array([clearance_nm(raster, *point) for point in points])
    true_nm = shapely.distance(shapely.points(points), shapely.union_all([*dangers, shapely.box(*BOUNDS).boundary]))
    assert (given_nm <= true_nm + 1e-6).all()
    assert (given_nm > true_nm - 3 * raster.cell_nm).all()


def test_what_lies_outside_the_raster_is_a_danger():
    assert clearance_nm(rasterise(np.array([shapely.Point(0, 0)]), BOUNDS, 10_000), 6.0, 0.0) == 0
