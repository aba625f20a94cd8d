"""The debrief on A4 paper, in the day's colours."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import partial
from html import escape
from itertools import chain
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
from searoom.training import NOT_APPROVED, RESULT_TITLES, Debrief, MarkedRun, Review
from searoom.ui.common import colours_of, font
from searoom.ui.features.training._account import REVIEW_TITLES, AccountText, review_row, verdict, verdict_ink
from searoom.ui.features.training._all_tracks import AllTracks
from searoom.ui.features.training._figures import Figures

_DOTS_PER_INCH = 96  # so that a pixel is what it is on the screen
_FINENESS = 3.0
_FOOT_PX = 24
_TRACKS_SIZE, _GRAPH_SIZE = QSize(670, 390), QSize(670, 130)


def write_pdf(debrief: Debrief, path: Path) -> None:
    title = f"Debrief: {debrief.title}"
    _write_documents([_debrief_document(debrief, title)], title, path)


def write_review_pdf(review: Review, path: Path) -> None:
    """A table of the encounters, and then a page for each."""
    title, summary = f"Review: {review.opened.path.name}", _plain_document()
    notes = "".join(f"<p>{escape(note)}</p>" for note in review.opened.scenario.notes)
    rows = [review_row(each) for each in review.encounters]
    own = escape(review.opened.scenario.own.name)
    table = _table_html(REVIEW_TITLES, rows) if rows else "No ship was a threat."
    summary.setHtml(f"<h2>{escape(title)}</h2><p>From the bridge of {own}. Times are UTC.</p>{table}{notes}")
    pages = (_debrief_document(each.debrief, each.debrief.sailed.run.scenario.name) for each in review.encounters)
    _write_documents(chain([summary], pages), title, path)


def write_results_pdf(runs: Sequence[MarkedRun], path: Path) -> None:
    """The class table, all the tracks of each exercise on one chart, and then each debrief."""
    summary, pictures = _plain_document(), ""
    for number, name in enumerate(dict.fromkeys(run.saved.scenario.name for run in runs)):
        figure = AllTracks([run for run in runs if run.saved.scenario.name == name], colours_of("day"))
        chart, paint = figure.chart(_TRACKS_SIZE, _FINENESS), partial(figure.paint_tracks, size=_TRACKS_SIZE)
        pictures += f"<h3>{escape(name)}</h3>{_picture_html(summary, f'class{number}', chart, paint)}"
    table = _table_html(RESULT_TITLES, [run.cells() for run in runs])
    summary.setHtml(f"<h2>Results</h2>{table}{pictures}<p>{NOT_APPROVED}</p>")
    pages = (_debrief_document(run.debrief, f"Debrief: {run.debrief.title}") for run in runs)
    _write_documents(chain([summary], pages), "Results", path)


def _write_documents(documents: Iterable[QTextDocument], title: str, path: Path) -> None:
    """Each begins a new page."""
    file, written = QBuffer(), 0
    file.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(file)
    writer.setTitle(title)
    writer.setResolution(_DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(15, 14, 15, 10), QPageLayout.Unit.Millimeter)
    with QPainter(writer) as painter:
        for document in documents:
            document.setPageSize(QSizeF(writer.width(), writer.height() - _FOOT_PX))
            _keep_sections_whole(document)
            for page in range(document.pageCount()):
                if written:
                    writer.newPage()
                _paint_page(painter, document, page, written := written + 1)
    write_atomically(path, bytes(file.data().data()))


def _plain_document() -> QTextDocument:
    document = QTextDocument()
    document.setDefaultFont(font(12))
    return document


def _table_html(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f'<th align="left">{escape(title)}</th>' for title in titles)
    body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in rows)
    return (
        f'<table width="100%" cellpadding="3" cellspacing="0" border="0.5"><thead><tr>{head}</tr></thead>{body}</table>'
    )


def _picture_html(document: QTextDocument, name: str, under: QImage, paint: Callable[[QPainter], object]) -> str:
    """`under` is `_FINENESS` times as large as it is to be shown."""
    under.setDevicePixelRatio(_FINENESS)
    with QPainter(under) as painter:
        paint(painter)
    document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), under)
    size = under.deviceIndependentSize()
    return f'<div><img src="{name}" width="{size.width():.0f}" height="{size.height():.0f}"></div>'


def _debrief_document(debrief: Debrief, title: str) -> QTextDocument:
    figures, document = Figures(debrief, colours_of("day")), _plain_document()
    chart = figures.chart(_TRACKS_SIZE, _FINENESS)
    tags = _picture_html(document, "tracks", chart, partial(figures.paint_tracks, size=_TRACKS_SIZE))
    for measure in ("ranges_nm", "factors"):
        blank = QImage(_GRAPH_SIZE * _FINENESS, QImage.Format.Format_RGB32)
        tags += _picture_html(document, measure, blank, partial(figures.paint_graph, size=_GRAPH_SIZE, measure=measure))
    scenario = debrief.sailed.run.scenario
    briefing = "<br>".join(map(escape, f"{scenario.task}\n{scenario.briefing}".strip().splitlines()))
    document.setHtml(
        f"<h2>{escape(title)}</h2>"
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


def _paint_page(painter: QPainter, document: QTextDocument, page: int, number: int) -> None:
    size, context = document.pageSize(), QAbstractTextDocumentLayout.PaintContext()
    context.clip = QRectF(QPointF(0, page * size.height()), size)
    context.palette.setColor(context.palette.ColorRole.Text, colours_of("day").text)  # whatever the window's palette
    painter.save()
    painter.translate(0, -context.clip.top())
    painter.setClipRect(context.clip)
    document.documentLayout().draw(painter, context)
    painter.restore()
    foot = f"Searoom {__version__} · {datetime.now():%Y-%m-%d %H:%M} · page {number}"
    painter.setFont(font(10))
    painter.setPen(colours_of("day").faint)
    painter.drawText(QRectF(0, size.height(), size.width(), _FOOT_PX), Qt.AlignmentFlag.AlignCenter, foot)
