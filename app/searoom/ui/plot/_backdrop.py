"""The base map under the ships. It keeps pictures of its own, so that painting it costs little."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem, QGraphicsRectItem, QGraphicsScene

from searoom.ui.basemap._basemap import Basemap
from searoom.ui.plot._view import View


class Backdrop(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._scene = QGraphicsScene(self)
        self._scene.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self._root = QGraphicsRectItem()
        self._root.setFlag(QGraphicsItem.GraphicsItemFlag.ItemHasNoContents)
        self._scene.addItem(self._root)
        self.basemap = Basemap(self._root)
        self.basemap.setParent(self)

    def paint(self, painter: QPainter, view: View) -> None:
        self._root.setTransform(view.transform)
        self.basemap.set_view(view.bounds, 1 / view.px_per_nm)
        painter.fillRect(view.rect, self.basemap.sea_colour())
        self._scene.render(painter, view.rect, view.rect)
