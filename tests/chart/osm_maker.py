"""Writes small schemes as OpenStreetMap has them. Places are miles east and north of the bay's middle."""

import json

import shapely

from chart.cell_maker import PLANE


def place(x_nm, y_nm):
    return tuple(map(float, PLANE.lat_lon(x_nm, y_nm)))


def line(*corners_nm):
    return shapely.LineString([place(*corner)[::-1] for corner in corners_nm])


def seamark(kind, shape, **tags):
    properties = {"seamark:type": kind, **tags}
    return {"type": "Feature", "properties": properties, "geometry": json.loads(shapely.to_geojson(shape))}


def strait():
    """Lanes two miles wide, northbound to the east, on either side of a zone a mile wide."""
    return [
        seamark("separation_lane", line((1.5, -6), (1.5, 6))),
        seamark("separation_lane", line((-1.5, 6), (-1.5, -6))),
        seamark("separation_boundary", line((2.5, -6), (2.5, 6))),
        seamark("separation_boundary", line((-2.5, -6), (-2.5, 6))),
        seamark("separation_zone", line((-0.5, -6), (0.5, -6), (0.5, 6), (-0.5, 6), (-0.5, -6))),
    ]


def as_gdal_has_it(feature):
    other_tags = ",".join(f'"{key}"=>"{value}"' for key, value in feature["properties"].items())
    return feature | {"properties": {"osm_id": "1", "name": None, "other_tags": other_tags}}


def osm_xml(features, more=""):
    nodes, ways = {}, []
    for number, feature in enumerate(features, 1):
        refs = [nodes.setdefault(tuple(corner), -len(nodes) - 1) for corner in feature["geometry"]["coordinates"]]
        inner = [f'<nd ref="{ref}"/>' for ref in refs]
        inner += [f'<tag k="{key}" v="{value}"/>' for key, value in feature["properties"].items() if value]
        ways.append(f'<way id="{number}">{"".join(inner)}</way>')
    points = [f'<node id="{ref}" lat="{lat}" lon="{lon}"/>' for (lon, lat), ref in nodes.items()]
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *ways, *points, more, "</osm>"])
