"""The window's entry. Nothing of Qt is imported until it is known to load."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from searoom.files import Options
from searoom.ui._start import Start
from searoom.ui._system import prepare_qt, screen_out_of_reach

if TYPE_CHECKING:
    from searoom.training import MarkedRun, Review


def open_window(start: Start, options: Options, screenshot: Path | None = None) -> int:
    """Run the window until it is closed, or until its screenshot is saved. Returns the exit status."""
    check_screen = prepare_qt(needs_screen=screenshot is None)

    from PySide6.QtCore import qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    from searoom.ui._launch import run_window

    app = QApplication.instance() or QApplication(["searoom"])
    if check_screen and QApplication.platformName() == "offscreen":
        raise screen_out_of_reach()
    app.setApplicationName("Searoom")
    usual_handler = qInstallMessageHandler(
        lambda _kind, _where, text: logging.getLogger("searoom").info("Qt: %s", text)
    )
    try:
        return run_window(start, options, screenshot)
    finally:
        qInstallMessageHandler(usual_handler)


def save_review_pdf(review: "Review", path: Path) -> None:
    _prepare_to_print()
    from searoom.ui.features.training import write_review_pdf

    write_review_pdf(review, path)


def save_results_pdf(runs: "Sequence[MarkedRun]", path: Path) -> None:
    _prepare_to_print()
    from searoom.ui.features.training import write_results_pdf

    write_results_pdf(runs, path)


def _prepare_to_print() -> None:
    """This needs no screen."""
    prepare_qt(needs_screen=False)
    from PySide6.QtWidgets import QApplication

    QApplication.instance() or QApplication(["searoom"])
