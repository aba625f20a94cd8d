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


def signal_rule(signal: SoundSignal) -> str:
    return _SIGNALS[signal][0]


def signal_text(signal: SoundSignal) -> str:
    rule, text = _SIGNALS[signal]
    return f"{text}, {rule}"
