"""Putting a form or a book on paper, or in a PDF."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from signalbox.gui.kit.background import wait_for
from signalbox.gui.kit.dialogs import save_slowly, tell
from signalbox.gui.kit.pdf import Pages, a4, make_pdf, paint_pages
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import Button, add_entry, menu_button
from signalbox.i18n import text


@dataclass(frozen=True, slots=True)
class Printout:
    """It is written in the background, while the desk goes on, so `write` reads no widget and no railway."""

    title: object
    station: str
    write: Callable[[Pages], object]

    def pdf(self) -> bytes:
        return make_pdf(self.title, self.station, self.write)


def print_button(printout: Callable[[], Printout]) -> Button:
    """The printout is asked for when the menu opens, so it is of the paper as it then stands."""
    button = Button(role="tight", icon=icon("print"), tip=text("Print, or save as PDF"))

    def fill(menu: QMenu) -> None:
        paper = printout()
        name = f"{paper.title} {paper.station}"
        add_entry(menu, text("Print…"), partial(_choose_printer, button.window(), paper))
        add_entry(menu, text("Save as PDF…"), partial(save_slowly, button.window(), name, "pdf", paper.pdf))

    return menu_button(button, fill)


def _choose_printer(parent: QWidget, paper: Printout) -> None:
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    # Qt would take what follows a full stop for a suffix.
    printer.setDocName(f"{paper.title} - {paper.station}".replace(".", ""))
    printer.setPageLayout(a4())
    dialog = QPrintDialog(printer, parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def finish(accepted: int) -> None:
        send = partial(paint_pages, printer, paper.title, paper.station, paper.write)
        if accepted and not wait_for(parent, text("Printing…"), send):
            tell(parent, text("Nothing was printed"), text("The printer did not take the job."))

    dialog.finished.connect(finish)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.show()
