"""The occupied-circuit lesson, from the start screen to the result, by mouse clicks alone."""

from signalbox.gui.desk.telephone.calls import DriverCall, MaintenanceCall
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway.commands import Word
from signalbox.rules.catalogue import RULES
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson
from signalbox.training.playing import Player


def bring_the_train_in(trainee, *orders):
    trainee.open_lesson("occupied-circuit")
    desk = trainee.desk
    trainee.skip()
    assert "Train 4107 is announced from Pradello" in desk.bells.news.text()

    trainee.work("press 1-I")
    trainee.skip()
    assert trainee.rows(desk.trains)[0][-1] == "held at signal 1"
    trainee.click(desk.guide.why)
    assert [reason.item for reason in desk.guide.reasons] == [Item(ItemKind.CIRCUIT, "11")]

    trainee.work("unseal Tb 1", "key Tb 1")
    trainee.give_form("Campolieto", "4107", *orders)
    trainee.skip()
    if trainee.attempt.findings:
        # A wrong form is charged when the driver acts on it, and a skip stops at a finding.
        assert "Finding" in desk.bells.news.text()
        trainee.skip()
    assert trainee.rows(desk.trains)[0][-1] == "standing on track I"


def do_the_paperwork(trainee):
    trainee.enter("register circuit 11")
    trainee.enter("register seal Tb 1")
    trainee.ring(MaintenanceCall)


def test_the_lesson_is_passed(trainee):
    bring_the_train_in(trainee, "pass=1", "on-sight=arrival")
    do_the_paperwork(trainee)
    trainee.click(trainee.desk.finish)
    result = trainee.window.result
    assert (result.verdict.text(), result.score.text(), result.cards) == ("Passed", "100/100", [])

    trainee.click(result.next_lesson)
    course = list(trainee.window.start.cards)
    assert trainee.attempt.lesson.id == course[course.index("occupied-circuit") + 1]


def test_without_marcia_a_vista_it_is_failed_and_the_result_says_why(trainee):
    bring_the_train_in(trainee, "pass=1")
    do_the_paperwork(trainee)
    assert trainee.desk.side.tabText(trainee.desk.side.indexOf(trainee.desk.side.findings)) == "Findings (1)"
    assert "has failed this attempt" in trainee.desk.guide.prompt.text()
    trainee.click(trainee.desk.finish)
    result, rule = trainee.window.result, RULES["on-sight"]
    assert result.verdict.text() == "Not passed"
    assert "One critical finding is enough to fail." in trainee.reads(result)
    (card,) = result.cards
    for words in ("critical", "4107", card.finding.message, rule.duty, rule.reason, "RCT 5.4, 5.18"):
        assert str(words) in trainee.reads(card)

    trainee.click(result.retry)
    assert (trainee.attempt.lesson.id, trainee.attempt.log) == ("occupied-circuit", [])


def test_meeting_the_objectives_points_to_finish_but_ends_nothing(trainee):
    bring_the_train_in(trainee, "pass=1", "on-sight=arrival")
    desk = trainee.desk
    for _ in range(3):
        trainee.skip()
    assert not trainee.attempt.finished
    assert desk.finish.property("role") == "primary"
    assert "register" in desk.guide.prompt.text()
    assert [mark.accessibleName() for mark, _ in desk.side.briefing.objectives.lines] == ["Met"]


def test_the_saved_script_replays_to_the_same_result(trainee, tmp_path):
    bring_the_train_in(trainee, "pass=1", "on-sight=arrival")
    trainee.click(trainee.desk.finish)
    trainee.click(trainee.window.result.save)
    trainee.name_file(tmp_path / "mine")
    replay = Attempt(load_lesson("occupied-circuit"))
    Player(replay).play_through((tmp_path / "mine.txt").read_text(encoding="utf-8"))
    assert replay.result() == trainee.window.result.attempt.result()
    assert replay.result().score == 90


def test_a_block_left_unreleased_is_mentioned_but_not_marked(trainee):
    trainee.practise("sassoreto")
    trainee.arrange("train 1 from W", "block W consent", "press 1-I")
    trainee.attempt.advance_to(300_000)
    trainee.click(trainee.desk.finish)
    result = trainee.window.result
    assert result.cards == [] and "Pian del Lago still waits" in trainee.reads(result)


def test_a_train_that_overhangs_its_starter_is_sent_away_from_the_window(trainee):
    trainee.practise("campolieto")
    trainee.arrange("train 1 from W length_m=560", "press 1-I")
    trainee.attempt.advance_to(300_000)
    trainee.ring(DriverCall, train="1", word=Word.REVERSE)
    assert trainee.rows(trainee.desk.trains)[0][-1].startswith("560 m long")
    trainee.work("lever 01 N")
    trainee.give_form("Campolieto", "1", "on-sight=departure", "block-clear")
    trainee.ring(DriverCall, train="1", word=Word.START)
    trainee.attempt.advance_to(700_000)
    assert trainee.attempt.railway.trains["1"].left_by == "W"
    assert {found.rule.id for found in trainee.attempt.findings_so_far()} == {"planned-track"}
