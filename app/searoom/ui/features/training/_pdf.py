"""The debrief on A4 paper, in the day's colours."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from html import escape
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSize, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
)

from searoom import __version__
from searoom.io import write_atomically
from searoom.training import Debrief
from searoom.ui.common import colours_of, font
from searoom.ui.features.training._account import AccountText, verdict, verdict_ink
from searoom.ui.features.training._figures import Figures

_DOTS_PER_INCH = 96  # so that a pixel is what it is on the screen
_FINENESS = 3.0
_FOOT_PX = 24
_TRACKS, _GRAPH = QSize(670, 390), QSize(670, 130)


def write_pdf(debrief: Debrief, path: Path) -> None:
    figures, scenario, file = Figures(debrief, colours_of("day")), debrief.sailed.run.scenario, QBuffer()
    file.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(file)
    writer.setTitle(f"Debrief: {scenario.name}")
    writer.setResolution(_DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(15, 14, 15, 10), QPageLayout.Unit.Millimeter)
    document = _document(figures)
    document.setPageSize(QSizeF(writer.width(), writer.height() - _FOOT_PX))
    _keep_sections_whole(document)
    with QPainter(writer) as painter:
        for page in range(document.pageCount()):
            if page:
                writer.newPage()
            _paint_page(painter, document, page, figures)
    write_atomically(path, bytes(file.data().data()))


def _document(figures: Figures) -> QTextDocument:
    debrief, document = figures.debrief, QTextDocument()
    scenario = debrief.sailed.run.scenario
    document.setDefaultFont(font(12))
    pictures = {"tracks": _painted(figures.chart(_TRACKS, _FINENESS), partial(figures.paint_tracks, size=_TRACKS))}
    for measure in ("ranges_nm", "factors"):
        blank = QImage(_GRAPH * _FINENESS, QImage.Format.Format_RGB32)
        pictures[measure] = _painted(blank, partial(figures.paint_graph, size=_GRAPH, measure=measure))
    tags = ""
    for name, image in pictures.items():
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        tags += f'<div><img src="{name}" width="{_TRACKS.width()}" height="{image.height() / _FINENESS:.0f}"></div>'
    briefing = "<br>".join(map(escape, scenario.briefing.splitlines()))
    document.setHtml(
        f"<h2>Debrief: {escape(scenario.name)}</h2>"
        f'<h3 style="color: {verdict_ink(figures).name()}">{verdict(debrief)}</h3>'
        f"{briefing and f'<p>{briefing}</p>'}{tags}<br>{AccountText(figures, links=False).html()}"
    )
    return document


def _keep_sections_whole(document: QTextDocument) -> None:
    height_px = document.pageSize().height()
    for section in document.rootFrame().childFrames():
        box = document.documentLayout().frameBoundingRect(section)
        if box.top() // height_px != box.bottom() // height_px and box.height() < height_px / 2:
            style = section.frameFormat()
            style.setPageBreakPolicy(style.PageBreakFlag.PageBreak_AlwaysBefore)
            section.setFrameFormat(style)


def _painted(image: QImage, paint: Callable[[QPainter], object]) -> QImage:
    image.setDevicePixelRatio(_FINENESS)
    with QPainter(image) as painter:
        paint(painter)
    return image


def _paint_page(painter: QPainter, document: QTextDocument, page: int, figures: Figures) -> None:
    size, context = document.pageSize(), QAbstractTextDocumentLayout.PaintContext()
    context.clip = QRectF(QPointF(0, page * size.height()), size)
    context.palette.setColor(context.palette.ColorRole.Text, figures.colours.text)  # whatever the window's palette
    painter.save()
    painter.translate(0, -context.clip.top())
    painter.setClipRect(context.clip)
    document.documentLayout().draw(painter, context)
    painter.restore()
    foot = f"Searoom {__version__} · {datetime.now():%Y-%m-%d %H:%M} · page {page + 1} of {document.pageCount()}"
    painter.setFont(font(10))
    painter.setPen(figures.colours.faint)
    painter.drawText(QRectF(0, size.height(), size.width(), _FOOT_PX), Qt.AlignmentFlag.AlignCenter, foot)
