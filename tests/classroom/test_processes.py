"""A whole class, as real processes: a station is killed and joins again, and then the host is."""

import json
import re
import subprocess
import sys
import threading

import pytest

from classroom.cadets import THREE_BRIDGES, until
from searoom.cli import main


class Program:
    def __init__(self, *words):
        command = [sys.executable, "-m", "searoom", *map(str, words), "--headless"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        self.process, self.lines = subprocess.Popen(command, **pipes, encoding="utf-8"), []
        self._reader = threading.Thread(target=lambda: [self.lines.append(line) for line in self.process.stdout])
        self._reader.start()

    def says(self, pattern, since=0):
        return until(lambda: next(filter(None, (re.search(pattern, line) for line in self.lines[since:])), None))

    def type(self, *lines):
        print(*lines, sep="\n", file=self.process.stdin, flush=True)

    def status(self, pattern):
        """Asks until the answer has the pattern."""

        def answer():
            since = len(self.lines)
            self.type("status", "help")
            self.says("^status, end, quit", since)
            return re.search(pattern, "".join(self.lines[since:]), re.DOTALL)

        return until(answer)

    def kill(self):
        self.process.kill()
        self.process.wait()
        self._reader.join()
        self.process.stdout.close()
        self.process.stdin.close()


@pytest.fixture
def start():
    programs = []
    yield lambda *words: programs.append(Program(*words)) or programs[-1]
    for program in programs:
        program.kill()


def test_three_cadets_a_killed_station_and_a_killed_host(start, tmp_path, capsys):
    host = start("host", THREE_BRIDGES, "--port", 0, "--out", tmp_path)
    address = host.says(r"Join at (\S+)")[1]

    def join(name, ship):
        station = start("--join", address, "--name", name, "--json")
        station.says(f"You have the con of {ship}")
        station.says('"headline"')
        return station

    ann, ben, cy = join("Ann", "Albatross"), join("=Ben", "Bittern"), join("Cy Ødegård", "Curlew")
    ann.says("Rule 14: BITTERN, head-on")
    host.type(*["step"] * 8)
    host.status("09:04:00")
    for station in (ann, ben):
        station.type("course +45", "sound starboard")
    host.status("09:04 Starboard 045°.*09:04 Starboard 225°")

    ben.kill()
    host.says("=Ben has dropped out")
    host.type(*["step"] * 4)
    ben = join("=Ben", "Bittern")
    host.type("rate 30", "play")
    shown = host.status(r"(09:0[7-9]:\d\d), playing")[1]
    host.kill()
    ann.says("The link is lost")

    host = start("host", THREE_BRIDGES, "--out", tmp_path)
    assert host.says(r"Going on from (\S+), paused")[1] >= shown
    assert host.says(r"Join at (\S+)")[1] == address
    for name in ("Ann", "=Ben", "Cy Ødegård"):
        host.says(f"{name} has joined")
    host.status("09:04 Starboard 045°.*09:04 Starboard 225°")
    host.type("end")
    marks = [json.loads(station.says(r'^{"runs".*')[0])["runs"][0] for station in (ann, ben, cy)]
    assert [(each["cadet"], each["ship"]) for each in marks] == [
        ("Ann", "Albatross"),
        ("=Ben", "Bittern"),
        ("Cy Ødegård", "Curlew"),
    ]
    assert not any(finding["criterion"] in ("side", "signals") for each in marks[:2] for finding in each["findings"])

    folder = host.says("The runs are in (.*)")[1]
    host.type("quit")
    assert [each.process.wait(60) for each in (host, ann, ben, cy)] == [0] * 4
    assert main(["mark", folder, "--json"]) == 0
    table = json.loads(capsys.readouterr().out)["runs"]
    assert [(row["cadet"], row["score"], row["counts"]) for row in table] == [
        (each["cadet"], each["score"], True) for each in marks
    ]
