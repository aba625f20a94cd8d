"""What the mouse does on the chart."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu

from searoom.ui.common import Labels, View


class Tool:
    """A layer over the chart that may also take the mouse and keys. A handler returns True if it took the event.

    The tool added last is asked first. A press that no tool takes pans the chart, or ends as a click.
    """

    cursor: Qt.CursorShape | None = None

    def paint(self, painter: QPainter, view: View) -> None:
        """Draw in pixels, over the ships."""

    def paint_labelled(self, painter: QPainter, view: View, labels: Labels) -> None:
        """In place of `paint`, for a tool whose labels must not cover the ships'."""
        self.paint(painter, view)

    def press(self, event: QMouseEvent, view: View) -> bool:
        """The tool that takes a press gets the drags and the release."""
        return False

    def drag(self, event: QMouseEvent, view: View) -> None:
        pass

    def release(self, event: QMouseEvent, view: View) -> None:
        pass

    def hover(self, point: QPointF, view: View) -> None:
        pass

    def click(self, point: QPointF, view: View) -> bool:
        """A left click that was no drag. If no tool takes it, it selects the ship there."""
        return False

    def double_click(self, point: QPointF, view: View) -> bool:
        return False

    def key(self, event: QKeyEvent) -> bool:
        return False

    def fill_menu(self, menu: QMenu, point: QPointF, view: View) -> None:
        """Add to the menu of a right click."""
