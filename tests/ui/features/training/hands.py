"""Working the simulator's controls as a user does."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from ui.encounters import click

CTRL = Qt.KeyboardModifier.ControlModifier


def type_in(widget, text):
    widget.selectAll()
    QTest.keyClicks(widget, text)
    QTest.keyClick(widget, Qt.Key.Key_Return)


def when_asked(answer):
    """Gives the next modal dialog to `answer`."""

    def look():
        if dialog := QApplication.activeModalWidget():
            answer(dialog)
        else:
            QTimer.singleShot(10, look)

    QTimer.singleShot(0, look)


def name_the_file(path):
    def answer(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        QFileDialog.accept(dialog)

    when_asked(answer)


def press_button(box, text):
    click(next(each for each in box.buttons() if text in each.text().replace("&", "")))


def at_miles(bridge, east_nm, north_nm):
    """The chart's point so far from own ship."""
    own, view = bridge.document.scenario.own, bridge.chart.view
    x_nm, y_nm = view.plane.xy(own.lat, own.lon)
    return view.point(*view.plane.lat_lon(x_nm + east_nm, y_nm + north_nm))
