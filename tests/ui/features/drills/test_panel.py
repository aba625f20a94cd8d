"""Each drill, answered in the window."""

import pytest

from searoom.drills import picked_order
from searoom.ui.features.drills._panel import DrillPanel
from ui.encounters import choose, click, white_pixels


@pytest.fixture
def panel(bridge, settle):
    choose(bridge.menu("Exercise"), "Drills")
    found = bridge.window.findChild(DrillPanel)
    found.number.setValue(7)
    settle()
    return found


def test_a_plot_is_marked_and_then_worked_on_the_chart(bridge, panel, settle, photograph):
    questions = panel.source.drill.questions
    assert bridge.situation.snapshot_worker.rows == []
    for field, question in zip(panel.answers, questions[:-1], strict=False):
        field.setText(question.answer)
    click(panel.go)
    settle()
    assert [verdict.text()[0] for verdict in panel.verdicts] == [*"✓✓✓✓✓✕"]
    (row,) = bridge.situation.snapshot_worker.rows
    assert (f"{row.cpa_nm:.1f} nm", panel.tally.text()) == (questions[0].answer, "0 of 1 all right")
    photograph(drill_plot=bridge)
    click(panel.go)
    settle()
    assert (panel.number.value(), panel.working.text(), panel.answers[0].text()) == (8, "", "")


def test_the_duty_is_hidden_until_it_is_answered(bridge, panel, settle, photograph):
    panel.kind.setCurrentText("Who gives way?")
    settle()
    assert (bridge.situation.snapshot, bridge.window.targets.model._duty(bridge.window.targets.model.rows[0])) == (
        None,
        "",
    )
    for field, question in zip(panel.answers, panel.source.drill.questions, strict=True):
        field.setCurrentText(question.answer)
    click(panel.go)
    settle()
    assert panel.tally.text() == "1 of 1 all right"
    assert bridge.situation.snapshot.advice.threats[0].rule == panel.answers[2].currentText()
    photograph(drill_duty=bridge)


def test_the_turn_is_picked_on_a_blank_display_which_then_fills_in(bridge, panel, settle, photograph):
    panel.kind.setCurrentText("Fog")
    settle()
    drill, dial, blank = panel.source.drill, bridge.window.display.dial, white_pixels(bridge)
    assert bridge.situation.snapshot_worker.display is None
    panel.answers[0].setCurrentText(drill.questions[0].answer)
    course_deg, speed_kn = picked_order(drill.questions[1].answer, drill.scenario)
    click(dial, dial.point_of(course_deg + 2, speed_kn))
    photograph(drill_fog=bridge)
    click(panel.go)
    settle()
    assert (panel.tally.text(), bridge.situation.snapshot_worker.trial.verdict) == ("1 of 1 all right", "W")
    assert white_pixels(bridge) > blank
