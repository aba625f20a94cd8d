"""What happens when somebody obeys the advice: a slice of the closed-loop benchmark."""

from itertools import groupby

import pytest

from closed_loop import exercise, sail
from searoom.wording import advice_words


@pytest.mark.parametrize(
    ("seed", "water", "sensor", "habit"),
    [
        (0, "open", "radar", "prompt"),
        (1, "land", "ais", "late"),
        (3, "scheme", "ais", "misses"),
        (4, "open", "none", "own_mind"),
    ],
)
def test_she_passes_clear_with_few_bold_orders(seed, water, sensor, habit, tmp_path):
    passage = sail(exercise(seed, water, sensor, tmp_path), habit, seed)
    assert (passage.failures, passage.aground, passage.countermands, passage.unnamed_rules) == ([], False, 0, [])
    assert passage.least_factor >= 1
    assert 1 <= len(passage.given) <= 4
    assert all(abs(turn_deg) >= (10 if water == "scheme" else 25) for _, turn_deg in passage.turns[:1])


def test_an_order_is_watched_announced_held_and_taken_back_and_never_changes():
    passage = sail(exercise(7, sensor="ais"), seed=7)
    headlines = [advice_words(each).headline for each in passage.snapshots]
    stages = [word for word, _ in groupby("Until" if "until" in each else each.split()[0] for each in headlines)]
    assert stages[:5] == ["Hold", "In", "Now", "Until", "Now"]
    turning = [each for each, words in zip(passage.snapshots, headlines, strict=True) if words.startswith("In")]
    first = turning[0].advice.orders[0]
    due_s = turning[0].picture.clock_s + first.in_s
    for each in (each for each in turning if each.picture.clock_s < due_s - 5):
        assert each.advice.orders[0].heading_deg == first.heading_deg
        assert each.picture.clock_s + each.advice.orders[0].in_s == pytest.approx(due_s, abs=1)
    assert first.heading_deg % 5 == 0
    assert {each[5:8] for each in headlines if "until" in each} == {f"{first.heading_deg:03.0f}"}
    assert headlines[-1] == "Hold course and speed"
