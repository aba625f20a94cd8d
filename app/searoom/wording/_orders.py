"""Orders, their reasons, and what a trial manoeuvre comes to."""

from searoom.ctpa import Trial
from searoom.model import SAME_SPEED_KN
from searoom.planner import Order, Purpose
from searoom.rules import Advised, Lapse, Threat, governing
from searoom.session import Advice, HelmOrder, Snapshot
from searoom.wording._figures import factor_text, minutes_text, speed_text, three_figures
from searoom.wording._findings import lapse_text

_PURPOSES: dict[Purpose, str] = {
    "traffic": "Rule 8: keeping clear of other traffic",
    "fog_signal": "Rule 19(e): fog signal forward of the beam",
    "close_quarters": "Rule 19(e): close quarters forward of the beam",
    "danger": "Keeping off land and shoals",
    "scheme": "Rule 10: following the traffic scheme",
    "channel_side": "Rule 9(a): keeping to the starboard side of the channel",
    "mark_side": "Passing the marks on their proper side",
    "route": "Following the route",
    "past_and_clear": "Back to the route",  # a ship may yet have to pass
    "safe_speed": "Rule 6: safe speed",
    "safe_speed_in_fog": "Rule 19(b): safe speed",
    "route_speed": "The route's speed",
    "passage_speed": "Resuming the passage speed",
    "script": "Her script",
    "wrong_way": "Turning the wrong way",
    "late": "Acting late",
    "after_wrong_way": "Back to her route",
}


def threat_text(threat: Threat) -> str:
    """The rule, the ship and the kind of meeting: "Rule 19(d): NORDIC, sector A"."""
    return f"{threat.rule}: {threat.name}, {f'sector {threat.sector}' if threat.sector else threat.encounter}"


def duty_text(threat: Threat) -> str:
    """Why she keeps clear, where the rule's number does not tell it; else nothing."""
    if threat.not_to_impede:
        why = (
            "constrained by her draught" if threat.privileges.her_status == "constrained" else "confined to the channel"
        )
        return f"She is {why}: keep away early. The steering rules still bind both (Rule 8(f))"
    if threat.doubt == "status":
        kind = threat.privileges.her_status
        return f"Her AIS type is {kind} vessel. She may be only under power, but keep clear as if she were {kind}"
    return "A tack cannot be told from the wind, so keep clear" if threat.doubt == "tack" else ""


def reason_text(order: Order | HelmOrder) -> str:
    if order.threat and order.purpose in ("threat", "same_threat"):
        return threat_text(order.threat) if order.purpose == "threat" else f"Keeping clear of {order.threat.name}"
    return _PURPOSES.get(order.purpose, _PURPOSES["traffic"])


def order_text(order: HelmOrder) -> str:
    """ "alter to STARBOARD, steer 070°" or "slow to 6 kn"."""
    if order.heading_deg is not None:
        verb = "make a round turn" if abs(order.alteration_deg) > 180 else "alter"
        return f"{verb} to {str(order.side).upper()}, steer {three_figures(order.heading_deg)}"
    if (speed_kn := order.speed_kn or 0.0) < SAME_SPEED_KN:
        return "take all way off"
    return f"{'slow' if order.slows else 'increase'} to {speed_text(speed_kn)}"


def trial_text(trial: Trial) -> str:
    return f"{three_figures(trial.course_deg)}, {speed_text(trial.speed_kn)}: {_outcome(trial)}"


def marked_text(marked: Trial, snapshot: Snapshot | None) -> str:
    """Of the display's ring. The display judges one manoeuvre alone, and the advice is judged as a whole."""
    if snapshot is None or (advice := snapshot.advice) is None:
        return f"Best: {trial_text(marked)}"
    if advice.stance == "watching":
        return f"If you never act, {trial_text(marked)}"
    title = f"In {minutes_text(marked.delay_s)}, advised" if snapshot.is_for_later else "Advised"
    advised = f"{title}: {three_figures(marked.course_deg)}, {speed_text(marked.speed_kn)}"
    if order := snapshot.order_that_averts(marked):
        next_order = f"the next order, in {minutes_text(order.in_s)}"
        return f"{advised}: clear only with {next_order}. Held longer, it {_trouble(marked)}"
    if advice.status == "safe" and marked.verdict == "L":
        return f"{advised}: clear, as part of the plan"
    if advice.status != "unsafe" and marked.verdict in "KD" and _counts_on_her(marked, advice):
        return f"{advised}: clear only if she acts. If she holds on, it {_trouble(marked)}"
    return f"{advised}: {_outcome(marked)}"


def _counts_on_her(trial: Trial, advice: Advice) -> bool:
    return any(threat.name == trial.passings[0].other and not threat.owed for threat in advice.threats)


def _trouble(trial: Trial) -> str:
    if trial.verdict == "G":
        return f"runs into danger in {minutes_text(trial.danger_s)}"
    when = f"in {minutes_text(trial.breach_s)}" if trial.breach_s > 0 else "already"
    return f"breaches {trial.passings[0].other}'s domain {when}"


def _outcome(trial: Trial) -> str:
    outlook = trial.outlook
    if trial.verdict in "KD":
        return f"{_trouble(trial)}, factor {factor_text(trial.factor)}"
    if trial.verdict == "G":
        return _trouble(trial)
    threat = governing(outlook.threats) if outlook.threats else None
    by = "the diagram" if threat and threat.sector else "Searoom"  # the Rules ask for no number of degrees
    if trial.verdict == "W" and threat:
        return "clear, and as the diagram asks" if threat.sector else f"clear, and keeps {threat.rule}"
    if trial.verdict == "W":
        return "clear"
    if trial.speed_kn > outlook.advised.limit_kn:
        return f"clear, but above the safe speed of {speed_text(outlook.advised.limit_kn)}"
    if broken := next((each for each in trial.findings if each.source == "rule"), None):
        return f"clear, but against {broken.rule}: she {lapse_text(broken)}"
    of_note = (Lapse.CROSSES_AHEAD, Lapse.LATE, Lapse.EARLY)
    asked = _asked(outlook.advised, outlook.scene.own_ship.course_deg)
    if finding := next((each for each in trial.findings if each.lapse in of_note or not asked), None):
        return f"clear, but she {lapse_text(finding)}"
    return f"clear, but {by} asks for {asked or 'another manoeuvre'}"


def _asked(advised: Advised, course_deg: float) -> str:
    arcs = [
        f"{three_figures(course_deg + a)} to {three_figures(course_deg + b)}" for a, b in advised.turns_deg() if b > a
    ]
    turn = " or ".join(arcs) + ("" if advised.any_speed else " at present speed")
    return ", or ".join(way for way, allowed in ((turn, arcs), ("slowing down", advised.or_slowing)) if allowed)
