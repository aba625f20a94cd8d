"""The advice in words."""

import re
from dataclasses import replace

from searoom.planner._planner import plan
from searoom.session import Picture, Snapshot
from searoom.wording import advice_words, marked_text
from seaway import converging, example, in_fog, in_sight, ship

OWN = converging("Own", 0, 12, 30)


def spoken(found, elapsed_s=0.0):
    scenario = found.picture_at(elapsed_s) if elapsed_s else found.scene.scenario
    return advice_words(Snapshot.of(Picture(scenario, elapsed_s, plan=found)))


def test_advice_says_when_which_way_how_long_why_and_at_what_cost():
    found = plan(in_fog(OWN, converging("Nordic", 180, 12, 30, cooperates=False), domain="coastal"))
    advice = spoken(found)
    assert re.fullmatch(r"In \d+ min alter to STARBOARD, steer 06\d°", advice.headline)
    assert advice.lines[0].startswith("Hold ") and advice.lines[1] == "Rule 19(d): Nordic, sector A"
    assert advice.lines[2].startswith("Passes Nordic at 1.") and "costs" in advice.lines[2]
    assert spoken(found, found.own.orders[0].t_s).headline.startswith("Now alter")


def test_in_fog_a_ship_that_may_wait_is_never_told_to_stand_on():
    advice = spoken(plan(example("fog/05-e-a"), generations=6))
    assert advice.headline == "Hold course and speed" and advice.lines[1].startswith("By the diagram she acts first")
    assert "stand" not in " ".join(advice.lines).lower()


def test_a_distant_bend_does_not_hide_that_she_is_to_stand_on():
    own = converging("Own", 0, 12, 30, via=[(0, 6), (5, 9)])
    advice = spoken(plan(in_sight(own, converging("Other", 90, 12, 30))))
    assert (advice.headline, advice.lines[0]) == ("Hold course and speed", "Rule 17: Other, crossing")
    assert "alter to STARBOARD, steer 059°" in advice.lines[-1]


def test_a_turn_and_a_change_of_speed_that_are_due_are_both_spoken():
    advice = spoken(plan(in_fog(ship("Own", 0, 0, 0, 14, via=[(5, 5)]), safe_speed_kn=8)))
    assert re.fullmatch(r"Now alter to STARBOARD, steer 04\d° and slow to 8 kn", advice.headline)


def test_an_own_ship_with_no_planned_track_is_shown_the_displays_way_out():
    own = converging("Own", 0, 12, 12, cooperates=False)
    advice = spoken(plan(in_sight(own, converging("Other", 180, 12, 12, cooperates=False))))
    assert "alter to STARBOARD" in advice.headline and "domain breached" in advice.warnings[0]


def ring_of(found):
    snapshot = Snapshot.of(Picture(found.scene.scenario, plan=found))
    return marked_text(snapshot.display(31).best, snapshot)


def test_a_course_that_is_clear_only_until_the_next_order_says_so_and_names_the_danger():
    bend = ship("Own", 0, 0, 0, 12, via=[(0, 3), (6, 3)])
    words = ring_of(plan(in_sight(bend, ship("Anchored", 0, 6, 0, 0, cooperates=False)), generations=6))
    assert re.fullmatch(
        r"Advised: 000°, 12 kn: clear only with the next order, in \d+ min. "
        r"Held longer, it breaches Anchored's domain in \d+ min",
        words,
    )


def test_standing_on_is_said_to_be_clear_only_if_she_acts():
    words = ring_of(plan(in_sight(OWN, converging("Other", 90, 12, 30)), generations=6))
    assert "clear only if she acts. If she holds on, it breaches Other's domain in " in words


def test_a_ship_that_is_still_closing_is_never_called_past():
    found = plan(in_sight(OWN, converging("Other", 270, 12, 30, cooperates=False)), generations=6)
    back, (passing,) = found.own.orders[-1], found.own.passings
    for later_s, reason in (
        (120, "Back to the route. Other is still closing: watch her"),
        (-30, "Past and clear: back to the route"),
    ):
        own = replace(found.own, passings=(passing._replace(t_s=back.t_s + later_s),))
        assert reason in spoken(replace(found, ships=(own, *found.ships[1:])), back.t_s).lines
