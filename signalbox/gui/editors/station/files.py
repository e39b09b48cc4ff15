"""Starting, opening and recovering a station."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.recovery import STATION_RECOVERY
from signalbox.files.errors import InputError
from signalbox.gui.editors.common.autosave import Autosave, RecoveryBanner
from signalbox.gui.editors.common.saving import DocumentFiles, Job, made
from signalbox.gui.editors.station.open_station import OpenStation
from signalbox.gui.kit.background import opening, wait_for
from signalbox.gui.kit.dialogs import choose_file, show_input_error
from signalbox.i18n import tr


class StationFiles(DocumentFiles[OpenStation]):
    def __init__(self, opened: OpenStation, window: QWidget, finish_typing: Job) -> None:
        super().__init__(opened, window, finish_typing, STATION_RECOVERY)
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
        choose_file(self._window, tr("Open a station"), "TOML (*.toml)", self.open, made(LibraryFolder.STATIONS.folder))

    def _show(self, document: StationDocument) -> Autosave:
        self.autosave.clear()
        self._opened.open(document)
        return self.autosave
