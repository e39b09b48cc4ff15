"""A seeded sample of the campaign: a lesson of each sort, and drills on generated stations."""

import pytest

from tests.benchmarks.audit import Sitting, sit

LESSONS = [
    "crossing-trains",
    "hand-points",
    "lost-detection",
    "level-crossing",
    "line-points",
    "block-failure",
    "wrong-line-departure",
    "shunt-beyond-home",
    "exam-secondary-line",
]


@pytest.mark.parametrize(("seed", "lesson"), list(enumerate([*LESSONS, None, None])))
def test_no_run_is_marked_wrongly(seed, lesson):
    report = sit(Sitting(lesson, runs=100, seed=seed, most_shrunk=2)).report
    assert (report.runs, [flaw.script(report.lesson) for flaw in report.flaws]) == (100, [])
