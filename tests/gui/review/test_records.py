"""Saving, resuming, profiles and progress, through the real window."""

import subprocess
import sys
import zipfile

import pytest
from openpyxl import load_workbook
from PySide6.QtPdf import QPdfDocument

from signalbox.gui.home.profiles import NameDialog
from signalbox.gui.review import attempt_saver as saver
from signalbox.records.location import store_path
from signalbox.records.model import State
from signalbox.records.store import Store
from signalbox.training.lesson import load_lesson
from signalbox.training.modes import Mode
from signalbox.training.topics import Topic
from tests.records.attempts import AWKWARD_NAMES, LAWFUL, WITHOUT_SIGHT, lesson, recorded, state_of


@pytest.fixture(scope="module")
def course():
    """A short one, since each window makes a card for every lesson."""
    return [load_lesson(name) for name in ("first-arrival", "occupied-circuit")]


def kept():
    with Store() as store:
        return [(entry, store.transcript(entry.id)) for entry in store.entries()]


def record(*scripts, trainee="Anna"):
    with Store() as store:
        return [recorded(store, script, trainee) for script in scripts]


def start_screen(trainee):
    trainee.settle()
    return trainee.window.start.what_next


def half_way(trainee):
    trainee.window.begin(lesson())
    trainee.click(trainee.desk.side.briefing.start)
    trainee.wait(20)
    trainee.arrange("press 1-I", "unseal Tb 1", "key Tb 1", "look 11")
    trainee.wait(30)
    trainee.arrange("m40 4107 pass=1 on-sight=arrival")


def test_an_action_is_on_the_disk_as_soon_as_it_is_given_and_a_mere_look_leaves_nothing(trainee):
    trainee.open_lesson("first-arrival")
    trainee.wait(3)
    trainee.click(trainee.desk.clock.play)
    assert kept() == []
    trainee.work("press 1-I")
    ((entry, transcript),) = kept()
    assert (entry.state, entry.trainee, transcript.actions) == (State.OPEN, "Trainee", ((3000, "press 1-I"),))


def test_the_time_reached_is_saved_while_the_clock_runs(trainee, qtbot, monkeypatch):
    monkeypatch.setattr(saver, "CLOCK_SAVED_EVERY_MS", 1)
    half_way(trainee)
    trainee.wait(4)
    qtbot.waitUntil(lambda: kept()[0][0].reached_ms == trainee.attempt.now_ms)


def test_the_next_start_offers_to_resume_with_everything_as_it_was(new_trainee):
    before = new_trainee()
    half_way(before)
    before.desk.coach.hint()
    before.arrange("maintenance")
    # The first window is never closed, as after a kill.
    after = new_trainee()
    after.click(start_screen(after).resume)
    assert state_of(after.attempt) == state_of(before.attempt)
    assert after.desk.clock.play.text() == "Resume" and after.desk.shift.hints_used == 1
    after.click(after.desk.clock.play)
    assert after.desk.bells.answer.isHidden()
    after.wait_until(lambda: after.attempt.objectives()[0].met)
    after.arrange("register circuit 11", "register seal Tb 1")
    after.click(after.desk.finish)
    ((entry, _),) = kept()
    assert entry.counts_as_pass and entry.score == 100


def test_an_attempt_that_is_set_aside_is_offered_no_more(trainee):
    half_way(trainee)
    trainee.click(trainee.desk.home)
    trainee.click(start_screen(trainee).discard)
    assert not start_screen(trainee).interrupted.isVisible() and kept()[0][0].state is State.ABANDONED


def test_a_full_disk_is_shown_and_the_work_is_saved_once_there_is_room(trainee):
    half_way(trainee)
    window = trainee.window
    window.records.store.file.db.execute("PRAGMA max_page_count = 1")
    trainee.arrange(*[f"handover {'x' * 900}"] * 20)
    assert "The disk is full" in window.trouble.text() and window.desk.y() >= window.trouble.height()
    trainee.click(trainee.desk.home)
    trainee.answer("Go back")
    trainee.desk.shift.finish()
    trainee.click(window.result.debrief)
    assert len(window.debrief.recorded.stored.transcript.actions) == 25 and window.records.at_risk()
    window.records.store.file.db.execute("PRAGMA max_page_count = 1000000")
    window.show_start()
    assert not window.trouble.isVisible() and len(kept()[0][1].actions) == 25


def test_a_damaged_store_is_named_and_left_alone_and_she_can_still_train(new_trainee):
    store_path().parent.mkdir()
    store_path().write_bytes(b"scribble" * 200)
    trainee = new_trainee()
    trainee.settle()
    assert "damaged" in trainee.window.trouble.text() and str(store_path()) in trainee.window.trouble.text()
    half_way(trainee)
    trainee.desk.shift.finish()
    trainee.click(trainee.window.result.debrief)
    assert trainee.window.debrief.isVisible() and trainee.window.trouble.isVisible()
    assert store_path().read_bytes() == b"scribble" * 200


def test_a_pass_moves_the_start_screen_on_but_show_me_does_not(trainee, course):
    what_next, card = start_screen(trainee), trainee.window.start.cards[course[0].id]
    trainee.open_lesson(course[0].id)
    trainee.desk.show_me.start()
    trainee.watch()
    trainee.click(trainee.desk.finish)
    assert "It is practice" in trainee.reads(trainee.window.result)
    trainee.click(trainee.window.result.home)
    assert (what_next.following.title.text(), str(card.standing)) == (str(course[0].title), "Attempts: 1")
    trainee.click(what_next.begin)
    trainee.click(trainee.desk.side.briefing.start)
    trainee.click(trainee.follow_to_the_end().home)
    assert (what_next.following.title.text(), str(card.standing)) == (str(course[1].title), "Passed · best 100")
    assert what_next.passed.text() == f"1 of {len(course)} lessons passed"
    assert [entry.circumstances.mode for entry, _ in kept()] == [Mode.PRACTICE, Mode.GUIDED]


def test_a_missed_rule_brings_a_drill_on_it(new_trainee, qtbot):
    record(WITHOUT_SIGHT)
    trainee = new_trainee()
    what_next = start_screen(trainee)
    assert "Marcia a vista" in what_next.weak.detail.text()
    trainee.click(what_next.revise)
    qtbot.waitUntil(lambda: trainee.desk is not None, timeout=60_000)
    assert str(Topic.CIRCUITS.label) in str(trainee.attempt.lesson.title)
    trainee.arrange("maintenance")
    assert kept()[-1][0].circumstances.drill


def name_trainee(trainee, entry, name):
    trainee.choose(trainee.open_menu(start_screen(trainee).trainees), entry)
    dialog = trainee.dialog(NameDialog)
    dialog.name.setText(name)
    trainee.click(dialog.keep)


def test_trainees_are_added_chosen_renamed_exported_and_deleted(new_trainee, tmp_path):
    record(LAWFUL)
    trainee = new_trainee()
    what_next = start_screen(trainee)
    for name in AWKWARD_NAMES:
        name_trainee(trainee, "New trainee", name)
        assert what_next.name.text() == name and trainee.window.records.entries == []
    assert start_screen(new_trainee()).name.text() == AWKWARD_NAMES[-1]
    for name, refusal in (("Anna", "already"), (" ", "1 to 200")):
        name_trainee(trainee, "Rename", name)
        assert refusal in trainee.dialog(NameDialog).notice.text()
        trainee.dialog(NameDialog).reject()
    trainee.choose(trainee.open_menu(what_next.trainees), "Anna")
    name_trainee(trainee, "Rename", "Anna Maria")
    assert kept()[0][0].trainee == "Anna Maria"
    trainee.choose(trainee.open_menu(what_next.trainees), "Export")
    trainee.name_file(tmp_path / "anna.zip")
    assert len(zipfile.ZipFile(tmp_path / "anna.zip").namelist()) == 3
    trainee.choose(trainee.open_menu(what_next.trainees), "Delete")
    trainee.answer("Delete")
    assert kept() == [] and what_next.name.text() == AWKWARD_NAMES[-1]


def test_progress_lists_charts_and_exports_her_attempts_and_opens_their_debriefs(new_trainee, tmp_path):
    record(WITHOUT_SIGHT, LAWFUL, trainee="<b>D'Amico")
    trainee = new_trainee()
    trainee.click(start_screen(trainee).open_progress)
    progress = trainee.window.progress
    assert [row[1:] for row in trainee.rows(progress.table)] == [
        ["An <b>occupied</b> circuit", "Practice", "100", "Passed"],
        ["An <b>occupied</b> circuit", "Practice", "0", "Not passed"],
    ]
    assert progress.mastery.rules[0].rule.id == "on-sight"
    assert sorted(y for item in progress.scores.plot.items[:3] for y in item.getData()[1]) == [0, 100]
    for words, name in (("PDF", "her.pdf"), ("Excel", "her.xlsx"), ("CSV", "her.csv")):
        trainee.choose(trainee.open_menu(progress.save), words)
        trainee.name_file(tmp_path / name)
    document = QPdfDocument()
    document.load(str(tmp_path / "her.pdf"))
    printed = " ".join(document.getAllText(page).text() for page in range(document.pageCount()))
    assert all(words in printed for words in ("<b>D'Amico", "An <b>occupied</b> circuit", "Mastery of each rule"))
    assert load_workbook(tmp_path / "her.xlsx").active.max_row == len(
        (tmp_path / "her.csv").read_text(encoding="utf-8").splitlines()
    )
    progress.table.selectRow(1)
    trainee.click(progress.debrief)
    assert trainee.window.debrief.outcome.text() == "Not passed · 0/100"
    trainee.click(trainee.window.debrief.back)
    assert progress.isVisible()


def test_an_open_attempt_can_be_resumed_from_progress_but_not_debriefed(trainee):
    trainee.click(start_screen(trainee).open_progress)
    assert not trainee.window.progress.debrief.isEnabled() and "No attempts yet" in trainee.reads(trainee.window)
    half_way(trainee)
    trainee.window.open_progress()
    trainee.settle()
    assert not trainee.window.progress.debrief.isEnabled()
    trainee.click(trainee.window.progress.resume)
    assert len(trainee.attempt.log) == 5


def test_the_graph_at_the_desk_has_the_past_and_follows_the_train(trainee):
    half_way(trainee)
    graph = trainee.turn_to(trainee.desk.side.graph).page.graph
    (curve,) = graph.actual
    assert (curve.getData()[0][0], curve.getData()[0][-1], list(graph.planned)) == (10, 50, ["4107"])
    trainee.wait_until(lambda: trainee.attempt.objectives()[0].met)
    assert curve.getData()[1][-1] == pytest.approx(graph.planned["4107"].getData()[1][-1], abs=10)


def test_records_are_loaded_only_if_there_are_any_and_charts_only_when_shown():
    script = """
import sys
from PySide6.QtWidgets import QApplication
from signalbox.gui.app.main_window import MainWindow

application, window = QApplication([]), MainWindow()
for step in (window.show, lambda: window.begin(window.start.station.value)):
    step()
    for _ in range(5):
        application.processEvents()
    print(sorted({"sqlite_utils", "pyqtgraph", "openpyxl"} & sys.modules.keys()))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.splitlines() == ["[]", "['sqlite_utils']"]
