"""The guides, in a window of their own so that the desk can be worked meanwhile."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QWidget

from signalbox.gui.help.guides import Guide, GuideSection, read_guide
from signalbox.gui.kit.prose import ProseView
from signalbox.gui.kit.widgets import Button, Choice, Label, column, framed, row, size_to_screen
from signalbox.i18n import text, tr


def open_help(asker: QWidget, guide: Guide = Guide.TRAINEE) -> "HelpWindow":
    """Each window has one, made when it is first asked for."""
    home = asker.window()
    window = home.findChild(HelpWindow) or HelpWindow(home)
    window.guide.choose(guide)
    window.show()
    window.raise_()
    window.activateWindow()
    return window


class HelpWindow(QFrame):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self._found: list[GuideSection] = []
        self.guide = Choice(text("Guide"), [(guide, guide.label) for guide in Guide])
        self.guide.choose(Guide.TRAINEE)
        self.guide.setMinimumWidth(200)
        self.query = QLineEdit(clearButtonEnabled=True)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.setFixedWidth(250)
        self.page = ProseView(text("Guide"))
        close = Button(text("Close"))
        bar = row(Label(text("Help"), "heading", wrap=False), self.guide, self.query, close, margin=8, spacing=16)
        reading = framed(column(self.page, margin=20), "page")
        self.setLayout(column(framed(bar, "bar"), row(self.contents, reading, spacing=1), spacing=0))
        size_to_screen(self, QSize(940, 620))
        close.clicked.connect(self.close)
        QShortcut(QKeySequence.StandardKey.Cancel, self).activated.connect(self.close)
        self.guide.currentIndexChanged.connect(lambda: self._list(0))
        self.query.textChanged.connect(lambda: self._list(0))
        self.contents.currentRowChanged.connect(self._present)
        self.contents.setFocus()
        self.retranslate()

    def retranslate(self) -> None:
        self.setWindowTitle(tr("Help"))
        self.query.setPlaceholderText(tr("Search the guide"))
        self.query.setAccessibleName(self.query.placeholderText())
        self.contents.setAccessibleName(tr("Contents"))
        self._list(self.contents.currentRow())

    def _list(self, chosen: int) -> None:
        words = self.query.text().casefold().split()
        self.contents.clear()
        sections = read_guide(self.guide.value or Guide.TRAINEE)
        self._found = [section for section in sections if all(word in section.markdown.casefold() for word in words)]
        self.contents.addItems([section.title for section in self._found])
        self.contents.setCurrentRow(min(max(chosen, 0), len(self._found) - 1))
        self._present()

    def _present(self) -> None:
        index = self.contents.currentRow()
        self.page.present(self._found[index].markdown if 0 <= index < len(self._found) else text("Nothing matches."))
