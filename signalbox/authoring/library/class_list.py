"""A class's names, from the school's own list into the records."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from signalbox.files.tabular import read_table
from signalbox.i18n import Text, text
from signalbox.records.model import LONGEST_NAME, tidy_name
from signalbox.records.store import Store

COLUMNS = {
    "first": ("Nome", "Name", "First name", "Given name", "Forename", "Nomi", "Names"),
    "last": ("Cognome", "Surname", "Last name", "Family name"),
    "whole": (
        *("Nominativo", "Cognome e nome", "Nome e cognome", "Cognome nome", "Nome cognome", "Nome completo"),
        *("Allievo", "Allieva", "Allievo/a", "Allievi", "Alunno", "Studente", "Corsista", "Partecipante", "Discente"),
        *("Full name", "Name and surname", "Trainee", "Trainees", "Student", "Pupil", "Participant"),
    ),
}


class ClassList(NamedTuple):
    names: list[str]
    notes: list[Text]


def read_class_list(path: Path) -> ClassList:
    """Raises InputError."""
    table = read_table(path, COLUMNS, lone_column="whole")
    in_parts = {"first", "last"} <= table.headings.keys() or ("whole" not in table.headings and bool(table.headings))
    lines: dict[str, int] = {}
    names = []
    for row in table.rows:
        parts = [key for key in ("first", "last") if key in table.headings] if in_parts else ["whole"]
        name = tidy_name(" ".join(row.cells.get(key, "") for key in parts)).replace("’", "'")
        if empty := [key for key in parts if key not in row.cells]:
            table.complain(row.number, empty[0], text("is missing"))
        elif len(name) > LONGEST_NAME or not name.isprintable() or not any(map(str.isalpha, name)):
            table.complain(row.number, parts[0], text('"{value}" is not a name', value=name[:80]))
        elif not table.headings and "," in name:
            table.complain(row.number, "", text("has a comma, which may part two columns; add a row of headings"))
        elif (first := lines.setdefault(name.casefold(), row.number)) != row.number:
            cause = text("{name} is on line {line} too; add something that tells the two apart", name=name, line=first)
            table.complain(row.number, "", cause)
        names.append(name)
    if not (names or table.mistakes):
        table.complain(None, "", text("has nothing below its headings"))
    table.stop_if_mistaken()
    return ClassList(names, table.notes)


def newcomers(store: Store, names: Sequence[str]) -> list[str]:
    """Those who have no profile yet, in any letter case."""
    known = {profile.name.casefold() for profile in store.profiles()}
    return [name for name in names if name.casefold() not in known]


def enrol(store: Store, names: Sequence[str]) -> list[str]:
    """Give each newcomer a profile: all of them, or none. Returns their names. Raises RecordsError."""
    with store.file.writing():
        return [store.add_profile(name).name for name in newcomers(store, names)]
