"""A host with 12 stations and 20 other ships: whether it keeps time, and how soon an order shows elsewhere.

The host is a process of its own. The stations share this one. Two keep their pictures; the other ten only read their
messages, since in a class each has a laptop of her own.
"""

import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from classroom.cadets import until
from searoom.classroom import StationThread, Ticket
from searoom.classroom._link import Link
from searoom.classroom._messages import Command, OwnTerms
from searoom.files import read_scenario, reckon, write_scenario
from searoom.files._examples import EXAMPLES
from searoom.sensors import Particulars
from searoom.session import Limits, Watch
from searoom.training import ConOrder

STATIONS, OTHERS, RATE, RUN_S = 12, 20, 10, 30.0


def exercise(own_copies):
    """Ships that all obey the rules. Own ship's neighbour is put within hearing."""
    crowd = read_scenario(EXAMPLES / "crowd" / "60.json")
    own, neighbour, *rest = crowd.ships[: OTHERS + (1 if own_copies else STATIONS)]
    lat, lon = reckon(own.lat, own.lon, own.course_deg - 90, 1.8)
    neighbour = replace(neighbour, lat=lat, lon=lon, course_deg=own.course_deg, route=())
    return replace(crowd, ships=(own, neighbour, *rest))


class Station:
    def __init__(self, ticket):
        self.report = None
        self.thread = StationThread(ticket, Watch(Particulars(), Limits()), self.take, print, lambda _: None)
        self.thread.start()
        until(lambda: self.report)

    def take(self, report):
        self.report = report

    @property
    def t_s(self):
        return self.thread.state.last.t_s


class Listener:
    def __init__(self, ticket):
        self.t_s, self.own, self.link = None, None, Link(ticket, self.take)
        self.link.start()
        until(lambda: self.t_s is not None)
        self.link.send(Command(ship=self.own["name"], course_deg=(self.own["course_deg"] + 30) % 360))

    def take(self, message):
        self.t_s = getattr(message, "t_s", self.t_s)
        self.own = message.scenario["ships"][0] if isinstance(message, OwnTerms) else self.own


def measure(own_copies, folder):
    scenario, title = exercise(own_copies), "own copies" if own_copies else "one water"
    write_scenario(scenario, folder / "exercise.json")
    command = [
        sys.executable,
        "-m",
        "searoom",
        "host",
        folder / "exercise.json",
        "--headless",
        "--port",
        "0",
        "--out",
        folder,
    ]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, *["--own-copies"] * own_copies], **pipes) as host:
        address = host.stdout.readline().split()[-1]
        stations = [
            (Station if number < 2 else Listener)(Ticket.typed(address, f"Cadet {number}"))
            for number in range(STATIONS)
        ]

        def type_in(*lines):
            print(*lines, sep="\n", file=host.stdin, flush=True)

        type_in(f"rate {RATE}", "play")
        until(lambda: stations[0].t_s > 0)
        began, from_s, lags_s = time.monotonic(), stations[0].t_s, []
        while (gone_s := time.monotonic() - began) < RUN_S:
            lags_s.append(gone_s - (min(station.t_s for station in stations) - from_s) / RATE)
            time.sleep(0.05)
        kept = RATE * (1 - np.polyfit(np.linspace(0, RUN_S, len(lags_s)), lags_s, 1)[0])
        print(
            f"{title}: at x{RATE} the slowest station's clock ran at x{kept:.2f}, at worst {max(lags_s):.2f} s behind"
        )
        if not own_copies:
            type_in("rate 1")
            until(lambda: stations[0].thread.state.last.rate == 1)
            delays(*stations[:2], scenario.own.name.upper())
        host.kill()
        for station in stations:
            (station.thread if isinstance(station, Station) else station.link).stop()


def delays(ours, hers, name):
    signals_s = []
    for _ in range(12):
        heard, began = hers.thread.state.heard[-1:], time.monotonic()
        ours.thread.sound("astern")
        until(
            lambda heard=heard: any(
                each.signal == "astern" and each not in heard for each in hers.thread.state.heard[-1:]
            )
        )
        signals_s.append(time.monotonic() - began)
        time.sleep(0.33)
    print(f"A signal is heard at another station after {np.median(signals_s):.2f} s, at worst {max(signals_s):.2f} s")
    own = ours.thread.state.exercise.own
    began = time.monotonic()
    ours.thread.order(ConOrder(0.0, "helm", (own.course_deg + 30) % 360))
    until(lambda: any(each.name == name and each.turn_deg_min for each in hers.report.look.sensed.targets))
    lag_s = ours.thread.state.exercise.lag_s(own)
    print(f"A turn shows there {time.monotonic() - began - lag_s:.2f} s after the ship's own lag of {lag_s:g} s")


def run() -> None:
    for own_copies in (False, True):
        with tempfile.TemporaryDirectory() as folder:
            measure(own_copies, Path(folder))
