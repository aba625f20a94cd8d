"""Figures as the window writes them."""

from searoom.model import Domain, countdown_text

UNKNOWN = "–"


def duration(seconds: float) -> str:
    """4:10, or 1:45:00, or −0:30."""
    return ("−" if seconds <= -0.5 else "") + countdown_text(abs(seconds))


def time_of_day(seconds: float) -> str:
    minutes, second = divmod(int(seconds) % 86400, 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{second:02d}"


def miles(distance_nm: float) -> str:
    return f"{distance_nm:.2f}" if distance_nm < 0.995 else f"{distance_nm:.1f}"


def generations(count: int) -> str:
    return f"{count} generation{'' if count == 1 else 's'}"


def domain_name(domain: str | Domain) -> str:
    return domain if isinstance(domain, str) else "custom"
