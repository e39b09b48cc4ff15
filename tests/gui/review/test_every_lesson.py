"""How an attempt is paced, and whether it is interrupted, change nothing in it."""

import random

import pytest

from signalbox.gui.desk.attempt import shift as shifts
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.railway.commands import RecordSeal
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import parse_lesson
from signalbox.training.review.replay import play
from signalbox.training.review.snapshot import AttemptSnapshot
from tests.records.attempts import state_of

LAYOUTS = {}


def at_the_desk(attempt, log, speed, chance):
    """By uneven ticks of the wall clock, with the speed put back whenever a bell has lowered it."""
    shift = Shift(attempt)
    shift.run(speed)
    for time_ms, command in [*log, (attempt.end_ms, None)]:
        while (left_ms := time_ms - attempt.now_ms) > 0:
            shift.speed = speed if left_ms >= speed else 1
            shift.elapse(min(chance.randint(20, shifts.LONGEST_TICK_MS), left_ms // shift.speed))
        if command:
            shift.execute(command)
    return attempt


@pytest.mark.parametrize("path", shipped_files("lessons").values(), ids=lambda path: path.stem)
def test_1x_20x_and_resuming_at_a_random_instant_all_end_alike(qapp, path):
    chance = random.Random(path.stem)
    model = Attempt(parse_lesson(path.read_text(encoding="utf-8"), path, LAYOUTS), chance.randrange(1000))
    demonstrate(model)
    # Seals that are never entered in the register give the scores something to differ by.
    log = [step for step in model.log if not isinstance(step[1], RecordSeal)]
    straight = state_of(at_the_desk(model.afresh(), log, 1, chance))
    assert state_of(at_the_desk(model.afresh(), log, 20, chance)) == straight

    interrupted = play(model.afresh(), log, chance.randrange(log[0][0], min(log[-1][0] + 60_000, model.end_ms)))
    with Store() as store:
        row = Recorder(store, "Anna", interrupted).save()
    with Store() as store:
        recorder = Recorder.resume(store, row)
        assert state_of(recorder.attempt) == state_of(interrupted)
        # The debrief seeks by snapshots, so the rest is played on one.
        recorder.attempt = AttemptSnapshot(recorder.attempt).copy()
        assert state_of(play(recorder.attempt, log, model.end_ms)) == straight
        entry = store.entry(recorder.save())
    assert (entry.id, entry.score, entry.passed) == (row, *straight["mark"][:2])
