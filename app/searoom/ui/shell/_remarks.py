"""Notices about the picture: what its reader assumed, a lesson's briefing, the chart's faults, and too narrow water."""

import time
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject

from searoom.chart import with_sea_room
from searoom.model import AUTO, Scenario, width_nm
from searoom.ui.shell._bridge import Bridge
from searoom.ui.shell._conditions import with_domain
from searoom.wording import in_plain_words, zone_name

_NARROW_CHECK_EVERY_S = 5.0
_ASSUMPTION = "The visibility "  # a reader's note, which is untrue once the officer has chosen otherwise


class Remarks(QObject):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge, self._notices = bridge, bridge.notices
        self._worker = bridge.worker("sea room")
        self._checked: object = None
        self._assumed: object = None
        self._checked_at = 0.0
        bridge.situation.picture_changed.connect(self._take_picture)
        bridge.source_changed.connect(self._forget)
        bridge.chart.basemap.progress.connect(bridge.say)
        bridge.chart.basemap.failed.connect(lambda cause: self._notices.post("chart", cause, "warning"))

    def _forget(self) -> None:
        self._worker.drop()
        self._checked = self._assumed = None
        for key in ("notes", "briefing", "answer", "narrow", "chart", "route"):
            self._notices.clear(key)

    def _take_picture(self) -> None:
        situation = self._bridge.situation
        if not (scenario := situation.scenario):
            return
        conditions = scenario.visibility, scenario.domain
        self._assumed = self._assumed or conditions
        notes = (note for note in scenario.notes if conditions == self._assumed or not note.startswith(_ASSUMPTION))
        self._notices.post("notes", "\n".join(map(in_plain_words, notes)))
        answer = ("Model answer", partial(self._notices.post, "answer", scenario.answer)) if scenario.answer else None
        self._notices.post(
            "briefing", "\n".join(filter(None, (scenario.aim, scenario.task, scenario.briefing))), "note", answer
        )
        if self._bridge.showing_document and self._bridge.document.scenario:
            scenario = situation.amended(self._bridge.document.scenario)  # the start, which has the routes
        terms = scenario.domain, scenario.visibility, scenario.own.domain, scenario.own.name, scenario.charts
        if terms != self._checked or situation.withheld:
            self._worker.drop()
            self._notices.clear("narrow")
        due = terms != self._checked or time.monotonic() - self._checked_at > _NARROW_CHECK_EVERY_S
        if due and not situation.withheld and scenario.domain != AUTO:
            self._checked, self._checked_at = terms, time.monotonic()
            offer = partial(self._offer, zone_name(scenario.own.domain or scenario.domain_in_use))
            # A chart that cannot be read is reported by the planner.
            self._worker.submit(lambda _: _smaller_domain(scenario), offer, lambda _: None, supersede=False)

    def _offer(self, present: str, smaller: str | None) -> None:
        if smaller is None:
            self._notices.clear("narrow")
        else:
            use = partial(self._bridge.change, "domain", partial(with_domain, AUTO))
            text = f"The water here is too narrow for the safety zone that is set ({present})."
            self._notices.post("narrow", text, "warning", (f"Use automatic: {zone_name(smaller)}", use))


def _smaller_domain(scenario: Scenario) -> str | None:
    """What the auto domain would be, if the water is too narrow for the one that was chosen."""
    auto = with_sea_room(replace(with_domain(AUTO, scenario), sea_room=None))
    needed_nm, offered_nm = (width_nm(each.domain_of(each.own)) for each in (scenario, auto))
    narrow = auto.sea_room and max(auto.sea_room.width_nm, offered_nm) < needed_nm
    return str(auto.domain_in_use) if narrow else None
