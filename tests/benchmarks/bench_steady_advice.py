"""How often the advice changes side within an encounter over real logs, and whether the old advice had become unsafe.

The ships in the logs never saw the advice, so it is given again and again to a ship that does not follow it. The old
advice is judged as its own track from the first manoeuvre not yet made, moved to where own ship now is.
Run as a script, it takes the seconds between pictures and the logs' names, and lists every change.
"""

import sys
from collections import Counter
from pathlib import Path

from searoom.io import InputError
from searoom.model import Track
from searoom.planner import SearchOptions
from searoom.rules import held_tracks, review
from searoom.sensors import read_log
from searoom.sensors._log import clock_text
from searoom.session._adviser import Adviser
from searoom.wording import finding_text

LOGS = Path(__file__).resolve().parents[3] / "shared" / "real" / "nmea"
NAMES = {"Baltic": "20130801-first-34000.nmea", "Channel": "Go_to_Guernesey-from-line-30001.txt"}
STEP_S = 60.0
GENERATIONS = 4
ENCOUNTER_LAPSES_S = 120.0  # without a threat in common


def run(step_s=STEP_S, names=tuple(NAMES), verbose=False) -> None:
    for name in names:
        if (LOGS / NAMES[name]).exists():
            _follow(name, read_log(LOGS / NAMES[name]), step_s, verbose)
        else:
            print(f"{name}: not measured, since {LOGS / NAMES[name]} is absent")


def _follow(name, log, step_s, verbose):
    adviser, tally, threat_s, last = Adviser(), Counter(), {}, None
    for step in range(int((log.end_s - log.start_s) / step_s)):
        t_s = log.start_s + step * step_s
        try:
            scenario = log.picture_at(t_s)
        except InputError:
            continue
        plan = adviser.advise(scenario, t_s, SearchOptions(generations=GENERATIONS))
        tally.update(["pictures", plan.status, "searched" if plan.generations else "kept"])
        threats = {scenario.ships[threat.index].mmsi for threat in plan.own.threats}
        going_on = {mmsi for mmsi in threats if t_s - threat_s.get(mmsi, -1e9) <= ENCOUNTER_LAPSES_S}
        tally["encounters"] += len(threats - going_on)
        threat_s |= dict.fromkeys(threats, t_s)
        if order := _first_turn(plan):
            if last and going_on & last[2] and order.side != (old := _first_turn(last[0])).side:
                unsafe = _old_advice_fails(last[0], t_s - last[1], plan.scene)
                kind = "after unsafe" if unsafe else "from unsafe" if last[0].status == "unsafe" else "needless"
                tally[kind] += 1
                verdict = f"had become unsafe: {finding_text(unsafe[0])}" if unsafe else "WAS STILL CLEAR"
                change = (
                    f"{old.side} {old.course_deg:03.0f}° ({last[0].status}) to {order.side} {order.course_deg:03.0f}°"
                )
                if verbose or kind == "needless":
                    print(f"{name} {clock_text(t_s)}: {change} ({plan.status}); the old advice {verdict}")
            last = plan, t_s, threats
    print(
        f"{name}: " + ", ".join(f"{tally[key]} {key}" for key in ("pictures", "searched", "safe", "departs", "unsafe"))
    )
    print(
        f"{name}: {tally['after unsafe'] + tally['from unsafe'] + tally['needless']} changes of side in "
        f"{tally['encounters']} encounters: {tally['after unsafe']} when the old advice was unsafe, "
        f"{tally['from unsafe']} from advice that was given as unsafe but had come clear, {tally['needless']} needless"
    )


def _first_turn(plan):
    return next((order for order in plan.own.orders if order.for_ships and order.side), None)


def _old_advice_fails(old, elapsed_s, scene):
    track, from_s = old.own.track, min(elapsed_s, _first_turn(old).t_s)
    then, now = track.at(from_s), scene.starts[scene.own]
    states = [then, *(track.at(t_s) for t_s in track.knots["t_s"].tolist() if t_s > from_s)]
    moved = [
        state._replace(
            t_s=state.t_s - from_s, x_nm=state.x_nm - then.x_nm + now.x_nm, y_nm=state.y_nm - then.y_nm + now.y_nm
        )
        for state in states
    ]
    tracks = held_tracks(scene)
    tracks[scene.own] = Track.through(moved)
    return [finding for finding in review(scene, tracks) if finding.unsafe]


if __name__ == "__main__":
    run(float(sys.argv[1]), sys.argv[2:] or NAMES, verbose=True) if sys.argv[1:] else run()
