import pytest
from PySide6.QtWidgets import QApplication

from searoom.ui.features.training._exam import NameDialog
from searoom.ui.features.training._install import ExerciseMenu


@pytest.fixture
def school(bridge):
    return bridge.findChild(ExerciseMenu)


@pytest.fixture
def sail(show, school, settle):
    """Opens an exercise and begins to sail it."""

    def begin(scenario, **how):
        show(scenario)
        school.sail(**how)
        if how.get("exam"):
            dialog = school.parent().window.findChild(NameDialog)
            dialog.name.setText("Åsa")
            dialog.accept()
        settle()
        return school.simulation

    return begin


@pytest.fixture
def active(bridge, wait_until):
    """Gives the window the keys again, after a dialog."""

    def activate():
        bridge.window.activateWindow()
        wait_until(lambda: QApplication.activeWindow() is bridge.window)

    return activate
