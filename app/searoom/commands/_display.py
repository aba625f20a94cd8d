"""searoom display"""

from argparse import Namespace

import numpy as np

from searoom.commands._common import heading, scenario_from, warn_of_compiling
from searoom.commands._console import say, say_json, say_notes
from searoom.commands._picture import display_png
from searoom.ctpa import Display, compute_display
from searoom.io import write_atomically
from searoom.wording import display_json, minutes_text, speed_text, threat_text, trial_text

_ROWS = 25  # a character is twice as tall as it is wide
_SIGNS = {
    "W": ("o", "clear, and as the rules ask"),
    "L": (".", "clear, but against the rules"),
    "D": ("+", "a close pass"),
    "K": ("#", "likely collision"),
    "G": ("^", "aground"),
}


def run(arguments: Namespace) -> int:
    scenario = scenario_from(arguments)
    warn_of_compiling()
    compute_display(scenario, 3)  # loads the kernels and the chart, which are start-up and not to be timed
    display = compute_display(scenario, arguments.size)
    if arguments.png:
        write_atomically(arguments.png, display_png(display))
    say_notes(scenario.notes)
    if arguments.json:
        say_json(display_json(display), scenario.notes)
    else:
        say(*heading(scenario), *_drawing(display), "", *_verdict(display))
    return 0


def _drawing(display: Display) -> list[str]:
    rows, columns = (
        ((np.arange(count) + 0.5) / count * len(display.classes)).astype(int) for count in (_ROWS, 2 * _ROWS + 1)
    )
    signs = {letter: sign for letter, (sign, _) in _SIGNS.items()}
    grid = [[signs.get(chr(letter), " ") for letter in row] for row in display.classes[np.ix_(rows, columns)]]
    course, share = np.radians(display.best.course_deg), min(display.best.speed_kn / display.max_speed_kn, 0.999)
    grid[int(_ROWS * (1 - share * np.cos(course)) / 2)][int(len(columns) * (1 + share * np.sin(course)) / 2)] = "@"
    legend = [f"{signs[letter]} {meaning}" for letter, (_, meaning) in _SIGNS.items()]
    legend += ["@ the best manoeuvre", "", "North is up; the rim", f"is {speed_text(display.max_speed_kn)}."]
    beside = [*legend, *[""] * (_ROWS - len(legend))]
    return [f"{''.join(row)}  {note}".rstrip() for row, note in zip(grid, beside, strict=True)]


def _verdict(display: Display) -> list[str]:
    lines = [f"{'Best' if display.best.verdict in 'WL' else 'NOTHING IS CLEAR. Least bad'}: {trial_text(display.best)}"]
    lines += [threat_text(threat) for threat in display.threats[:5]]
    white_s, clear_s = display.last_moments()
    for last_s, how in ((white_s, "as the rules ask"), (clear_s, "and keep clear")):
        if last_s is not None and np.isfinite(last_s):
            lines.append(f"Last moment to act {how}: in {minutes_text(last_s)}")
    return lines
