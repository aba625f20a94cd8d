"""The editor's page for a lesson: its aim, its task, its answer, and the limits by which it is marked."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from searoom.io import MAX_BRIEFING_CHARS
from searoom.ui.common import label
from searoom.ui.features.training._edits import ScenarioEdits
from searoom.ui.features.training._fields import Number, Tick, form_in

_TEXTS = {
    "aim": "Aim: what is to be learnt",
    "task": "Task: an exam shows only this",
    "answer": "Model answer, in words",
}
_LIMITS = (
    ("pass_mark", "Pass mark", "", 0, 5, "Of 100"),
    ("bold_deg", "A bold turn", "°", 0, 5, "The least first alteration"),
    ("early_min", "Give way by", " min", 0, 1, "Before the safety zones touch"),
    ("early_nm", "In fog, act by", " nm", 1, 0.5, "The range to the other ship"),
    ("stand_on_min", "Stand on until", " min", 0, 1, "Before the safety zones touch"),
)


class LessonForm(QWidget):
    def __init__(self, edits: ScenarioEdits) -> None:
        super().__init__()
        self._edits, form = edits, form_in(self)
        self.texts = {name: QPlainTextEdit() for name in _TEXTS}
        for name, text in self.texts.items():
            text.setTabChangesFocus(True)
            text.setMinimumHeight(44)
            text.textChanged.connect(partial(self._write, name))
            text.setAccessibleName(_TEXTS[name])
            form.addRow(label(_TEXTS[name], role="faint"))
            form.addRow(text)
        self.limits: dict[str, Number | Tick] = {}
        for name, title, unit, decimals, step, tip in _LIMITS:
            self.limits[name] = Number(name, unit, decimals, partial(self._limit, name), step)
            self.limits[name].setToolTip(tip)
            form.addRow(title, self.limits[name])
        self.limits["signals"] = Tick("Mark the sound signals", partial(self._limit, "signals"))
        form.addRow(self.limits["signals"])

    def refresh(self) -> None:
        scenario = self._edits.scenario
        for name, field in self.limits.items():
            field.put(getattr(scenario.marking, name))
        for name, text in self.texts.items():
            if text.toPlainText() != getattr(scenario, name):
                with QSignalBlocker(text):
                    text.setPlainText(getattr(scenario, name))

    def _write(self, name: str) -> None:
        written: dict[str, Any] = {name: self.texts[name].toPlainText()[:MAX_BRIEFING_CHARS]}
        self._edits.edit(name, lambda scenario: replace(scenario, **written), gesture=self.texts[name])

    def _limit(self, name: str, value: Any) -> None:
        self._edits.edit(
            "marking", lambda scenario: replace(scenario, marking=replace(scenario.marking, **{name: value}))
        )
