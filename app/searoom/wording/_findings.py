"""Findings, each as a whole sentence that names the ship."""

import math

from searoom.chart import Mark
from searoom.model import AHEAD_NM, HOLD_S, side_of
from searoom.rules import Finding, Lapse, Violation, forward_of_beam
from searoom.wording._figures import factor_text, minutes_text, speed_text

_VIOLATIONS = {
    Violation.INSHORE_ENTERED: "enters an inshore traffic zone",
    Violation.INSHORE_TRANSITED: "transits an inshore traffic zone",
    Violation.INSHORE_EXITED: "leaves an inshore traffic zone",
    Violation.INSHORE_CROSSED: "crosses an inshore traffic zone",
    Violation.ZONE_ENTERED: "enters a separation zone",
    Violation.ZONE_TRANSITED: "transits a separation zone",
    Violation.ZONE_EXITED: "leaves a separation zone",
    Violation.ZONE_CROSSED: "crosses a separation zone or line other than square",
    Violation.LANE_ENTERED: "enters a lane on a wrong heading",
    Violation.LANE_TRANSITED: "transits a lane on a wrong heading",
    Violation.LANE_EXITED: "leaves a lane on a wrong heading",
    Violation.LANE_CROSSED: "crosses a lane other than square",
    Violation.LANE_CROSS_TRANSITED: "cuts through a lane at a slant",
    Violation.LANE_WRONG_DIRECTION: "goes against the flow of a lane",
}
_OBSTACLES = {"danger": "land or shoals", "scheme": "the traffic scheme", "channel": "the channel"}
_WEATHER = {None: "", "restricted": "Once the fog is down: ", "good": "Once the fog has lifted: "}


def finding_text(finding: Finding) -> str:
    text = f"{_WEATHER[finding.after_change_to]}{finding.ship}{_what(finding)}."
    if obstacle := finding.obstacle:
        what = _OBSTACLES.get(obstacle.kind, obstacle.name)
        return f"{text} No {'lawful' if finding.source == 'rule' else 'better'} way was found, because of {what}."
    return text


def _what(finding: Finding) -> str:
    ahead, danger = minutes_text(min(finding.ahead_s, 1e7)), finding.danger
    match finding.kind:
        case "breach":
            when = f"in {ahead}" if finding.ahead_s > 0 else "already"
            return f" and {finding.other}: domain breached {when}, factor {factor_text(finding.value)}"
        case "not_clear_alone":
            return f" is not clear of {finding.other} if she holds on (factor {factor_text(finding.value)})"
        case "starts_aground":
            return f" starts on {danger}"
        case "goal_aground":
            return f"'s goal lies on {danger}; she grounds in {ahead}"
        case "aground":
            return f" runs onto {danger} in {ahead}"
        case "near_danger":
            off_nm = math.floor(100 * finding.value + 0.05) / 100  # never up to the margin itself
            return f" passes {off_nm:.2f} nm off {danger}, inside the margin of {finding.limits[0]:g} nm"
        case "scheme":
            assert finding.violation is not None
            return f" {_VIOLATIONS[finding.violation]}, for {max(finding.value, 0.1):.1f} nm"
        case "channel_side":
            return f" does not keep to the starboard side of the channel, for {max(finding.value, 0.1):.1f} nm"
        case "mark_side":
            assert finding.mark is not None
            return f" passes on the wrong side of {mark_text(finding.mark)}"
    return f" {lapse_text(finding)}"


def mark_text(mark: Mark) -> str:
    kind = f"{mark.kind}-hand mark" if mark.kind in ("port", "starboard") else f"{mark.kind} cardinal mark"
    return f"the {kind} {mark.name}".strip()


def lapse_text(finding: Finding) -> str:
    """What she does wrong, without her name."""
    name, value, threat = finding.other, finding.value, finding.threat
    turn = f"{abs(value):.0f}° to {side_of(value)}"
    match finding.lapse:
        case Lapse.TOO_FAST:
            return f"makes {speed_text(value)}, above the safe speed of {speed_text(finding.limits[1])}"
        case Lapse.SHORT_HOLD:
            return f"holds her first new course for only {minutes_text(value)}, under Searoom's {minutes_text(HOLD_S)}"
        case Lapse.TURNS_BACK:
            return f"turns back {turn}, far across her old course, before the other ship is past"
        case Lapse.SLIGHT_TURN:
            return f"alters only {turn}, less than Searoom's limit of {finding.limits[0]:g}°"
        case Lapse.LARGE_TURN:
            return f"alters {turn}, more than Searoom's limit of {finding.limits[1]:g}°"
        case Lapse.NO_ACTION:
            duty = "must not impede" if threat and threat.not_to_impede else "must keep clear of"
            return f"{duty if finding.source == 'rule' else 'had best keep clear of'} {name} and does not act"
        case Lapse.ADDS_SPEED:
            return f"adds speed with {name} forward of the beam, which Searoom avoids"
    if threat is None:
        return "manoeuvres with no threat of her own"
    return _in_fog(finding, f"{name} in sector {threat.sector}", turn) if threat.sector else _in_sight(finding)


def _in_fog(finding: Finding, her: str, turn: str) -> str:
    small_deg, large_deg = sorted(map(abs, finding.limits))
    match finding.lapse:
        case Lapse.LATE:
            return (
                f"waits until {finding.other} is {finding.value:.1f} nm off, past the limit of {finding.limits[0]:g} nm"
            )
        case Lapse.OFF_DIAGRAM:
            asked = f"{small_deg:.0f}° to {large_deg:.0f}° to {side_of(sum(finding.limits))}"
            return f"alters {turn} for {her}, where the diagram asks for {asked}{_rule_kept(finding)}"
        case Lapse.TOWARD:
            return f"alters {turn}, toward {finding.other} abeam or abaft the beam"
        case Lapse.TO_PORT:
            return f"turns to port with {finding.other} forward of the beam"
        case Lapse.COURSE_AND_SPEED:
            return f"changes both course and speed for {her}, where the diagram asks for one of them"
    return f"manoeuvres for {her}, as Rule 19 allows, though the diagram's convention leaves it to her"


def _rule_kept(finding: Finding) -> str:
    """Of a turn to the other side than the diagram's."""
    bearing_deg, threat = finding.bearing_deg or 0.0, finding.threat
    if finding.value * sum(finding.limits) >= 0:
        return ""
    if forward_of_beam(bearing_deg):
        return ". Rule 19(d)(i) allows port for a ship being overtaken" if threat and threat.being_overtaken else ""
    return ". A turn away from her keeps Rule 19(d)(ii)"


def _in_sight(finding: Finding) -> str:
    name, before = finding.other, f"{minutes_text(max(finding.value, 0))} before the breach"
    match finding.lapse:
        case Lapse.LATE:
            return f"gives way to {name} only {before}, under Searoom's {minutes_text(finding.limits[0])}"
        case Lapse.EARLY:
            return f"stops standing on for {name} {before}, sooner than Searoom's {minutes_text(finding.limits[1])}"
        case Lapse.TO_PORT:
            aside = " (no Rule forbids it, but Searoom asks for starboard)" * (finding.source == "house")
            return f"turns to port first for {name}{aside}"
        case Lapse.CROSSES_AHEAD:
            aside = ", which Searoom avoids" * (finding.source == "house")
            return f"crosses {AHEAD_NM - finding.value:.1f} nm ahead of {name}{aside}"
    return f"manoeuvres though she is the stand-on ship to {name}"
