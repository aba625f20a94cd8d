"""What a station is sent, and what happens to one that misbehaves."""

import json
import re
import time
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyais
import pytest
from hypothesis import given
from hypothesis import strategies as st

from classroom.cadets import THREE_BRIDGES, until
from searoom.classroom import Classroom
from searoom.classroom._messages import FROM_A_HOST, FROM_A_STATION, read_message
from searoom.classroom._port import LOOPBACK, listen
from searoom.cli import main
from searoom.files import read_scenario
from searoom.io import InputError
from searoom.model import TimedOrder, Waypoint
from searoom.training import ConOrder


def refusal(caller):
    return caller.wait_for("refused")["cause"]


def goes_on(room, cadet):
    """The exercise still runs, for a station that did nothing wrong."""
    t_s = room.state.t_s
    cadet.order(course_deg=33)
    cadet.wait_for("sensors", lambda message: message.get("order", {}).get("course_deg") == 33)
    room.do(Classroom.step)
    return cadet.wait_for("sensors", lambda message: message["t_s"] == t_s + 30)


def test_an_exams_station_is_sent_no_advice_no_script_and_no_order_of_another_ship(hosted):
    scenario = read_scenario(THREE_BRIDGES)
    secret = replace(
        scenario.ships[2], behaviour="script", script=(TimedOrder(1234.0, 217.0),), route=(Waypoint(55.123, 18.0),)
    )
    words = dict.fromkeys(("name", "aim", "answer", "briefing"), "SECRET")
    scenario = replace(
        scenario, ships=(*scenario.ships[:2], secret), visibility_changes_min=43.0, horizon_min=30.0, **words
    )
    room = hosted(scenario, exam=True)
    ann, ben = room.join("Ann"), room.join("Ben")
    ben.order(course_deg=251.25, delay_s=777.0)
    ben.wait_for("sensors", lambda message: "order" in message)
    room.do(lambda classroom: classroom.order_target(0, 2, ConOrder(0.0, "helm", 133.25)))
    room.do(lambda classroom: classroom.show_advice(0, True))
    goes_on(room, ann)
    assert "no advice is shown in an exam" in room.remarks[-1]
    assert {message["kind"] for message in ann.told} == {"welcome", "terms", "sensors"}
    assert not any(message["advised"] for message in ann.told if message["kind"] == "sensors")
    sentences = "".join(text for message in ann.told for _, text in message.pop("sentences", ()))
    assert set(re.findall(r"(?m)^[$!](\w+)", sentences)) == {"GPRMC", "HEHDT", "VDVHW", "AIVDO", "AIVDM", "RATTM"}
    besides = json.dumps(ann.told)
    assert not re.search(r"SECRET|script|1234|251\.25|777|133\.25|55\.123|visibility_changes|Bittern|Curlew", besides)
    assert scenario.task in besides

    room.do(Classroom.end)
    run = ann.wait_for("run")["run"]
    assert (run["cadet"], [order["course_deg"] for order in run["orders"]]) == ("Ann", [33])
    assert not any("script" in ship for ship in run["scenario"]["ships"])


def test_a_station_commands_her_own_ship_and_no_other(hosted):
    room = hosted(exam=True)
    ann, ben = room.join("Ann"), room.join("Ben")
    ben.order(ship=ann.ship, course_deg=90)
    ben.say(kind="signal", ship="Curlew", signal="doubt")
    ben.order(con="advice")
    until(lambda: sum(message["kind"] == "refused" for message in ben.told) == 3)
    assert refusal(ben) == 'this station commands "Bittern", and no other ship'
    assert [deed.kind for deed in room.state.waters[0].deeds] == ["cadet", "cadet"]
    assert "another computer" in refusal(room.call("ANN", key="x" * 16))
    goes_on(room, ben)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'{"kind": "order", "ship": "Bittern", "cour\n', "not JSON"),
        (b"\xff\xfe\x00\n", "not JSON"),
        (b'{"kind": "order", "version": 1, "ship": "Bittern", "course_deg": NaN}\n', "not JSON"),
        (b'{"kind": "order", "version": 1, "ship": "Bittern", "speed_kn": -4}\n', "speed_kn: -4 is out of range"),
        (b'{"kind": "pause", "version": 1}\n', "unknown kind"),
        (b'{"kind": "here", "version": 2}\n', "the same release of Searoom"),
        (b"[" * 50_000, "longer than 2,048 bytes"),
        (b'{"kind": "here", "version": 1}\n' * 5000, "more than 10 messages a second"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_message_is_refused_and_the_rest_sail_on(hosted, data, cause):
    room = hosted(own_copies=True)
    ann, ben = room.join("Ann"), room.join("Ben")
    ben.send(data)
    assert cause in refusal(ben)
    goes_on(room, ann)
    assert (room.host.view.connected, room.remarks[0].startswith("Ben was refused")) == ({0}, True)
    goes_on(room, room.join("Ben"))


def test_a_wrong_code_is_refused_and_slowed(hosted):
    room = hosted(code="123456")
    began = time.monotonic()
    guesses = [room.call("Eve", code=f"{guess:06d}") for guess in range(2)]
    assert [refusal(each) for each in guesses] == ["the code is wrong"] * 2
    assert time.monotonic() - began >= 2  # at once, and yet one after the other
    assert (guesses[0].told[0]["kind"], room.state.seats) == ("refused", ())
    goes_on(room, room.join("Ann", code="123 456"))


def test_a_station_of_another_version_and_one_too_many_are_told_why(hosted):
    room = hosted()
    assert "this one speaks version 1, and the other 7" in refusal(room.call("Eve", version=7, colour="red"))
    assert [room.join(name).ship for name in "ABC"] == ["Albatross", "Bittern", "Curlew"]
    assert refusal(room.call("D")) == "every ship of this exercise has a cadet already"


def test_a_port_in_use_is_refused_and_leaves_nothing_behind(tmp_path, capsys):
    with listen(LOOPBACK, 0) as taken:
        port = taken.getsockname()[1]
        assert main(["host", str(THREE_BRIDGES), "--headless", "--port", str(port), "--out", str(tmp_path)]) == 2
    assert f"port {port}: is in use" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_a_failed_sensor_falls_silent_at_that_station_alone(hosted):
    room = hosted()
    ann, ben = room.join("Ann"), room.join("Ben")
    for instrument in ("ais", "heading"):
        room.do(lambda classroom, instrument=instrument: classroom.fail(0, instrument, True))
    kinds = [set(re.findall(r"(?m)^[$!](\w+)", goes_on(room, each)["sentences"][-1][1])) for each in (ann, ben)]
    assert kinds[1] - kinds[0] == {"AIVDO", "AIVDM", "HEHDT"}


def test_a_turn_and_its_signal_show_at_the_other_station(hosted):
    scenario = read_scenario(THREE_BRIDGES)
    room = hosted(replace(scenario, ships=(scenario.own, replace(scenario.ships[1], lat=55.925)), horizon_min=10.0))
    ann, ben = room.join("Ann"), room.join("Ben")
    ann.order(course_deg=60)
    ann.say(kind="signal", ship=ann.ship, signal="starboard")
    (heard,) = ben.wait_for("sensors", lambda message: message["heard"])["heard"]
    assert (heard[1:3], heard[3]) == (["starboard", True], pytest.approx(180, abs=3))
    for _ in range(2):
        room.do(Classroom.step)
    text = ben.wait_for("sensors", lambda message: message["t_s"] == 60)["sentences"][-1][1]
    assert pyais.decode(re.search(r"!AIVDM,1,.*", text)[0].strip()).turn == 18
    assert sum(len(message.get("heard", ())) for message in ben.told) == 1


ANY_JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.text(max_size=80)
    | st.sampled_from(["Bittern", "route", "port"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=6,
)


def spoilt(kinds):
    def of_kind(kind):
        fields = st.dictionaries(st.sampled_from(list(kinds[kind].model_fields)[2:] or ["x"]), ANY_JSON, max_size=4)
        return fields.map(lambda given: json.dumps({"kind": kind, "version": 1} | given).encode())

    return (
        st.sampled_from(list(kinds)).flatmap(of_kind)
        | st.binary(max_size=60)
        | ANY_JSON.map(lambda each: json.dumps(each).encode())
    )


@given(spoilt(FROM_A_STATION), spoilt(FROM_A_HOST))
def test_any_message_is_read_or_refused(from_station, from_host):
    for line, kinds in ((from_station, FROM_A_STATION), (from_host, FROM_A_HOST)):
        with suppress(InputError):
            assert read_message(line, kinds).kind in kinds


def test_no_message_of_a_station_upsets_the_host(hosted):
    room, logged = hosted(), []
    room.host._loop.set_exception_handler(lambda _loop, context: logged.append(context))
    ann = room.join("Ann")
    extremes = st.fixed_dictionaries(
        {"kind": st.just("order"), "version": st.just(1), "ship": st.just("Bittern")},
        optional={
            "con": st.sampled_from(["helm", "route"]),
            "course_deg": st.floats(0, 360),
            "speed_kn": st.floats(0, 110),
            "side": st.sampled_from(["port", "starboard"]),
            "delay_s": st.floats(0, 604_800),
        },
    ).map(lambda each: json.dumps(each).encode())

    @given(st.lists(extremes, max_size=3), spoilt(FROM_A_STATION))
    def send(orders, line):
        ben = room.call("Ben")
        ben.send(b"\n".join([*orders, line, b"the end\n"]))
        ben.wait_for("refused", lambda message: message["final"])
        ben.close()
        room.host.ask(lambda classroom: classroom._advance(2.0))

    send()
    room.do(Classroom.step)
    water = room.state.waters[0]
    assert len(water.orders_of(1)) > 10
    assert np.isfinite(water.tracks[1].xy_nm).all()
    goes_on(room, ann)
    assert logged == []
