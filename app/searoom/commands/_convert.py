"""searoom convert"""

from argparse import Namespace

from searoom.commands._common import UNSAFE, planning, scenario_from
from searoom.commands._console import say, say_notes
from searoom.files import (
    ROUTE_ENDINGS,
    SCENARIO_ENDINGS,
    ending_of,
    kind_of,
    read_route,
    save_plan,
    save_route,
    save_scenario,
    with_domains_fixed,
)


def run(arguments: Namespace) -> int:
    source, out = arguments.file, arguments.out
    ending, unsafe = ending_of(out, SCENARIO_ENDINGS), False
    if ending in ROUTE_ENDINGS and kind_of(source) == "route" and not arguments.route:
        route = read_route(source)  # not by way of a scenario, which keeps less of it
        save_route(route, out, arguments.rtz_version)
        notes, saved = route.notes, f"a route of {len(route.points)} waypoints"
    else:
        scenario = scenario_from(arguments)
        notes = scenario.notes
        if ending == ".geojson":
            from searoom.planner import SearchOptions
            from searoom.session import first_plan

            with planning(source):
                made = first_plan(scenario, SearchOptions())
            save_plan(made, out)
            unsafe, saved = made.status == "unsafe", f"the plan ({made.status})"
        else:
            save_scenario(with_domains_fixed(scenario), out, arguments.rtz_version)
            saved = "own ship's route" if ending in ROUTE_ENDINGS else f"a scenario of {len(scenario.ships)} ship(s)"
        if ending == ".maritime.json" and (scenario.contacts or scenario.charts):
            notes = (*notes, "maritime-schema has no place for charts, or for targets whose motion is unknown.")
    say_notes(notes)
    say(f"Saved {saved} as {out}")
    return UNSAFE if unsafe else 0
