"""The workshop's screen: her stations, lessons and rule settings, and the way to every tool."""

import contextlib
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, QUrl, Signal
from PySide6.QtGui import QDesktopServices, QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from signalbox.authoring.bundle import ImportOutcome, export_bundle, import_files
from signalbox.authoring.lesson.recovery import LESSON_RECOVERY
from signalbox.authoring.library import contents
from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.library.in_force import chosen_settings, put_in_force
from signalbox.authoring.library.stations import open_station
from signalbox.files.errors import InputError
from signalbox.gui.editors.common.autosave import RecoveryBanner
from signalbox.gui.editors.common.wording import READING, SPREADSHEETS, first_lines
from signalbox.gui.editors.workshop.editors import Editors
from signalbox.gui.editors.workshop.file_list import FileList, ListedFile
from signalbox.gui.editors.workshop.rules_dialog import RulesDialog
from signalbox.gui.kit.background import opening, wait_for
from signalbox.gui.kit.dialogs import choose_file, confirm, save_as, show_input_error, tell
from signalbox.gui.kit.tab_order import tab_within
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import STRETCH, Button, Label, Notice, add_entry, column, framed, menu_button, row
from signalbox.home import home_folder
from signalbox.i18n import joined, text, tr
from signalbox.rules.settings import STANDARD
from signalbox.training.lesson import Lesson

MOST_ARRIVALS_SHOWN = 20


class WorkshopScreen(QWidget):
    left = Signal()
    try_requested = Signal(object)
    """Carries a Lesson or a Layout."""

    def __init__(self, editors: Editors, course: list[Lesson]) -> None:
        super().__init__()
        # They stay parsed, so every `refresh` is quick.
        wait_for(None, READING, lambda: (contents.every_station(), contents.own_lessons()))
        self._editors, self._course = editors, course
        self.stations = FileList(
            text("Stations"), text("1. Draw a station. Its control table follows by itself."), text("New station")
        )
        self.lessons = FileList(
            text("Lessons"), text("2. Give it trains, faults and objectives, and check it."), text("New lesson")
        )
        self.rules = FileList(
            text("Rule settings"), text("3. If your school marks differently, say how."), text("New settings")
        )
        self.back = Button(text("Back"), icon=icon("back", Tone.WHITE))
        self.class_list, self.take_in = Button(text("Import a class list…")), Button(text("Import files…"))
        self.export = menu_button(Button(text("Export as one file")), self._fill_export_menu)
        self.folder = Button(text("Open the folder"))
        self.notice, self.banner = Notice(), RecoveryBanner(LESSON_RECOVERY)
        heading = Label(text("Instructor's workshop"), "heading", wrap=False)
        bar = row(
            self.back, heading, STRETCH, self.class_list, self.take_in, self.export, self.folder, margin=10, spacing=10
        )
        body = row(self.stations, self.lessons, self.rules, spacing=14)
        for index, share in enumerate((7, 8, 6)):
            body.setStretch(index, share)
        page = column(body, self.notice, margin=16, spacing=10)
        page.setStretchFactor(body, 1)
        self.setLayout(column(framed(bar, "bar"), self.banner, page, spacing=0))
        self._connect()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        # Files may have been put in the folder by hand.
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.isVisible():
            self.refresh()

    def focusNextPrevChild(self, forward: bool) -> bool:
        return tab_within(self, forward)

    def refresh(self, select: Path | None = None) -> None:
        def own(shelved: list[contents.LibraryFile[Any]]) -> list[ListedFile]:
            return [ListedFile(each.title, each.path, each.opened, True, each.error) for each in shelved]

        def on(view: FileList, kind: LibraryFolder, listed: list[ListedFile]) -> None:
            view.present(listed, select if select and select.parent == kind.folder else None)

        layouts, lessons = (
            ((path, open_station(path)) for path in LibraryFolder.STATIONS.shipped().values()),
            LibraryFolder.LESSONS.shipped(),
        )
        stations = [ListedFile(layout.name, path, layout, False) for path, layout in layouts]
        on(self.stations, LibraryFolder.STATIONS, own(contents.own_stations()) + stations)
        listed = own(contents.own_lessons()) + [
            ListedFile(each.title, lessons[each.id], each, False) for each in self._course
        ]
        on(
            self.lessons,
            LibraryFolder.LESSONS,
            [e._replace(state=e.opened.layout.name) if e.opened else e for e in listed],
        )
        settings, chosen = (
            [*own(contents.own_rule_settings()), ListedFile(STANDARD.label, None, STANDARD, False)],
            self._chosen(),
        )
        on(
            self.rules,
            LibraryFolder.RULES,
            [e._replace(state=text("IN FORCE")) if e.path == chosen else e for e in settings],
        )
        self.banner.refresh()

    def import_files(self, path: Path) -> None:
        try:
            arrivals = wait_for(self, opening(path.name), partial(import_files, path))
        except InputError as error:
            show_input_error(self, error)
            return
        self._announce(next((arrival.path for arrival in reversed(arrivals) if arrival.path), None))
        # What needs her attention comes first.
        lines = [each.message for each in sorted(arrivals, key=lambda each: each.outcome is ImportOutcome.ADDED)]
        tell(self, text("What was imported"), first_lines(lines, MOST_ARRIVALS_SHOWN))

    def import_class(self, path: Path) -> None:
        from signalbox.gui.editors.workshop.class_dialog import ClassDialog

        try:
            dialog = ClassDialog(path, self)
        except InputError as error:
            show_input_error(self, error)
            return
        dialog.enrolled.connect(lambda count: self.notice.confirm(text("Profiles added: {count}.", count=count)))
        dialog.open()

    def _connect(self) -> None:
        def sound(each: ListedFile) -> bool:
            return each.opened is not None

        def own(each: ListedFile) -> bool:
            return each.own

        editors = self._editors
        stations, lessons, rules, try_it = self.stations, self.lessons, self.rules, self.try_requested.emit
        self.buttons = {
            "edit station": stations.offer(text("Edit"), lambda each: editors.edit_station(each.path), bool),
            "try station": stations.offer(text("Try it"), lambda each: try_it(each.opened), sound),
            "verify": stations.offer(text("Verify"), lambda each: editors.verify(each.opened), sound),
            "remove station": stations.offer(text("Remove"), self._remove, own),
            "edit lesson": lessons.offer(text("Edit"), lambda e: editors.edit_lesson(e.path) if e.path else None, bool),
            "try lesson": lessons.offer(text("Try it"), lambda each: try_it(each.opened), sound),
            "remove lesson": lessons.offer(text("Remove"), self._remove, own),
            "edit rules": rules.offer(text("Edit"), self._edit_rules, own),
            "in force": rules.offer(text("Put in force"), self._put_in_force, lambda e: sound(e) and not e.state),
            "remove rules": rules.offer(text("Remove"), self._remove, own),
        }
        stations.new.clicked.connect(lambda: editors.edit_station())
        menu_button(lessons.new, self._fill_station_menu)
        rules.new.clicked.connect(lambda: self._edit_rules(ListedFile("", None, STANDARD, True)))
        editors.saved.connect(self.refresh)
        self.back.clicked.connect(self.left)
        self.take_in.clicked.connect(self._choose_files)
        self.class_list.clicked.connect(self._choose_class)
        self.folder.clicked.connect(self._open_folder)
        self.banner.wanted.connect(self._recover)

    def _announce(self, select: Path | None = None) -> None:
        self.notice.hide()
        self.refresh(select)

    def _chosen(self) -> Path | None:
        try:
            return chosen_settings()
        except InputError:
            return LibraryFolder.RULES.folder

    def _fill_station_menu(self, menu: QMenu) -> None:
        menu.addAction(tr("On which station?")).setEnabled(False)
        for path, name in contents.every_station():
            add_entry(menu, name, partial(self._editors.new_lesson, path))

    def _fill_export_menu(self, menu: QMenu) -> None:
        anything = any(kind.files() for kind in LibraryFolder)
        add_entry(menu, text("All your files…"), partial(self._export, None)).setEnabled(anything)
        for view in (self.stations, self.lessons, self.rules):
            if (each := view.selected) and each.own:
                add_entry(menu, text("Only “{name}”…", name=each.title), partial(self._export, each.path))

    def _export(self, path: Path | None) -> None:
        name = path.stem if path else "signalbox"
        try:
            content = wait_for(self, text("Writing the file…"), partial(export_bundle, [path] if path else None))
        except InputError as error:
            show_input_error(self, error)
        else:
            save_as(self, name, "zip", lambda: content)

    def _choose_files(self) -> None:
        choose_file(self, tr("Import files"), tr("Signalbox files (*.zip *.toml);;All files (*)"), self.import_files)

    def _choose_class(self) -> None:
        choose_file(self, tr("Class list"), str(SPREADSHEETS), self.import_class)

    def _open_folder(self) -> None:
        with contextlib.suppress(OSError):
            for kind in LibraryFolder:
                kind.folder.mkdir(parents=True, exist_ok=True)
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(home_folder().absolute())))
        self.notice.confirm(text("Your files are in {folder}", folder=home_folder().absolute()))

    def _edit_rules(self, each: ListedFile) -> None:
        if each.error:
            show_input_error(self, each.error)
            return
        dialog = RulesDialog(each.opened, each.path, self)
        dialog.saved.connect(self._announce)
        dialog.open()

    def _put_in_force(self, each: ListedFile) -> None:
        try:
            put_in_force(each.path)
        except OSError as error:
            self.notice.refuse(text("{file} was not saved: {why}", file=LibraryFolder.RULES.folder, why=error.strerror))
        else:
            self._announce()
            self.notice.confirm(text("New attempts are marked by: {rules}.", rules=each.title))

    def _remove(self, each: ListedFile) -> None:
        assert each.path
        words: list[object] = [text("It goes into the folder “removed”, beside where it is now.")]
        if users := contents.lessons_on(each.path):
            words.append(text("These lessons need it: {lessons}.", lessons=joined(path.name for path in users[:10])))
        if each.path == self._chosen():
            words.append(text("The standard rules will be in force again."))
        heading = text("Remove “{name}”?", name=each.title)
        confirm(self, heading, joined(words, "\n"), text("Remove"), partial(self._put_away, each.path))

    def _put_away(self, path: Path) -> None:
        try:
            contents.put_away(path)
            if path == self._chosen():
                put_in_force(None)
        except OSError as error:
            self.notice.refuse(text("{file} was not removed: {why}", file=path, why=error.strerror))
        else:
            self._announce()

    def _recover(self) -> None:
        self.banner.hand_to(lambda document: self._editors.show_lesson(document).files.autosave)
