"""The workshop, and the ways between it, the editors, the desk and the console."""

import random
from functools import partial

import pytest
from PySide6.QtCore import QBuffer, Qt
from PySide6.QtPdf import QPdfDocument
from PySide6.QtWidgets import QDialog

from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.library.in_force import put_in_force
from signalbox.gui.classroom.trials import Trials
from signalbox.gui.editors.common.run_dialog import RunDialog
from signalbox.gui.editors.workshop import verify_dialog
from signalbox.gui.editors.workshop.class_dialog import ClassDialog
from signalbox.gui.editors.workshop.rules_dialog import FIGURES, RulesDialog
from signalbox.gui.editors.workshop.verify_dialog import VerifyDialog
from signalbox.gui.home.drill_dialog import DrillDialog
from signalbox.layout.loading import load_layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.records.store import Store
from signalbox.rules.settings import Figures
from signalbox.shipped import shipped_files
from signalbox.training.modes import Mode
from signalbox.verification.running import verify
from tests.generated import mutated
from tests.gui.conftest import SMALL_SCREEN
from tests.gui.editors.drawing import Instructor, draw_crossing_station
from tests.gui.editors.writing import Author
from tests.verification import sabotage

STATION = load_layout("campolieto").content.replace('name = "Campolieto"', 'name = "Mia"')
LESSON = 'format = 1\nlayout = "../layouts/mia.toml"\ntitle = "<b>Prova"\ntrains = [{ number = "7", from = "W" }]\n'
RULES = 'format = 1\nname = "Scuola <b>"\n[figures]\npass_mark = 90\n'


def shelve(shelf, name, content):
    shelf.folder.mkdir(parents=True, exist_ok=True)
    (shelf.folder / name).write_text(content, encoding="utf-8")
    return shelf.folder / name


@pytest.fixture
def library():
    shelve(LibraryFolder.STATIONS, "mia.toml", STATION)
    shelve(LibraryFolder.LESSONS, "prova.toml", LESSON)
    shelve(LibraryFolder.LESSONS, "rotta.toml", LESSON.replace("trains", "trians"))
    put_in_force(shelve(LibraryFolder.RULES, "scuola.toml", RULES))


def enter_workshop(trainee):
    trainee.click(trainee.window.start.workshop)
    return trainee.window.workshop


def kept(editor):
    """For qtbot, which closes and deletes it itself."""
    editor.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    return editor


def author(qtbot, editors):
    qtbot.addWidget(kept(editors.open[-1]))
    return Author(qtbot, editors.open[-1])


def attempts_recorded():
    with Store() as store:
        return [(entry.lesson, entry.layout, entry.passed) for entry in store.entries()]


def test_she_draws_a_station_writes_a_lesson_for_it_and_it_is_passed(trainee, qtbot):
    window, workshop = trainee.window, enter_workshop(trainee)
    trainee.click(workshop.stations.new)
    draughter = draw_crossing_station(Instructor(qtbot, kept(window.editors.open[-1])))
    draughter.try_it()
    assert (trainee.attempt.layout.name, trainee.attempt.lesson) == ("Roccalta", None)
    trainee.click(trainee.desk.home)
    draughter.save()
    workshop = window.workshop
    assert trainee.rows(workshop.stations.table)[0] == ["Roccalta", "yours"]

    trainee.choose(trainee.open_menu(workshop.lessons.new), "Roccalta")
    she = author(qtbot, window.editors).fill(title="Incrocio")
    she.point_at("line", "W", "New train from here").fill(track="II", depart="08:06")
    she.point_at("line", "E", "New train from here").fill(at="08:02", track="I")
    she.point_at("circuit", "12", "Shows occupied")
    she.page("objectives")
    she.click(she.editor.propose)
    assert she.check().startswith("It can be passed")
    she.click(she.editor.save)

    trainee.click(workshop.back)
    trainee.click(window.start.own_cards["incrocio"])
    trainee.click(trainee.desk.side.briefing.terms.modes[Mode.GUIDED])
    trainee.click(trainee.desk.side.briefing.start)
    result = trainee.follow_to_the_end()
    assert (result.verdict.text(), result.score.text()) == ("Passed", "100/100")
    assert {train.left_by for train in result.attempt.railway.trains.values()} == {"E", "W"}
    assert result.attempt.railway.forms and attempts_recorded() == [("incrocio", "roccalta", True)]


def test_trying_a_lesson_records_nothing_and_leads_back(library, trainee, qtbot):
    workshop = enter_workshop(trainee)
    trainee.click(workshop.buttons["edit lesson"])
    trainee.click(workshop.buttons["edit lesson"])
    assert len(trainee.window.editors.open) == 1
    she = author(qtbot, trainee.window.editors).fill(duration_min="33")
    she.click(she.editor.try_it)
    assert trainee.attempt.lesson.entries.duration_min == 33
    for leave in ("retry", "home"):
        trainee.click(trainee.desk.side.briefing.start)
        trainee.work("press 1-I")
        trainee.click(trainee.desk.finish)
        trainee.click(getattr(trainee.window.result, leave))
    assert trainee.window.workshop.isVisible() and attempts_recorded() == []


def test_her_files_stand_beside_the_shipped_ones_and_her_settings_mark(library, trainee):
    start = trainee.window.start
    trainee.qtbot.waitUntil(lambda: bool(start.own_cards))
    assert 'rotta.toml: line 4: trians: key "trians" is unknown; did you mean "trains"?' in trainee.reads(start)
    assert start.rules.text() == "New attempts are marked by: Scuola <b>."
    trainee.click(start.drill)
    assert "Mia (mia)" in dict(trainee.dialog(DrillDialog).station.options).values()
    trainee.dialog(DrillDialog).reject()
    trainee.click(start.own_cards["prova"])
    trainee.click(trainee.desk.finish)
    assert trainee.window.result.attempt.result().pass_mark == 90
    assert "Marked by these rule settings: Scuola <b>." in trainee.reads(trainee.window.result)

    shelve(LibraryFolder.RULES, "scuola.toml", "name =")
    trainee.click(trainee.window.result.retry)
    assert "The standard rules are used" in trainee.dialog().text() and trainee.attempt.rules.name == ""


def test_the_workshop_lists_removes_exports_and_imports(library, trainee, tmp_path):
    workshop = enter_workshop(trainee)
    lessons = workshop.lessons
    assert trainee.rows(lessons.table)[:2] == [["<b>Prova", "Mia · yours"], ["rotta.toml", "has errors"]]
    lessons.table.selectRow(1)
    assert "did you mean" in lessons.details.text() and not workshop.buttons["try lesson"].isEnabled()
    trainee.choose(trainee.open_menu(workshop.export), "All your files")
    trainee.name_file(tmp_path / "all")
    trainee.click(workshop.buttons["remove station"])
    assert "These lessons need it: prova.toml, rotta.toml." in trainee.dialog().text()
    trainee.answer("Remove")
    assert ["prova.toml", "has errors"] in trainee.rows(lessons.table)
    trainee.click(workshop.take_in)
    trainee.name_file(tmp_path / "all.zip")
    assert "layouts/mia.toml: added." in trainee.dialog().text()
    assert trainee.rows(lessons.table)[0] == ["<b>Prova", "Mia · yours"]


def test_rule_settings_are_written_and_put_in_force(trainee):
    assert FIGURES.keys() == Figures.model_fields.keys()
    workshop = enter_workshop(trainee)
    trainee.click(workshop.rules.new)
    dialog = trainee.dialog(RulesDialog)
    trainee.pick(dialog.rules["on-sight"], "minor")
    assert "An unsafe act would no longer fail" in dialog.caution.text()
    dialog.rules["route-timely"].choose("off")
    trainee.write(dialog.figures["pass_mark"], "101")
    trainee.click(dialog.save)
    assert dialog.notice.text().count("\n") == 1 and not LibraryFolder.RULES.files()
    dialog.close()
    trainee.answer("Go back")
    trainee.write(dialog.figures["pass_mark"], "85")
    trainee.write(dialog.figures["steep_permille"], "12,5")
    trainee.write(dialog.name, "Bologna")
    trainee.click(dialog.save)
    trainee.click(workshop.buttons["in force"])
    assert trainee.rows(workshop.rules.table)[0] == ["Bologna", "IN FORCE · yours"]
    trainee.practise("campolieto")
    rules = trainee.attempt.rules
    assert (rules.severities, rules.off) == ({"on-sight": "minor"}, {"route-timely"})
    assert (rules.figures.pass_mark, rules.figures.steep_permille) == (85, 12.5)


def test_a_class_list_is_shown_before_it_becomes_profiles(trainee, tmp_path):
    (tmp_path / "classe.csv").write_text("Cognome;Nome\nD'Amico;Ada\n", encoding="utf-8")
    workshop = enter_workshop(trainee)
    trainee.click(workshop.class_list)
    trainee.name_file(tmp_path / "classe.csv")
    dialog = trainee.dialog(ClassDialog)
    assert trainee.rows(dialog.table) == [["Ada D'Amico", "new"]]
    trainee.click(dialog.add)
    trainee.click(workshop.back)
    assert [profile.name for profile in trainee.window.records.profiles] == ["Ada D'Amico"]


def test_work_left_by_a_crash_is_offered_again(library, trainee, qtbot):
    workshop = enter_workshop(trainee)
    trainee.click(workshop.buttons["edit lesson"])
    autosave = author(qtbot, trainee.window.editors).add("faults").editor.files.autosave
    autosave.write()
    workshop.refresh()
    assert workshop.banner.isHidden()
    autosave.lock.unlock()
    workshop.refresh()
    trainee.click(workshop.banner.recover)
    assert len(author(qtbot, trainee.window.editors).entries.faults) == 1 and workshop.banner.isHidden()


def test_free_practice_is_saved_as_a_lesson(trainee, qtbot):
    trainee.practise("campolieto")
    trainee.arrange("train 7 from W", "press 1-I", "fault dark 2", 'say staff "Hello"')
    trainee.wait(200)
    trainee.choose(trainee.open_menu(trainee.desk.more), "Save as a lesson")
    she = author(qtbot, trainee.window.editors)
    assert "put them in the briefing" in she.dialog().text()
    assert (she.entries.layout, she.entries.trains[0].track, len(she.entries.faults)) == ("campolieto", "I", 1)
    assert she.editor.opened.document.modified and not LibraryFolder.LESSONS.files()


def test_the_console_assigns_her_lesson_by_her_rules_and_keeps_what_she_adds(library, instructor, qtbot):
    (ada,) = instructor.admit("Ada")
    instructor.assign("prova")
    assert (ada.exercise.attempt.layout.name, ada.exercise.attempt.rules.name) == ("Mia", "Scuola <b>")
    closeup = instructor.enlarge(instructor.pupils[0])
    instructor.click_item(Item(ItemKind.SIGNAL, "2"), "Lasting fault", "Dark")
    instructor.until(lambda: closeup.work.attempt.log)
    instructor.click(closeup.save_lesson)
    she = author(qtbot, instructor.window.editors)
    assert (she.entries.layout, she.entries.faults[0].target) == ("../layouts/mia.toml", ("2",))
    she.click(she.editor.try_it)
    qtbot.addWidget(trial := instructor.window.findChild(Trials).window)
    assert trial.desk.shift.attempt.lesson.entries.faults

    ada.exercise.attempt.advance_to(5000)
    instructor.carry()
    instructor.window.console.end(instructor.pupils)
    instructor.until(lambda: closeup.work.closed)
    instructor.click(instructor.window.to_results)
    buffer, pdf = QBuffer(), QPdfDocument()
    buffer.setData(instructor.window.results.content("pdf"))
    buffer.open(QBuffer.OpenModeFlag.ReadOnly)
    pdf.load(buffer)
    assert "Marked by these rule settings: Scuola <b>." in pdf.getAllText(0).text()


def verified(trainee):
    dialog = trainee.dialog(VerifyDialog)
    trainee.qtbot.waitUntil(lambda: dialog.report is not None, timeout=120_000)
    return dialog


def test_a_violation_is_replayed_on_the_panel(trainee, monkeypatch):
    monkeypatch.setattr(verify_dialog, "verify", partial(verify, routes=["1-I", "2-I"], workers=1, most_violations=1))
    trainee.window.editors.verify(sabotage.head_on_conflict(monkeypatch))
    dialog = verified(trainee)
    assert "is given the same track as" in trainee.rows(dialog.violations)[0][1]
    trainee.click(dialog.replay)
    playback = trainee.dialog(RunDialog)
    assert not playback.shown.interlocking.routes
    for _ in trainee.rows(playback.steps):
        trainee.click(playback.next)
    assert {state.phase.name for state in playback.shown.interlocking.routes.values()} == {"SIGNAL_CLEAR"}
    assert set(playback.shown.interlocking.routes) == {"1-I", "2-I"}


def test_verifying_from_the_station_editor_can_be_cancelled_and_says_what_it_missed(trainee, qtbot, monkeypatch):
    monkeypatch.setattr(verify_dialog, "verify", partial(verify, workers=1))
    trainee.window.editors.edit_station(shipped_files("layouts")["borgoalto"])
    trainee.window = editor = kept(trainee.window.editors.open[-1])
    qtbot.addWidget(editor)
    trainee.click(editor.verify)
    qtbot.waitUntil(lambda: trainee.dialog(VerifyDialog) is not None, timeout=60_000)
    qtbot.waitUntil(lambda: trainee.dialog(VerifyDialog).progress.maximum() > 0, timeout=60_000)
    trainee.click(trainee.dialog(VerifyDialog).cancel)
    dialog = verified(trainee)
    assert "the run is incomplete" in dialog.verdict.text() and dialog.replay.isHidden()
    assert "Not covered\nThe run was cancelled." in dialog.coverage.toPlainText()


def test_a_mutated_lesson_ends_in_a_desk_and_an_editor_or_in_its_mistakes(trainee, qtbot):
    chance, window, outcomes = random.Random(3), trainee.window, set()
    for _ in range(5):
        original = chance.choice(list(shipped_files("lessons").values())).read_text(encoding="utf-8")
        path, before = (
            shelve(LibraryFolder.LESSONS, f"{len(LibraryFolder.LESSONS.files())}.toml", mutated(original, chance)),
            window.desk,
        )
        window.open_file(path)
        trainee.settle()
        outcomes.add(window.desk is before)
        if window.desk is before:
            assert "The file cannot be opened" in trainee.reads(trainee.dialog(QDialog))
            trainee.dialog(QDialog).reject()
        else:
            trainee.click(trainee.desk.side.briefing.start)
            trainee.wait(3)
            assert trainee.attempt.now_ms > 0
            window.editors.edit_lesson(path)
            assert window.editors.open[-1].opened.review.lesson and window.editors.open[-1].close()
    assert outcomes == {True, False}


def test_it_fits_a_small_screen_in_italian(library, trainee):
    trainee.window.preferences.choose_language("it")
    for screen in (trainee.window.start, enter_workshop(trainee)):
        needed = screen.minimumSizeHint()
        assert needed.width() <= SMALL_SCREEN[0] and needed.height() <= SMALL_SCREEN[1]


def test_tab_goes_from_a_shelf_to_its_own_buttons(trainee, qtbot):
    workshop = enter_workshop(trainee)
    workshop.stations.table.setFocus()
    qtbot.keyClick(workshop.stations.table, Qt.Key.Key_Tab)
    assert workshop.focusWidget() is workshop.buttons["edit station"]
