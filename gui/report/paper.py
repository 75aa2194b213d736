"""Rich text printed as a PDF with numbered pages."""

from collections.abc import Iterator, Mapping

from PySide6.QtCore import QBuffer, QEventLoop, QIODevice, QLocale, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
)

from ...core.problems import listing
from ...core.progress import report

_DOTS_PER_INCH = 96
_MARGINS = QMarginsF(15, 16, 15, 10)
"""In millimetres. The page number stands inside them."""
_FOOT = 28
_SHORT_TABLE = 0.35
"""A table lower than this share of a page is not split."""


def pdf(html: str, images: Mapping[str, QImage], title: str, author: str) -> tuple[bytes, tuple[str, ...]]:
    """The file's content, and warnings. `images` are those that the HTML names."""
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    american = QLocale.system().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if american else QPageSize.PageSizeId.A4))
    writer.setPageMargins(_MARGINS, QPageLayout.Unit.Millimeter)
    writer.setResolution(_DOTS_PER_INCH)
    writer.setTitle(title)
    writer.setCreator("Blockfem")
    if hasattr(writer, "setAuthor"):  # Qt 6.9
        writer.setAuthor(author)
    page = QSizeF(writer.width(), writer.height() - _FOOT)
    document = _laid_out(html, images, writer, page)
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for index in range(count := document.pageCount()):
            report("Printing the report", index / count)
            if index:
                writer.newPage()
            painter.save()
            painter.translate(0, -index * page.height())
            document.drawContents(painter, QRectF(0, index * page.height(), page.width(), page.height()))
            painter.restore()
            painter.setFont(document.defaultFont())
            painter.setPen(QColor("#5a6673"))
            foot = QRectF(0, page.height(), page.width(), _FOOT)
            painter.drawText(
                foot, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, f"{index + 1} / {count}"
            )
    return bytes(content.data().data()), _missing_letters(document)


def _laid_out(html: str, images: Mapping[str, QImage], writer: QPdfWriter, page: QSizeF) -> QTextDocument:
    QEventLoop()  # Gives a worker thread the event dispatcher that the layout's timers need.
    document, font = QTextDocument(), QFont()
    font.setPointSizeF(9)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    document.setLayoutEnabled(False)
    document.documentLayout().setPaintDevice(writer)
    document.setUndoRedoEnabled(False)
    document.setDefaultFont(font)
    document.setUseDesignMetrics(True)
    document.setDocumentMargin(0)
    for name, image in images.items():
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
    document.setHtml(html)
    document.setPageSize(page)
    document.setLayoutEnabled(True)
    _keep_together(document, page.height())
    return document


def _pieces(document: QTextDocument) -> Iterator[QTextBlock | QTextTable]:
    """The paragraphs and the tables, in order."""
    block = document.begin()
    while block.isValid():
        table = QTextCursor(block).currentTable()
        if table:
            yield table
            block = document.findBlock(table.lastPosition() + 1)
        else:
            if block.text():
                yield block
            block = block.next()


def _keep_together(document: QTextDocument, height: float) -> None:
    """Qt breaks a page anywhere. Keep a heading with what follows, a figure with its caption, a short table whole.

    A step of the working stays with its first matrix.
    """
    layout, before = document.documentLayout(), QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore
    first: QTextBlock | QTextTable | None = None

    def box(piece: QTextBlock | QTextTable) -> QRectF:
        return layout.frameBoundingRect(piece) if isinstance(piece, QTextTable) else layout.blockBoundingRect(piece)

    def level(piece: QTextBlock | QTextTable | None) -> int:
        return piece.blockFormat().headingLevel() if isinstance(piece, QTextBlock) else 0

    pieces, in_step = list(_pieces(document)), False
    for piece, following in zip(pieces, [*pieces[1:], None], strict=True):
        first = piece if first is None else first
        in_step = level(piece) == 4 or (in_step and isinstance(piece, QTextBlock) and not level(piece))
        leads_on = in_step and following is not None and not level(following)
        if isinstance(piece, QTextBlock) and (level(piece) or leads_on or piece.text() == "\ufffc"):
            continue
        top, end = box(first).top(), box(piece)
        bottom = end.bottom() if end.height() < _SHORT_TABLE * height else end.top() + 90
        if top // height != (bottom - 1) // height and top % height > 40:
            if isinstance(first, QTextTable):
                frame = first.format()
                frame.setPageBreakPolicy(before)
                first.setFormat(frame)
            else:
                paragraph = first.blockFormat()
                paragraph.setPageBreakPolicy(before)
                QTextCursor(first).setBlockFormat(paragraph)
        first = None


def _missing_letters(document: QTextDocument) -> tuple[str, ...]:
    metrics = QFontMetrics(document.defaultFont())
    letters = dict.fromkeys(letter for letter in document.toPlainText() if letter.isalnum())
    missing = [letter for letter in letters if not metrics.inFontUcs4(ord(letter))]
    if not missing:
        return ()
    return (
        f"This computer has no font with {listing(missing)}, so the PDF shows boxes for them. Install a font for that "
        "script, or write the report as .html.",
    )
