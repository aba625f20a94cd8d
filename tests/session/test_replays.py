"""Recordings go through the Session, and what it says is stored: a change of advice is a difference to read.

Run as a script, this writes the stored advice again.
"""

from itertools import pairwise
from pathlib import Path

import pytest

import searoom

FOLDER = Path(__file__).with_name("replays")
TERMS = {
    "giving-way": {"visibility": "good"},
    "fog-by-radar": {"visibility": "restricted"},
    "in-a-current": {"visibility": "good"},
    "order-missed": {"visibility": "good"},
}
LOOK_S = 30


def advice_in(name):
    session, said, looked_s = searoom.Session(**TERMS[name]), [], None
    lines = [line.split("\t") for line in (FOLDER / f"{name}.nmea").read_text().splitlines()[1:]]
    for (clock, _, sentence), (following, *_) in pairwise(lines):
        session.hear(sentence, t_s := int(clock))
        if following != clock and (looked_s is None or t_s >= looked_s + LOOK_S):
            snapshot, looked_s = session.look(t_s), t_s
            advice = snapshot.advice
            kinds = [each.kind for each in (*snapshot.alarms, *advice.cautions)]
            said.append(" ".join([snapshot.to_dict()["time"][11:19], advice.level, advice.headline, *kinds]))
    return "\n".join(said) + "\n"


@pytest.mark.parametrize("name", TERMS)
def test_the_advice_is_as_stored(name):
    assert advice_in(name) == (FOLDER / f"{name}.txt").read_text(encoding="utf-8")


if __name__ == "__main__":
    for each in TERMS:
        (FOLDER / f"{each}.txt").write_text(advice_in(each), encoding="utf-8")
