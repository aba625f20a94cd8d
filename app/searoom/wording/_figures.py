"""Times, distances and courses as they are said on the bridge."""

from searoom.model import AUTO, Domain, Scenario, resolve_domain
from searoom.session import Picture

UNKNOWN = "–"
EXERCISE_BEGINS_S = 9 * 3600.0  # the time of day
_ZONES = {
    AUTO: "automatic",
    "fog": "fog at sea",
    "coastal": "fog near a coast",
    "davis": "open water",
    "coldwell": "narrow water",
    "fujii": "harbour",
}


def duration(seconds: float) -> str:
    """To the second: "40 s", "4 min" or "4 min 10 s"."""
    minutes, rest = divmod(round(abs(seconds)), 60)
    parts = [f"{minutes} min"] * (minutes > 0) + [f"{rest} s"] * (rest > 0 or minutes == 0)
    return ("−" if seconds <= -0.5 else "") + " ".join(parts)


def time_of_day(seconds: float) -> str:
    minutes, second = divmod(int(seconds) % 86400, 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{second:02d}"


def exercise_time(t_s: float) -> str:
    """The time of day, so long after the start of an exercise."""
    return time_of_day(EXERCISE_BEGINS_S + round(t_s))


def miles(distance_nm: float) -> str:
    return f"{distance_nm:.2f}" if distance_nm < 0.995 else f"{distance_nm:.1f}"


def generations(count: int) -> str:
    return f"{count} generation{'' if count == 1 else 's'}"


def domain_name(domain: str | Domain) -> str:
    return domain if isinstance(domain, str) else "custom"


def zone_name(domain: str | Domain) -> str:
    """A domain by the water that it is meant for."""
    return _ZONES.get(domain, domain) if isinstance(domain, str) else "your own"


def zone_size(scenario: Scenario) -> str:
    return f"{scenario.domain_of(scenario.own).ahead_nm:.2g} nm ahead"


def domain_label(scenario: Scenario) -> str:
    """Own ship's, and in a word or two why, if the water chose it."""
    name, room = domain_name(scenario.own.domain or scenario.domain_in_use), scenario.narrowed_by
    if scenario.own.domain or scenario.domain != AUTO:
        return name
    if name == "davis" and scenario.domain_of(scenario.own) != resolve_domain(name, scenario.own.length_m):
        name = "small craft"
    return f"{name}, {'open water' if room is None else 'narrow water' if room.bound == 'water' else room.bound}"


def domain_text(scenario: Scenario) -> str:
    ahead, astern, starboard, port = scenario.domain_of(scenario.own)
    text = f"Other ships should keep {ahead:.2g} nm ahead, {astern:.2g} astern, {starboard:.2g} to starboard"
    room = None if scenario.own.domain else scenario.narrowed_by
    why = f" It is made smaller, since the {room.bound} is {miles(room.width_nm)} nm wide." if room else ""
    return f"{text} and {port:.2g} to port.{why}"


def minutes_text(t_s: float) -> str:
    """ "40 s", "11 min" or "2 h 05 min"."""
    if t_s < 59.5:
        return f"{max(round(t_s), 0)} s"
    hours, rest = divmod(round(t_s / 60), 60)
    return f"{hours} h {rest:02d} min" if hours > 1 else f"{60 * hours + rest} min"


def countdown_text(t_s: float) -> str:
    """ "4:10" or "1:04:10"."""
    whole_minutes, seconds = divmod(max(round(t_s), 0), 60)
    hours, rest = divmod(whole_minutes, 60)
    return f"{hours}:{rest:02d}:{seconds:02d}" if hours else f"{rest}:{seconds:02d}"


def speed_text(speed_kn: float) -> str:
    return f"{round(speed_kn, 1):g} kn"


def factor_text(value: float) -> str:
    """Rounded down, so that a breach never reads as 1.00."""
    return f"{int(value * 100) / 100:.2f}"


def three_figures(course_deg: float) -> str:
    """A course as it is spoken: 072°."""
    return f"{round(course_deg) % 360:03d}°"


def moment_text(picture: Picture, in_s: float) -> str:
    """ "at 09:48" where there is a time of day, and else "in 12 min"."""
    return f"at {time_of_day(picture.clock_s + in_s)[:5]}" if picture.utc else f"in {minutes_text(in_s)}"


def picture_time(picture: Picture) -> str:
    return f"{time_of_day(picture.clock_s)} UTC" if picture.utc else exercise_time(picture.clock_s)
