"""The station editor's window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal, SignalInstance
from PySide6.QtWidgets import QSplitter, QWidget

from signalbox.authoring.station.document import StationDocument
from signalbox.gui.editors.common.window import EditorWindow
from signalbox.gui.editors.station.canvas import Canvas
from signalbox.gui.editors.station.commands import ZOOM_STEP, StationCommands
from signalbox.gui.editors.station.files import StationFiles
from signalbox.gui.editors.station.lists import Lists
from signalbox.gui.editors.station.open_station import OpenStation
from signalbox.gui.editors.station.side import WIDTH_PX, SidePanel
from signalbox.gui.editors.station.toolbox import Toolbox
from signalbox.gui.editors.station.tools import SelectTool
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import Button, ElidedLabel, Label, column, framed
from signalbox.i18n import text


class StationEditor(EditorWindow):
    verify_requested = Signal(object)
    """Carries the Layout as drawn, saved or not."""

    opened: OpenStation
    files: StationFiles

    def __init__(self, path: Path | str | None = None, parent: QWidget | None = None) -> None:
        """A file that cannot be opened gives its mistakes in a dialog, over an empty sheet."""
        super().__init__(text("Station editor"), parent)
        self.opened = opened = OpenStation(StationDocument.blank(), self)
        self.canvas, self.side, self.lists = Canvas(opened), SidePanel(opened), Lists(opened)
        self.toolbox = Toolbox(opened, self.canvas)
        self.files = StationFiles(opened, self, self.finish_typing)
        self.commands = StationCommands(self.menus, opened, self.files, self.canvas, self.toolbox)
        self.verify = Button(text("Verify"), tip=text("Search for any way in which the interlocking could be unsafe."))
        self.next_step, self.message = ElidedLabel(role="strong"), Label(role="muted")
        self._awaited: SignalInstance | None = None
        self._arrange()
        self._connect()
        self._add_help()
        opened.open(opened.document)
        self.files.banner.refresh()
        if path:
            self.files.open(Path(path))

    def finish_typing(self) -> None:
        self.side.finish()

    def _arrange(self) -> None:
        def flat(name: str, tip: object, job: Callable[[], object]) -> Button:
            button = Button(role="flat", icon=icon(name, Tone.WHITE), tip=tip)
            button.clicked.connect(lambda: job())
            return button

        zoom = (
            flat("zoom-out", text("Zoom out"), partial(self.canvas.zoom_by, 1 / ZOOM_STEP)),
            flat("zoom-in", text("Zoom in"), partial(self.canvas.zoom_by, ZOOM_STEP)),
            flat("fit", text("Show the whole station"), self.canvas.fit),
        )
        guide = framed(column(self.next_step, self.message, margin=5, spacing=1), "guide")
        sheet = column(self.canvas, guide, spacing=0)
        sheet.setStretchFactor(self.canvas, 1)
        down, across = QSplitter(Qt.Orientation.Vertical), QSplitter()
        down.addWidget(framed(sheet))
        down.addWidget(self.lists)
        down.setSizes([7000, 3000])
        across.addWidget(down)
        across.addWidget(self.side)
        across.setStretchFactor(0, 1)
        across.setSizes([1000, WIDTH_PX])
        whole = column(self._bar(*zoom, self.save, self.verify), self.files.banner, self.toolbox, across, spacing=0)
        whole.setStretchFactor(across, 1)
        self.setCentralWidget(framed(whole))

    def _connect(self) -> None:
        opened = self.opened
        opened.replaced.connect(lambda: self.toolbox.choose("select" if opened.draft.tracks else "track"))
        opened.changed.connect(self._follow_edit)
        opened.reviewed.connect(self._follow_review)
        opened.refused.connect(self._refuse)
        self.files.told.connect(lambda words: self.message.say(words, "muted"))
        self.files.saved.connect(self.saved)
        self.toolbox.taken.connect(self._hint)
        self.canvas.escaped.connect(self._escape)
        self.side.start_chosen.connect(self.files.open)
        self.lists.route_chosen.connect(self.canvas.light)
        self.lists.item_chosen.connect(self.canvas.reveal)
        self.undo.clicked.connect(opened.undo)
        self.redo.clicked.connect(opened.redo)
        self.save.clicked.connect(lambda: self.files.save())
        self.try_it.clicked.connect(lambda: self._request(self.try_requested))
        self.verify.clicked.connect(lambda: self._request(self.verify_requested))
        self.menus.add(self.commands.file, text("Try it"), "F5", self.try_it.click)
        self.menus.add(self.commands.file, text("Verify"), "F6", self.verify.click)
        self.menus.add(self.commands.file, text("Close"), "Ctrl+W", self.close)
        self.menus.add(self.commands.view, text("Go to the details"), "F2", self.side.take_focus)
        self.menus.add(self.commands.view, text("Go to the drawing"), "F3", self.canvas.setFocus)

    def _follow_edit(self) -> None:
        super()._follow_edit()
        self._awaited = None
        self._hint()

    def _follow_review(self) -> None:
        verdict = self.opened.verdict
        self.next_step.say(verdict.review.next_step if verdict else text("Working out the control table…"))
        if self._awaited is not None and self.opened.up_to_date:
            awaited, self._awaited = self._awaited, None
            self._answer(awaited)

    def _hint(self) -> None:
        self.message.say(self.canvas.tool.hint, "muted")

    def _refuse(self, reason: object) -> None:
        self.message.say(reason, "warning")

    def _escape(self) -> None:
        if isinstance(self.canvas.tool, SelectTool):
            self.opened.select([])
        self.toolbox.choose("select")

    def _request(self, signal: SignalInstance) -> None:
        self.finish_typing()
        if self.opened.up_to_date:
            self._answer(signal)
        else:
            self._awaited = signal
            self.message.say(text("Working out the control table…"), "muted")

    def _answer(self, signal: SignalInstance) -> None:
        verdict = self.opened.verdict
        if verdict and verdict.review.layout:
            self._hint()
            signal.emit(verdict.review.layout)
        elif verdict:
            self.lists.show_problems()
            self._refuse(verdict.review.next_step)
