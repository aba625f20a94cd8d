"""Who gives way? The encounter, the duty, the Rule and the sound signal, as the advice itself finds them."""

from random import Random

from searoom.drills._drill import Drill, Question, collision_course, encounter_of, own_ship, vector
from searoom.model import BOLD_TURN_DEG, HEAD_ON_DEG, OVERTAKING_DEG, Scene, Status, side_of
from searoom.rules import SoundSignal, Threat, doubt_signal, find_threats, held_tracks, manoeuvring_signal
from searoom.wording import signal_name, signal_text, status_text

_ENCOUNTERS = {
    "head-on": "Head-on",
    "crossing": "Crossing",
    "overtaking": "You overtake",
    "overtaken": "You are overtaken",
}
_DUTIES = {"give way": "Give way", "stand on": "Stand on"}
_RULES = ("Rule 13", "Rule 14", "Rule 15", "Rule 17", "Rule 18")
_SIGNALS: tuple[SoundSignal, ...] = ("starboard", "port", "astern", "doubt")
_NO_SIGNAL = "None"
_STATUSES: tuple[Status, ...] = ("power",) * 5 + ("sailing", "fishing", "restricted", "not_under_command")
_CLEAR_OF_AN_EDGE_DEG = 4.0  # nobody can tell by eye which side of an edge a ship is on


def duty_drill(random: Random) -> Drill | None:
    own, idle = own_ship(random), random.random() < 0.25
    off_bow_deg = random.choice((random.uniform(-5, 5), random.uniform(-110, 110), random.uniform(-180, 180)))
    place_nm = vector(own.course_deg + off_bow_deg, 1.8 if idle else random.uniform(2.5, 6))
    if (way_kn := collision_course(random, own, place_nm, (7, 15) if idle else (12, 35))) is None:
        return None
    status = random.choice(_STATUSES) if abs(way_kn) < 9 else "power"
    scenario = encounter_of("good", own, place_nm, way_kn, status=status)
    scene = Scene.of(scenario)
    (threat,) = find_threats(scene, 0, held_tracks(scene))
    seen = threat.sighting
    assert seen and threat.encounter
    off_edges_deg = (abs(abs(each) - edge) for each in seen[:2] for edge in (HEAD_ON_DEG, OVERTAKING_DEG))
    if threat.in_extremis or min(off_edges_deg) < _CLEAR_OF_AN_EDGE_DEG or (idle and threat.owed):
        return None
    brief = [
        f"You are a power-driven vessel, in clear weather. The target is {status_text(status)}, on a steady bearing."
    ]
    turn_deg = BOLD_TURN_DEG if threat.bars_port_turn else random.choice((-1, 1)) * BOLD_TURN_DEG
    if threat.owed and not threat.bars_port_turn:
        brief.append(f"There is room only to {side_of(turn_deg)}.")
    signal = manoeuvring_signal(scenario, turn_deg, None) if threat.owed else doubt_signal(scene, [threat])
    if idle:
        brief.append("You have watched for a long time, and the target has done nothing.")
    questions = (
        Question.of_choices("The encounter", _ENCOUNTERS[threat.encounter], _ENCOUNTERS.values()),
        Question.of_choices("Your duty", _DUTIES[threat.duty], _DUTIES.values()),
        Question.of_choices("The Rule that gives it to you", threat.rule, _RULES),
        Question.of_choices(
            "Your sound signal",
            signal_name(signal) if signal else _NO_SIGNAL,
            (*map(signal_name, _SIGNALS), _NO_SIGNAL),
        ),
    )
    working = (
        f"The target is {_off(seen.bearing_deg)} of your bow. You are {_off(seen.aspect_deg)} of the target's.",
        _why(threat, status),
        signal_text(signal) + "." if signal else "A ship that holds course and speed makes no signal.",
    )
    return Drill("duty", scenario, " ".join(brief), questions, working)


def _off(relative_deg: float) -> str:
    return f"{abs(relative_deg):.0f}° to {side_of(relative_deg)}"


def _why(threat: Threat, status: Status) -> str:
    if threat.rule == "Rule 18":
        return f"A power-driven vessel keeps out of the way of one that is {status_text(status)}."
    if threat.encounter in ("overtaking", "overtaken"):
        return "A ship that comes up from more than 22.5° abaft the beam keeps out of the way. The other stands on."
    if threat.encounter == "head-on":
        return "Each ship is nearly dead ahead of the other, so both turn to starboard."
    return "The ship that has the other to starboard keeps out of the way. The other stands on."
