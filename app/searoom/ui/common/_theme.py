"""Day, dusk and night: S-52's colours, with the contrast raised for a laptop."""

from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

PaletteName = Literal["day", "dusk", "night"]
PALETTES: tuple[PaletteName, ...] = ("day", "dusk", "night")
TEXT_PX = 13


@dataclass(frozen=True)
class Colours:
    name: PaletteName
    window: QColor
    panel: QColor
    line: QColor
    text: QColor
    faint: QColor
    accent: QColor
    chosen: QColor  # behind what is selected or switched on
    safe: QColor
    caution: QColor
    danger: QColor
    on_status: QColor  # text on any of the three above
    sea: QColor
    own: QColor
    target: QColor
    route: QColor
    advised: QColor  # own ship's advised track, and nothing else on the chart
    trial: QColor
    tool: QColor  # the bearing line, and whatever the user draws
    collision: QColor  # the display's classes, darkest first
    close: QColor
    against: QColor
    clear: QColor
    aground: QColor


_TABLE = {
    "window": ("#e3e8eb", "#14191d", "#050505"),
    "panel": ("#f8fafb", "#1c2328", "#0a0a0a"),
    "line": ("#b4bfc6", "#36424a", "#252322"),
    "text": ("#10181d", "#b4c0c6", "#8a7f74"),
    "faint": ("#55636c", "#7f8d95", "#6f665e"),
    "accent": ("#0b5fa5", "#5b9bd0", "#4a6d8c"),
    "chosen": ("#c5ddf2", "#274057", "#141e28"),
    "safe": ("#14733f", "#3f9765", "#2f6b45"),
    "caution": ("#a85d00", "#c28d2c", "#8a6420"),
    "danger": ("#cc1430", "#dd5560", "#b03a2e"),
    "on_status": ("#ffffff", "#07090a", "#000000"),
    "sea": ("#d4eaee", "#070707", "#070707"),
    "own": ("#070707", "#c3ccd0", "#918780"),
    "target": ("#14754a", "#49a874", "#367550"),
    "route": ("#d2481e", "#cf6a3a", "#96501f"),
    "advised": ("#6a1fc8", "#9d7be0", "#664a99"),
    "trial": ("#0b57d0", "#5fa4f0", "#4574a8"),
    "tool": ("#b86200", "#c28d2c", "#80601f"),
    "collision": ("#0a0a0a", "#000000", "#000000"),
    "close": ("#5e6266", "#1e2124", "#1a1918"),
    "against": ("#b8bcc0", "#353b40", "#35322f"),
    "clear": ("#ffffff", "#525b63", "#504b46"),
    "aground": ("#c9a85a", "#4d401e", "#30250f"),
}

_STYLE = """
QToolTip {{ color: {text}; background: {panel}; border: 1px solid {line}; padding: 3px; }}
QMenu {{ background: {panel}; border: 1px solid {line}; }}
QMenu::item:selected {{ background: {chosen}; color: {text}; }}
QMenu::item:disabled {{ color: {faint}; }}
QToolBar {{ border: none; padding: 0; margin: 0; }}
QMenu::separator {{ height: 1px; background: {line}; margin: 3px 6px; }}
QMenuBar {{ background: {window}; }}
QSplitter::handle, QMainWindow::separator {{ background: {line}; width: 1px; height: 1px; }}
QHeaderView::section {{ background: {window}; color: {faint}; border: none; padding: 2px 3px; font-size: 11px; }}
QTableView {{ border: none; }}
QDockWidget::title {{ background: {window}; padding: 4px 6px; }}
QScrollBar {{ background: {panel}; border: none; }}
QScrollBar:vertical {{ width: 10px; }}
QScrollBar:horizontal {{ height: 10px; }}
QScrollBar::handle {{ background: {line}; border-radius: 3px; margin: 2px; min-width: 6px; min-height: 6px; }}
QScrollBar::handle:vertical {{ min-height: 24px; }}
QScrollBar::handle:horizontal {{ min-width: 24px; }}
QScrollBar::handle:hover {{ background: {faint}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QToolButton, QPushButton {{ background: {panel}; border: 1px solid {line}; border-radius: 3px; padding: 2px 1px; }}
QPushButton {{ padding: 4px 12px; }}
QToolButton:hover, QPushButton:hover, QToolButton:focus, QPushButton:focus {{ border-color: {accent}; }}
QToolButton:checked, QToolButton:pressed, QPushButton:checked, QPushButton:pressed {{ background: {chosen}; }}
QToolButton:disabled, QPushButton:disabled {{ background: {window}; color: {faint}; }}
QToolButton::menu-indicator {{ image: none; }}
QToolButton[alert="true"]:checked {{ background: {caution}; color: {on_status}; }}
QCheckBox::indicator:unchecked {{ border: 1px solid {faint}; background: {panel}; }}
QSlider::groove:horizontal {{ height: 4px; background: {line}; border-radius: 2px; }}
QSlider::sub-page:horizontal {{ background: {accent}; border-radius: 2px; }}
QSlider::handle:horizontal {{ width: 14px; margin: -5px 0; border-radius: 7px; background: {accent}; }}
QSlider::handle:horizontal:disabled, QSlider::sub-page:horizontal:disabled {{ background: {line}; }}
QLabel[role="faint"] {{ color: {faint}; }}
QLabel[role="caution"] {{ color: {caution}; }}
QLabel[role="danger"] {{ color: {danger}; }}
QLabel[role="mode"] {{ background: {accent}; color: {on_status}; border-radius: 3px; padding: 3px 7px; }}
QFrame[role="note"] {{ background: {panel}; border: 1px solid {line}; border-left: 4px solid {accent}; }}
QFrame[role="warning"] {{ background: {panel}; border: 1px solid {line}; border-left: 4px solid {caution}; }}
QFrame[role="fault"] {{ background: {panel}; border: 1px solid {danger}; border-left: 4px solid {danger}; }}
"""


def colours_of(name: PaletteName) -> Colours:
    return Colours(name, **{role: QColor(row[PALETTES.index(name)]) for role, row in _TABLE.items()})


def faded(colour: QColor, opacity: float) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), round(255 * opacity))


class Theme(QObject):
    """The palette in use, for the whole application: menus, dialogs and tooltips too."""

    changed = Signal()

    def __init__(self, parent: QObject, name: PaletteName) -> None:
        super().__init__(parent)
        self.colours = colours_of(name)
        self.choose(name)

    def choose(self, name: PaletteName) -> None:
        self.colours = colours_of(name)
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        if not app.styleSheet():
            app.setStyle("Fusion")
            font = app.font()
            font.setPixelSize(TEXT_PX)
            app.setFont(font)
        # The system's own dialogs would dazzle. The colour scheme darkens the title bar.
        app.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs, name != "day")
        app.styleHints().setColorScheme(Qt.ColorScheme.Light if name == "day" else Qt.ColorScheme.Dark)
        palette = _qt_palette(self.colours)
        app.setPalette(palette)
        QToolTip.setPalette(palette)
        app.setStyleSheet(_STYLE.format(**{role: getattr(self.colours, role).name() for role in _TABLE}))
        self.changed.emit()


def _qt_palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(colours.panel, colours.window)
    for colour, roles in (
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)),
        (colours.panel, (role.Base, role.Button, role.ToolTipBase)),
        (colours.window, (role.Window, role.AlternateBase)),
        (colours.line, (role.Mid, role.Dark, role.Light, role.Midlight, role.Shadow)),
        (colours.accent, (role.Link, role.LinkVisited, role.Accent)),
        (colours.chosen, (role.Highlight,)),
        (colours.faint, (role.PlaceholderText, role.BrightText)),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, colours.faint)
    return palette
