from signalbox.gui.desk.attempt.happenings import HappeningKind
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.kit.sounds import Sound
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson


def listen(trainee):
    rung = []
    trainee.window.preferences.sounds.rang.connect(rung.append)
    return rung


def test_a_lesson_opens_paused_on_its_briefing(trainee):
    trainee.open_lesson("occupied-circuit", start=False)
    trainee.wait(5)
    assert trainee.attempt.now_ms == 0
    assert trainee.desk.side.briefing.start.isVisible()
    assert "press Start" in trainee.desk.guide.prompt.text()


def test_the_wall_clock_drives_a_running_shift(qtbot):
    shift = Shift(Attempt(load_lesson("occupied-circuit")))
    with qtbot.waitSignal(shift.ticked, timeout=60_000):
        shift.run(20)
    shift.stop()
    assert shift.attempt.now_ms >= 1000


def test_speed_and_pause(trainee):
    trainee.practise("campolieto")
    clock = trainee.desk.clock
    trainee.click(clock.speeds[20])
    trainee.wait(3)
    trainee.click(clock.play)
    trainee.wait(3)
    assert (clock.face.text(), clock.play.text()) == ("08:01:00", "Resume")


def test_an_announcement_and_a_call_each_stop_a_fast_clock_at_that_instant(trainee):
    trainee.open_lesson("occupied-circuit")
    desk, rung = trainee.desk, listen(trainee)
    trainee.click(desk.clock.speeds[20])
    trainee.wait(1)
    assert (desk.clock.face.text(), desk.shift.speed, rung) == ("08:00:10", 1, [Sound.TRAIN_ANNOUNCED])
    assert desk.bells.lamps[HappeningKind.ANNOUNCEMENT].lit and desk.clock.speeds[1].isChecked()

    trainee.click(desk.clock.speeds[20])
    desk.shift.elapse(30_000)
    assert (desk.shift.speed, rung[-1]) == (1, Sound.TELEPHONE)
    assert desk.bells.news.text().startswith(desk.clock.face.text())


def test_the_telephone_shows_until_it_is_looked_at(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.skip()
    trainee.skip()
    desk = trainee.desk
    assert (desk.bells.lamps[HappeningKind.CALL].lit, desk.side.tabText(1)) == (True, "Telephone (1)")
    trainee.turn_to(desk.side.telephone)
    assert (desk.bells.lamps[HappeningKind.CALL].lit, desk.side.tabText(1)) == (False, "Telephone")


def test_an_alarm_shows_until_it_is_silenced(trainee):
    trainee.practise("campolieto")
    rung = listen(trainee)
    trainee.arrange("fault dark 1")
    assert (rung, trainee.desk.bells.lamps[HappeningKind.ALARM].lit) == ([Sound.ALARM], True)
    trainee.work("key TtS")
    assert not trainee.desk.bells.lamps[HappeningKind.ALARM].lit


def test_a_skip_with_nothing_coming_uses_no_time(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.skip()
    trainee.skip()
    held_ms = trainee.attempt.now_ms
    trainee.skip()
    assert trainee.attempt.now_ms == held_ms
    assert "the next move is yours" in trainee.desk.bells.news.text()


def test_skipping_never_ends_a_lesson(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.arrange("fault occupied 20 for=5 every=20")
    for _ in range(8):
        trainee.skip()
    assert not trainee.attempt.finished


def test_a_skip_stops_when_a_train_is_due_to_leave(trainee):
    trainee.practise("campolieto", with_timetable=True)
    trainee.skip()
    trainee.work("press 1-I")
    trainee.skip()
    trainee.skip()
    assert trainee.desk.bells.news.text() == "08:07:00   Train 4101 is due to leave."


def test_the_trainee_is_warned_before_time_runs_out_and_then_gets_the_result(trainee):
    trainee.open_lesson("occupied-circuit")
    shift, end_ms = trainee.desk.shift, trainee.attempt.end_ms
    while shift.attempt.now_ms < end_ms - 120_000:
        shift.elapse(end_ms)
    assert "ends in two minutes" in trainee.desk.bells.news.text()
    shift.elapse(end_ms)
    trainee.settle()
    assert "Not every objective was met." in trainee.reads(trainee.window.result)


def test_a_skip_does_not_run_far_past_a_driver_who_is_waiting(trainee):
    trainee.open_lesson("block-failure")
    news = trainee.desk.bells.news
    for _ in range(3):
        trainee.skip()
    assert "still waiting at signal Ie" in news.text() and trainee.attempt.now_ms == 300_000
    trainee.arrange("dictate 4119 depart=Ie")
    for _ in range(3):
        trainee.skip()
    assert "confirm his read-back" in news.text() and trainee.attempt.now_ms == 312_000


def test_a_narrow_desk_keeps_its_room_once_the_clock_runs(trainee):
    trainee.window.resize(960, 540)
    trainee.open_lesson("level-crossing")
    trainee.skip()
    desk = trainee.desk
    assert [speed for speed, button in desk.clock.speeds.items() if button.isVisible()] == [1, 5, 20]
    assert desk.tour_offer.isHidden()
    assert desk.trains.horizontalHeader().length() <= desk.trains.viewport().width()
    for _ in range(2):
        trainee.click(desk.guide.hint)
    assert desk.guide.rule.width() > desk.guide.width() / 2
