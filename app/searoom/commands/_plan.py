"""searoom plan"""

from argparse import Namespace
from typing import Any

from searoom.commands._common import UNSAFE, heading, planning, scenario_from
from searoom.commands._console import say, say_json, say_notes
from searoom.ctpa import compute_display
from searoom.files import ROUTE_ENDINGS, ending_of, save_plan
from searoom.model import countdown_text, speed_text, three_figures
from searoom.planner import Plan, advise, order_json, plan, plan_json

_WAY_OUT_SIZE = 201


def run(arguments: Namespace) -> int:
    for path in arguments.out:
        ending_of(path, ROUTE_ENDINGS)
    scenario = scenario_from(arguments)
    with planning(arguments.file):
        made = plan(scenario, seed=arguments.seed, time_limit_s=arguments.time_limit, generations=arguments.generations)
    for path in arguments.out:
        save_plan(made, path, arguments.rtz_version)
    say_notes(scenario.notes)
    if arguments.json:
        say_json(plan_json(made), scenario.notes)
    else:
        say(*heading(scenario), *_in_words(made))
    return UNSAFE if made.status == "unsafe" else 0


def order_lines(name: str, orders: list[dict[str, Any]]) -> list[str]:
    """A ship's orders, from their JSON."""
    lines = [f"{name}:" if orders else f"{name}: holds on"]
    for order in orders:
        if "side" in order:
            verb = "round turn" if abs(order["alteration_deg"]) > 180 else "alter"
            action = f"{verb} to {order['side']}, {three_figures(order['course_deg'])}"
        else:
            action = f"speed {speed_text(order['speed_kn'])}"
        lines.append(f"  {countdown_text(order['t_s']):>7}  {action:<30} {order['reason']}")
    return lines


def _in_words(made: Plan) -> list[str]:
    # With no track planned for own ship, the display is all that can show her a way out.
    unplanned = made.status == "unsafe" and not made.own.cooperates
    advice = advise(made, compute_display(made.scene.scenario, _WAY_OUT_SIZE) if unplanned else None)
    lines = [f"{made.status.upper()}: {advice.headline}", *(f"  {line}" for line in advice.lines)]
    said = {*advice.lines, *made.scene.scenario.notes}
    lines += [f"  ! {remark}" for remark in dict.fromkeys(advice.warnings) if remark not in said]
    lines.append("")
    for ship in made.ships:
        if ship.cooperates:
            lines += order_lines(ship.name, [order_json(order) for order in ship.orders])
    return [*lines, "", f"Fitness {made.fitness:.3f} after {made.generations} generations, in {made.compute_s:.1f} s."]
