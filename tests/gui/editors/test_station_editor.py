"""The station editor, worked as an instructor would."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication, QLabel, QPlainTextEdit

from signalbox.authoring.station.document import templates
from signalbox.authoring.station.draft import SETTINGS, TABLES, Ref
from signalbox.gui.editors.common.autosave import abandoned
from signalbox.gui.editors.station import open_station as opened
from signalbox.gui.editors.station import wording
from signalbox.gui.editors.station.picture import BADGES
from signalbox.gui.editors.station.window import StationEditor
from signalbox.home import home_folder
from signalbox.i18n import set_language
from signalbox.layout.loading import load_layout, parse_layout
from signalbox.layout.model.schema import ENTRY_KINDS, LayoutFile, Settings
from signalbox.layout.model.timetable import Service
from signalbox.layout.siting.warnings import siting_warnings
from signalbox.shipped import shipped_files
from tests.gui.editors.drawing import LEFT, SHIFT, SMALL_SCREEN, Instructor, draw_crossing_station

CROSSING_ROUTES = {"1-I", "1-II", "2-I", "2-II", "I-1", "I-2", "II-1", "II-2"}


@pytest.fixture
def editing(themed, qtbot):
    return lambda path=None: Instructor(qtbot, StationEditor(shipped_files("layouts").get(path, path)))


@pytest.fixture
def she(editing):
    """At the template of a crossing station."""
    return editing(templates()[0])


def rows(table):
    return [[str(cell) for cell in row] for row in table.rows.rows]


def test_a_crossing_station_is_drawn_with_the_mouse_and_a_train_runs_through_it(editing, new_trainee):
    she = draw_crossing_station(editing())
    assert {row[0] for row in rows(she.lists.routes)} == CROSSING_ROUTES
    assert rows(she.lists.problems) == []
    layout = she.try_it()
    assert she.save() == home_folder() / "layouts" / "roccalta.toml"
    assert load_layout(str(she.document.path)).table.as_json() == layout.table.as_json()
    assert siting_warnings(layout) == [] and parse_layout(layout.content).table.as_json() == layout.table.as_json()

    trainee = new_trainee()
    trainee.window.begin(layout, False)
    trainee.settle()
    trainee.arrange("train 2401 from W")
    trainee.work("press 1-II", "press II-2")
    railway, occupied = trainee.attempt.railway, []
    while "LE" not in occupied and trainee.attempt.now_ms < 900_000:
        trainee.attempt.advance_to(trainee.attempt.now_ms + 2000)
        occupied += [c for c in layout.plan.circuits if c in railway.interlocking.wires.occupied and c not in occupied]
    assert occupied == ["LW", "11", "12", "II", "22", "21", "LE"]
    assert not trainee.attempt.findings


def test_a_station_is_drawn_from_the_keyboard_alone(editing):
    she = editing()
    west, east = ["Shift+Left"] * 5, ["Shift+Right"] * 10
    she.keys("2", *west, "Return", *east, "Return", "3", "Return", *west, *west, "Return")
    she.keys("2", *east[:3], "Return", "Up", "Up", "Up", *east[:4], "Down", "Down", "Down", "Return")
    she.keys("4", *west[:2], "Return", "Up", "Up", "Up", "Return")
    she.take("usual-signals")
    assert set(she.try_it().table.routes) == CROSSING_ROUTES
    she.keys("1", "PgDown", "F2", "Ctrl+A", "X", "Return")
    assert she.draft.ends["x"].to == "Ponente"


def test_a_warning_is_drawn_at_its_signal_with_its_article_as_soon_as_it_is_true(she):
    def badges():
        image, at = she.canvas.grab().toImage(), she.canvas.point_at(she.canvas.place_of(Ref("signals", "1")))
        near = (at + QPoint(x, y) for x in range(-60, 60, 2) for y in range(-60, 20, 2))
        return sum(image.pixelColor(point) == QColor(BADGES[1]) for point in near)

    assert badges() == 0
    she.select("tracks", she.draft.signals["1"].into).type("length_m", "99,5")
    ((severity, where, article, words),) = rows(she.lists.problems)
    assert (severity, where, article) == ("Warning", "Home signal 1", "TU 3.1.1.1.1 a")
    assert "99.5 m before the toe of points 01" in words and badges() > 50
    she.lists.show_problems()
    she.lists.problems.setFocus()
    she.qtbot.mouseClick(she.lists.problems.viewport(), LEFT, pos=QPoint(20, 10))
    assert she.draft.selection == [Ref("signals", "1")] and "TU 3.1.1.1.1 a" in she.side.remarks.text()
    she.press(she.editor.undo)
    assert rows(she.lists.problems) == [] and badges() == 0


def test_a_station_with_an_error_is_not_tried_but_shows_why(she):
    she.select("ends", "W").type("to", "")
    with she.qtbot.assertNotEmitted(she.editor.try_requested):
        she.press(she.editor.try_it)
    assert she.lists.problems.isVisible() and rows(she.lists.routes) == []
    assert rows(she.lists.problems)[0] == ["Error", "Line end W", "", 'a line end needs "to" and "block"']


def test_a_bad_value_is_refused_beside_its_key_and_changes_nothing(she):
    she.select("tracks", "I").type("length_m", "lungo")
    assert she.side.form.notice.text() == "Length (m), estimated: must be a number"
    assert she.side.form.notice.isVisible() and not she.document.modified


def test_what_is_half_typed_is_in_what_is_verified(she):
    she.type("line_kmh", "80")
    she.side.station.inputs["description"].boxes["en"].setPlainText("Two\nlines")
    with she.qtbot.waitSignal(she.editor.verify_requested) as asked:
        she.keys("F6")
    assert (asked.args[0].plan.settings.line_kmh, str(asked.args[0].description)) == (80, "Two\nlines")


def test_every_key_of_the_format_has_a_named_input_that_gives_back_what_it_shows(editing):
    she = editing("pievelunga")
    assert set(LayoutFile.model_fields) == {*Settings.model_fields, *TABLES, "timetable"}
    for table, kind in (ENTRY_KINDS | {"timetable": Service, "settings": Settings}).items():
        name = next(iter(she.draft.table(table))) if table in TABLES else "0"
        she.editor.opened.select([SETTINGS if table == "settings" else Ref(table, name)])
        form = she.side.form or she.side.station
        for key in (field.alias or attribute for attribute, field in kind.model_fields.items()):
            if key == "also":  # A road's further tracks are drawn.
                continue
            entry = form.inputs[key]
            assert entry.isVisible() and wording.label(table, key) != key
            for choice in getattr(entry, "lists", ()):
                assert choice.currentIndex() >= 0
                choice.activated.emit(choice.currentIndex())
            if hasattr(entry, "line"):
                entry.line.setText(entry.line.text() + " ")
                entry.finish()
            assert not form.notice.isVisible() and not she.document.modified, key


def test_a_list_and_a_tick_change_the_control_table(she):
    she.select("points", "01")
    speeds = she.side.form.inputs["reverse_kmh"].lists[0]
    speeds.setFocus()
    she.keys("Down")
    assert next(row[3] for row in rows(she.lists.routes) if row[0] == "1-II") == "60"
    she.qtbot.mouseClick(box := she.side.form.inputs["fermascambio"].box, LEFT, pos=QPoint(8, box.height() // 2))
    assert rows(she.lists.problems)[0][2] == "RCT 4.8, 4.10-12"


def test_a_selected_route_is_lit_and_its_conflicts_are_named(she):
    she.lists.routes.selectRow(0)
    assert she.canvas.route.id == "1-I"
    assert she.lists.caption.text().endswith(": " + ", ".join(sorted(she.try_it().table.conflicts["1-I"])))


def test_trains_are_added_changed_and_removed(she):
    she.lists.setCurrentIndex(2)
    she.press(she.lists.add_train)
    she.type("at", "9.05")
    assert rows(she.lists.trains)[-1][:3] == ["4105", "W", "09:05"]
    she.press(she.lists.remove_train)
    assert not she.document.modified


def test_things_are_selected_moved_turned_and_deleted_and_it_can_all_be_undone(she):
    before = she.document.content()
    she.take("select").drag((32, -2), (51, 5)).drag((39, 3), (41, 3))
    assert (she.draft.nodes["E"], she.draft.nodes["W"]) == ((52, 3), (0, 3))
    she.select("signals", "Ie").keys("Ctrl+Left", "R")
    assert she.draft.signals["Ie"].into == "I"
    she.click(she.canvas.place_of(Ref("signals", "Avv1")), modifier=SHIFT).keys("Del")
    assert {"Ie", "Avv1"}.isdisjoint(she.draft.signals)
    after = she.document.content()
    she.keys(*["Ctrl+Z"] * 4)
    assert she.document.content() == before and not she.editor.undo.isEnabled()
    assert she.keys(*["Ctrl+Y"] * 4).document.content() == after


def test_track_is_copied_into_another_window(she, editing):
    she.select("tracks", "II").keys("Ctrl+A", "Ctrl+C")
    other = editing()
    other.keys("Ctrl+V").click((1, 6))
    assert set(other.try_it().table.routes) == CROSSING_ROUTES and other.draft.nodes["W"] == (1, 6)
    QApplication.clipboard().setText("lista della spesa")
    assert other.keys("Ctrl+V").editor.message.text() == "The clipboard holds no track."


def test_drawing_still_snaps_after_zooming(she):
    scale = she.canvas.view.scale
    she.keys("+").take("track").click((20, 3), (30, 6))
    assert she.canvas.view.scale > scale and (30, 6) in she.draft.nodes.values() and "03" in she.draft.points
    she.click((19, 3), (23, 3))
    assert she.editor.message.text().startswith("There is track there already")


def test_a_large_plan_is_reviewed_off_the_interface_thread_and_the_latest_draft_wins(editing):
    she = editing("montenovo")
    assert len(she.draft.junctions) > opened.MOST_JUNCTIONS_AT_ONCE
    she.type("name", "Uno").type("name", "Due")
    assert not she.editor.opened.up_to_date
    assert she.try_it().name == "Due" and len(rows(she.lists.routes)) == 200


def test_work_is_recovered_after_a_crash_but_not_taken_from_an_open_editor(editing, monkeypatch):
    monkeypatch.setattr("signalbox.gui.editors.common.autosave.DELAY_MS", 0)
    she = editing("campolieto").type("name", "Mia")
    she.qtbot.waitUntil(she.editor.files.autosave.path.exists)
    assert abandoned(she.editor.files.autosave.path.parent) == []
    she.editor.files.autosave.lock.unlock()
    again = editing()
    again.press(again.editor.files.banner.recover)
    assert again.document.content() == she.document.content() and not again.editor.files.banner.isVisible()
    again.save()
    assert list(she.editor.files.autosave.path.parent.iterdir()) == []


def test_closing_asks_before_changes_are_lost(she):
    she.type("name", "Mia").editor.close()
    she.answer("Go back")
    assert she.editor.isVisible()
    she.editor.close()
    she.answer("Save")
    assert not she.editor.isVisible() and load_layout(str(home_folder() / "layouts" / "mia.toml")).name == "Mia"


def test_a_file_changed_by_another_program_is_not_replaced_unasked(she):
    path = she.save()
    path.write_text("# hers", encoding="utf-8")
    she.type("name", "Mia").save()
    assert path.read_text(encoding="utf-8") == "# hers"
    she.answer("Replace it")
    assert load_layout(str(path)).name == "Mia"


def test_a_broken_file_gives_its_mistakes_over_an_empty_sheet(themed, qtbot, tmp_path):
    (tmp_path / "rotta.toml").write_text('format = 1\nname = "R"\nline_khm = 5\n', encoding="utf-8")
    qtbot.addWidget(editor := StationEditor(tmp_path / "rotta.toml"))
    assert any('did you mean "line_kmh"' in box.toPlainText() for box in editor.findChildren(QPlainTextEdit))
    assert editor.opened.document.path is None


def test_it_fits_a_small_screen_in_italian_and_her_words_stay_text(editing):
    set_language("it")
    she = editing()
    she.press(she.side.templates[templates()[0].stem])
    she.type("name", "<b>D'Amico & C.").select("points", "01").type("id", "<i>&1")
    toolbox = she.editor.toolbox
    assert she.editor.size().toTuple() == SMALL_SCREEN and she.canvas.height() > 280
    assert all(toolbox.widgetForAction(action).isVisible() for action in toolbox.actions())
    assert she.side.form.width() < she.side.width() and she.side.heading.text() == "Deviatoio <i>&1"
    named = [label for label in she.editor.findChildren(QLabel) if "<" in label.text()]
    assert len(named) == 2 and {label.textFormat().name for label in named} == {"PlainText"}


def test_a_road_over_two_tracks_is_one_drag_and_is_picked_anywhere_along_it(qtbot):
    instructor = draw_crossing_station(Instructor(qtbot))
    instructor.take("crossing").drag((27, -1), (27, 1), (27, 4)).take("select").click((5, 8)).click((27, 0))
    assert instructor.draft.selection == [Ref("crossings", "PL1")] and "also" not in instructor.side.form.inputs
    assert instructor.try_it().plan.crossings["PL1"].tracks == ["II", "I"]
