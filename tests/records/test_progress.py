import pytest

from signalbox.records.model import Circumstances, Remark
from signalbox.records.progress import Progress
from signalbox.training.modes import Mode
from tests.records.attempts import LAWFUL, WITHOUT_SIGHT, lesson, recorded, remark

SHOWN = Circumstances(shown=True)
BRANCHED = Circumstances(Mode.PRACTICE, branched_from="another", branched_at_ms=0)


@pytest.mark.parametrize(
    ("how", "counts"), [(None, True), (Circumstances(hints=3), True), (SHOWN, False), (BRANCHED, False)]
)
def test_only_her_own_work_is_a_pass_or_proves_a_rule(store, how, counts):
    recorded(store, LAWFUL, circumstances=how)
    progress = Progress(store.entries())
    assert progress.standing(lesson()).passed is counts
    assert progress.rules["on-sight"].kept == counts
    assert progress.next_lesson([lesson()]) is (None if counts else lesson())


def test_a_guided_attempt_passes_the_lesson_but_proves_no_rule(store):
    recorded(store, LAWFUL, circumstances=Circumstances(Mode.GUIDED))
    progress = Progress(store.entries())
    assert progress.standing(lesson()).passed and progress.rules["on-sight"].kept == 0


def test_a_later_failure_does_not_take_a_pass_away(store):
    for script in (LAWFUL, WITHOUT_SIGHT):
        recorded(store, script)
    standing = Progress(store.entries()).standing(lesson())
    assert (standing.attempts, standing.best_score, standing.passed) == (2, 100, True)


def test_doing_nothing_masters_nothing(store):
    recorded(store, "")
    assert not any(known.kept for known in Progress(store.entries()).rules.values())


def test_a_branch_does_not_count_a_miss_twice_and_an_overruled_one_is_none(store):
    row = recorded(store, WITHOUT_SIGHT)
    recorded(store, WITHOUT_SIGHT, circumstances=BRANCHED)
    assert Progress(store.entries()).rules["on-sight"].missed == 1
    remark(store, row, Remark.OVERRULED, store.findings(row)[0].key, "My fault")
    assert Progress(store.entries()).rules["on-sight"].missed == 0


def test_an_unfinished_attempt_is_no_part_of_it(store):
    recorded(store, LAWFUL, to_the_end=False)
    assert Progress(store.entries()).standing(lesson()).attempts == 0
