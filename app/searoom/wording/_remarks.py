"""Cautions, notes on a plan, alarms, and what other ships ought to do."""

import math

from searoom.planner import Note
from searoom.session import Alarm, Caution, Conduct
from searoom.wording._figures import minutes_text
from searoom.wording._findings import mark_text

_NAMES_GIVEN = 3
_BLIND_SPOTS: dict[str, str] = {
    "no_current": "The log and the compass give no current that can be trusted: courses are over the ground.",
    "not_heard_yet": "AIS and radar have not reported all ships yet: there may be more.",
    "ais_silent": "AIS is silent: there may be ships that are not shown.",
    "radar_silent": "The radar is silent: there may be ships that are not shown.",
    "unread_traffic": "Some sentences carry traffic that Searoom cannot read: those ships are not shown.",
}
_OUGHT = {"hold": "hold on", "starboard": "turn to starboard", "port": "turn to port"}
_OUGHT |= {"slower": "slow down", "faster": "speed up"}


def caution_text(caution: Caution) -> str:
    kind, names, value, mark = caution
    match kind:
        case "unknown_motion":
            more = f" and {len(names) - _NAMES_GIVEN} more" if len(names) > _NAMES_GIVEN else ""
            return f"Could not allow for {', '.join(names[:_NAMES_GIVEN])}{more}: motion unknown."
        case "distress":
            return f"A distress beacon is calling: {names[0]}. Somebody may be in the water there."
        case "assumed_draught":
            return f"Own draught is not known, and the depth matters here: {value:g} m is assumed."
        case "overhead":
            clearance = "is not charted" if value is None else f"is {value:g} m: own air draught is not known"
            return f"The track passes under {names[0]}, whose clearance {clearance}."
        case "charted_area":
            return f"The track passes through {' and '.join(names)}: see the chart."
        case "against_route":
            return f"The track runs against {names[0]}, whose traffic goes {round(value or 0) % 360:03d}°."
        case "lane_width":
            return f"The track is in a traffic lane whose width is not charted: up to {value:g} nm is assumed."
        case "small_domain":
            return f"The {names[0]} is {value:.2f} nm wide, so the domain is made smaller: ships will pass closer."
        case "no_depths":
            return f"The track passes {value:.2f} nm off land or a danger, where the chart has no depths."
        case "wrong_shoreline":
            return f"The built-in shoreline is wrong here: it has land where {names[0]} is sailing. Use a real chart."
        case "channel_side":
            return f"Own ship is not on her starboard side of the channel, and {names[0]} is coming (Rule 9(a))."
        case "mark_side" if mark:
            return f"The track passes on the wrong side of {mark_text(mark)}."
        case "wind_unknown":
            return f"The wind is not known, so Rule 12 cannot say who gives way: keep clear of {names[0]}."
        case "head_to_wind":
            return f"{round(value or 0) % 360:03d}° is too near the wind to sail: use the engine, or find another way."
    return _BLIND_SPOTS[kind]


def note_text(note: Note) -> str:
    return {
        "doubt": "The last reports say that this is no longer clear. Searoom waits some seconds for more.",
        "more": f"Change of plan: the last one no longer cleared {note.name or 'the danger'}.",
        "other_side": f"Change of plan: nothing on the first side clears {note.name or 'the danger'}.",
        "shorter": "Change of plan: the way back to the route was shut.",
        "needless": "Change of plan: the order is no longer needed.",
        "unheeded": "Change of plan: the last order was not carried out in time.",
        "long_route": "The plan covers only the first part of this long route.",
        "danger_ahead": f"A danger lies {minutes_text(note.value)} ahead. The order for it comes nearer the time.",
        "early_action": f"Early action, at {note.value:.1f} nm: later would cost more, or would not clear.",
        "toward_quarter": f"This turn is toward {note.name} on the port quarter, which Rule 19(d)(ii) would avoid. "
        "The diagram asks for it, to suit her turn to starboard.",
        "slowing_is_closer": f"Rule 19(e) asks for steerage way, but slowing would bring {note.name} nearer. "
        "Rule 2(b) allows keeping speed to avoid immediate danger.",
    }[note.kind]


def alarm_text(alarm: Alarm) -> str:
    if alarm.kind == "sensor":
        return ("Over: " if alarm.state == "ending" else "") + _sensor(alarm)
    if alarm.kind == "distress":
        return f"{alarm.name}: {'distress beacon' if alarm.state == 'standing' else 'no longer calling'}"
    subject = alarm.name or alarm.detail[:1].upper() + alarm.detail[1:]
    if alarm.state != "standing":
        return f"{subject}: {'drawing clear' if alarm.state == 'ending' else 'dangerous when own position was lost'}"
    ahead = minutes_text(min(abs(alarm.ahead_s), 1e7))
    match alarm.cause:
        case "aground":
            return f"{subject}: {f'{ahead} ahead' if alarm.ahead_s > 1 else 'at own position, by the chart'}"
        case "lost":
            return f"{subject}: lost, last heard {ahead} ago"
        case "contact":
            return f"{subject}: {alarm.cpa_nm:.2f} nm off, motion unknown"
        case "inside":
            return f"{subject}: inside the domain and closing, CPA {alarm.cpa_nm:.2f} nm"
        case "breach":
            return f"{subject}: breaches the domain in {ahead}"
    return f"{subject}: CPA {alarm.cpa_nm:.2f} nm in {ahead}"


def _sensor(alarm: Alarm) -> str:
    match alarm.cause:
        case "heading":
            return "Own heading is lost"
        case "change_of_source":
            return f"Own position now comes from {alarm.detail}"
        case "ais":
            return f"No AIS has been heard for {-alarm.ahead_s / 60:.0f} min"
        case "recording":
            return f"The recording has stopped. {alarm.detail}"
        case "source":
            return f"{alarm.key}: {alarm.detail}"
    return alarm.detail


def conduct_text(conduct: Conduct) -> str:
    return f"ought to {_OUGHT[conduct.ought]}: {_deed(conduct)}"


def _deed(conduct: Conduct) -> str:
    if conduct.verdict == "unknown":
        return "not known, she is lost"
    if conduct.verdict == "overdue":
        return "has not"
    if conduct.verdict == "waiting":
        due_s = conduct.due_s
        return "no longer needed" if math.isinf(due_s) else f"due in {minutes_text(due_s)}" if due_s > 30 else "due now"
    plain = {"hold": "is doing so", "slower": "has slowed", "faster": "has speeded up"}
    deed = plain.get(conduct.does, f"has turned {conduct.turned_deg:.0f}° to {conduct.does}")
    return deed if conduct.does == conduct.ought else f"{deed} instead"
