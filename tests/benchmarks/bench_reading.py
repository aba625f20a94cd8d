"""Opening long logs and large AIS tables, at the usual size and at ten times that, each in a process of its own.

Run as a script, it takes the `app` folder of another release, and times that on the usual log too.
"""

import os
import subprocess
import sys
import tempfile
import time
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

import numpy as np

from searoom.sensors._ais_packing import position_line
from searoom.sensors._sentence import checksum
from sensors.sea import NOON_S, place, rmc

LOG_MB, TABLE_MB = (48, 480), (100, 1000)
OWN, SHIPS = 219000000, 2000
_TITLES = (
    "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,ROT,SOG,COG,Heading,IMO,Callsign,Name,"
)
_TITLES += (
    "Ship type,Cargo type,Width,Length,Type of position fixing device,Draught,Destination,ETA,Data source type,A,B,C,D"
)
_PEAK = "import resource, sys; from searoom.cli import main; code = main(sys.argv[1:]); "
_PEAK += "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024); sys.exit(code)"


def run(other_release=None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "file"
        for size_mb in LOG_MB:
            _write(path, _log(), size_mb)
            _open(f"a log of {size_mb} MB", path)
            if other_release and size_mb == LOG_MB[0]:
                _open("the same, by the other release", path, release=other_release)
        for size_mb in TABLE_MB:
            _write(path, _table(size_mb), size_mb)
            _open(f"a day's table of {size_mb} MB, for one ship", path, "--own-mmsi", str(OWN))


def _write(path, chunks, size_mb):
    with path.open("wb") as file:
        while file.tell() < size_mb * 1e6:
            file.write(next(chunks))


def _log():
    """A fix and ten reports a second, from a hundred ships at anchor round a yacht."""
    random = np.random.default_rng(0)
    bodies = [position_line(OWN + k, *place(*random.uniform(-15, 15, 2)), 0, 0, 511, 1)[1:] for k in range(100)]
    lines = [b"!%b*%02X\r\n" % (body, checksum(body)) for body in bodies]
    for t_s in count():
        yield rmc(t_s, 0, 0) + b"".join(lines[t_s % 10 :: 10])


def _table(size_mb):
    """Ships that go to and fro in a sea of 240 by 280 nm, as often as fills a day."""
    random = np.random.default_rng(0)
    home, phase = random.uniform((54, 8), (58, 16), (SHIPS, 2)), random.uniform(0, 6.3, SHIPS)
    rest = (
        ",Under way using engine,0.0,9.0,90.0,90,9123456,OXAB2,SHIP {0},Cargo,,20,120,GPS,6.5,DKCPH,,AIS,100,20,10,10\n"
    )
    tails, step_s = [rest.format(k) for k in range(SHIPS)], 86_400 * SHIPS * 165 / (size_mb * 1e6)
    yield f"{_TITLES}\n".encode()
    for step in count():
        clock = f"{datetime.fromtimestamp(NOON_S + step * step_s, UTC):%d/%m/%Y %H:%M:%S}"
        lons = home[:, 1] + np.sin(phase + step * step_s / 14_000)
        places = enumerate(zip(home[:, 0].tolist(), lons.tolist(), strict=True))
        yield "".join(f"{clock},Class A,{OWN + k},{lat:.6f},{lon:.6f}{tails[k]}" for k, (lat, lon) in places).encode()


def _open(what, path, *flags, release=None):
    environment, began = os.environ | ({"PYTHONPATH": release} if release else {}), time.perf_counter()
    command = [sys.executable, "-c", _PEAK, "convert", path, path.with_suffix(".json"), *flags]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    print(f"reading: {what}: {time.perf_counter() - began:.1f} s, {done.stdout.split()[-1]} MB at the most")


if __name__ == "__main__":
    run(*sys.argv[1:])
