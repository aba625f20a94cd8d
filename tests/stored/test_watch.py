"""A watch that is to be resumed must open in every later release. The samples are never to be written again."""

from pathlib import Path

from searoom.files import read_watch_state


def test_version_1():
    state = read_watch_state(Path(__file__).resolve().parent / "watch" / "v1.json")
    terms = state.terms
    assert state.sources == ("tcp://127.0.0.1:10110", "udp://:10111")
    assert state.flags == {"draught_m": 6.5, "own_mmsi": 219000009}
    assert (terms.visibility, terms.domain, terms.safe_speed_kn, terms.current.drift_kn) == ("good", "auto", 9, 1.5)
    assert [waypoint.name for waypoint in terms.own.route] == ["North"]
