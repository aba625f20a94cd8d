"""Sound signals: a dot is a short blast, and a dash a prolonged one."""

from searoom.rules import SoundSignal

_SIGNALS: dict[SoundSignal, tuple[str, str]] = {
    "starboard": ("Rule 34(a)", "Sound • one short blast as you turn"),
    "port": ("Rule 34(a)", "Sound • • two short blasts as you turn"),
    "astern": ("Rule 34(a)", "Sound • • • three short blasts if the engine goes astern"),
    "overtaking_to_starboard": ("Rule 34(c)", "If she must make room, first sound — — • two prolonged, one short"),
    "overtaking_to_port": ("Rule 34(c)", "If she must make room, first sound — — • • two prolonged, two short"),
    "doubt": ("Rule 34(d)", "She is not giving way: sound • • • • • five short blasts"),
    "making_way": ("Rule 35(a)", "Sound — one prolonged blast every 2 min"),
    "stopped": ("Rule 35(b)", "Sound — — two prolonged blasts every 2 min"),
    "hampered": ("Rule 35(c)", "Sound — • • one prolonged, two short every 2 min"),
    "at_anchor": ("Rule 35(g)", "At anchor, ring the bell for 5 s every minute"),
}
_NAMES: dict[SoundSignal, str] = {
    "starboard": "one short blast",
    "port": "two short blasts",
    "astern": "three short blasts",
    "overtaking_to_starboard": "two prolonged, one short",
    "overtaking_to_port": "two prolonged, two short",
    "doubt": "five short blasts",
    "making_way": "one prolonged blast",
    "stopped": "two prolonged blasts",
    "hampered": "one prolonged, two short",
    "at_anchor": "the bell",
}


def signal_rule(signal: SoundSignal) -> str:
    return _SIGNALS[signal][0]


def signal_text(signal: SoundSignal) -> str:
    rule, text = _SIGNALS[signal]
    return f"{text}, {rule}"


def blasts(signal: SoundSignal) -> str:
    """Its dots and dashes, with no spaces. A bell has none."""
    return "".join(sign for sign in _SIGNALS[signal][1] if sign in "•—")


def signal_words(signal: SoundSignal) -> str:
    return _NAMES[signal]


def signal_name(signal: SoundSignal) -> str:
    """ "• • two short blasts"."""
    return f"{' '.join(blasts(signal))} {_NAMES[signal]}".strip()
