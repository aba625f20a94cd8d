"""Sentences with good checksums and bad fields, which is what gets past the first check."""

import contextlib
import math

from hypothesis import example, given
from hypothesis import strategies as st

from searoom.io import RANGES, InputError
from searoom.sensors import read_log
from searoom.sensors._encode import position_fields, sentence
from sensors.sea import HOME, HandFedWatch, rmc, static, ttm, vdm

SOUND = [
    rmc(1),
    rmc(2, talker="II"),
    ttm(1, 3, 20, 12, 200, "RR", cpa=1, tcpa=5),
    ttm(2, 3, 20, 12, 200),
    vdm(211000001, 1, 1, 90, 9),
    vdm(211000009, 0, 0, 0, 10, own=True),
    *static(211000001, "TERN").splitlines(),
    sentence("GPGGA", "120001", *position_fields(*HOME), 1, 8),
    sentence("GPGLL", *position_fields(*HOME), "120001", "A"),
    sentence("GNGNS", "120001", *position_fields(*HOME), "AN", 8),
    sentence("GPDTM", "999", "", 0.1, "N", 0.1, "E", 0, "W84"),
    sentence("GPZDA", "120001", 30, "06", 2025, 0, 0),
    sentence("GPVTG", 5, "T", 3, "M", 10, "N", 18, "K"),
    sentence("HCHDG", 2, 1, "E", 5, "W"),
    sentence("TIROT", 1, "A"),
    sentence("RAOSD", 0, "A", 0, "W", 8, "W", "", "", "N"),
    sentence("RATLL", 1, *position_fields(*HOME), "", "", "T"),
]
ODD = st.sampled_from(
    ["", "nan", "inf", "-1", "0", "1e9", "9000", "18000", "360", "199", "1_0", " ", "T", "R", "S", "L"]
)
SIX_BITS = "".join(map(chr, [*range(48, 88), *range(96, 120)]))


@st.composite
def spoilt(draw):
    address, *fields = draw(st.sampled_from(SOUND)).decode()[1:].partition("*")[0].split(",")
    for index, text in draw(st.lists(st.tuples(st.integers(0, len(fields) - 1), ODD), max_size=3)):
        fields[index] = text
    return sentence(address, *fields[: draw(st.sampled_from([99, 99, 99, 9, 5, 1]))])


@st.composite
def any_ais(draw):
    kind, length = draw(st.sampled_from([*zip("1345BCEHHK", (28, 28, 28, 71, 28, 52, 46, 27, 28, 16), strict=True)]))
    payload = kind + draw(st.text(SIX_BITS, min_size=length - 1, max_size=length + 2))
    return sentence(draw(st.sampled_from(["AIVDM", "AIVDO"])), 1, 1, "", "A", payload, draw(st.integers(0, 6)))


LINES = st.lists(spoilt() | any_ais() | st.binary(max_size=30), max_size=15)


def assert_storable(scenario):
    assert len({ship.name for ship in scenario.ships}) == len(scenario.ships)
    for ship in scenario.ships:
        for field in ("lat", "lon", "course_deg", "speed_kn", "length_m", "draught_m"):
            assert RANGES[field][0] <= getattr(ship, field) <= RANGES[field][1], (field, ship)
    assert all(math.isfinite(contact.lat + contact.lon) for contact in scenario.contacts)


@given(LINES, st.booleans())
@example([vdm(211000009, 0, 0, lat=-89.9, own=True), rmc(at=(90, 0))], False)
def test_a_watch_survives_anything(lines, begins_well):
    lookout = HandFedWatch().hear(0, rmc() if begins_well else b"")
    for number, line in enumerate(lines):
        if scenario := lookout.hear(4 * number, line, b"\n").scenario:
            assert_storable(scenario)


@given(LINES, st.booleans())
def test_a_log_opens_or_is_refused(tmp_path_factory, lines, recorded):
    path = tmp_path_factory.getbasetemp() / "fuzzed.log"
    if recorded:
        sources = (b"a", b"b", b"a", b"#own", b"#advice")
        lines = [b"# searoom-recording 1", *(b"%d\t%s\t%s" % (k, sources[k % 5], line) for k, line in enumerate(lines))]
    path.write_bytes(b"\n".join(lines))
    with contextlib.suppress(InputError):
        log = read_log(path)
        assert_storable(log.picture_at(log.end_s))
