"""What the editor's menus and keys do."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QMenu

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station import clipboard
from signalbox.authoring.station.changing import turn
from signalbox.authoring.station.circuits import part_ways
from signalbox.authoring.station.document import station_name, templates
from signalbox.authoring.station.draft import Draft, Ref
from signalbox.authoring.station.numbering import renumber
from signalbox.authoring.station.removing import remove
from signalbox.gui.editors.common.menus import MenuBar
from signalbox.gui.editors.station.canvas import Canvas
from signalbox.gui.editors.station.files import StationFiles
from signalbox.gui.editors.station.open_station import OpenStation
from signalbox.gui.editors.station.toolbox import Toolbox
from signalbox.gui.editors.station.tools import PasteTool
from signalbox.gui.kit.widgets import add_entry
from signalbox.i18n import text
from signalbox.shipped import shipped_files

ZOOM_STEP = 1.5


class StationCommands(QObject):
    def __init__(
        self, bar: MenuBar, opened: OpenStation, files: StationFiles, canvas: Canvas, toolbox: Toolbox
    ) -> None:
        super().__init__(bar)
        self._opened, self._files, self._toolbox = opened, files, toolbox
        self.file, self.edit, tools, self.view = map(
            bar.menu, (text("&File"), text("&Edit"), text("&Tools"), text("&View"))
        )
        bar.add(self.file, text("New empty sheet"), "Ctrl+N", files.new)
        self._list(bar.menu(text("New from a template"), self.file), templates())
        self._list(bar.menu(text("New from a shipped station"), self.file), shipped_files("layouts").values())
        bar.add(self.file, text("Open…"), "Ctrl+O", files.choose_and_open)
        bar.add(self.file, text("Save"), "Ctrl+S", files.save)
        bar.add(self.file, text("Save as…"), "Ctrl+Shift+S", files.save_as)
        self.file.addSeparator()

        bar.add(self.edit, text("Undo"), "Ctrl+Z", opened.undo)
        bar.add(self.edit, text("Redo"), "Ctrl+Y; Ctrl+Shift+Z", opened.redo)
        self.edit.addSeparator()
        bar.add(self.edit, text("Cut"), "Ctrl+X", lambda: self._copy() and self._delete())
        bar.add(self.edit, text("Copy"), "Ctrl+C", self._copy)
        bar.add(self.edit, text("Paste"), "Ctrl+V", self._paste)
        bar.add(self.edit, text("Delete"), "Del; Backspace", self._delete)
        bar.add(self.edit, text("Select all the track"), "Ctrl+A", self._select_all)
        self.edit.addSeparator()
        bar.add(self.edit, text("Turn the signal, or exchange the legs of points"), "R", partial(opened.edit, _turn))
        bar.add(self.edit, text("Estimate the selected lengths again"), "", partial(opened.edit, _estimate))
        bar.add(self.edit, text("Split the shared circuits"), "", partial(opened.edit, part_ways))
        bar.add(self.edit, text("Renumber signals, points and circuits"), "", partial(opened.edit, renumber))

        tools.addActions([*toolbox.choices.values(), toolbox.usual_signals])
        bar.add(self.view, text("Zoom in"), "+; Ctrl++", partial(canvas.zoom_by, ZOOM_STEP))
        bar.add(self.view, text("Zoom out"), "-; Ctrl+-", partial(canvas.zoom_by, 1 / ZOOM_STEP))
        bar.add(self.view, text("Show the whole station"), "Ctrl+0", canvas.fit)

    def _list(self, menu: QMenu, paths: Iterable[Path]) -> None:
        for path in paths:
            add_entry(menu, station_name(path), partial(self._files.open, path))

    def _copy(self) -> bool:
        draft = self._opened.draft
        try:
            QApplication.clipboard().setText(clipboard.copied(draft, draft.selection))
        except Refused as refusal:
            self._opened.refused.emit(refusal.reason)
            return False
        return True

    def _paste(self) -> None:
        try:
            copy = clipboard.read_copied(QApplication.clipboard().text())
        except Refused as refusal:
            self._opened.refused.emit(refusal.reason)
        else:
            self._toolbox.lend(PasteTool(self._opened, copy, partial(self._toolbox.choose, "select")))

    def _delete(self) -> bool:
        return self._opened.edit(lambda draft: remove(draft, draft.selection))

    def _select_all(self) -> None:
        self._opened.select(Ref("tracks", name) for name in self._opened.draft.tracks)


def _turn(draft: Draft) -> None:
    for ref in draft.selection:
        turn(draft, ref)


def _estimate(draft: Draft) -> None:
    draft.estimated |= {ref.name for ref in draft.selection if ref.table == "tracks"}
