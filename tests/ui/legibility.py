"""Finds text in a window that is cut off, or that other text covers."""

from itertools import combinations
from unittest.mock import patch

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QFontMetricsF, QPainter
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QTableView,
    QWidget,
)

SCREEN_PX = 1366, 768
SMALL_SCREEN_PX = 960, 480  # 1920 x 1080 at 200%, less a title bar and a task bar
_SLACK_PX = 1
_NESTED_LAYOUTS = 6
_CELL_MARGINS_PX = 6
_HEADING_PX = 11  # the style sheet sets it, and the widget does not know


def illegible(window, screen_px=SCREEN_PX):
    """A line for each fault. What can be scrolled into view up or down is not cut off."""
    faults = []
    for _ in range(_NESTED_LAYOUTS):  # text that has only just changed is not yet laid out
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    if window.width() > screen_px[0] or window.height() > screen_px[1]:
        faults.append(f"too large for the screen: {window.width()} x {window.height()}")
    widgets = [each for each in window.findChildren(QWidget) if each.isVisible() and each.window() is window]
    worded = [each for each in widgets if _text_of(each)]
    faults += [f"cut off: {_text_of(each)}" for each in worded if not (_holds_its_text(each) and _is_in_view(each))]
    seen = [(each, each.visibleRegion().boundingRect().translated(each.mapTo(window, QPoint()))) for each in worded]
    faults += _overlaps([(_text_of(each), QRectF(box)) for each, box in seen])
    for table in (each for each in widgets if isinstance(each, QTableView)):
        faults += _cut_cells(table)
    return faults + _faults_in_painting(window)


def _text_of(widget):
    if isinstance(widget, QLabel | QAbstractButton | QAbstractSpinBox):
        return widget.text()
    return widget.currentText() if isinstance(widget, QComboBox) else ""


def _holds_its_text(widget):
    if isinstance(widget, QLabel):
        room, wraps = widget.contentsRect(), Qt.TextFlag.TextWordWrap if widget.wordWrap() else 0
        needed = widget.fontMetrics().boundingRect(QRect(0, 0, room.width(), 0), wraps, widget.text())
        return needed.width() <= room.width() + _SLACK_PX and needed.height() <= room.height() + _SLACK_PX
    if isinstance(widget, QAbstractButton):
        return widget.width() >= widget.sizeHint().width() - 2 * _SLACK_PX and widget.height() >= _line_px(widget)
    room_px = field.width() if (field := widget.findChild(QLineEdit)) else widget.width() - 24  # less its arrow
    return widget.fontMetrics().horizontalAdvance(_text_of(widget)) <= room_px and widget.height() >= _line_px(widget)


def _line_px(widget):
    return widget.fontMetrics().height()


def _is_in_view(widget):
    box = widget.rect()
    while not widget.isWindow():
        box, widget = box.translated(widget.pos()), widget.parentWidget()
        if isinstance(widget.parentWidget(), QAbstractScrollArea):
            box.setTop(0)
            box.setHeight(1)
        if not widget.rect().adjusted(-_SLACK_PX, -_SLACK_PX, _SLACK_PX, _SLACK_PX).contains(box):
            return False
    return True


def _cut_cells(table):
    model, heading_font = table.model(), table.horizontalHeader().font()
    heading_font.setPixelSize(_HEADING_PX)
    for column in range(model.columnCount()):
        cells = [(model.headerData(column, Qt.Orientation.Horizontal), heading_font)]
        for index in (model.index(row, column) for row in range(model.rowCount())):
            cells.append((index.data(), index.data(Qt.ItemDataRole.FontRole) or table.font()))
        for text, font in cells:
            if QFontMetrics(font).horizontalAdvance(str(text or "")) > table.columnWidth(column) - _CELL_MARGINS_PX:
                yield f"cut off in a table: {text}"


def _overlaps(boxes):
    return [
        f"overlap: {text} | {other}"
        for (text, box), (other, other_box) in combinations(boxes, 2)
        if min((shared := box.intersected(other_box)).width(), shared.height()) > _SLACK_PX
    ]


def _faults_in_painting(window):
    """Of the text that widgets draw for themselves, as on the chart."""
    painters, drawn, faults = {}, {}, []
    begin, draw_text = QPainter.__init__, QPainter.drawText

    def noting_widget(painter, *device):
        painters[id(painter)] = device[0] if device and isinstance(device[0], QWidget) else None
        begin(painter, *device)

    def noting_text(painter, *arguments):
        draw_text(painter, *arguments)
        if (widget := painters.get(id(painter))) and (text := arguments[-1].strip()):
            box = painter.worldTransform().mapRect(_inked(painter, *arguments))
            drawn.setdefault(widget, {})[text, box.x(), box.y()] = text, box
            outside = not QRectF(widget.rect()).adjusted(-_SLACK_PX, -_SLACK_PX, _SLACK_PX, _SLACK_PX).contains(box)
            if (
                outside
                or (text.endswith("…") and not text.isupper() and text != "Loading the chart…")
                or text[0] == "…"
            ):
                faults.append(f"cut off: {text}")

    with patch.object(QPainter, "__init__", noting_widget), patch.object(QPainter, "drawText", noting_text):
        window.grab()
    return faults + [fault for boxes in drawn.values() for fault in _overlaps(list(boxes.values()))]


def _inked(painter, place, *rest):
    metrics, text = QFontMetricsF(painter.font()), rest[-1]
    if isinstance(place, QPointF):
        return metrics.tightBoundingRect(text).translated(place)
    box = metrics.boundingRect(QRectF(place), int(getattr(rest[0], "value", rest[0])), text)
    return box.adjusted(0, metrics.descent(), 0, -metrics.descent() / 2)
