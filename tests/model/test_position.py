import pytest
from hypothesis import given
from hypothesis import strategies as st

from searoom.model import format_position, parse_latitude, parse_longitude, parse_position


@pytest.mark.parametrize(
    "text", ["54°36.5'N", "54 36.5 N", "54°36'30\"N", "54,6083", "n 54 36,5", "54-36.5N", "54º 36′ 30″", "+54.6083°"]
)
def test_every_habit_gives_the_same_latitude(text):
    assert parse_latitude(text) == pytest.approx(54.6083, abs=1e-4)


def test_south_and_west_are_negative_even_under_one_degree():
    assert parse_latitude("-0 30") == parse_latitude("0°30'S") == parse_longitude("W000 30.0") == -0.5


@pytest.mark.parametrize("text", ["", "95", "54 60", "54.5 30", "54 36 E", "-54 S", "north", "nan", "5436.5N"])
def test_what_is_no_latitude(text):
    with pytest.raises(ValueError, match=f'"{text}"'):
        parse_latitude(text)


@pytest.mark.parametrize("text", ["54.5, -18.25", "54.5,-18.25", "54,5 -18,25", "54 30 N / 18 15 W", "N54 30 W018 15"])
def test_a_pair(text):
    assert parse_position(text) == (54.5, -18.25)


def test_a_pair_that_could_be_parted_in_two_ways_is_refused():
    with pytest.raises(ValueError, match="not a clear position"):
        parse_position("54 36 18")


def test_minutes_never_round_to_sixty():
    assert format_position(54.999999, -0.0000001) == "55°00.00'N 000°00.00'E"


@given(st.floats(-90, 90), st.floats(-180, 180))
def test_what_is_shown_can_be_typed(lat, lon):
    assert parse_position(format_position(lat, lon)) == pytest.approx((lat, lon), abs=0.0051 / 60)
