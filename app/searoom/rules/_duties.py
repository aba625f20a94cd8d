"""Rules 9 and 12 to 18: who keeps out of the way when ships see one another."""

from dataclasses import replace

from searoom.model import (
    BEAM_DEG,
    CONFINED_M,
    HEAD_ON_DEG,
    OVERTAKING_DEG,
    SMALL_CRAFT_M,
    TACK_IN_DOUBT_DEG,
    Ship,
    Status,
    side_of,
    wrap_deg,
)
from searoom.rules._threat import ChannelWay, Doubt, Duty, Encounter, Privileges, Sighting, Threat

# Rule 18. A ship constrained by her draught has no rank: others only avoid impeding her.
_RANKS: dict[Status, int] = {
    "power": 0,
    "constrained": 0,
    "sailing": 1,
    "fishing": 2,
    "restricted": 3,
    "not_under_command": 4,
}


def privileges_of(ship: Ship, other: Ship, wind_from_deg: float | None) -> Privileges:
    return Privileges(ship.status, other.status, ship.status == other.status == "sailing" and wind_from_deg is not None)


def with_duty_in_sight(threat: Threat, ship: Ship, other: Ship, seen: Sighting, wind_from_deg: float | None) -> Threat:
    """With the kind of meeting, the ship's duty in it, and the rule that gives it."""
    encounter, duty, rule, doubt = _by_steering_rules(ship, other, seen, threat.channel, wind_from_deg)
    threat = replace(threat, encounter=encounter, duty=duty, rule=rule, doubt=doubt, on_port_side=seen.bearing_deg < 0)
    threat = replace(threat, sighting=seen, privileges=privileges_of(ship, other, wind_from_deg))
    threat = replace(threat, port_rule=_rule_against_port(threat))
    if duty == "stand on" and not ship.moored and (impeding := _rule_against_impeding(ship, other, threat.channel)):
        return replace(threat, duty="give way", rule=impeding, not_to_impede=True, doubt=None)
    return threat


def is_overtaking(aspect_deg: float) -> bool:
    return abs(aspect_deg) > OVERTAKING_DEG


def _by_steering_rules(
    ship: Ship, other: Ship, seen: Sighting, channel: ChannelWay | None, wind_from_deg: float | None
) -> tuple[Encounter, Duty, str, Doubt | None]:
    """A ship that is stopped or drifting is under way, and has her duties (Rule 3(i)). Yet nobody counts on her."""
    if ship.moored and not other.stopped:
        return "stopped ship", "stand on", "Rule 8", None
    if other.stopped:
        return "stopped ship", "give way", "Rule 8", None
    if is_overtaking(seen.aspect_deg) and not ship.stopped:
        return "overtaking", "give way", "Rule 13", None
    if is_overtaking(seen.bearing_deg):
        return "overtaken", "stand on", "Rule 17", None
    head_on = max(abs(seen.bearing_deg), abs(seen.aspect_deg)) <= HEAD_ON_DEG
    encounter: Encounter = "head-on" if head_on or channel == "opposite way" else "crossing"
    doubt: Doubt | None = "status" if other.status_assumed else None
    if _RANKS[other.status] > _RANKS[ship.status]:
        return encounter, "give way", "Rule 18", doubt
    if _RANKS[other.status] < _RANKS[ship.status]:
        return encounter, "stand on", "Rule 18", None
    if ship.status == "sailing":
        duty, tack_doubt = _under_sail(seen, wind_from_deg)
        return encounter, duty, "Rule 12", tack_doubt or (doubt if duty == "give way" else None)
    if encounter == "head-on":  # at a bend of a channel they only seem to cross
        return encounter, "give way", "Rule 14" if head_on else "Rule 9(a)", None
    if seen.bearing_deg >= seen.aspect_deg:
        return encounter, "give way", "Rule 15", None
    return encounter, "stand on", "Rule 17", None


def _under_sail(seen: Sighting, wind_from_deg: float | None) -> tuple[Duty, Doubt | None]:
    """Rule 12. Where a tack cannot be told, she stands on only if she would on either."""
    if wind_from_deg is None:
        return "give way", "wind"
    to_windward = abs(wrap_deg(seen.heading_deg + seen.bearing_deg - wind_from_deg)) > BEAM_DEG
    gives_way = {
        to_windward if tack == hers else tack == "port"
        for tack in _tacks(seen.heading_deg, wind_from_deg)
        for hers in _tacks(seen.her_heading_deg, wind_from_deg)
    }
    return "give way" if any(gives_way) else "stand on", "tack" if len(gives_way) > 1 else None


def _tacks(heading_deg: float, wind_from_deg: float) -> tuple[str, ...]:
    """The sides on which she may have the wind."""
    off_bow_deg = wrap_deg(wind_from_deg - heading_deg)
    certain = TACK_IN_DOUBT_DEG < abs(off_bow_deg) < 180 - TACK_IN_DOUBT_DEG
    return (side_of(off_bow_deg),) if certain else ("port", "starboard")


def _rule_against_port(threat: Threat) -> str:
    """Rules 14 and 17(c) are for two vessels under engine, which two that fish are as well (Rule 3(b))."""
    if threat.rule == "Rule 14":
        return threat.rule
    return "Rule 17(c)" if threat.rule == "Rule 17" and threat.encounter == "crossing" and threat.on_port_side else ""


def _rule_against_impeding(ship: Ship, other: Ship, channel: ChannelWay | None) -> str:
    if _RANKS[ship.status] > _RANKS["fishing"]:
        return ""
    if channel and is_confined(other):
        if ship.status == "fishing":
            return "Rule 9(c)"
        if ship.status == "sailing" or ship.length_m < SMALL_CRAFT_M:
            return "Rule 9(b)"
        if channel == "across":
            return "Rule 9(d)"
    return "Rule 18(d)" if other.status == "constrained" != ship.status else ""


def is_confined(ship: Ship) -> bool:
    """Whether she is taken to be unable to leave a channel that she follows."""
    return ship.status == "constrained" or (ship.length_m >= CONFINED_M and ship.status not in ("sailing", "fishing"))
