"""An author's Markdown, with nothing in it that could load a file or lead to an address."""

from PySide6.QtGui import QTextBlockFormat, QTextCharFormat, QTextCursor, QTextDocument, QTextFormat
from PySide6.QtWidgets import QTextBrowser

PARAGRAPH_GAP_PX = 8


def set_markdown(document: QTextDocument, markdown: str) -> None:
    """The document must be in no view yet: laying it out is what would load a picture."""
    features = QTextDocument.MarkdownFeature
    document.setMarkdown(markdown, features.MarkdownDialectGitHub | features.MarkdownNoHTML)
    document.setIndentWidth(22)
    cursor, block = QTextCursor(document), document.lastBlock()
    while block.isValid():
        spacing = QTextBlockFormat()
        spacing.setTopMargin(0)
        spacing.setBottomMargin(PARAGRAPH_GAP_PX)
        QTextCursor(block).mergeBlockFormat(spacing)
        for run in reversed(block.textFormats()):
            cursor.setPosition(block.position() + run.start)
            cursor.setPosition(block.position() + run.start + run.length, QTextCursor.MoveMode.KeepAnchor)
            if run.format.isImageFormat():
                cursor.insertText(run.format.stringProperty(QTextFormat.Property.ImageAltText), QTextCharFormat())
            elif run.format.isAnchor():
                cursor.setCharFormat(QTextCharFormat())
        block = block.previous()


class ProseView(QTextBrowser):
    def __init__(self, name: object, markdown: object = "") -> None:
        super().__init__()
        self._name = name
        self.setOpenLinks(False)
        self.present(markdown)

    def present(self, markdown: object) -> None:
        self._markdown = markdown
        self.retranslate()

    def retranslate(self) -> None:
        document = QTextDocument()
        document.setDefaultFont(self.font())
        document.setDocumentMargin(0)
        set_markdown(document, str(self._markdown))
        self.setDocument(document)
        self._document = document
        self.setAccessibleName(str(self._name))
