"""The course: the advice passes every lesson, and each usual mistake loses marks under its own criterion."""

import math
import re
from dataclasses import replace

import pytest

from searoom.files import lesson_after, list_examples, read_scenario
from searoom.model import side_of
from searoom.rules import actions_of, list_targets
from searoom.session import Picture, Snapshot
from searoom.training import ConOrder, Run, SavedRun, debrief_of, exam_paper
from searoom.training._record import record_of
from searoom.wording import advice_words

LESSONS = {lesson.path.stem[3:]: lesson.path for lesson in list_examples()["Lessons"]}

# Doing nothing, a timid turn, a late turn, and the wrong side. None: in this lesson that is no mistake.
USUAL = "early", "bold", "early", "side"
STANDING_ON = "standing_on", "bold", "standing_on", "side"
ROUTEING = ("routeing",) * 4
CRITERIA_FAILED = {
    "rule-17-stand-on": (None, "standing_on", "standing_on", "standing_on"),
    "rule-17-she-holds-on": STANDING_ON,
    "rule-17-last-moment": STANDING_ON,
    "rule-18-restricted": (*USUAL[:3], "across_bow"),
    "rule-9-narrow-channel": (*ROUTEING[:3], "safe_water"),
    "rule-10-scheme": ROUTEING,
}


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_is_marked_as_an_examiner_would(name):
    scenario = read_scenario(LESSONS[name])
    assert scenario.on_bridge
    assert min(map(len, (scenario.aim, scenario.task, scenario.answer))) > 20
    model = Run.of(scenario, con="advice").sailed()

    def marked(*orders, run=None):
        run = run or Run.of(scenario, orders=orders)
        return debrief_of(SavedRun(scenario, orders=run.orders, record=record_of(run, 0.0, model)))

    followed = marked(run=replace(model, orders=(ConOrder(0.0, "advice"),), moments=_having_obeyed(model)))
    assert (followed.score, followed.passed) == (100, True)
    assert [fault.rule for fault in followed.faults] == ["Domain"] * (name == "rule-17-last-moment")

    scene, lag_s = model.voyage.scene, scenario.lag_s(scenario.own)
    turns = [each for each in actions_of(model.own_track) if each.is_turn and abs(each.change) > 3]
    at_s, turn_deg = (turns[0].t_s - lag_s, min(turns[0].change, 90.0)) if turns else (300.0, 30.0)
    threats = [each.from_s + each.threat.breach_s for each in followed.sailed.encounters if each.threat]
    slowing = [ConOrder(0.0, speed_kn=scenario.safe_speed_kn)] if scenario.safe_speed_kn else []
    idle = marked(*slowing)
    astray_s = min((fault.t_s for fault in idle.faults), default=0.0)
    late_s = max(threats[-1] - 60, at_s + 45) if threats else max(at_s + 600, astray_s + 120)

    def turning(t_s, by_deg):
        heading_deg = scene.true_course(scene.starts[scene.own]) + by_deg
        return marked(*slowing, ConOrder(t_s, "helm", heading_deg % 360, side=side_of(by_deg)))

    timid_deg = math.copysign(min(8.0, abs(turn_deg) / 8) if abs(turn_deg) < 30 else 8.0, turn_deg)
    mistakes = idle, turning(at_s, timid_deg), turning(late_s, turn_deg), turning(at_s, -turn_deg)
    lost = [[fault.criterion for fault in debrief.faults if fault.points] for debrief in mistakes]
    for criteria, wanted in zip(lost, CRITERIA_FAILED.get(name, USUAL), strict=True):
        assert wanted in criteria if wanted else criteria == [], lost


def _having_obeyed(run):
    return tuple(replace(moment, obeyed=1) for moment in run.moments)


def test_the_course_is_numbered_in_order_and_teaches_what_its_titles_say():
    lessons, taught = list_examples()["Lessons"], set()
    assert [lesson.name.split(".")[0] for lesson in lessons] == [str(k + 1) for k in range(len(lessons))]
    assert (lesson_after(lessons[0].name), lesson_after(lessons[-1].name)) == (lessons[1], None)
    for lesson in lessons:
        for threat in filter(None, (row.threat for row in list_targets(read_scenario(lesson.path)))):
            topic = f"sector {threat.sector}" if threat.sector else threat.rule
            taught |= {topic} if topic in lesson.name.replace("Rules", "Rule") else set()
    rules = (13, 14, 15, 17, "17(b)", 18)
    assert taught == {*(f"sector {each}" for each in "ABCDEFG"), *(f"Rule {each}" for each in rules)}


@pytest.mark.parametrize("name", LESSONS)
def test_an_exam_paper_does_not_give_the_answer(name):
    paper = exam_paper(read_scenario(LESSONS[name]))
    shown = " ".join([paper.name, paper.aim, paper.task, paper.answer, paper.briefing, *(s.name for s in paper.ships)])
    assert not re.search(r"starboard|\bport\b|sector|Rules? \d|give way|stand on|head-on", shown, re.IGNORECASE)


def test_a_cadet_who_does_not_turn_back_is_told_one_turn_at_a_time_and_not_that_a_closing_ship_is_past():
    run = Run.of(read_scenario(next(iter(LESSONS.values()))), orders=(ConOrder(480, "helm", 30),)).sailed(1500)
    for t_s in range(660, 1500, 20):
        in_force = run.plan_at(t_s)
        snapshot = Snapshot.of(Picture(run.picture_at(t_s), t_s, plan=in_force.plan, plan_clock_s=in_force.t_s))
        assert len(snapshot.advice.leading) == 1, t_s
        assert "is past" not in advice_words(snapshot).headline  # her way back is clear minutes before that
