"""searoom plan"""

from argparse import Namespace
from typing import Any

from searoom.commands._common import UNSAFE, heading, planning, scenario_from
from searoom.commands._console import say, say_json, say_notes
from searoom.files import ROUTE_ENDINGS, ending_of, save_plan
from searoom.planner import Plan, SearchOptions
from searoom.session import Snapshot, first_look
from searoom.wording import advice_words, countdown_text, order_json, plan_json, speed_text, three_figures


def run(arguments: Namespace) -> int:
    for path in arguments.out:
        ending_of(path, ROUTE_ENDINGS)
    scenario = scenario_from(arguments)
    with planning(arguments.file):
        snapshot = first_look(scenario, SearchOptions(arguments.seed, arguments.time_limit, arguments.generations))
    made = snapshot.picture.plan
    assert made
    for path in arguments.out:
        save_plan(made, path, arguments.rtz_version)
    say_notes(scenario.notes)
    if arguments.json:
        say_json(plan_json(made, snapshot), scenario.notes)
    else:
        say(*heading(scenario), *_in_words(made, snapshot))
    return UNSAFE if made.status == "unsafe" else 0


def order_lines(name: str, orders: list[dict[str, Any]]) -> list[str]:
    """A ship's orders, from their JSON."""
    lines = [f"{name}:" if orders else f"{name}: holds on"]
    for order in orders:
        if "side" in order:
            verb = "round turn" if abs(order["alteration_deg"]) > 180 else "alter"
            action = f"{verb} to {order['side']}, {three_figures(order['heading_deg'])}"
        else:
            action = f"speed {speed_text(order['speed_kn'])}"
        lines.append(f"  {countdown_text(order['t_s']):>7}  {action:<30} {order['reason']}")
    return lines


def _in_words(made: Plan, snapshot: Snapshot) -> list[str]:
    words = advice_words(snapshot)
    lines = [f"{made.status.upper()}: {words.headline}", *(f"  {line}" for line in words.lines)]
    lines += [f"  ! {remark}" for remark in dict.fromkeys(words.warnings) if remark not in words.lines]
    lines += [f"  Level: {snapshot.advice.level}" if snapshot.advice else "", ""]
    for ship in made.ships:
        if ship.cooperates:
            lines += order_lines(ship.name, [order_json(order) for order in ship.orders])
    return [*lines, "", f"Fitness {made.fitness:.3f} after {made.generations} generations, in {made.compute_s:.1f} s."]
