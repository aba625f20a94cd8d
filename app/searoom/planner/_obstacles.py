"""What leaves own ship no lawful way. Nothing is named until a lawful manoeuvre has been found without it."""

from dataclasses import replace

from searoom.ctpa import compute_display
from searoom.model import Scenario
from searoom.planner._plan import Plan
from searoom.rules import Finding, Obligations, Obstacle, governing

_SIZE = 61
_MOST_SHIPS_TRIED = 4


def with_obstacle(plan: Plan, obligations: Obligations) -> Plan:
    lapses = [each for each in plan.findings if each.kind == "lapse" and each.ship == plan.own.name]
    if not lapses or plan.own_dangers or not (obstacle := _obstacle(plan, obligations, lapses[0])):
        return plan
    findings = (replace(each, obstacle=obstacle) if each is lapses[0] else each for each in plan.findings)
    return replace(plan, findings=tuple(findings))


def _obstacle(plan: Plan, obligations: Obligations, lapse: Finding) -> Obstacle | None:
    scenario, obligation = plan.scene.scenario, obligations.of_ship[plan.scene.own]
    answers_s = {obligation.decision_s + 0.5, *(order.t_s for order in plan.own.manoeuvres()[:1])}
    delays_s = [answer_s - plan.scene.hulls[plan.scene.own].lag_s for answer_s in answers_s]

    def has_lawful_way(picture: Scenario, grounding: bool = True) -> bool:
        displays = (
            compute_display(picture, _SIZE, grounding=grounding, memory=plan.memory, delay_s=s) for s in delays_s
        )
        return any(display.best.verdict == "W" and display.threats for display in displays)

    if has_lawful_way(scenario):  # and the display knows no scheme
        return Obstacle("scheme") if obligation.in_scheme else Obstacle("channel") if obligation.in_channel else None
    if has_lawful_way(scenario, grounding=False):
        return Obstacle("danger")
    her = lapse.other or (governing(obligation.threats).name if obligation.threats else None)
    for name in [passing.other for passing in plan.own.passings if passing.other != her][:_MOST_SHIPS_TRIED]:
        if has_lawful_way(replace(scenario, ships=tuple(ship for ship in scenario.ships if ship.name != name))):
            return Obstacle("ship", name)
    return None
