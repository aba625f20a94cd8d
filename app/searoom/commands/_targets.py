"""searoom targets"""

from argparse import Namespace

from searoom.commands._common import heading, scenario_from
from searoom.commands._console import say, say_json, say_notes, table
from searoom.rules import TargetRow, list_targets
from searoom.wording import factor_text, target_json, three_figures

_HEADS = ("Target", "Range nm", "Bearing", "Course", "Speed kn", "CPA nm", "TCPA min", "Factor", "Sector", "Duty")
_UNKNOWN = "?"


def run(arguments: Namespace) -> int:
    scenario = scenario_from(arguments)
    rows = list_targets(scenario)
    say_notes(scenario.notes)
    if arguments.json:
        say_json({"targets": [target_json(row) for row in rows]}, scenario.notes)
    else:
        say(*heading(scenario), *(table(_HEADS, map(_cells, rows)) if rows else ["There are no targets."]))
    return 0


def _cells(row: TargetRow) -> list[str]:
    def figure(value: float | None, places: int) -> str:
        return _UNKNOWN if value is None else f"{value:.{places}f}"

    return [
        row.name,
        figure(row.range_nm, 2),
        three_figures(row.bearing_deg),
        _UNKNOWN if row.course_deg is None else three_figures(row.course_deg),
        figure(row.speed_kn, 1),
        figure(row.cpa_nm, 2),
        figure(row.tcpa_min, 1),
        _UNKNOWN if row.approach_factor is None else factor_text(min(row.approach_factor, 999)),
        row.sector or "",
        f"{row.threat.duty} ({row.threat.rule})" if row.threat else "",
    ]
