"""What own ship's threats ought to do. On board nobody else follows our plan, so this is shown and never relied on."""

from dataclasses import replace

from searoom.model import Scenario, Scene
from searoom.planner._plan import ShipPlan
from searoom.planner._planner import plan
from searoom.rules import find_threats, held_tracks

_MOST_THREATS = 4
_GENERATIONS = 6


def predict(scenario: Scenario) -> dict[str, ShipPlan]:
    """The part that each of the soonest threats would have if she and own ship all kept the rules."""
    scene = Scene.of(scenario)
    threats = [scenario.ships[threat.index] for threat in find_threats(scene, scene.own, held_tracks(scene))]
    moving = [replace(ship, cooperates=True) for ship in threats if not ship.stopped][:_MOST_THREATS]
    if not moving:
        return {}
    # Their goals and draughts are not known, so land would only mislead.
    open_sea = replace(
        scenario, ships=(replace(scenario.own, own=True), *moving), charts=(), shoreline=False, hazards=()
    )
    return {part.name: part for part in plan(open_sea, generations=_GENERATIONS).ships[1:]}
