"""searoom simulate"""

from argparse import Namespace

from searoom.commands._common import UNSAFE, heading, planning, scenario_from
from searoom.commands._console import say, say_json, say_notes
from searoom.commands._plan import order_lines
from searoom.training import simulate_json
from searoom.wording import minutes_text


def run(arguments: Namespace) -> int:
    scenario = scenario_from(arguments)
    with planning(arguments.file):
        sailed = simulate_json(scenario, arguments.seed)
    say_notes(scenario.notes)
    if arguments.json:
        say_json(sailed, scenario.notes)
    else:
        end_s = max(ship["track"][-1][0] for ship in sailed["ships"])
        lines = [f"{sailed['status'].upper()}, after {minutes_text(end_s)} of sailing"]
        lines += [f"  ! {finding['text']}" for finding in sailed.get("findings", ())]
        orders = (line for ship in sailed["ships"] for line in order_lines(ship["name"], ship["orders"]))
        say(*heading(scenario), *lines, "", *orders)
    return UNSAFE if sailed["status"] == "unsafe" else 0
