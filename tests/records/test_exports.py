import csv
import io
import zipfile
from datetime import datetime

import pytest
from openpyxl import load_workbook

from signalbox.i18n import set_language
from signalbox.records.attempt_file import parse_attempt_file
from signalbox.records.exports import attempts_csv, attempts_xlsx, profile_archive
from signalbox.rules.catalogue import RULES
from tests.records.attempts import AWKWARD_NAMES, LAWFUL, WITHOUT_SIGHT, recorded


@pytest.fixture
def entries(store):
    for name in (*AWKWARD_NAMES, "bell\x07"):
        recorded(store, f"wait 0.5\n{LAWFUL}", name)
    set_language("it")
    return store.entries()


def test_the_csv_is_italian_and_no_name_is_a_formula(entries):
    rows = list(csv.DictReader(io.StringIO(attempts_csv(entries).decode("utf-8-sig")), delimiter=";"))
    assert [row["Allievo"] for row in rows[:4]] == ["'=1+1", "<b>", "D'Amico", "Niccolò & C."]
    assert (rows[0]["Punteggio"], rows[0]["Reazione (s)"]) == ("100", "20,5")
    assert datetime.strptime(rows[0]["Inizio"], "%d/%m/%Y %H:%M").timestamp() == entries[0].started_s // 60 * 60


def test_the_csv_names_modes_and_rules_as_the_screen_does(store):
    recorded(store, WITHOUT_SIGHT, "Ada")
    set_language("it")
    (entry,) = store.entries()
    (row,) = csv.DictReader(io.StringIO(attempts_csv([entry]).decode("utf-8-sig")), delimiter=";")
    assert row["Modalità"] == str(entry.circumstances.mode.label) != entry.circumstances.mode
    assert row["Norme violate"] == str(RULES[entry.missed[0]].title)


def test_the_workbook_has_names_as_text_and_numbers_and_dates_as_such(entries):
    content = attempts_xlsx(entries)
    attempts, rules = load_workbook(io.BytesIO(content)).worksheets
    assert [cell.value for cell in attempts["A"][1:]] == [*AWKWARD_NAMES, "bell\ufffd"]
    assert {cell.data_type for sheet in (attempts, rules) for cell in sheet["A"]} == {"s"}
    assert (attempts["C2"].value, attempts["E2"].value) == (100, datetime.fromtimestamp(entries[0].started_s))
    assert [cell.value for cell in rules[2]][4:] == [1, 0, 50]
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")


def test_a_profile_s_archive_has_each_of_her_attempts_and_nobody_else_s(store):
    for name, script in (("../Anna", LAWFUL), ("Bruno", LAWFUL), ("../Anna", WITHOUT_SIGHT)):
        recorded(store, script, name)
    archive = zipfile.ZipFile(io.BytesIO(profile_archive(store, store.profile_named("../Anna"))))
    handed = [parse_attempt_file(archive.read(name), name) for name in archive.namelist() if name.endswith(".attempt")]
    assert [(each.file.trainee, each.attempt.result().score) for each in handed] == [("../Anna", 100), ("../Anna", 0)]
    assert not any(".." in name for name in archive.namelist())
    assert b"Bruno" not in archive.read("attempts.csv")
