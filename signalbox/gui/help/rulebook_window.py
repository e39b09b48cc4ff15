"""The rulebook and the glossary, in a window of their own so that the desk can be worked meanwhile."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QWidget

from signalbox.gui.help.articles import Article, glossary, rule_articles, search
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import STRETCH, Button, Label, Part, Tabs, column, framed, row, scrolling, size_to_screen
from signalbox.i18n import text, tr
from signalbox.rules.catalogue import rule_title

RULEBOOK = text("Rulebook")
_SOURCES = text(
    "RCT: Regolamento per la circolazione dei treni, as amended in 2001. D43: RFI Disposizione 43/2001. "
    "TU: the ANSF draft Testo unico; TU-M: its chapter on manovre. This is not today's RFI rulebook."
)


def open_reference(asker: QWidget, rule_id: str | None = None) -> "ReferenceWindow":
    """Each window has one, made when it is first asked for."""
    home = asker.window()
    window = home.findChild(ReferenceWindow) or ReferenceWindow(home)
    if rule_id:
        window.show_rule(rule_id)
    window.show()
    window.raise_()
    window.activateWindow()
    return window


def rulebook_button(tone: Tone = Tone.WHITE) -> Button:
    button = Button(RULEBOOK, icon=icon("book", tone), tip=text("The rules and the glossary (F1)"))
    button.clicked.connect(lambda: open_reference(button))
    QShortcut(QKeySequence("F1"), button).activated.connect(button.click)
    return button


class Index(QListWidget):
    def __init__(self, articles: tuple[Article, ...]) -> None:
        super().__init__()
        self._articles = articles
        self.found: list[Article] = []
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def article(self) -> Article | None:
        return self.found[self.currentRow()] if 0 <= self.currentRow() < len(self.found) else None

    def look_for(self, query: str, chosen: str | None = None) -> None:
        self.clear()
        self.found = search(self._articles, query)
        self.addItems([str(article.title) for article in self.found])
        self.setCurrentRow(next((index for index, article in enumerate(self.found) if article.id == chosen), 0))


class ReferenceWindow(QFrame):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.query = QLineEdit(clearButtonEnabled=True)
        self.rules, self.terms = Index(rule_articles()), Index(glossary())
        self.tabs = Tabs()
        self.tabs.add(self.rules, text("Rules"))
        self.tabs.add(self.terms, text("Glossary"))
        self.tabs.setFixedWidth(330)
        self.page = QFrame()
        self._holder = column(self.page, STRETCH, margin=20)
        close = Button(text("Close"))
        bar = row(Label(text("Rulebook and glossary"), "heading", wrap=False), self.query, close, margin=8, spacing=16)
        foot = column(Label(_SOURCES, "muted"), margin=12)
        reading = framed(column(scrolling(self._holder), foot, spacing=0), "page")
        self.setLayout(column(framed(bar, "bar"), row(self.tabs, reading, spacing=1), spacing=0))
        size_to_screen(self, QSize(900, 580))
        close.clicked.connect(self.close)
        QShortcut(QKeySequence.StandardKey.Cancel, self).activated.connect(self.close)
        self.query.textEdited.connect(self._search)
        self.tabs.currentChanged.connect(self._present)
        for index in (self.rules, self.terms):
            index.currentRowChanged.connect(self._present)
        self.query.setFocus()
        self.retranslate()

    @property
    def index(self) -> Index:
        return self.terms if self.tabs.currentWidget() is self.terms else self.rules

    def show_rule(self, rule_id: str) -> None:
        self.query.clear()
        self._search()
        self.rules.look_for("", rule_id)
        self.tabs.setCurrentWidget(self.rules)

    def retranslate(self) -> None:
        self.setWindowTitle(tr("Rulebook and glossary"))
        self.query.setPlaceholderText(tr("Search for a word, or an article"))
        self.query.setAccessibleName(self.query.placeholderText())
        for index, name in ((self.rules, tr("Rules")), (self.terms, tr("Glossary"))):
            index.setAccessibleName(name)
            index.look_for(self.query.text(), index.article.id if index.article else None)

    def _search(self) -> None:
        for index in (self.rules, self.terms):
            index.look_for(self.query.text())
            self.tabs.show_unread(index, len(index.found) if self.query.text().strip() else 0)
        if not self.index.found and (self.rules.found or self.terms.found):
            self.tabs.setCurrentWidget(self.rules if self.rules.found else self.terms)
        self._present()

    def _present(self) -> None:
        article = self.index.article
        page = framed(column(*(self._parts(article) if article else [Label(text("Nothing matches."), "muted")])))
        self._holder.replaceWidget(self.page, page)
        self.page.hide()
        self.page.deleteLater()
        self.page = page

    def _parts(self, article: Article) -> list[Part]:
        parts: list[Part] = [Label(article.title, "heading")]
        if rule := article.rule:
            parts.append(
                row(Label(rule.severity.label, rule.severity.value, False), Label(rule.id, "muted", False), STRETCH)
            )
        for caption, words in article.parts:
            section = column(Label(caption, "caption"), Label(words), spacing=2)
            section.setContentsMargins(0, 8, 0, 4)
            parts.append(section)
        if article.caveat:
            parts.append(Label(article.caveat, "spoken"))
        for rule_id in article.rules:
            link = Button(rule_title(rule_id), icon=icon("book"))
            link.clicked.connect(partial(self.show_rule, rule_id))
            parts.append(row(link, STRETCH))
        return parts
