"""The manual: the Markdown pages among the resources."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QImageReader, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QTextBrowser, QVBoxLayout, QWidget

from searoom.io import RESOURCES
from searoom.ui.common import Theme, button, font

DOCS = RESOURCES / "docs"
_PICTURE_PX = 720


class Manual(QDialog):
    def __init__(self, parent: QWidget, theme: Theme) -> None:
        super().__init__(parent)
        self._theme = theme
        self.setWindowTitle("Searoom manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(QSize(840, 640).boundedTo(parent.size()))
        self.page = QTextBrowser(openLinks=False)
        self.page.setFont(font(14))
        self.page.document().setDocumentMargin(18)
        self.search = QLineEdit(placeholderText="Find on this page")
        back = button("Back", pressed=self.page.backward)
        back.setEnabled(False)
        row = QHBoxLayout()
        for widget in (back, button("Contents", pressed=lambda: self.turn_to("index.md")), self.search):
            row.addWidget(widget)
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(self.page)
        self.page.setFocus()
        self.page.backwardAvailable.connect(back.setEnabled)
        self.page.anchorClicked.connect(self._follow)
        self.page.sourceChanged.connect(self._dress)
        self.search.returnPressed.connect(self._find)
        theme.changed.connect(self._dress)

    def turn_to(self, name: str, heading: str = "") -> None:
        self.page.setSource(QUrl.fromLocalFile(DOCS / name), QTextDocument.ResourceType.MarkdownResource)
        block = self.page.document().begin()
        while heading and block.isValid():
            if block.blockFormat().headingLevel() and _letters(block.text()) == _letters(heading):
                top_px = self.page.document().documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(round(top_px))
                break
            block = block.next()
        self.show()
        self.raise_()

    def _follow(self, link: QUrl) -> None:
        """Only to the manual's own pages: the program never touches the internet."""
        name = Path(link.path()).name or self.page.source().fileName()
        if link.scheme() in ("", "file") and name.endswith(".md") and (DOCS / name).is_file():
            self.turn_to(name, link.fragment())

    def _find(self) -> None:
        if not self.page.find(self.search.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())

    def _dress(self) -> None:
        """Give the page room, fit its pictures, and colour its links. At night a picture would dazzle."""
        document, colours = self.page.document(), self._theme.colours
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(4)
                style.setBorderBrush(colours.line)
                style.setBottomMargin(10)
                frame.setFormat(style)
        block = document.begin()
        while block.isValid():
            spacing = block.blockFormat()
            if not (QTextCursor(block).currentTable() or spacing.nonBreakableLines()):
                spacing.setTopMargin(16 if spacing.headingLevel() else 2 if block.textList() else 8)
                spacing.setBottomMargin(2 if block.textList() else 6)
                QTextCursor(block).setBlockFormat(spacing)
            for run in block.textFormats():
                cursor = QTextCursor(document)
                cursor.setPosition(block.position() + run.start)
                cursor.setPosition(block.position() + run.start + run.length, QTextCursor.MoveMode.KeepAnchor)
                if run.format.isImageFormat():
                    picture = run.format.toImageFormat()
                    width_px = QImageReader(str(DOCS / picture.name())).size().width()
                    picture.setWidth(min(width_px, _PICTURE_PX) if colours.name == "day" else 1)
                    cursor.setCharFormat(picture)
                elif run.format.isAnchor():
                    lettering = run.format
                    lettering.setForeground(colours.accent)
                    cursor.setCharFormat(lettering)
            block = block.next()


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))
