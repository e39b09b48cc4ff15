"""The lesson editor, worked as an instructor would."""

import threading
from functools import partial

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QLabel, QPlainTextEdit

from signalbox.authoring.lesson.document import LessonDocument
from signalbox.authoring.lesson.keys import keys_of, written
from signalbox.authoring.lesson.rehearsal import Cancelled
from signalbox.authoring.library.folders import LibraryFolder
from signalbox.gui.editors.common.run_dialog import RunDialog
from signalbox.gui.editors.lesson import audit_panel, remarks, wording
from signalbox.gui.editors.lesson.window import LessonEditor
from signalbox.i18n import set_language
from signalbox.shipped import shipped_files
from signalbox.training.lesson import load_lesson
from signalbox.training.schema import LessonFile
from tests.audit import planting
from tests.gui.conftest import SMALL_SCREEN
from tests.gui.editors.writing import Author

STATIONS = shipped_files("layouts")


@pytest.fixture
def writing(themed, qtbot):
    def writing(document=None):
        editor = LessonEditor(document or LessonDocument.blank(STATIONS["campolieto"]))
        qtbot.addWidget(editor)
        return Author(qtbot, editor)

    return writing


@pytest.fixture
def she(writing):
    return writing()


def keys_within(kind):
    for key in keys_of(kind).values():
        yield kind, key.name
        if key.table:
            yield from keys_within(key.table)


def keys_used(entry):
    for name in written(entry):
        key = keys_of(type(entry))[name]
        yield type(entry), name
        value = getattr(entry, key.attribute)
        for part in (value if key.many else [value]) if key.table else ():
            yield from keys_used(part)


def test_every_key_of_the_format_can_be_set_and_is_saved(she, qtbot):
    she.fill(title="Tutto", summary="In breve", chapter="faults", order="7", pass_mark="80", start="9.00")
    she.fill(duration_min="45,5", jitter_s="5", repair_min="12", misreads="staff", core=True)
    qtbot.keyClicks(she.page("briefing").boxes["it"], "Ciao")
    she.page("rules").item("on-sight").setCheckState(Qt.CheckState.Checked)
    she.add("trains").fill(number="7", from_="W", at="9:01", track="I", depart="9:06", to="E", length_m="90")
    she.fill(kmh="80", recovers_min="1").add("trains").fill(on="II", facing="iiw")
    she.add("faults").fill(kind="dark", target="2", at="09:02", for_s="10", every_s="60").add("faults")
    she.pick(she.input("when").train.choice, "7")
    she.add("shunts").fill(name="M9", on="e2", vehicles="wagon", short_m="20")
    she.add("requests").fill(at="09:20", manner="loose", conditions="radio", under_way=True)
    she.add("moves").fill(to="I", couple=True, drop="1", short_m="5")
    she.add("posts").fill(name="Cabina A", agent="incaricato", points="01", signals="1", consent=True, warn=True)
    she.add("obstacles").fill(kind="lorry", circuit="11", at="09:03").add("obstacles")
    she.pick(she.input("when").train.choice, "7")
    she.add("slowdowns").fill(circuit="20", kmh="50", at="09:04")
    she.add("gangs").fill(name="Rossi", at="09:10", minutes="3", late_min="1").add("gangs").fill(line="E")
    she.add("objectives").fill(kind="arrive", train="7", track="I", by="09:05")
    she.add("objectives").fill(kind="leave", to="W")
    she.add("objectives").fill(kind="shunt", shunt="M9", requests=1).add("objectives").fill(kind="pass", signal="1")
    she.add("objectives").fill(kind="works", gang="Rossi")
    assert set(keys_used(she.entries)) == set(keys_within(LessonFile))

    she.click(she.editor.save)
    saved = load_lesson(str(LibraryFolder.LESSONS.folder / "tutto.toml")).entries
    assert written(saved) == written(she.entries)
    assert (saved.start, saved.duration_min, saved.faults[1].when.passes) == (9 * 3600, 45.5, "1")


def test_every_keyword_has_words_of_its_own():
    for kind, name in keys_within(LessonFile):
        if name not in ("format", "agent"):
            assert all(wording.keyword(kind, name, choice) != choice for choice in keys_of(kind)[name].choices)


def test_faults_and_trains_are_put_where_she_clicks_on_the_quadro(she):
    she.point_at("line", "E", "New train from here").point_at("circuit", "II", "2402: is received on track II")
    she.point_at("points", "02", "No detection, though").point_at("points", "01", "may strike points 01 instead")
    she.point_at("signal", "Avv2", "Fault 1: strikes as train 2402 passes signal Avv2")
    assert (she.entries.trains[0].origin, she.entries.trains[0].track) == ("E", "II")
    assert list(map(written, she.entries.faults)) == [
        {"kind": "detection", "target": ["02", "01"], "when": {"train": "2402", "passes": "Avv2"}}
    ]
    assert she.rows(she.editor.lists["faults"].table)[0][:2] == ["points 02 / points 01", "2402 passes Avv2"]


def test_a_bad_value_is_refused_where_it_was_typed_and_changes_nothing(she):
    before = she.add("trains").entries
    she.fill(at="8.5")
    form = she.editor.lists["trains"].form
    assert form.notice.isVisible() and 'write "8:05" or "8:50"' in form.notice.text()
    assert she.entries is before and she.input("at").line.text() == "8.5"


def test_errors_show_as_she_works_lead_to_their_place_and_can_be_undone(she, qtbot):
    she.add("trains").add("faults").fill(every_s="30")
    assert she.problems[0].startswith("Fault 1 › Comes back every (s): needs")
    she.page("settings")
    with qtbot.assertNotEmitted(she.editor.try_requested):
        she.click(she.editor.try_it)
    assert she.input("every_s").line.hasFocus()
    she.click(she.editor.undo)
    with qtbot.waitSignal(she.editor.try_requested) as asked:
        she.click(she.editor.try_it)
    assert asked.args[0].entries.faults[0].every_s is None
    she.click(she.editor.redo)
    assert she.entries.faults[0].every_s == 30


def test_another_station_shows_what_no_longer_fits(she):
    she.add("trains").add("faults").fill(kind="dark", target="Avv1")
    she.pick(she.page("settings").station, STATIONS["portosereno"])
    assert she.editor.picker.quadro.face.board.plan.settings.name == "Portosereno"
    assert any("is unknown" in problem for problem in she.problems)


def test_what_is_half_typed_is_saved_and_shown_as_text(she, qtbot):
    she.fill(title="<b>A & B</b>")
    page = she.page("briefing")
    she.click(page.boxes["en"].viewport())
    qtbot.keyClicks(page.boxes["en"], "**Stop** <img src=x>")
    assert page.preview.toPlainText() == "Stop <img src=x>"
    qtbot.keyClick(page.boxes["en"], Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)
    assert load_lesson(str(she.editor.opened.document.path)).briefing.en == "**Stop** <img src=x>"
    assert all(
        label.textFormat() is Qt.TextFormat.PlainText for label in she.editor.findChildren(QLabel) if label.text()
    )


def test_a_timetable_is_imported_or_its_mistakes_are_shown(she, tmp_path):
    path = tmp_path / "orario.csv"
    for origin in ("Pradelo", "Pradello"):
        path.write_text(f"Treno;Da;Arrivo;Binario;Note\n4107;{origin};14.30;2;x\n", encoding="utf-8")
        she.page("trains")
        she.click(she.editor.import_timetable)
        she.name_file(path)
        if dialog := she.dialog(QDialog):
            assert 'line 2: Da: next station "Pradelo" is unknown' in dialog.findChild(QPlainTextEdit).toPlainText()
            assert not she.entries.trains
            dialog.reject()
    assert [train.track for train in she.entries.trains] == ["II"] and written(she.entries)["start"].startswith("14:2")
    assert she.editor.message.text().startswith("Trains added: 1; replaced: 0. These columns were left out: Note.")


def test_the_check_says_where_it_sticks_and_lets_her_watch(she):
    she.add("trains").add("objectives").fill(by="08:01")
    checking = she.editor.checking
    assert she.check().startswith("The demonstrator could not pass it (standard rules)")
    assert she.rows(checking.snags)[0][0] == "08:01:00"
    she.click(checking.watch)
    playback = she.dialog(RunDialog)
    she.click(playback.next)
    assert list(playback.shown.interlocking.routes) == ["1-I"]
    playback.time.setValue(0)
    assert not playback.shown.interlocking.routes
    playback.reject()

    she.click(checking.snags.viewport(), checking.snags.visualRect(checking.snags.model().index(0, 1)).center())
    she.fill(by="")
    assert "has changed since it was checked" in checking.verdict.text()
    assert she.check().startswith("It can be passed")
    she.click(checking.take_rules)
    assert she.entries.rules == ["route-timely"] and checking.verdict.text().startswith("It can be passed")


def test_the_check_goes_on_to_audit_the_marking_and_shows_her_what_it_found(she, monkeypatch, qtbot):
    planting.grace_for_what_she_broke_herself(monkeypatch)
    monkeypatch.setattr(audit_panel, "RUNS", 120)
    monkeypatch.setattr(audit_panel, "audit", partial(audit_panel.audit, workers=1, most_shrunk=2))
    panel = she.add("trains").add("objectives").editor.checking.audit
    assert she.check().startswith("It can be passed")
    qtbot.waitUntil(lambda: panel.report is not None, timeout=120_000)
    assert (
        panel.verdict.text().startswith("The program marks some runs") and she.rows(panel.flaws)[0][0] == "Unexplained"
    )
    she.click(panel.copy)
    assert QApplication.clipboard().text().startswith("# lesson: ")
    she.click(panel.watch)
    playback = she.dialog(RunDialog)
    assert len(she.rows(playback.steps)) == len(panel.report.flaws[0].steps) + 1
    playback.reject()
    she.add("trains")
    assert not panel.isVisible()


def test_the_audit_can_be_stopped(she, monkeypatch, qtbot):
    monkeypatch.setattr(audit_panel, "RUNS", 100_000)
    panel = she.add("trains").add("objectives").editor.checking.audit
    she.check()
    she.click(panel.stop)
    qtbot.waitUntil(lambda: panel.report is not None, timeout=120_000)
    assert panel.verdict.text().startswith("The audit was stopped") and not panel.stop.isVisible()


def test_the_check_runs_beside_the_window_and_can_be_cancelled(she, monkeypatch, qtbot):
    threads, ended = [], threading.Event()

    def endless(lesson, rules, progress, cancelled):
        threads.append(threading.current_thread())
        progress(0.5)
        while not cancelled():
            ended.wait(0.005)
        ended.set()
        raise Cancelled

    monkeypatch.setattr(remarks, "rehearse", endless)
    she.click(she.editor.check)
    qtbot.waitUntil(lambda: she.editor.checking.progress.value() == 50)
    she.click(she.editor.checking.cancel)
    qtbot.waitUntil(ended.is_set)
    assert threads != [threading.main_thread()] and she.editor.checking.verdict.text() == "The check was cancelled."


def test_unsaved_work_is_not_lost_by_closing_or_by_another_program(she):
    she.add("trains").editor.close()
    she.answer("Go back")
    assert she.editor.isVisible()
    she.click(she.editor.save)
    path = she.editor.opened.document.path
    path.write_text(path.read_text(encoding="utf-8") + "# theirs\n", encoding="utf-8")
    she.add("trains").editor.close()
    she.answer("Save")
    assert path.read_text(encoding="utf-8").endswith("# theirs\n")
    she.answer("Replace it")
    assert not she.editor.isVisible() and len(load_lesson(str(path)).entries.trains) == 2


def test_it_fits_a_small_screen_in_italian(writing):
    set_language("it")
    she = writing().add("trains").add("shunts")
    for index in range(she.editor.pages.count()):
        she.editor.pages.setCurrentIndex(index)
        she.settle()
        assert (she.editor.width(), she.editor.height()) == SMALL_SCREEN
    assert she.editor.pages.tabBar().sizeHint().width() < SMALL_SCREEN[0]


def test_tab_goes_through_a_form_that_was_made_last_before_it_leaves_the_page(she):
    she.add("faults")
    page, visited = she.editor.lists["faults"], []
    she.editor.adders["faults"].setFocus()
    while page.isAncestorOf(focused := she.editor.focusWidget()):
        visited.append(focused)
        she.qtbot.keyClick(focused, Qt.Key.Key_Tab)
    assert visited[-1] is page.form.inputs["every_s"].line and page.table in visited
    assert focused is she.editor.picker.quadro
