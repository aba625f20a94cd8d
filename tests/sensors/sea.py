"""Made-up traffic, as sentences. Own ship starts from HOME and steers 000° at 10 kn unless told otherwise."""

import math
import socket
import threading
import time
from datetime import UTC, datetime

from pyproj import Geod

from searoom.sensors import LineSplitter, Particulars
from searoom.sensors._encode import ais_message, position_fields, sentence
from searoom.session import Limits, Watch
from searoom.session._risk import risks_in

HOME = (10.0, -40.0)
NOON_S = datetime(2025, 6, 30, 12, tzinfo=UTC).timestamp()
GEOD = Geod(ellps="WGS84")


def place(north_nm=0.0, east_nm=0.0, origin=HOME):
    bearing_deg = math.degrees(math.atan2(east_nm, north_nm))
    lon, lat, _ = GEOD.fwd(origin[1], origin[0], bearing_deg, 1852 * math.hypot(north_nm, east_nm))
    return lat, lon


def offset(thing, origin=HOME):
    """North and east of the origin, in nautical miles."""
    bearing_deg, _, range_m = GEOD.inv(origin[1], origin[0], thing.lon, thing.lat)
    return range_m / 1852 * math.cos(math.radians(bearing_deg)), range_m / 1852 * math.sin(math.radians(bearing_deg))


def run_nm(t_s, speed_kn=10):
    return speed_kn * t_s / 3600


def rmc(t_s=0.0, course=0, speed=10, at=None, talker="GP", status="A", timed=True):
    moment = datetime.fromtimestamp(NOON_S + t_s, UTC)
    at = at or place(
        run_nm(t_s, speed) * math.cos(math.radians(course)), run_nm(t_s, speed) * math.sin(math.radians(course))
    )
    clock, date = (f"{moment:%H%M%S}", f"{moment:%d%m%y}") if timed else ("", "")
    return sentence(f"{talker}RMC", clock, status, *position_fields(*at), speed, course, date, "", "", "A")


def vdm(mmsi, north_nm, east_nm, course=0, speed=0, **fields):
    lat, lon = place(north_nm, east_nm)
    usual = {"type": 1, "lat": lat, "lon": lon, "heading": 511, "status": 0, "second": 60}
    return ais_message(**usual | {"mmsi": mmsi, "course": course, "speed": speed} | fields)


def static(mmsi, name, **fields):
    return ais_message(type=5, mmsi=mmsi, shipname=name, **fields)


def ttm(number, distance, bearing, speed, course, kinds="TT", unit="N", status="T", cpa="", tcpa="", talker="RA"):
    fields = distance, bearing, kinds[0], speed, course, kinds[1], cpa, tcpa, unit, "", status, "", "", "A"
    return sentence(f"{talker}TTM", number, *fields)


class HandFedWatch:
    """A watch that is given bytes, on a clock that the test moves."""

    def __init__(self, particulars=None, **limits):
        self.watch, self._splitter = (
            Watch(particulars or Particulars(), Limits(**{"chosen": True} | limits)),
            LineSplitter(),
        )
        self.alarms = self.watch.alarms

    def hear(self, t_s, *chunks, source="test"):
        for chunk in chunks:
            for line in self._splitter.feed(chunk):
                self.watch.hear(line, source, t_s)
        self.look = self.watch.look(t_s)
        self.picture, self.scenario = self.look.sensed, self.look.picture and self.look.picture.scenario
        return self

    @property
    def counts(self):
        return self.watch.receiver.counts()

    @property
    def target(self):
        (target,) = self.picture.targets
        return target

    @property
    def risk(self):
        return risks_in(self.scenario)[self.target.name]

    def sounding(self, kind=None):
        return [alarm for alarm in self.look.alarms if not alarm.acknowledged and kind in (None, alarm.kind)]


class Talker:
    """A ship's network: a TCP server on loopback."""

    def __init__(self, port=0):
        self._server = socket.create_server(("127.0.0.1", port))
        self._server.settimeout(10)
        self.port = self._server.getsockname()[1]
        self.url = f"tcp://127.0.0.1:{self.port}"
        self.connection = None

    def send(self, data):
        if self.connection is None:
            self.connection, _ = self._server.accept()
        self.connection.sendall(data)

    def hang_up(self):
        if self.connection:
            self.connection.close()
        self.connection = None

    def close(self):
        self.hang_up()
        self._server.close()


def free_udp_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(condition, within_s=10.0):
    ends_at = time.monotonic() + within_s
    while not (found := condition()):
        assert time.monotonic() < ends_at, "it never happened"
        threading.Event().wait(0.01)
    return found
