"""Starting, opening and recovering a station."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from signalbox.authoring.library.folders import Shelf
from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.recovery import STATION_RECOVERY
from signalbox.files.errors import InputError
from signalbox.gui.dialogs import choose_file, show_input_error
from signalbox.gui.editing.autosave import Autosave, RecoveryBanner
from signalbox.gui.editing.filing import DocumentFiling, Job, made
from signalbox.gui.station_editor.bench import Bench
from signalbox.gui.waiting import opening, wait_for
from signalbox.i18n import tr


class Filing(DocumentFiling[Bench]):
    def __init__(self, bench: Bench, window: QWidget, finish_typing: Job) -> None:
        super().__init__(bench, window, finish_typing, STATION_RECOVERY)
        self.banner = RecoveryBanner(STATION_RECOVERY)
        self.banner.wanted.connect(lambda: self.when_safe(partial(self.banner.hand_to, self._show)))

    def new(self) -> None:
        self.when_safe(lambda: self._show(StationDocument.blank()))

    def open(self, path: Path) -> None:
        try:
            document = wait_for(self._window, opening(path.name), partial(StationDocument.open, path))
        except InputError as error:
            show_input_error(self._window, error)
        else:
            self.when_safe(lambda: self._show(document))

    def choose_and_open(self) -> None:
        choose_file(self._window, tr("Open a station"), "TOML (*.toml)", self.open, made(Shelf.STATIONS.folder))

    def _show(self, document: StationDocument) -> Autosave:
        self.autosave.clear()
        self._bench.open(document)
        return self.autosave
