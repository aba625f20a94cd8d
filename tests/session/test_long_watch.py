"""What only days of watch would show. tests/benchmarks/bench_long_watch.py sails thirty."""

from datetime import UTC, datetime

from pytest import approx

from searoom.sensors._encode import ais_message, sentence
from searoom.session import Session
from sensors.sea import NOON_S, HandFedWatch, place, rmc, run_nm, ttm, vdm

MMSI, HOUR_S = 211000001, 3600


def steam(watch, from_s, to_s):
    for t_s in range(from_s, to_s + 1, 60):
        watch.hear(t_s, rmc(t_s))
    return watch


def test_a_lost_target_that_nobody_acknowledges_is_let_go_when_she_is_long_past():
    watch = steam(HandFedWatch().hear(0, rmc(), ttm(1, 3, 0, 10, 180)), 60, HOUR_S - 60)
    assert watch.sounding("lost") and watch.target.lost
    steam(watch, HOUR_S, HOUR_S + 180)
    assert (watch.look.alarms, watch.picture.targets) == ((), ())
    assert not watch.watch.receiver.tracker.picture(HOUR_S + 180).targets


def test_a_lost_target_stays_for_as_long_as_she_is_a_danger():
    watch = steam(HandFedWatch().hear(0, rmc(), ttm(1, 0.9, 0, 9.5, 0)), 60, HOUR_S + 600)
    assert watch.sounding("lost") and watch.target.lost


def test_a_radars_label_does_not_pass_to_the_next_days_echo_with_that_number():
    watch = HandFedWatch().hear(0, rmc(), sentence("RATLB", 7, "FERRY"), ttm(7, 8, 90, 10, 90))
    for t_s in range(60, HOUR_S, 60):
        watch.hear(t_s, rmc(t_s), ttm(7, 8, 90, 10, 0))
    assert watch.target.name == "FERRY"
    steam(watch, HOUR_S, 2 * HOUR_S)
    assert watch.hear(2 * HOUR_S, ttm(7, 9, 270, 10, 270)).target.name == "Radar 7"


def test_a_base_station_corrects_our_drifting_clock_once_the_gps_tells_no_time():
    watch, later_s, drift_s = HandFedWatch().hear(0, rmc()), 240 * HOUR_S, 20
    lat, lon = place(5, 5)
    for second in (0, 10):
        time = {"year": 2025, "month": 7, "day": 10, "hour": 12, "minute": 0, "second": second}
        station = ais_message(type=4, mmsi=2110001, lat=lat, lon=lon, **time)
        watch.hear(later_s + drift_s + second, rmc(timed=False), station)
    assert watch.hear(later_s + drift_s + 10, vdm(MMSI, 3, 3, 270, 12, second=10)).target.age_s == 0


def test_the_advice_holds_through_the_years_end_on_the_180th_meridian():
    new_year_s = datetime(2028, 1, 1, tzinfo=UTC).timestamp()
    watch, session, headings_deg = HandFedWatch(), Session(generations=20), []
    for since_s in range(-30, 31, 10):
        own, other = (place(0, east_nm, (-30.0, 180.0)) for east_nm in (run_nm(since_s), 6 - run_nm(since_s)))
        lines = rmc(new_year_s - NOON_S + since_s, 90, at=own), vdm(MMSI, 0, 0, 270, 10, lat=other[0], lon=other[1])
        (order, *_) = session.look(watch.hear(new_year_s + since_s, *lines).look.picture).advice.orders
        assert order.side == "starboard"
        headings_deg.append(order.heading_deg)
    assert headings_deg == approx([headings_deg[0]] * 7, abs=0.5)
