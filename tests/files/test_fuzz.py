"""Whatever is done to a file, it opens as a scenario that can be saved, or is refused with one line.

`pytest tests/files/test_fuzz.py --hypothesis-profile thorough` goes on for longer, with new cases each time.
"""

import json
import re
from copy import deepcopy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from files.samples import BRIDGE_COMMAND, GPX, RTZ, SCENARIO, SITUATION, saved, saved_folder
from searoom.files import SCENARIO_ENDINGS, Options, open_file, save_scenario
from searoom.io import InputError, zip_bytes

WAYPOINT = {"properties": {"kind": "waypoint", "name": "a", "speed_kn": 5, "radius_nm": 1, "max_speed_kn": 9}}
GEOJSON = {
    "type": "FeatureCollection",
    "features": [WAYPOINT | {"geometry": {"type": "Point", "coordinates": [lon, 2]}} for lon in (1, 2)],
}
DOCUMENTS = {"scenario": SCENARIO | {"charts": ["."], "briefing": "a"}, "situation": SITUATION, "geojson": GEOJSON}
TEXTS = {"rtz": RTZ, "gpx": GPX, "ini": BRIDGE_COMMAND["othership.ini"]}
TEXTS |= {name: json.dumps(document) for name, document in DOCUMENTS.items()}

EDGES = ["", "0", "-0", "-1", "89", "-89", "90", "180", "-180", "360", "1e308", "1e-320", "NaN", "²", "\0", "9" * 400]
EDGES += ["0.5", "110", "0001-01-01T00:00:00+12:00", "a\nb", "\u202e", "{0}", "1,000"]
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=5) | st.sampled_from(EDGES),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["lat", "value", "name", ""]), inner),
    max_leaves=3,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return saved_folder(tmp_path_factory.mktemp("fuzz"), BRIDGE_COMMAND | {"plain": SCENARIO})


def opens_or_is_refused(folder, name, content, ending):
    path = saved(folder, content, "othership.ini" if name == "ini" else "file")
    try:
        scenario = open_file(folder if name == "ini" else path).scenario
    except InputError as error:
        assert str(folder) in str(error)
        assert len(str(error)) < 700
        return
    ending = ending if scenario.own.route else ".json"
    save_scenario(scenario, folder / f"out{ending}")
    assert open_file(folder / f"out{ending}").scenario.own.lat == pytest.approx(scenario.own.lat)
    if name in ("rtz", "gpx", "geojson"):
        save_scenario(open_file(folder / "plain", Options(route=path)).scenario, folder / "out.json")


def places(value, steps=()):
    if isinstance(value, dict | list):
        for step, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*steps, step)
            yield from places(inner, (*steps, step))


@pytest.mark.parametrize("name", DOCUMENTS)
@given(data=st.data(), value=VALUES, ending=st.sampled_from(list(SCENARIO_ENDINGS)))
def test_any_value_in_any_place(folder, name, data, value, ending):
    document = inner = deepcopy(DOCUMENTS[name])
    *steps, last = data.draw(st.sampled_from(list(places(document))))
    for step in steps:
        inner = inner[step]
    inner[last] = value
    opens_or_is_refused(folder, name, json.dumps(document), ending)


@pytest.mark.parametrize("name", TEXTS)
@given(data=st.data(), ending=st.sampled_from(list(SCENARIO_ENDINGS)))
def test_edge_values_in_place_of_numbers(folder, name, data, ending):
    parts = re.split(r'(?:(?<==)|(?<==")|(?<=: )|(?<=>))(-?[\d.]+)', TEXTS[name])
    for k in data.draw(st.lists(st.sampled_from(range(1, len(parts), 2)), min_size=1, max_size=3)):
        parts[k] = data.draw(st.sampled_from(EDGES))
    opens_or_is_refused(folder, name, "".join(parts), ending)


def test_a_ship_that_would_sail_over_the_pole(folder):
    opens_or_is_refused(
        folder, "scenario", TEXTS["scenario"].replace("56.04", "89").replace("185", "0"), ".maritime.json"
    )


@pytest.mark.parametrize("name", [*TEXTS, "zip"])
@given(data=st.data(), cut=st.sampled_from([0, 1, 4, 40, 9999]), noise=st.binary(max_size=4))
def test_damaged_bytes(folder, name, data, cut, noise):
    content = zip_bytes("a.rtz", RTZ.encode()) if name == "zip" else TEXTS[name].encode()
    at = data.draw(st.integers(0, len(content)))
    opens_or_is_refused(folder, name, content[:at] + noise + content[at + cut :], ".json")
