"""The station editor's window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal, SignalInstance
from PySide6.QtWidgets import QSplitter, QWidget

from signalbox.authoring.station.document import StationDocument
from signalbox.gui.editing.window import EditorWindow
from signalbox.gui.station_editor.bench import Bench
from signalbox.gui.station_editor.canvas import Canvas
from signalbox.gui.station_editor.commands import ZOOM_STEP, Commands
from signalbox.gui.station_editor.filing import Filing
from signalbox.gui.station_editor.lists import Lists
from signalbox.gui.station_editor.side import WIDTH_PX, SidePanel
from signalbox.gui.station_editor.toolbox import Toolbox
from signalbox.gui.station_editor.tools import SelectTool
from signalbox.gui.theme import Tone, icon
from signalbox.gui.widgets import Button, Label, Line, column, framed
from signalbox.i18n import text


class StationEditor(EditorWindow):
    verify_requested = Signal(object)
    """Carries the Layout as drawn, saved or not."""

    bench: Bench
    filing: Filing

    def __init__(self, path: Path | str | None = None, parent: QWidget | None = None) -> None:
        """A file that cannot be opened gives its mistakes in a dialog, over an empty sheet."""
        super().__init__(text("Station editor"), parent)
        self.bench = bench = Bench(StationDocument.blank(), self)
        self.canvas, self.side, self.lists = Canvas(bench), SidePanel(bench), Lists(bench)
        self.toolbox = Toolbox(bench, self.canvas)
        self.filing = Filing(bench, self, self.finish_typing)
        self.commands = Commands(self.menus, bench, self.filing, self.canvas, self.toolbox)
        self.verify = Button(text("Verify"), tip=text("Search for any way in which the interlocking could be unsafe."))
        self.next_step, self.message = Line(role="strong"), Label(role="muted")
        self._awaited: SignalInstance | None = None
        self._arrange()
        self._connect()
        self._add_help()
        bench.open(bench.document)
        self.filing.banner.refresh()
        if path:
            self.filing.open(Path(path))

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
        whole = column(self._bar(*zoom, self.save, self.verify), self.filing.banner, self.toolbox, across, spacing=0)
        whole.setStretchFactor(across, 1)
        self.setCentralWidget(framed(whole))

    def _connect(self) -> None:
        bench = self.bench
        bench.opened.connect(lambda: self.toolbox.choose("select" if bench.draft.tracks else "track"))
        bench.changed.connect(self._follow_edit)
        bench.reviewed.connect(self._follow_review)
        bench.refused.connect(self._refuse)
        self.filing.told.connect(lambda words: self.message.say(words, "muted"))
        self.filing.saved.connect(self.saved)
        self.toolbox.taken.connect(self._hint)
        self.canvas.escaped.connect(self._escape)
        self.side.start_chosen.connect(self.filing.open)
        self.lists.route_chosen.connect(self.canvas.light)
        self.lists.item_chosen.connect(self.canvas.reveal)
        self.undo.clicked.connect(bench.undo)
        self.redo.clicked.connect(bench.redo)
        self.save.clicked.connect(lambda: self.filing.save())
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
        verdict = self.bench.verdict
        self.next_step.say(verdict.review.next_step if verdict else text("Working out the control table…"))
        if self._awaited is not None and self.bench.up_to_date:
            awaited, self._awaited = self._awaited, None
            self._answer(awaited)

    def _hint(self) -> None:
        self.message.say(self.canvas.tool.hint, "muted")

    def _refuse(self, reason: object) -> None:
        self.message.say(reason, "warning")

    def _escape(self) -> None:
        if isinstance(self.canvas.tool, SelectTool):
            self.bench.select([])
        self.toolbox.choose("select")

    def _request(self, signal: SignalInstance) -> None:
        self.finish_typing()
        if self.bench.up_to_date:
            self._answer(signal)
        else:
            self._awaited = signal
            self.message.say(text("Working out the control table…"), "muted")

    def _answer(self, signal: SignalInstance) -> None:
        verdict = self.bench.verdict
        if verdict and verdict.review.layout:
            self._hint()
            signal.emit(verdict.review.layout)
        elif verdict:
            self.lists.show_problems()
            self._refuse(verdict.review.next_step)
