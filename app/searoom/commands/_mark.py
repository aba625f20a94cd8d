"""searoom mark"""

from argparse import Namespace
from collections.abc import Sequence

from searoom.commands._common import warn_of_compiling
from searoom.commands._console import say, say_json, table
from searoom.training import RESULT_TITLES, MarkedRun, mark_runs, write_results_csv


def run(arguments: Namespace) -> int:
    warn_of_compiling()
    runs = mark_runs(arguments.runs)
    if arguments.csv:
        write_results_csv(runs, arguments.csv)
    if arguments.pdf:
        from searoom.ui import save_results_pdf

        save_results_pdf(runs, arguments.pdf)
    if arguments.json:
        say_json({"runs": [each.to_dict() for each in runs]}, ())
    else:
        say(*results_table(runs))
    return 0


def results_table(runs: Sequence[MarkedRun]) -> list[str]:
    rows = [each.cells() for each in runs]
    lines = table(RESULT_TITLES[:-1], [row[:-1] for row in rows])
    return [f"{line}  {row[-1]}".rstrip() for line, row in zip(lines, [RESULT_TITLES, *rows], strict=True)]
