"""Choosing, adding, renaming, exporting and deleting the trainees of one computer."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QMenu, QWidget

from signalbox.gui.kit.background import on_interface_thread
from signalbox.gui.kit.dialogs import confirm, save_slowly
from signalbox.gui.kit.widgets import STRETCH, Button, Label, Notice, add_entry, column, row
from signalbox.gui.review.trainee_records import TraineeRecords
from signalbox.i18n import Text, text, tr
from signalbox.records.errors import RecordsError
from signalbox.records.location import IN_MEMORY
from signalbox.records.model import LONGEST_NAME, Profile, tidy_name


class NameDialog(QDialog):
    def __init__(self, parent: QWidget, records: TraineeRecords, title: Text, renamed: Profile | None = None) -> None:
        super().__init__(parent)
        self._records, self._renamed = records, renamed
        self.setWindowTitle(str(title))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.name = QLineEdit(renamed.name if renamed else "", maxLength=LONGEST_NAME)
        self.name.setAccessibleName(tr("Trainee's name"))
        self.name.selectAll()
        self.notice = Notice()
        self.keep, cancel = Button(text("Save"), "primary"), Button(text("Cancel"))
        self.keep.setDefault(True)
        parts = Label(title, "heading"), Label(text("Trainee's name")), self.name, self.notice, STRETCH
        self.setLayout(column(*parts, row(STRETCH, cancel, self.keep), margin=16, spacing=8))
        self.resize(400, 200)
        self.keep.clicked.connect(self._keep)
        cancel.clicked.connect(self.reject)

    def _keep(self) -> None:
        records, name, renamed = self._records, tidy_name(self.name.text()), self._renamed
        if any(other.name == name and other != renamed for other in records.profiles):
            self.notice.refuse(text("There is already a trainee of that name."))
            return
        try:
            profile = records.store.rename_profile(renamed, name) if renamed else records.store.add_profile(name)
        except RecordsError as error:
            self.notice.refuse(error.cause)
            return
        self.accept()
        records.choose(profile)


def fill_profile_menu(parent: QWidget, records: TraineeRecords, menu: QMenu) -> None:
    records.reread()
    seen: Counter[str] = Counter()
    for known in sorted(records.profiles, key=lambda known: (known.name.casefold(), known.id)):
        # A class, or a handed-in file, may bring a second trainee of one name.
        seen[known.name] += 1
        name = known.name if seen[known.name] == 1 else f"{known.name} ({seen[known.name]})"
        action = add_entry(menu, name, partial(records.choose, known))
        action.setCheckable(True)
        action.setChecked(known == records.profile)
    menu.addSeparator()
    add_entry(menu, text("New trainee…"), lambda: NameDialog(parent, records, text("New trainee")).open())
    if profile := records.profile:
        jobs: dict[Text, Callable[[], object]] = {
            text("Rename…"): lambda: NameDialog(parent, records, text("Rename"), profile).open(),
            text("Export this profile…"): partial(_export, parent, records, profile),
            text("Delete this profile…"): partial(_delete, parent, records, profile),
        }
        for words, job in jobs.items():
            add_entry(menu, words, job)


def _export(parent: QWidget, records: TraineeRecords, profile: Profile) -> None:
    from signalbox.records.exports import profile_archive
    from signalbox.records.store import Store

    store = records.store

    def archive() -> bytes:
        # A connection serves one thread, and a store in memory cannot be opened twice.
        if store.path == IN_MEMORY:
            return on_interface_thread(partial(profile_archive, store, profile))
        with Store(store.path) as own:
            return profile_archive(own, profile)

    save_slowly(parent, f"signalbox {profile.name}", "zip", archive)


def _delete(parent: QWidget, records: TraineeRecords, profile: Profile) -> None:
    heading = text("Delete the profile of {name}?", name=profile.name)
    words = text("Its attempts ({count}) go with it, for good. You can export it first.", count=len(records.entries))
    confirm(parent, heading, words, text("Delete"), partial(records.delete, profile))
