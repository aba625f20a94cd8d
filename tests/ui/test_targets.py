"""How a target is shown: her colour, her card and her past positions."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from searoom.model import Contact
from searoom.session import PastPositions, Picture, Symbol
from searoom.ui.shell._conditions import Conditions
from ui.encounters import LEFT, OPEN_SEA, click, head_on, pixels_of, point_of, press, ship

OWN = ship("Own", 0, 0, 0, own=True)


def card_of(bridge, name):
    bridge.situation.select(name)
    return {title: each.text() for title, each in bridge.window.targets.card.facts.items()}


def test_a_far_threat_is_amber_until_she_is_near_or_her_alarm_is_up(bridge, settle):
    colours, model = bridge.theme.colours, bridge.window.targets.model
    for range_nm, symbol, ink in (
        (18, Symbol(), colours.caution),
        (6, Symbol(), colours.danger),
        (18, Symbol(dangerous=True), colours.danger),
    ):
        scenario = head_on(ships=(OWN, ship("Nordic", 0, range_nm, 180)))
        bridge.situation.show(Picture(scenario, symbols={"Nordic": symbol}))
        settle()
        assert model.index(0, 0).data(Qt.ItemDataRole.ForegroundRole) == ink
        assert (bridge.window.advice.threat.name, bridge.window.advice.threat.urgent) == (
            "Nordic",
            ink == colours.danger,
        )
        assert (pixels_of(bridge.chart) == colours.danger.rgb()).any() == (ink == colours.danger)


def test_the_card_gives_the_bow_crossing_and_says_what_is_unknown(bridge, settle):
    ships = OWN, ship("Ahead", 2, 3, 270), ship("Astern", -4, 2, 90), ship("Gone", -2, 3, 270)
    bridge.situation.show(Picture(head_on(ships=ships, contacts=(Contact("Echo", *OPEN_SEA.lat_lon(1.0, -3.0)),))))
    settle()
    crossings = [(card["Bow crossing"], card["Crosses in"]) for card in (card_of(bridge, s.name) for s in ships[1:])]
    assert crossings == [("1.0 nm ahead", "12 min"), ("2.0 nm astern", "24 min"), ("none", "none")]
    known = {title for title, text in card_of(bridge, "Echo").items() if text != "unknown"}
    assert known == {"Bearing", "Range", "Source"}
    card = bridge.window.targets.card
    click(card.close_button)
    assert not card.isVisible()
    click(bridge.chart, point_of(bridge, "Ahead"))
    assert card.isVisible() and card.name.text() == "Ahead"


def sailing(t_s, **more):
    run_nm = 10 * t_s / 3600
    return Picture(head_on(ships=(ship("Own", 0, run_nm, 0, own=True), ship("Tern", run_nm, 5, 90))), t_s, **more)


def test_past_positions_are_at_equal_times_however_the_pictures_come():
    past = PastPositions()
    for t_s in range(10, 1000, 37):
        past.take(sailing(t_s))
    own, targets = (np.column_stack(OPEN_SEA.xy(*rows.T)) for rows in past.over(12))
    runs_nm = [10 * minute / 60 for minute in (16, 14, 12, 10, 8, 6)]
    assert own[:, 1] == pytest.approx(runs_nm, abs=0.002) and targets[:, 0] == pytest.approx(runs_nm, abs=0.002)
    past.take(sailing(200))
    assert len(past.over(12).own) == 1  # what has not yet happened is forgotten
    past.take(sailing(245, symbols={"Tern": Symbol(lost=True)}))
    assert list(map(len, past.over(12))) == [2, 1]
    past.take(replace(sailing(250), scenario=sailing(250).scenario.seen_from("Tern")))
    assert list(map(len, past.over(12))) == [0, 0]


def test_a_scenario_has_past_positions_after_a_jump_and_a_key_hides_them(show, settle):
    bridge = show(head_on())
    bridge.source.timeline.seek(15 * 60)
    settle()
    shown = pixels_of(bridge.chart)
    assert (len(bridge.chart.past_dots.own_nm), len(bridge.chart.past_dots.targets_nm)) == (6, 6)
    press(bridge, Qt.Key_P)
    assert (pixels_of(bridge.chart) != shown).any()


def test_a_notice_covers_none_of_the_chart(show):
    bridge = show(head_on(briefing="Keep clear. " * 40))
    window, notices = bridge.window, bridge.notices
    assert notices.isVisible()
    assert notices.mapTo(window, notices.rect().bottomLeft()).y() < bridge.chart.mapTo(window, bridge.chart.pos()).y()


def test_a_crowd_that_is_dragged_moves_with_the_hand(bridge, settle):
    crowd = (ship(f"Ship {k}", k % 20 / 4 + 3, k // 20 / 4 + 3, 45, cooperates=False) for k in range(200))
    bridge.situation.show(Picture(head_on(ships=(OWN, *crowd)), withheld="Only looking."))
    bridge.chart.set_range(12.0)
    settle()
    chart, start = bridge.chart, bridge.chart.rect().center()

    def middle_of_the_crowd():
        return np.argwhere(pixels_of(chart) == bridge.theme.colours.target.rgb()).mean(axis=0)[::-1]

    before = middle_of_the_crowd()
    QTest.mousePress(chart, LEFT, pos=start)
    for step in ((-20, 20), (-60, 45)):
        QTest.mouseMove(chart, start + QPoint(*step))
        assert middle_of_the_crowd() - before == pytest.approx(step, abs=2)
    QTest.mouseRelease(chart, LEFT)
    assert middle_of_the_crowd() - before == pytest.approx(step, abs=2)


def test_traffic_with_no_own_ship_has_none_of_her_terms_in_the_header(bridge):
    header, zone = bridge.window.header, bridge.findChild(Conditions).domain
    bridge.situation.show(Picture(head_on()))
    assert zone.isVisible() and "COG" in header.motion.text()
    bridge.situation.show(Picture(head_on(), symbols={"Own": Symbol(lost=True, absent=True)}))
    assert not zone.isVisible() and not header.motion.text()
