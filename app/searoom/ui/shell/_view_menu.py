"""The View menu, the palette's button, and the keys of the time bar."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt

from searoom.ui.common import PALETTES, Choice, Entry
from searoom.ui.plot import ORIENTATIONS, VECTOR_MINUTES, BearingLine
from searoom.ui.shell._bridge import Bridge

_SWITCHES = (
    ("relative_vectors", "Relative &vectors", "V"),
    ("sea_stabilised", "Vectors through the &water", "W"),
    ("errors", "Uncertaint&y of targets", "U"),
    ("rings", "Range &rings", "R"),
    ("sectors", "&Sectors of the fog diagram", "C"),
    ("domains", "Safety &zones", "M"),
    ("tracks", "Planned &tracks", "T"),
    ("past_positions", "&Past positions", "P"),
    ("graticule", "&Graticule", "G"),
)


def install_view_menu(bridge: Bridge) -> None:
    _install_chart_items(bridge)
    _install_display_items(bridge)
    _install_palettes(bridge)
    _install_time_keys(bridge)


def _install_chart_items(bridge: Bridge) -> None:
    chart, menu, line = bridge.chart, bridge.menu("View"), BearingLine(bridge.situation)

    def turn() -> None:
        chart.set_options(orientation=ORIENTATIONS[(ORIENTATIONS.index(chart.options.orientation) + 1) % 3])

    def lengthen(steps: int) -> None:
        index = min(max(VECTOR_MINUTES.index(chart.vector_min) + steps, 0), len(VECTOR_MINUTES) - 1)
        chart.set_options(vector_min=VECTOR_MINUTES[index])

    def toggle_line() -> None:
        line.toggle(chart.view)
        chart.update()

    def switch(name: str, on: bool) -> None:
        chart.set_options(**{name: on})

    def tick() -> None:
        for name, action in switches.items():
            action.setChecked(getattr(chart.options, name))

    chart.add_tool(line)
    bridge.action(menu, "Zoom &in", partial(chart.zoom, 1), "+", "=")
    bridge.action(menu, "Zoom &out", partial(chart.zoom, -1), "-")
    bridge.action(menu, "&Follow own ship", chart.follow_own_ship, "Home", "F")
    bridge.action(menu, "&North, course or head up", turn, "O")
    bridge.action(menu, "&Bearing line and range marker", toggle_line, "B")
    menu.addSeparator()
    bridge.action(menu, "&Longer vectors", partial(lengthen, 1), "]")
    bridge.action(menu, "S&horter vectors", partial(lengthen, -1), "[")
    switches = {
        name: bridge.action(menu, text, partial(switch, name), key, checked=False) for name, text, key in _SWITCHES
    }
    chart.view_changed.connect(tick)
    tick()
    menu.addSeparator()


def _install_display_items(bridge: Bridge) -> None:
    snapshot_worker, enlarge = bridge.situation.snapshot_worker, bridge.window.display.enlarge

    def show_grounding(on: bool) -> None:
        snapshot_worker.grounding = on
        snapshot_worker.clear(rows=False)
        bridge.situation.redraw_display()

    large = bridge.action("View", "Enlarge the &display", enlarge.setChecked, "D", checked=False)
    enlarge.toggled.connect(large.setChecked)
    bridge.action("View", "Gro&unding in the display", show_grounding, checked=True)
    bridge.menu("View").addSeparator()


def _install_palettes(bridge: Bridge) -> None:
    theme, window = bridge.theme, bridge.window

    def palettes() -> Iterable[Entry]:
        for name in PALETTES:
            yield name.capitalize(), name == theme.colours.name, partial(theme.choose, name)

    def fill_screen() -> None:
        window.setWindowState(window.windowState() ^ Qt.WindowState.WindowFullScreen)

    for name, key in zip(PALETTES, ("F2", "F3", "F4"), strict=True):
        bridge.action("View", name.capitalize(), partial(theme.choose, name), key)
    bridge.action("View", "Full scre&en", fill_screen, "F11")
    bridge.menu("View").addSeparator()
    choice = Choice("Day, dusk or night colours (F2, F3, F4)", palettes)
    choice.say(theme.colours.name.capitalize())
    theme.changed.connect(lambda: choice.say(theme.colours.name.capitalize()))
    window.header.add_last(choice)


def _install_time_keys(bridge: Bridge) -> None:
    bar, menu = bridge.time_bar, bridge.menu("Plan")
    bridge.action(menu, "&Play or pause", bar.toggle, "Space")
    bridge.action(menu, "&Step", bar.step, ".")
    bridge.action(menu, "Step &back", partial(bar.step, -1), ",")
    bridge.action(menu, "&Next event", bar.next_event, "N")
    bridge.action(menu, "Back to the s&tart", bar.rewind, "Ctrl+Home")
    bridge.action(menu, "&Faster", partial(bar.change_rate, 1), ">")
    bridge.action(menu, "Slo&wer", partial(bar.change_rate, -1), "<")
    menu.addSeparator()
