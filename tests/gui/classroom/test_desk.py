"""The trainee's own window in a class. Its console is in the same process, on loopback or with no network at all."""

import pytest
from PySide6.QtWidgets import QDialog

from signalbox.classroom.keeping import keep
from signalbox.classroom.roll import ROLL_FILE
from signalbox.classroom.ticket import kept_tickets
from signalbox.gui.classroom.host import console_folder
from signalbox.gui.classroom.joining import JoinDialog
from signalbox.layout.model.items import Item, ItemKind
from signalbox.records.model import State
from signalbox.training.modes import Mode
from tests.classroom.school import command
from tests.gui.conftest import SMALL_SCREEN, Trainee

SIGNAL = Item(ItemKind.SIGNAL, "1")


@pytest.fixture(autouse=True)
def _desk_is_the_class_s(monkeypatch):
    monkeypatch.setattr(Trainee, "desk", property(lambda self: self.window.in_class and self.window.in_class.working))


def try_joining(trainee, address, code, name="Ada"):
    if trainee.dialog(JoinDialog) is None:
        trainee.click(trainee.window.start.join)
    dialog = trainee.dialog(JoinDialog)
    for blank, words in ((dialog.address, address), (dialog.code, code), (dialog.name, name)):
        blank.setText(words)
    trainee.click(dialog.join)
    return dialog


@pytest.fixture
def ada(trainee, instructor):
    try_joining(trainee, instructor.window.host.address, instructor.window.host.roll.code)
    instructor.until(lambda: trainee.window.in_class)
    return trainee


def offered(trainee):
    """All that the menus of a signal, the bare board and the bar hold."""
    words = []
    for open_menu in (lambda: trainee.right_click(SIGNAL), lambda: trainee.right_click(None)):
        if menu := open_menu():
            words += [action.text() for action in menu.actions()]
            menu.close()
    menu = trainee.open_menu(trainee.desk.more)
    menu.close()
    return " ".join(words + [action.text() for action in menu.actions()])


def test_a_slip_in_joining_is_explained_and_can_be_put_right(trainee, instructor):
    address, code = instructor.window.host.address, instructor.window.host.roll.code
    assert "four numbers" in try_joining(trainee, "127.0", code).notice.text()
    assert "six letters" in try_joining(trainee, address, "12").notice.text()
    assert "A name has" in try_joining(trainee, address, code, " ").notice.text()
    dialog = try_joining(trainee, address, "ZZZZZZ")
    instructor.until(lambda: "not the code" in dialog.notice.text())
    assert "wrong code" in instructor.window.notice.text() and kept_tickets() == []
    try_joining(trainee, address, code, "<b>Ada")
    instructor.until(lambda: trainee.window.in_class)
    assert "<b>Ada · Desk 1" in trainee.reads(trainee.window)


def test_a_key_that_will_not_load_is_named_in_both_windows(trainee, new_instructor):
    first = new_instructor()
    first.admit("Bea")
    first.window.host.stop()
    first.close()
    roll = first.window.host.roll
    keep(
        console_folder(True) / ROLL_FILE,
        roll.model_copy(update={"identity": roll.identity.model_copy(update={"key": ""})}),
    )
    instructor = new_instructor()
    instructor.until(lambda: "TLS key will not load" in instructor.window.notice.text())
    dialog = try_joining(trainee, instructor.window.host.address, roll.code)
    instructor.until(lambda: "its key will not load" in dialog.notice.text())


def test_a_held_desk_cannot_be_worked_or_started(ada, instructor):
    instructor.assign("first-arrival", Mode.PRACTICE, start=False)
    desk = ada.desk
    ada.click(*desk.banco.locate(ada.command("press 1-I")))
    desk.clock.play.click()
    desk.clock.skip.click()
    desk.shift.choose_mode(Mode.GUIDED)
    assert (ada.attempt.log, ada.attempt.now_ms, desk.shift.running, desk.shift.mode) == ([], 0, False, Mode.PRACTICE)
    assert "holding the clock" in ada.reads(desk.guide) and not desk.finish.isEnabled()
    instructor.click(instructor.controls.start)
    instructor.until(lambda: desk.shift.running)
    ada.click(desk.guide.hint)
    ada.work("press 1-I")
    work = instructor.pupils[0].work
    instructor.until(lambda: work.attempt.log and work.recorder.circumstances.hints == 1)
    assert ada.window.size().toTuple() == SMALL_SCREEN


def test_an_exam_has_no_hints_no_findings_and_no_hold_on_the_clock(ada, instructor):
    instructor.assign("lost-detection", Mode.EXAM)
    desk = ada.desk
    instructor.until(lambda: desk.shift.running)
    guide, clock = desk.guide, desk.clock
    assert not any(button.isVisible() for button in (guide.hint, guide.show_me, guide.why, clock.play, clock.skip))
    assert "Why" not in offered(ada) and "fault" not in offered(ada)
    instructor.click(instructor.controls.speeds[10])
    instructor.until(lambda: desk.shift.speed == 10)
    clock.play.click()
    while not ada.attempt.now_ms > 240_000:
        ada.wait(1)
    assert (desk.shift.running, desk.shift.speed) == (True, 10)
    ada.arrange(f"m40 {next(iter(ada.attempt.railway.trains))} pass=1")
    instructor.until(lambda: instructor.pupils[0].work.findings)
    assert desk.side.findings.cards == []


def test_free_practice_in_a_class_has_no_fault_menu(ada, instructor):
    instructor.assign()
    instructor.until(lambda: ada.desk.shift.running)
    assert "Why" in offered(ada) and "fault" not in offered(ada).lower()
    assert ada.desk.shift.execute(ada.command("fault dark 1")) and ada.attempt.log == []


def test_a_message_stays_until_it_is_read_and_a_hand_until_it_is_lowered(ada, instructor):
    strip = ada.window.in_class.strip
    instructor.window.console.send_note(instructor.pupils, "<i>Look</i> up")
    ada.click(strip.hand)
    instructor.until(lambda: strip.notes.isVisible() and instructor.pupils[0].hand_raised)
    assert strip.notes.text() == "Instructor: <i>Look</i> up" and strip.hand.text() == "Lower your hand"
    ada.click(strip.read)
    instructor.window.console.lower_hand(instructor.pupils[0])
    instructor.until(lambda: strip.hand.text() == "Raise your hand")
    assert not strip.notes.isVisible()


def test_she_closes_the_window_resumes_with_no_console_and_is_marked_when_it_is_back(
    ada, instructor, new_trainee, new_instructor
):
    instructor.assign("first-arrival", Mode.PRACTICE, own_clock=False)
    instructor.until(lambda: ada.desk.shift.running)
    instructor.window.close()
    ada.work("press 1-I")
    ada.window.close()

    again = new_trainee()
    again.window.records.reread()
    assert again.window.records.interrupted is None
    again.click(again.window.start.join)
    again.click(again.dialog(JoinDialog).rejoin[0])
    assert len(again.attempt.log) == 1 and "Not connected" in again.reads(again.window)
    while not all(objective.met for objective in again.attempt.objectives()):
        again.skip()
    again.click(again.desk.finish)
    assert "Passed" in again.reads(again.window)

    back = new_instructor()
    back.until(lambda: back.pupils[0].work.closed)
    assert len(back.pupils) == 1 and back.pupils[0].work.passed


def test_the_console_runs_beside_one_desk_with_no_network(trainee, new_instructor):
    window = trainee.window
    trainee.choose(trainee.open_menu(window.start.classroom), "beside")
    instructor = new_instructor(window.class_entry.consoles[False])
    assert instructor.window.host.listener.servers == {} and not instructor.window.banner.isVisible()
    instructor.assign("first-arrival", Mode.PRACTICE)
    instructor.click_item(SIGNAL, "Lasting fault", "Dark")
    instructor.until(lambda: trainee.attempt.log == [(0, command(trainee.attempt, "fault dark 1"))])
    trainee.work("key TtS")
    instructor.window.close_class()
    instructor.until(lambda: window.currentWidget() is window.start)
    assert [(entry.trainee, entry.state) for entry in window.records.store.entries()] == [("Trainee", State.FINISHED)]
    assert not instructor.window.isVisible() and trainee.dialog(QDialog) is None
