import re
from itertools import pairwise

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from searoom.files import read_scenario
from searoom.io import RESOURCES
from searoom.ui.common import PALETTES, colours_of
from searoom.ui.panels._dial_image import class_colours
from ui.encounters import click, head_on, pixels_of, press, ship, white_pixels


@pytest.mark.parametrize("turned", [False, True])
def test_each_pixel_is_drawn_as_its_manoeuvre_is_judged(show, turned):
    bridge = show(head_on(ships=(ship("Own", 0, 0, 70, own=True), ship("Nordic", 8, -3, 350))))
    if turned:
        press(bridge, Qt.Key_O)
    dial, display = bridge.window.display.dial, bridge.situation.snapshot_worker.display
    pixels, inks, seen = pixels_of(dial), class_colours(bridge.theme.colours), []
    for course_deg in range(3, 360, 9):
        for speed_kn in (3.3, 7.3, 11.5):
            point = dial.point_of(course_deg, speed_kn)
            drawn = [letter for letter, ink in inks.items() if ink.rgb() == pixels[int(point.y()), int(point.x())]]
            around = {display.trial(course_deg + k, speed_kn + k / 10).verdict for k in (-2, 0, 2)}
            if drawn and len(around) == 1:  # not under a mark, nor on an edge
                assert drawn == list(around)
                seen += drawn
    assert len(seen) > 70 and {"W", "L", "D"} <= set(seen)


def test_hovering_explains_the_pixel(show):
    panel = show(head_on()).window.display
    assert panel.sentence.text().startswith("Advised: ")
    QTest.mouseMove(panel.dial, panel.dial.point_of(0, 10).toPoint())
    assert "enters Nordic's safety zone" in panel.sentence.text()


def test_a_click_makes_a_trial_that_the_keys_and_the_delay_change(show):
    bridge = show(head_on())
    panel, snapshot_worker = bridge.window.display, bridge.situation.snapshot_worker
    click(panel.dial, panel.dial.point_of(75, 10))
    assert (snapshot_worker.trial.course_deg, snapshot_worker.trial.speed_kn, snapshot_worker.trial.verdict) == (
        75,
        pytest.approx(10, abs=0.1),
        "W",
    )
    bridge.chart.repaint()
    assert any(text.startswith("TRIAL 075°") for text, _ in bridge.chart.labels.placed)
    press(bridge, Qt.Key_Right)
    assert panel.sentence.text().startswith("TRIAL 080°")
    panel.delay.setFocus()
    panel.delay.selectAll()
    QTest.keyClicks(panel.delay, "20")
    press(bridge, Qt.Key_Return)
    assert snapshot_worker.trial.delay_s == 1200 and snapshot_worker.trial.verdict in "KD"
    press(bridge, Qt.Key_Escape)
    assert snapshot_worker.trial is None and not panel.delay.isVisible()


def test_the_display_is_enlarged_and_put_back(show, settle):
    bridge = show(head_on())
    dial = bridge.window.display.dial
    small_px = dial.radius_px
    press(bridge, Qt.Key_D)
    settle()
    assert dial.radius_px > 1.8 * small_px and len(bridge.situation.snapshot_worker.display.classes) > 500
    assert bridge.window.advice.isVisible()
    press(bridge, Qt.Key_Escape)
    settle()
    assert dial.radius_px == small_px and bridge.chart.isVisible()


@pytest.mark.parametrize("range_nm", [2, 0.6])
def test_with_nothing_clear_the_contours_and_the_way_out_are_shown(show, range_nm):
    nordic = ship("Nordic", 0.05 * range_nm, range_nm, 180, cooperates=False)
    bridge = show(head_on(ships=(ship("Own", 0, 0, 0, own=True), nordic)))
    assert white_pixels(bridge) == 0
    inks = pixels_of(bridge.window.display.dial)
    red, green, blue = (inks >> 16) & 255, (inks >> 8) & 255, inks & 255
    assert ((red > green + 20) & (green > blue + 30)).sum() > 300  # amber, however it is smoothed
    assert bridge.window.advice.status == "unsafe"


@pytest.mark.parametrize("name", PALETTES)
def test_the_four_greys_stay_apart_and_in_order(name):
    inks = class_colours(colours_of(name))
    greys = [inks[letter].lightness() for letter in "KDLW"]
    assert all(lighter - darker >= 25 for darker, lighter in pairwise(greys))
    assert name == "day" or greys[-1] < 100  # open water is all of this one


def test_a_display_for_the_turn_back_cannot_be_taken_for_now(show, settle):
    bridge = show(read_scenario(RESOURCES / "lessons/02-rule-15-crossing.json"))
    panel, caution = bridge.window.display, bridge.theme.colours.caution.rgb()
    bridge.source.timeline.seek(bridge.situation.advice_worker.plan.own.orders[0].end_s + 30)
    settle()
    assert bridge.window.advice.headline.text().startswith("Hold ") and not bridge.window.advice.arrow.isVisible()
    assert (pixels_of(panel.dial) == caution).sum() > 600  # the stamp, NOT NOW
    assert re.match(r"In \d+ min, advised: ", panel.sentence.text())
    QTest.mouseMove(panel.dial, panel.dial.point_of(300, 8).toPoint())
    assert re.match(r"If begun in \d+ min, 30\d°", panel.sentence.text())
    click(panel.papers)
    settle()
    assert (pixels_of(panel.dial) == caution).sum() < 300
