"""What a snapshot may lend to the next, and for how long it may stay."""

from dataclasses import replace

import pytest

from searoom.model import Settings
from searoom.session import Picture, Session, Snapshot
from seaway import converging, in_sight, ship

OWN, NEAR, FAR = ship("Own", 0, 0, 0, 12), ship("Near", 6, 0, 0, 12), ship("Far", 20, 0, 0, 12)
ADRIFT = ship("Adrift", -5, 0, 0, 0.3)


def watch(*ships):
    others = (replace(each, cooperates=False) for each in ships[1:])
    return in_sight(ships[0], *others, open_ended=True, settings=Settings(style="bridge"))


@pytest.mark.parametrize(
    ("name", "change", "waits"),
    [
        ("Own", {"course_deg": 3}, False),
        ("Own", {"speed_kn": 11.3}, False),
        ("Near", {"course_deg": 357}, False),
        ("Near", {"speed_kn": 13}, False),
        ("Near", {"course_deg": 359, "speed_kn": 12.1}, True),
        ("Near", {"course_deg": 356, "error_kn": 0.5}, True),
        ("Near", {"course_deg": 345, "error_kn": 0.5}, False),
        ("Far", {"course_deg": 30}, True),
        ("Adrift", {"course_deg": 140}, True),
    ],
)
def test_an_alteration_nearby_ends_a_quiet_picture_at_once_and_noise_does_not(name, change, waits):
    ships = OWN, NEAR, FAR, ADRIFT
    quiet = Session().look(Picture(watch(*ships)))
    later = watch(*(replace(each, **change) if each.name == name else each for each in ships))
    assert quiet.may_stand_for(Picture(later, 1.0)) == waits


def test_a_new_plan_for_the_same_traffic_takes_over_the_targets_and_the_display_unless_a_duty_differs():
    scenario = watch(OWN, converging("Nordic", 270, 12, 20, (0, 4)))
    planned = Session().planned(Picture(scenario))
    first = Snapshot.of(replace(planned, fixed=None))
    rows, display = first.targets, first.display(31)
    again = Snapshot.of(planned, first)
    assert again.targets is rows and again.display(31).classes is display.classes
    assert rows == Snapshot.of(planned).targets and len(again.display(41).classes) == 41
    assert again.display(31, as_in_papers=True).delay_s == Snapshot.of(planned).display(31, as_in_papers=True).delay_s

    overtaken = {pair: replace(threat, duty="stand on") for pair, threat in planned.fixed.items()}
    assert Snapshot.of(replace(planned, fixed=overtaken), first).targets[0].threat.duty == "stand on"
    assert Snapshot.of(Picture(watch(OWN, NEAR)), first).targets[0].name == "Near"
