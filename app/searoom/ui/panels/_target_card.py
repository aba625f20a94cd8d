"""The selected target's card, under the target list."""

from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout

from searoom.rules import TargetRow
from searoom.ui.common import ElidedLabel, Situation, button, font, label
from searoom.wording import standing_text, target_card

_ROWS = 6


class TargetCard(QFrame):
    def __init__(self, situation: Situation) -> None:
        super().__init__()
        self._situation = situation
        self.name, self.standing = ElidedLabel(), label(wrap=True)
        self.facts: dict[str, QLabel] = {}
        self.name.setFont(font(13, bold=True))
        self.standing.setFont(font(11))
        self.close_button = button("×", "Close this card (Esc)", lambda: situation.select(None))
        self.close_button.setFixedHeight(17)
        self._grid, top, column = QGridLayout(), QHBoxLayout(), QVBoxLayout(self)
        self._grid.setVerticalSpacing(0)
        self._grid.setHorizontalSpacing(5)
        top.addWidget(self.name, stretch=1)
        top.addWidget(self.close_button)
        column.setContentsMargins(6, 1, 2, 1)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self.standing)
        column.addLayout(self._grid)
        self.setProperty("role", "note")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAccessibleName("Target card")
        self.hide()

    def show_row(self, row: TargetRow | None) -> None:
        picture = self._situation.shown_picture
        if row and picture:
            self.name.say(row.name)
            self.standing.setText(standing_text(picture, row) or "No threat, if both hold on")
            for title, text in target_card(picture, row).items():
                (self.facts.get(title) or self._add_fact(title)).setText(text)
        self.setVisible(bool(row and picture))

    def _add_fact(self, title: str) -> QLabel:
        pair, row = divmod(len(self.facts), _ROWS)
        self.facts[title] = label()
        for column, each in enumerate((label(title, role="faint"), self.facts[title]), 2 * pair):
            each.setFont(font(11))
            self._grid.addWidget(each, row, column)
        self._grid.setColumnStretch(2 * pair + 1, 1)
        return self.facts[title]
