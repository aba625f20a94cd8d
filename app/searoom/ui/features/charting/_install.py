"""The Chart menu."""

from functools import partial

from PySide6.QtGui import QActionGroup

from searoom.ui.basemap import CATEGORIES, Category
from searoom.ui.features.charting._asking import Asking
from searoom.ui.features.charting._chart_list import ChartList
from searoom.ui.features.charting._drawing import DRAWABLE, Drawing
from searoom.ui.features.charting._opening import Opener
from searoom.ui.features.charting._remembered import RememberedCharts
from searoom.ui.shell import Bridge

_CATEGORY_SETTING = "charts/category"


def install_charting(bridge: Bridge) -> None:
    menu, library = bridge.menu("&Chart"), RememberedCharts(bridge)
    opener, drawing = Opener(bridge, library), Drawing(bridge, library)
    bridge.chart.add_tool(drawing)
    bridge.chart.add_tool(Asking(bridge))
    bridge.action(menu, "&Open charts…", opener.ask_for_files, "Ctrl+Shift+O")
    bridge.action(menu, "Open a fol&der of charts…", opener.ask_for_folder)
    bridge.action(menu, "&Charts in use…", lambda: ChartList(bridge, library, opener).open())
    menu.addSeparator()
    _install_categories(bridge)
    menu.addSeparator()
    draw = menu.addMenu("D&raw")
    for kind, text in DRAWABLE.items():
        bridge.action(draw, text, partial(drawing.begin, kind))
    bridge.action(menu, "Save &a copy of the drawings…", drawing.save_copy)


def _install_categories(bridge: Bridge) -> None:
    def choose(category: Category, _: bool) -> None:
        bridge.settings.setValue(_CATEGORY_SETTING, category)
        bridge.chart.basemap.set_category(category)

    kept: Category = next((each for each in CATEGORIES if each == bridge.settings.value(_CATEGORY_SETTING)), "standard")
    bridge.chart.basemap.set_category(kept)
    group = QActionGroup(bridge.window)
    for number, category in enumerate(CATEGORIES, 1):
        text = f"&{category.capitalize()} display"
        group.addAction(
            bridge.action("Chart", text, partial(choose, category), f"Ctrl+{number}", checked=category == kept)
        )
