"""Thirty days of watch with nobody to acknowledge an alarm: its memory, and whether its advice is as good at the end.

Own ship runs east round the Southern Ocean, over the 180th meridian and into a new year. Each day brings the same
traffic under new numbers, so the first day and the last can be compared.
"""

import gc
import math
import os
import sys
import time
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from searoom.model import wrap_deg
from searoom.planner import warm_up
from searoom.sensors import Particulars
from searoom.sensors._encode import sentence
from searoom.session import Limits, Lookout, Session, Watch
from sensors.sea import GEOD, NOON_S, place, rmc, run_nm, static, ttm, vdm

DAYS, DAY_S = 30, 86_400
BEGAN_S = datetime(2027, 12, 15, tzinfo=UTC).timestamp()
LAT, SPEED_KN = -57.5, 14
NM_PER_DEG = GEOD.inv(0, LAT, 0.01, LAT)[2] / 1852 * 100
LOOK_S, TRIAL_LOOK_S = 600, 10
TRIAL_S = range(3 * 3600, 3 * 3600 + 40 * 60, TRIAL_LOOK_S)  # of the first day and the last


class Visitor(NamedTuple):
    """She is `north_nm` from own ship at `closest_s` of the day, and is heard for so long before and after."""

    closest_s: float
    north_nm: float
    course_deg: float
    speed_kn: float
    before_s: float = 2400
    after_s: float = 2400
    by_radar: bool = False


PASSERS = [Visitor(3600 + 1200 * k, (6 + k % 5) * (-1) ** k, 270, 9 + k % 8, by_radar=k % 3 == 0) for k in range(66)]
VANISHING = Visitor(12 * 3600, 0.1, 200, 12, 1200, -600, by_radar=True)  # the radar loses her while she is a danger
CROSSING = Visitor(18 * 3600, 0.0, 340, 15, 900, 900)
TRIAL = Visitor(TRIAL_S.stop, 0.0, 0, 12, TRIAL_S.stop - TRIAL_S.start, -1)


def own_place(t_s):
    return LAT, wrap_deg(run_nm(t_s, SPEED_KN) / NM_PER_DEG)


def reports(visitor, number, t_s):
    since_s, radians = t_s % DAY_S - visitor.closest_s, math.radians(visitor.course_deg)
    if not -visitor.before_s <= since_s <= visitor.after_s:
        return []
    way_nm = run_nm(since_s, visitor.speed_kn)
    north_nm = visitor.north_nm + way_nm * math.cos(radians)
    east_nm = way_nm * math.sin(radians) - run_nm(since_s, SPEED_KN)
    if visitor.by_radar:
        echo, bearing_deg = number % 997, math.degrees(math.atan2(east_nm, north_nm)) % 360
        sight = f"{math.hypot(north_nm, east_nm):.3f}", f"{bearing_deg:.2f}"
        return [sentence("RATLB", echo, f"ECHO {number}"), ttm(echo, *sight, visitor.speed_kn, visitor.course_deg)]
    mmsi, (lat, lon) = 211_000_000 + number, place(north_nm, east_nm, own_place(t_s))
    return [vdm(mmsi, 0, 0, visitor.course_deg, visitor.speed_kn, lat=lat, lon=lon), static(mmsi, f"SHIP {number}")]


def snapshots(lookout, day, with_trial):
    visitors = [*PASSERS, VANISHING, CROSSING, *[TRIAL] * with_trial]
    for of_day_s in sorted({*range(0, DAY_S, LOOK_S), *(TRIAL_S if with_trial else ())}):
        t_s = day * DAY_S + of_day_s
        lines = [rmc(BEGAN_S - NOON_S + t_s, 90, SPEED_KN, own_place(t_s)), sentence("HEHDT", 90, "T")]
        lines += [line for k, visitor in enumerate(visitors) for line in reports(visitor, 100 * day + k, t_s)]
        for line in b"".join(lines).splitlines():
            lookout.watch.hear(line, "ship", BEGAN_S + t_s)
        yield of_day_s, lookout.look(BEGAN_S + t_s)


def trial_events(of_day_s, snapshot):
    """What the officer is told of the trial's ship, and how long before they would collide."""
    when = f"{(TRIAL.closest_s - of_day_s) / 60:.1f} min before"
    for order in snapshot.advice.leading[:1]:
        told = f"{order.side} to {order.heading_deg:03.0f}°" if order.side else f"{order.speed_kn:.1f} kn"
        yield "first order", f"{when} ({told})"
        if order.in_s == 0:
            yield "order due", f"{when} ({told})"
    if any(alarm.kind == "danger" for alarm in snapshot.picture.alarms):
        yield "alarm", when


def resident_mb():
    """Linux alone tells it without a library."""
    statm = Path("/proc/self/statm")
    return int(statm.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20 if statm.exists() else math.nan


def run(days=DAYS):
    warm_up()
    lookout, trials, withdrawn, looks = Lookout(Watch(Particulars(), Limits()), Session()), {}, 0, 0
    print("day  memory MB  Python's blocks  most targets  most alarms  processor ms a look (median)")
    for day in range(days):
        with_trial, targets, alarms, spent_s = day in (0, days - 1), 0, 0, [time.process_time()]
        for of_day_s, snapshot in snapshots(lookout, day, with_trial):
            spent_s.append(time.process_time())
            looks, withdrawn = looks + 1, withdrawn + (snapshot.advice.status == "withdrawn")
            targets = max(targets, len(snapshot.picture.scenario.ships) - 1)
            alarms = max(alarms, len(snapshot.picture.alarms))
            if with_trial and of_day_s in TRIAL_S:
                trials[day] = dict(trial_events(of_day_s, snapshot)) | trials.get(day, {})
        gc.collect()
        look_ms = 1000 * median(later - earlier for earlier, later in pairwise(spent_s))
        print(
            f"{day + 1:3} {resident_mb():10.0f} {sys.getallocatedblocks():16,} {targets:13} {alarms:12} {look_ms:10.1f}"
        )
    ships, raised = days * (len(PASSERS) + 2) + len(trials), lookout.watch.alarms.raised
    print(f"long watch: {run_nm(days * DAY_S, SPEED_KN):,.0f} nm, {ships:,} ships, {raised} alarms")
    print(f"long watch: the advice was withdrawn in {withdrawn} of {looks:,} looks")
    for day, events in trials.items():
        print(f"long watch: a new threat on day {day + 1}:", "; ".join(map(" ".join, sorted(events.items()))))


if __name__ == "__main__":
    run()
