import pytest
from PySide6.QtCore import Qt

from signalbox.gui.desk.forms.m40_items import Edition
from signalbox.gui.help.rulebook_window import ReferenceWindow
from signalbox.gui.kit import seeds
from signalbox.rules.catalogue import RULES
from signalbox.training.modes import Assistance, Mode


@pytest.mark.parametrize(
    "lesson",
    [
        "lost-detection",
        "deviatore",
        "missing-fermascambio",
        "block-failure",
        "wrong-line-arrival",
        "shunt-over-crossing",
    ],
)
def test_guided_mode_followed_blindly_passes_a_lesson(trainee, monkeypatch, lesson):
    monkeypatch.setattr(seeds, "fresh", lambda: 7)
    trainee.open_lesson(lesson, mode=Mode.GUIDED)
    result = trainee.follow_to_the_end()
    assert (result.verdict.text(), result.score.text()) == ("Passed", "100/100")
    assert "Mode: Guided." in trainee.reads(result) and "No help" not in trainee.reads(result)


def test_hints_come_in_three_grades_and_are_about_one_step(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.skip()
    desk, guide, advice = trainee.desk, trainee.desk.guide, trainee.desk.shift.advice()
    grades = advice.situation, advice.rule.title, advice.action
    for count in range(4):
        assert [str(words) in trainee.reads(guide) for words in grades] == [index < count for index in range(3)]
        assert desk.banco.ring.isVisible() == (count == 3)
        if count < 3:
            trainee.click(guide.hint)
    trainee.click(guide.rulebook)
    assert trainee.dialog(ReferenceWindow).index.article.id == advice.rule_id
    trainee.follow()
    assert (trainee.last_command, desk.coach.advice, desk.banco.ring.isVisible()) == (advice.command, None, False)
    desk.shift.finish()
    trainee.settle()
    assert "Hints asked for: 1." in trainee.reads(trainee.window.result)


def test_show_me_takes_over_from_a_wrong_route_and_a_half_filled_form(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.skip()
    trainee.work("press 2-II")
    trainee.fill_form("Pradello", "4107", "pass=2", "pass=Ie", "block-out", edition=Edition.MANUAL)
    trainee.click(trainee.desk.guide.show_me)
    trainee.watch()
    assert not trainee.desk.shift.demonstrating
    assert trainee.desk.shift.assistance == Assistance(Mode.PRACTICE, hints=0, shown=True)
    trainee.click(trainee.desk.finish)
    result = trainee.window.result
    assert (result.verdict.text(), result.score.text()) == ("Passed", "100/100")
    assert '"Show me" did some of the work.' in trainee.reads(result)


@pytest.mark.parametrize("how", ["button", "own command"])
def test_show_me_stops_when_she_wants(trainee, how):
    trainee.open_lesson("occupied-circuit")
    trainee.skip()
    guide = trainee.desk.guide
    trainee.click(guide.show_me)
    assert trainee.desk.banco.ring.isVisible() and guide.action.isVisible() and not trainee.attempt.log
    trainee.watch(1)
    trainee.click(guide.show_me) if how == "button" else trainee.work("lever 02 N")
    done = list(trainee.attempt.log)
    trainee.desk.show_me.step()
    assert done and trainee.attempt.log == done
    assert (guide.show_me.text(), guide.action.isVisible()) == ("Show me", False)


def test_an_exam_hides_all_help_and_keeps_its_findings_for_the_end(trainee):
    trainee.open_lesson("occupied-circuit", mode=Mode.EXAM)
    desk, guide = trainee.desk, trainee.desk.guide
    trainee.skip()
    trainee.work("press 1-I")
    trainee.skip()
    trainee.click(guide.why)
    assert "11" in guide.answer.text()
    trainee.give_form("Campolieto", "4107", "pass=1")
    desk.coach.hint()
    desk.show_me.start()
    assert trainee.attempt.findings and "Finding" not in desk.bells.news.text()
    assert not any(
        part.isVisible() for part in (guide.hint, guide.show_me, guide.advice, guide.action, desk.banco.ring)
    )
    assert not desk.side.isTabVisible(desk.side.indexOf(desk.side.findings))
    trainee.click(desk.finish)
    trainee.answer("Finish")
    result = trainee.window.result
    assert RULES["on-sight"] in [card.finding.rule for card in result.cards]
    assert "Mode: Exam. No help was used." in trainee.reads(result)
    trainee.click(result.retry)
    assert trainee.desk.shift.mode is Mode.EXAM


@pytest.mark.parametrize(
    ("lesson", "mode"), [("first-arrival", Mode.GUIDED), ("first-shunt", Mode.PRACTICE), ("exam-terminus", Mode.EXAM)]
)
def test_a_lesson_opens_in_the_mode_of_its_chapter(trainee, lesson, mode):
    trainee.open_lesson(lesson, mode=None)
    assert trainee.desk.shift.mode is mode


def test_the_mode_is_fixed_by_the_first_command(trainee):
    trainee.open_lesson("occupied-circuit", start=False)
    trainee.work("lever 01 N")
    trainee.desk.shift.choose_mode(Mode.EXAM)
    assert trainee.desk.shift.mode is Mode.PRACTICE and not trainee.desk.side.briefing.terms.seed.isVisible()


def test_each_attempt_has_a_fresh_seed_which_can_be_set(trainee, monkeypatch):
    monkeypatch.setattr(seeds, "fresh", iter([11, 12]).__next__)
    trainee.open_lesson("occupied-circuit", start=False, mode=Mode.GUIDED)
    blank, written = trainee.desk.side.briefing.terms.seed, trainee.attempt.subject
    assert blank.text() == "11" and "4107" not in trainee.attempt.railway.trains
    trainee.write(blank, "0")
    trainee.qtbot.keyClick(blank, Qt.Key.Key_Return)
    trainee.settle()
    assert (list(trainee.attempt.railway.trains), trainee.desk.shift.mode) == (["4107"], Mode.GUIDED)
    trainee.desk.shift.finish()
    trainee.settle()
    trainee.click(trainee.window.result.retry)
    assert (trainee.attempt.seed, trainee.attempt.subject) == (12, written)
