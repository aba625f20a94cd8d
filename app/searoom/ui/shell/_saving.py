"""Asking where, and writing."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from searoom.files import file_stem, write_scenario
from searoom.io import InputError
from searoom.ui.common import message_box
from searoom.ui.shell._document import Document


def ask_save_path(parent: QWidget, title: str, name: str, kinds: dict[str, str], folder: Path | None) -> Path | None:
    """`kinds` names each ending. A name that is typed without an ending gets that of the chosen kind."""
    filters = {f"{kind} (*.{ending})": ending for ending, kind in kinds.items()}
    dialog = QFileDialog(parent, title, str(folder or Path.home()), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    dialog.selectFile(file_stem(name))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path


def save_document(parent: QWidget, document: Document, *, ask_where: bool) -> bool:
    scenario, path = document.scenario, document.path
    if scenario is None:
        return False
    if ask_where or path is None:
        path = ask_save_path(parent, "Save scenario", scenario.name, {"json": "Scenario"}, path and path.parent)
    if path is None:
        return False
    try:
        write_scenario(scenario, path)
    except InputError as error:
        message_box(parent, "Not saved", str(error)).open()
        return False
    document.path = path
    document.history.setClean()
    document.saved.emit()
    return True
