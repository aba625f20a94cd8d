"""Words for the front of the window."""

import pytest

from searoom.wording import duration, in_plain_words, instrument_text


def test_a_length_of_time_never_reads_as_a_time_of_day():
    assert list(map(duration, (0, 40, 180, 689, -30))) == ["0 s", "40 s", "3 min", "11 min 29 s", "−30 s"]


@pytest.mark.parametrize(
    ("sentence", "plain"),
    [
        ("Rule 19(d): TERN, sector B", "Rule 19(d): TERN, sector B (on the starboard bow)"),
        (
            "breaches TERN's domain in 9 min, factor 0.99",
            "enters TERN's safety zone in 9 min, with 99% of the room needed",
        ),
        ("TERN: breaches the domain in 4 min", "TERN: enters the safety zone in 4 min"),
        ("Passes EMINENT DOMAIN at 1.0 nm", "Passes EMINENT DOMAIN at 1.0 nm"),
    ],
)
def test_the_methods_terms_are_put_plainly(sentence, plain):
    assert in_plain_words(sentence) == plain


def test_a_radar_that_is_not_heard_is_not_said_to_stand_in_for_ais():
    assert "by radar only" in instrument_text("ais", ["radar"])
    assert "no ship is seen" in instrument_text("ais", ["position"])
