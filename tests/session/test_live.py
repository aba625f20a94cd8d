"""Real sockets on loopback, and a pseudo-terminal."""

import os
import random
import select
import socket
import sys

import pytest

from searoom.io import MAX_LINE_CHARS, InputError
from searoom.sensors import LineSplitter, Particulars, _feed, parse_address, read_log_file
from searoom.session import Limits, LiveThread, ReplayThread, Watch, _live
from searoom.wording import alarm_text
from sensors.sea import NOON_S, Talker, eventually, free_udp_port, rmc, run_nm, static, vdm

MMSI = 211000001


class Bench:
    def __init__(self):
        self.reports, self.errors = [], []
        self.watch_thread = LiveThread(Watch(Particulars(), Limits()), self.reports.append, self.errors.append)
        self.watch_thread.period_s = 0.03
        self.watch_thread.start()

    def listen(self, *urls):
        self.watch_thread.listen_to([parse_address(url) for url in urls])
        self.until(lambda report: [s.state for s in report.sources].count("connecting") == 0 and report.sources)

    def until(self, condition):
        return eventually(lambda: self.reports and condition(last := self.reports[-1]) and last)

    def until_named(self, name):
        return self.until(lambda report: name in [target.name for target in report.look.sensed.targets])


@pytest.fixture
def bench():
    bench = Bench()
    yield bench
    bench.watch_thread.stop()
    assert not bench.errors


@pytest.fixture
def talker():
    talker = Talker()
    yield talker
    talker.close()


def ship(name, mmsi=MMSI):
    return vdm(mmsi, 2, 2) + static(mmsi, name)


def test_a_dropped_connection_alarms_and_is_made_again(bench, talker, monkeypatch):
    monkeypatch.setattr(_live, "_FIRST_CALL_S", 0)
    bench.listen(talker.url)
    talker.send(rmc() + ship("TERN") + rmc(speed=20)[:40])
    assert bench.until_named("TERN").sources[0].state == "receiving"
    talker.close()
    failed = bench.until(lambda report: not report.sources[0].working)
    assert "trying again" in alarm_text(failed.look.alarms[0])
    again = Talker(talker.port)
    try:
        again.send(rmc(speed=20)[40:] + ship("SKUA"))
        assert bench.until_named("SKUA").look.sensed.own.speed_kn == 10, "halves of two connections do not join"
    finally:
        again.close()


def test_a_silent_connection_is_made_again(bench, talker, monkeypatch):
    monkeypatch.setattr(_feed, "_CALL_AGAIN_AFTER_S", 0.3)
    bench.listen(talker.url)
    talker.send(b"")
    assert talker.connection.recv(1) == b"", "it hangs up, having sent nothing"
    talker.hang_up()
    talker.send(ship("TERN"))
    bench.until_named("TERN")


def test_noise_and_an_endless_line_are_survived(bench, talker):
    bench.listen(talker.url)
    talker.send(random.Random(1).randbytes(50_000) + b"$GPRMC," + b"9" * 5_000_000 + rmc() + ship("TERN"))
    report = bench.until_named("TERN")
    assert (report.sources[0].counts.used, report.look.sensed.own.speed_kn) == (4, 10)


def test_an_endless_line_is_not_kept():
    splitter = LineSplitter()
    assert not any(splitter.feed(b"x" * 10_000) for _ in range(10))
    assert [len(line) for line in splitter.finish()] == [MAX_LINE_CHARS]


def test_two_sources_make_one_picture(bench, talker):
    port = free_udp_port()
    bench.listen(talker.url, f"udp://127.0.0.1:{port}")
    talker.send(rmc())
    first, second = static(MMSI, "TERN").splitlines()
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for datagram in (b"UdPbC\0\\s:AI0001*00\\" + vdm(MMSI, 2, 2).strip(), first[:25], first[25:], second):
            sender.sendto(datagram, ("127.0.0.1", port))
    bench.until_named("TERN")
    report = bench.until(lambda report: report.look.picture)
    assert [(source.counts.used, source.per_s > 0) for source in report.sources] == [(1, True), (3, True)]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_serial_port_is_only_read_and_its_loss_is_seen(bench):
    equipment, port = os.openpty()
    bench.listen(f"serial://{os.ttyname(port)}?baud=38400")
    data = b"\xf8\x00\x80" + rmc() + ship("TERN")
    for start in range(0, len(data), 20):
        os.write(equipment, data[start : start + 20])
    assert bench.until_named("TERN").look.picture
    assert select.select([equipment], [], [], 0)[0] == []
    os.close(equipment)
    os.close(port)
    bench.until(lambda report: "trying again" in report.sources[0].state)


def test_a_source_of_noise_alone_says_so(bench, talker, monkeypatch):
    monkeypatch.setattr(_live, "_SILENT_AFTER_S", 0.05)
    bench.listen(talker.url)
    bench.until(lambda report: report.sources[0].state == "silent")
    talker.send(b"\x98\xe6\x80\n")
    bench.until(lambda report: report.sources[0].state == "sends no NMEA")


def test_a_fault_in_the_watch_is_handed_on(bench):
    bench.watch_thread.ask(lambda _watch, _t_s: 1 / 0)
    assert isinstance(eventually(lambda: bench.errors).pop(), ZeroDivisionError)


def test_a_replay_follows_its_time_both_ways(tmp_path):
    lines = (rmc(t_s) + vdm(MMSI, 8 - run_nm(t_s), 0, 180, 10) for t_s in range(0, 900, 5))
    (tmp_path / "log").write_bytes(b"".join(lines))
    reports, errors = [], []
    watch_thread = ReplayThread(
        read_log_file(tmp_path / "log"),
        Watch(Particulars(), Limits(domain=False, chosen=True)),
        reports.append,
        errors.append,
    )
    watch_thread.start()
    try:
        for t_s, continues, raised_s in ((600, True, [250]), (100, False, []), (700, False, [700])):
            watch_thread.go_to(NOON_S + t_s, continues)
            eventually(lambda t_s=t_s: errors or (reports and reports[-1].look.sensed.t_s == NOON_S + t_s))
            assert [alarm.raised_s - NOON_S for alarm in reports[-1].look.alarms] == pytest.approx(raised_s, abs=10)
    finally:
        watch_thread.stop()


@pytest.mark.parametrize(
    "url", ["tcp://bridge.local:10110", "tcp://[::1]:1", "udp://:2000", "serial://COM3?baud=38400"]
)
def test_addresses_read_as_they_are_written(url):
    assert str(parse_address(f" {url} ")) == url


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("tcp://:1", "needs the host"),
        ("tcp://a:70000", "port"),
        ("tcp://a", "write tcp://"),
        ("serial://COM3?baud=5", "baud"),
    ],
)
def test_a_bad_address_says_why(url, cause):
    with pytest.raises(InputError, match=cause):
        parse_address(url)
