"""The File and Edit menus, and files dropped on the window."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFileDialog

from searoom.files import FIRST_EXAMPLE
from searoom.ui.common import Entry, fill_when_shown, menu_text
from searoom.ui.dialogs import Gallery
from searoom.ui.shell._bridge import Bridge


def install_file_menu(bridge: Bridge) -> None:
    window, menu = bridge.window, bridge.menu("File")
    bridge.action(menu, "&Open…", partial(_ask_and_open, bridge), "Ctrl+O")
    fill_when_shown(menu.addMenu("Open &recent"), partial(_recent, bridge))
    bridge.action(menu, "&Examples…", lambda: Gallery(window, bridge.theme, bridge.files.open).open(), "Ctrl+G")
    explanation = "Look again at a passage that was recorded, or plan an encounter from a file."
    window.start_page.add_choice("Open a log or scenario", explanation, partial(_ask_and_open, bridge))
    window.start_page.add_aside("Just show me an example", partial(bridge.files.open, FIRST_EXAMPLE))
    back = bridge.action(menu, "&Back to the scenario", bridge.show_document)
    menu.addSeparator()
    save = bridge.action(menu, "&Save", bridge.save, "Ctrl+S")
    save_as = bridge.action(menu, "Save &as…", partial(bridge.save, ask_where=True), "Ctrl+Shift+S")
    menu.addSeparator()
    last = menu.addSeparator()
    bridge.action(menu, "&Quit", window.close, "Ctrl+Q")
    window.last_in_menu[menu] = last

    history = bridge.document.history
    undo = bridge.action("Edit", "&Undo", history.undo, "Ctrl+Z")
    redo = bridge.action("Edit", "&Redo", history.redo, "Ctrl+Y", "Ctrl+Shift+Z")
    bridge.menu("Edit").addSeparator()

    def enable() -> None:
        is_open, shown = bridge.document.scenario is not None, bridge.showing_document
        save.setEnabled(is_open and (shown or bridge.document.unsaved))
        save_as.setEnabled(is_open and shown)
        back.setVisible(is_open and not shown)
        undo.setEnabled(shown and history.canUndo())
        redo.setEnabled(shown and history.canRedo())
        undo.setText(f"&Undo {menu_text(history.undoText())}".strip())
        redo.setText(f"&Redo {menu_text(history.redoText())}".strip())

    def open_all(paths: list[Path]) -> None:
        for path in paths:
            bridge.files.open(path)

    history.indexChanged.connect(enable)
    bridge.source_changed.connect(enable)
    bridge.closing.connect(lambda: history.indexChanged.disconnect(enable))
    # Later, because the program that the files were dragged from waits until the drop returns.
    window.dropped.connect(lambda paths: QTimer.singleShot(0, window, lambda: open_all(paths)))
    enable()


def _ask_and_open(bridge: Bridge) -> None:
    title = "Open a scenario, a log, an exercise, a route or a chart"
    name, _ = QFileDialog.getOpenFileName(bridge.window, title, str(bridge.files.folder))
    if name:
        bridge.files.open(Path(name))


def _recent(bridge: Bridge) -> Iterable[Entry]:
    for path in bridge.files.recent:
        yield f"{path.name}   ({path.parent})", False, partial(bridge.files.open, path)
