"""The advice with its sound signals."""

from dataclasses import replace

from searoom.model import Scenario, Scene
from searoom.rules import doubt_signal, fog_signal, manoeuvring_signal, overtaking_signal
from searoom.session._advice import Advice, HelmOrder


def with_signals(advice: Advice, scene: Scene) -> Advice:
    if scene.scenario.restricted:
        return replace(advice, signals=(fog_signal(scene.own_ship),))
    advice = replace(advice, orders=tuple(_with_signal(order, scene.scenario) for order in advice.orders))
    leading = () if advice.holding else advice.leading
    overtaking = (
        overtaking_signal(order.threat, order.alteration_deg) for order in leading if order.purpose == "threat"
    )
    signals = doubt_signal(scene, advice.threats), *overtaking, *(order.signal for order in leading)
    return replace(advice, signals=tuple(filter(None, signals)))


def _with_signal(order: HelmOrder, scenario: Scenario) -> HelmOrder:
    """A bend of her route is no manoeuvre under the Rules, and has none."""
    if order.purpose not in ("threat", "same_threat", "traffic", "past_and_clear") and not order.returns:
        return order
    return replace(order, signal=manoeuvring_signal(scenario, order.alteration_deg, order.speed_kn))
