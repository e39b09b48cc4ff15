"""PDFs of prose and tables on A4, with a heading and a number on every page. Sizes are in points."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from PySide6.QtCore import QBuffer, QIODevice, QLineF, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QFontMetricsF,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QPen,
    QTextDocument,
)

from signalbox.gui.kit.prose import set_markdown
from signalbox.gui.kit.theme import FONT_FAMILIES, Tone
from signalbox.i18n import tr

Cells = Sequence[object]
MARGIN, TOP, FOOT, LINE, PADDING = 34, 30, 18, 10, 3
SQUARE = 11
POINTS_AN_INCH = 72
LONGEST_NAME = 110


def make_pdf(title: object, station: str, write: Callable[["Pages"], object], landscape: bool = False) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(f"{title} - {station}")
    writer.setCreator("Signalbox")
    writer.setResolution(POINTS_AN_INCH)
    writer.setPageLayout(a4(landscape))
    paint_pages(writer, title, station, write)
    return bytes(buffer.data().data())


def a4(landscape: bool = False) -> QPageLayout:
    way = QPageLayout.Orientation.Landscape if landscape else QPageLayout.Orientation.Portrait
    return QPageLayout(QPageSize(QPageSize.PageSizeId.A4), way, QMarginsF(*[MARGIN] * 4))


def paint_pages(device: QPagedPaintDevice, title: object, station: str, write: Callable[["Pages"], object]) -> bool:
    """On a PDF or a printer. False if it cannot be written to."""
    painter = QPainter()
    if not painter.begin(device):
        return False
    with painter:
        write(Pages(device, painter, f"{title} · {station}"))
    return True


def _font(size: int, bold: bool = False) -> QFont:
    font = QFont(FONT_FAMILIES)
    font.setPixelSize(size)
    font.setBold(bold)
    # Hinting would round each letter to a whole point.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A search of the PDF for "fino" would miss a word that began with a ligature.
    font.setFeature(QFont.Tag("liga"), 0)
    return font


def _wrapped(words: str, metrics: QFontMetricsF, width: float) -> list[str]:
    lines = [""]
    for word in words.replace("\n", " ").split(" "):
        longer = f"{lines[-1]} {word}" if lines[-1] else word
        if metrics.horizontalAdvance(longer) <= width:
            lines[-1] = longer
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and metrics.horizontalAdvance(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return lines


class Pages:
    """Writes down the page, and starts another when one is full. Only `prose` reads any markup."""

    def __init__(self, writer: QPagedPaintDevice, painter: QPainter, title: str) -> None:
        self._writer, self._painter, self._title = writer, painter, title
        scale = writer.logicalDpiX() / POINTS_AN_INCH
        painter.scale(scale, scale)
        self._width, self._bottom = writer.width() / scale, writer.height() / scale - FOOT
        self._body, self._bold = _font(8), _font(8, bold=True)
        self._number = 0
        self._y = 0.0
        self._turn()

    def heading(self, words: object) -> None:
        self._need(70)
        self._write(0, self._y + 16, str(words), _font(11, bold=True))
        self._y += 24

    def note(self, words: object) -> None:
        for line in _wrapped(str(words), QFontMetricsF(self._body), self._width):
            self._need(LINE)
            self._write(0, self._y + 8, line, self._body, Tone.MUTED)
            self._y += LINE
        self._y += 6

    def figure(self, heading: object, picture: QImage, note: object) -> None:
        """As wide as the page, and on the same page as its heading."""
        height = self._width * picture.height() / picture.width()
        self._need(height + 24 + 3 * LINE)
        self.heading(heading)
        self._painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        self._painter.drawImage(QRectF(0, self._y, self._width, height), picture)
        self._y += height
        self.note(note)

    def prose(self, markdown: str) -> None:
        document = QTextDocument()
        document.setDefaultFont(_font(10))
        document.setUseDesignMetrics(True)
        document.setDocumentMargin(0)
        set_markdown(document, markdown)
        document.setTextWidth(self._width)
        height = document.size().height()
        self._need(height)
        room = self._bottom - self._y
        document.setPageSize(QSizeF(self._width, room))
        context = QAbstractTextDocumentLayout.PaintContext()
        context.palette.setColor(QPalette.ColorRole.Text, QColor(Tone.INK))
        for page in range(document.pageCount()):
            self._need(room)
            context.clip = QRectF(0, page * room, self._width, room)
            with self._moved(0, self._y - page * room):
                self._painter.setClipRect(context.clip)
                document.documentLayout().draw(self._painter, context)
            self._y += min(height + LINE, room)

    def table(self, headings: Cells, rows: Sequence[Cells]) -> None:
        """The headings are repeated on each page, and a row is split only if it is longer than one."""
        words = [[str(cell) for cell in cells] for cells in (headings, *rows)]
        widths = self._column_widths(words)
        top, *body = (
            [
                _wrapped(cell, QFontMetricsF(self._body if index else self._bold), width - 2 * PADDING)
                for cell, width in zip(cells, widths, strict=True)
            ]
            for index, cells in enumerate(words)
        )
        most = max(int((self._bottom - TOP - _height(top) - 2 * PADDING) // LINE), 1)
        self._need(_height(top) + 3 * LINE)
        self._row(top, widths, heading=True)
        for cells in body:
            for first in range(0, max(map(len, cells)), most):
                part = [lines[first : first + most] for lines in cells]
                if self._need(_height(part)):
                    self._row(top, widths, heading=True)
                self._row(part, widths)
        self._y += 10

    def blanks(self, *fields: tuple[str, str]) -> None:
        """One line of a form's heading: each caption, and what is written on the rule after it."""
        self._need(26)
        font, share = _font(10), self._width / len(fields)
        for index, (caption, written) in enumerate(fields):
            left = index * share + QFontMetricsF(font).horizontalAdvance(caption) + 6
            self._write(index * share, self._y + 16, caption, font)
            self._fill_in(left, (index + 1) * share - 10 - left, written)
        self._y += 26

    def box(self, mark: object, ticked: bool, words: str, written: str | None) -> None:
        """A printed item of a form, with a rule under it if it has a blank."""
        font, left = _font(10), 44
        lines = _wrapped(words, QFontMetricsF(font), self._width - left)
        filled = [] if written is None else _wrapped(written, QFontMetricsF(_font(11, True)), self._width - left)
        self._need(13 * len(lines) + 17 * len(filled) + 12)
        self._painter.setPen(QPen(QColor(Tone.INK), 0.6))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        self._painter.drawLine(QLineF(0, self._y, self._width, self._y))
        self._painter.drawRect(QRectF(1, self._y + 6, 12, 12))
        self._write(3.4, self._y + 16, "X" * ticked, _font(11, bold=True), Tone.PEN)
        self._write(20, self._y + 16, str(mark), _font(10, bold=True))
        for line in lines:
            self._write(left, self._y + 16, line, font)
            self._y += 13
        for line in filled:
            self._fill_in(left, self._width - left, line)
            self._y += 17
        self._y += 11

    def _fill_in(self, left: float, width: float, written: str) -> None:
        font = _font(11, bold=True)
        shown = QFontMetricsF(font).elidedText(written, Qt.TextElideMode.ElideRight, width + 1)
        self._write(left, self._y + 16, shown, font, Tone.PEN)
        self._painter.setPen(QPen(QColor(Tone.MUTED), 0.5, Qt.PenStyle.DotLine))
        self._painter.drawLine(QLineF(left, self._y + 19, left + width, self._y + 19))

    def grid(self, names: Sequence[str], marks: Sequence[Cells], note: object) -> None:
        """A square table of single letters, cut into as many pages as it needs, each with its names and the note."""
        metrics = QFontMetricsF(self._body)
        names = [metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, LONGEST_NAME) for name in names]
        edge = max(map(metrics.horizontalAdvance, names), default=0) + 2 * PADDING
        self.note(note)
        room = min(self._width, self._bottom - self._y) - edge
        side = min(max(room // max(len(names), 1), SQUARE), 2 * SQUARE)
        across, down = int((self._width - edge) // side), int((self._bottom - self._y - edge) // side)
        for top in range(0, len(names), down):
            for left in range(0, len(names), across):
                if top or left:
                    self._turn()
                    self.note(note)
                tile = [cells[left : left + across] for cells in marks[top : top + down]]
                with self._moved(edge, self._y + edge):
                    self._tile(names[left : left + across], names[top : top + down], tile, edge, side)
        self._y = self._bottom

    def _tile(
        self, across: Sequence[str], down: Sequence[str], marks: Sequence[Cells], edge: float, side: float
    ) -> None:
        painter, width, height, middle = self._painter, len(across) * side, len(down) * side, side / 2 + 3
        for index, name in enumerate(down):
            if index % 2:
                painter.fillRect(QRectF(-edge, index * side, edge + width, side), QColor(Tone.GROUND))
            self._write(-edge + PADDING, index * side + middle, name, self._body)
        for index, name in enumerate(across):
            with self._moved(index * side + middle, -PADDING):
                painter.rotate(-90)
                self._write(0, 0, name, self._body)
        for index, cells in enumerate(marks):
            for place, mark in enumerate(cells):
                if mark:
                    painter.drawText(QPointF(place * side + side / 2 - 2.6, index * side + middle), str(mark))
        painter.setPen(QPen(QColor("#aab4ad"), 0.4))
        painter.drawLines([QLineF(-edge, index * side, width, index * side) for index in range(len(down) + 1)])
        painter.drawLines([QLineF(index * side, -edge, index * side, height) for index in range(len(across) + 1)])

    def _column_widths(self, words: Sequence[Sequence[str]]) -> list[float]:
        """Each column gets its longest word, and a share of the rest by how much more it could use."""
        bold, plain = QFontMetricsF(self._bold), QFontMetricsF(self._body)
        least, most = [], []
        for heading, *cells in zip(*words, strict=True):
            pieces = {piece for cell in cells for piece in cell.split(" ")}
            longest = max((*map(bold.horizontalAdvance, heading.split(" ")), *map(plain.horizontalAdvance, pieces)))
            least.append(min(longest, LONGEST_NAME) + 2 * PADDING + 1)
            whole = max((bold.horizontalAdvance(heading) / 2, *map(plain.horizontalAdvance, cells)))
            most.append(max(whole + 2 * PADDING + 1, least[-1]))
        if sum(least) >= self._width or sum(most) <= self._width:
            chosen = least if sum(least) >= self._width else most
            return [width * self._width / sum(chosen) for width in chosen]
        share = (self._width - sum(least)) / (sum(most) - sum(least))
        return [low + (high - low) * share for low, high in zip(least, most, strict=True)]

    def _row(self, cells: Sequence[Sequence[str]], widths: Sequence[float], heading: bool = False) -> None:
        x, height = 0.0, _height(cells)
        for lines, width in zip(cells, widths, strict=True):
            self._painter.setPen(QPen(QColor("#aab4ad"), 0.4))
            self._painter.setBrush(QColor(Tone.GROUND if heading else Tone.WHITE))
            self._painter.drawRect(QRectF(x, self._y, width, height))
            for index, line in enumerate(lines):
                self._write(
                    x + PADDING, self._y + PADDING + 8 + index * LINE, line, self._bold if heading else self._body
                )
            x += width
        self._y += height

    def _need(self, height: float) -> bool:
        """Turn the page if this much will not fit on it, and say whether that was done."""
        full = self._y > TOP and self._y + height > self._bottom + 0.01
        if full:
            self._turn()
        return full

    def _turn(self) -> None:
        if self._number:
            self._writer.newPage()
        self._number += 1
        font, number = _font(14, bold=True), tr("Page {number}", number=self._number)
        self._write(0, 14, QFontMetricsF(font).elidedText(self._title, Qt.TextElideMode.ElideRight, self._width), font)
        foot = self._bottom + FOOT - 3
        self._write(0, foot, tr("Signalbox: for training only, not for use on the railway."), self._body, Tone.MUTED)
        self._write(
            self._width - QFontMetricsF(self._body).horizontalAdvance(number) - 1, foot, number, self._body, Tone.MUTED
        )
        self._y = TOP

    def _write(self, x: float, baseline: float, words: str, font: QFont, tone: Tone = Tone.INK) -> None:
        self._painter.setFont(font)
        self._painter.setPen(QColor(tone))
        self._painter.drawText(QPointF(x, baseline), words)

    @contextmanager
    def _moved(self, x: float, y: float) -> Iterator[None]:
        self._painter.save()
        self._painter.translate(x, y)
        yield
        self._painter.restore()


def _height(cells: Sequence[Sequence[str]]) -> float:
    return max(map(len, cells)) * LINE + 2 * PADDING
