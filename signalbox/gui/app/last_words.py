"""What the program would have printed as it ended, for a launcher that has nowhere to print."""

from signalbox.gui.app.display import obstacle


def show_last_words(words: str) -> None:
    """Until the box is closed. It needs no theme, settings or records, since any of them may be what failed."""
    if obstacle():
        return
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QApplication, QMessageBox

    application = QApplication.instance() or QApplication(["signalbox"])
    box = QMessageBox(QMessageBox.Icon.NoIcon, "Signalbox", words)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.finished.connect(application.quit)
    box.show()
    application.exec()
