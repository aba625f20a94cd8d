"""Times and speeds as they are said on the bridge."""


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
