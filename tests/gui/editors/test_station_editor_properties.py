"""Whatever `check` accepts, the editor, the quadro and the banco open."""

import random

import pytest

from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.draft import TABLES, Ref
from signalbox.files.errors import InputError
from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.editors.station.window import StationEditor
from signalbox.layout.loading import parse_layout
from signalbox.railway.railway import Railway
from signalbox.shipped import shipped_files
from tests.generated import Pen, generated_text, mutated, scribble
from tests.layout.sketch import as_toml, entries_of


@pytest.fixture
def opens(themed, qtbot):
    qtbot.addWidget(editor := StationEditor(None))

    def opens(content):
        """False if it is refused, with a message."""
        try:
            layout = parse_layout(content, "mutated.toml")
        except InputError as error:
            assert str(error).startswith("mutated.toml: ")
            return False
        editor.opened.open(StationDocument(content.encode()))
        draft = editor.opened.draft
        for table in TABLES:
            editor.opened.select(Ref(table, name) for name in list(draft.table(table))[:1])
        railway = Railway(layout)
        for widget in (Quadro(railway), Banco(railway)):
            qtbot.addWidget(widget)
            widget.resize(500, 220)
            assert not widget.grab().isNull()
        assert not editor.canvas.grab().isNull()
        qtbot.waitUntil(lambda: editor.opened.up_to_date, timeout=60_000)
        assert editor.opened.verdict.review.layout.table.as_json() == layout.table.as_json()
        return True

    return opens


def test_a_mutated_file_ends_in_a_working_desk_or_a_clear_error(opens):
    chance = random.Random(7)
    sources = [generated_text(2), shipped_files("layouts")["sassoreto"].read_text(encoding="utf-8")]
    assert {opens(mutated(chance.choice(sources), chance)) for _ in range(24)} == {True, False}


def test_a_scribbled_station_ends_in_a_working_desk_or_a_clear_error(opens):
    outcomes = []
    for seed in range(5):
        pen, chance = Pen(), random.Random(seed)
        for _ in range(25):
            scribble(pen, chance)
        outcomes.append(opens(pen.text))
    assert any(outcomes)


@pytest.mark.parametrize(
    "place",
    [lambda n: [0, 0], lambda n: [0, n], lambda n: [n * 1e-4, 0], lambda n: [(-1) ** n * 100_000, n % 3 * 50_000]],
    ids=["one spot", "upright", "tiny", "vast"],
)
def test_a_station_opens_however_it_is_drawn(opens, place):
    entries = entries_of(["W 2000 home:1> 200 01 100 i I=500 starter:Ie> 100 E", "01 50 scarpa:S1 90 B"])
    entries["nodes"] = {name: place(n) for n, name in enumerate([*entries["nodes"], "unused"])}
    assert opens(as_toml(entries | {"crossings": {"PL": {"track": "1-01"}}}))
