"""Each lesson worked as its briefing says, at a beginner's pace."""

import pytest

from signalbox.training.schema import Chapter
from tests.training.procedures import PROCEDURES, course, worked


@pytest.mark.parametrize("name", PROCEDURES)
def test_following_the_briefing_earns_full_marks(name):
    result, refused = worked(course()[name], PROCEDURES[name])
    assert ([str(finding.message) for finding in result.findings], refused, result.accidents) == ([], [], ())
    assert (result.score, result.passed) == (100, True)


def test_every_briefing_with_steps_has_been_followed():
    assert set(PROCEDURES) == {name for name, lesson in course().items() if lesson.entries.chapter is not Chapter.EXAMS}
