"""Small scenarios for the window's tests, and ways to work its controls as a user does."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from searoom.model import Plane, Scenario, Settings, Ship

OPEN_SEA = Plane(55.9, 19.0)
LEFT = Qt.MouseButton.LeftButton


def ship(name, x_nm, y_nm, course_deg, speed_kn=10.0, *, plane=OPEN_SEA, **more):
    return Ship(name, *plane.lat_lon(float(x_nm), float(y_nm)), course_deg, speed_kn, **more)


def head_on(name="Nordic", *, plane=OPEN_SEA, **more):
    ships = ship("Own", 0, 0, 0, own=True, plane=plane), ship(name, 0.2, 9, 180, plane=plane)
    fields = {"visibility": "restricted", "shoreline": False, "settings": Settings(time_limit_s=0.2)}
    return Scenario(**{"name": "Head-on", "ships": ships} | fields | more)


def press(bridge, key, modifier=Qt.KeyboardModifier.NoModifier):
    """A key, to whichever widget has the focus."""
    if isinstance(QApplication.activeWindow(), QMenu):  # with no screen, nothing takes the keyboard back from it
        bridge.window.windowHandle().requestActivate()
        QApplication.processEvents()
    QTest.keyClick(bridge.window.focusWidget() or bridge.window, key, modifier)


def click(widget, point=None):
    QTest.mouseClick(widget, LEFT, pos=point.toPoint() if point else widget.rect().center())


def drag(widget, start, end):
    QTest.mousePress(widget, LEFT, pos=start.toPoint())
    for share in (0.5, 1.0):
        QTest.mouseMove(widget, (start + (end - start) * share).toPoint())
    QTest.mouseRelease(widget, LEFT, pos=end.toPoint())


def choose(menu, text):
    """Open a menu, and click the item whose text begins so."""
    menu.popup(menu.pos())
    action = next(each for each in menu.actions() if each.text().replace("&", "").startswith(text))
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())


def point_of(bridge, name):
    found = next(each for each in bridge.situation.scenario.ships if each.name == name)
    return bridge.chart.view.point(found.lat, found.lon)


def pixels_of(widget):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), image.width()).copy()


def white_pixels(bridge):
    """As drawn on the screen."""
    return int((pixels_of(bridge.window.display.dial) == bridge.theme.colours.clear.rgb()).sum())
