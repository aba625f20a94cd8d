"""A laptop's day: a port that the plotter has, a clock that is set, and a sleep."""

import json
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager

import pytest

from searoom.cli import main
from searoom.io import InputError
from searoom.sensors import Address, Feed, Particulars, parse_address
from searoom.session import Limits, LiveThread, Watch
from sensors.sea import HandFedWatch, Talker, eventually, free_udp_port, rmc, run_nm, vdm

MMSI = 211000001
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's loopback broadcast and signals")


@contextmanager
def plotter(port):
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(("", port))
        listener.settimeout(5)
        yield listener


@contextmanager
def feed_on(address):
    lines = []
    feed = Feed(address, lines.extend)
    try:
        eventually(lambda: feed.state != "connecting")
        yield feed, lines
    finally:
        feed.stop()
        feed.join()


def send(host, port):
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("127.0.0.1"))
        sender.sendto(rmc(), (host, port))


def test_the_plotters_port_is_refused_and_the_plotter_keeps_its_feed(capsys):
    with plotter(port := free_udp_port()) as listener, feed_on(Address("udp", "", port)) as (feed, _):
        assert (feed.state, "broadcast address" in feed.cause) == ("failed", True)
        assert main(["watch", f"udp://:{port}"]) == 2
        send("127.0.0.1", port)
        assert listener.recv(200) == rmc()
    assert "To share the feed" in capsys.readouterr().err


@on_linux
@pytest.mark.parametrize("place", ["127.255.255.255:{}", "239.192.0.2:{}?interface=127.0.0.1"])
def test_a_broadcast_or_a_group_is_shared_and_takes_nothing_from_the_plotter(place):
    address = parse_address("udp://" + place.format(port := free_udp_port()))
    with plotter(port) as listener, feed_on(address) as (feed, lines):
        assert feed.state == "open", feed.cause
        send("127.0.0.1", port)
        assert listener.recv(200) == rmc()
        send(address.place, port)
        assert eventually(lambda: lines) == [rmc().strip()]
    assert parse_address(str(address)) == address


@pytest.mark.parametrize("url", ["udp://:10110?interface=127.0.0.1", "udp://239.192.0.2:60002?interface=eth0"])
def test_an_interface_is_an_address_and_only_for_a_group(url):
    with pytest.raises(InputError, match="interface"):
        parse_address(url)


@pytest.mark.parametrize("step_s", [3600, -3600])
def test_setting_the_clock_loses_no_target(monkeypatch, step_s):
    reports, wall = [], time.time
    thread = LiveThread(Watch(Particulars(), Limits()), reports.append, reports.append)
    with closing(Talker()) as talker:
        thread.listen_to([parse_address(talker.url)])
        thread.start()
        try:
            talker.send(rmc() + vdm(MMSI, 5, 5, 0, 10))
            eventually(lambda: reports and reports[-1].look.sensed.targets)
            monkeypatch.setattr(time, "time", lambda: wall() + step_s)
            seen = len(reports)
            sensed = eventually(lambda: reports[seen + 1 :])[0].look.sensed
        finally:
            thread.stop()
    assert (sensed.fault, [each.lost for each in sensed.targets]) == (None, [False])


def test_after_a_long_sleep_the_ships_are_carried_on_and_the_sea_is_not_called_clear():
    watch = HandFedWatch().hear(0, rmc(), vdm(MMSI, 5, 5, 0, 10))
    watch.watch.wake(600)
    assert watch.hear(600).look.picture.own_lost
    watch.hear(601, rmc(601))
    assert [each.mmsi for each in watch.scenario.ships[1:]] == [MMSI]
    assert watch.scenario.blind_spots


def test_a_sleep_that_begins_in_the_middle_of_a_look_loses_no_target():
    reports, slept_at = [], []

    def publish(report):
        reports.append(report)
        if report.look.sensed.targets and not slept_at:
            thread.clock._began_s += 600
            slept_at.append(len(reports))

    thread = LiveThread(Watch(Particulars(), Limits()), publish, reports.append)
    with closing(Talker()) as talker:
        thread.listen_to([parse_address(talker.url)])
        thread.start()
        try:
            talker.send(rmc() + vdm(MMSI, 5, 5, 0, 10))
            woken = eventually(lambda: slept_at and reports[slept_at[0] :])[0]
        finally:
            thread.stop()
    assert [each.mmsi for each in woken.look.sensed.targets] == [MMSI]


@on_linux
def test_a_process_that_sleeps_takes_no_stale_sentence_for_new_and_says_that_it_has_not_heard_all():
    """Before the sleep a ship is head-on. What is sent during it, and so waits in the buffers, has her gone away."""
    lines, command = [], [sys.executable, "-m", "searoom", "watch", "--visibility", "good", "--json"]
    url = f"udp://127.0.0.1:{(port := free_udp_port())}"

    def talk(seconds, course_deg, until=lambda: False):
        for _ in range(seconds * 4):
            t_s = time.monotonic() - began
            sender.sendto(
                rmc(t_s, timed=False) + vdm(MMSI, 4 - run_nm(t_s), 0, course_deg, 10) * bool(course_deg),
                ("127.0.0.1", port),
            )
            if until():
                break
            time.sleep(0.25)

    with (
        subprocess.Popen([*command, url], stdout=subprocess.PIPE, text=True) as watch,
        socket.socket(type=socket.SOCK_DGRAM) as sender,
    ):
        reader, began = threading.Thread(target=lambda: lines.extend(map(json.loads, watch.stdout))), time.monotonic()
        reader.start()
        try:
            talk(120, 180, lambda: lines and lines[-1]["orders"] and not lines[-1]["cautions"])
            watch.send_signal(signal.SIGSTOP)
            talk(7, 90)
            seen = len(lines)
            watch.send_signal(signal.SIGCONT)
            talk(20, 0, lambda: len(lines) > seen and lines[-1]["cautions"])
        finally:
            watch.kill()
            reader.join()
    assert [each["kind"] for each in lines[-1]["cautions"]] == ["not_heard_yet"]
    assert "head-on" in lines[-1]["orders"][0]["reason"]
