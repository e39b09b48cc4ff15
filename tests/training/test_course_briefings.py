"""Each lesson worked as its briefing says, at a beginner's pace, and all that those runs exercise."""

from functools import cache

import pytest

from signalbox.interlocking.commands import UseKey
from signalbox.interlocking.keys import Key
from signalbox.railway.events import FaultShowed
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.training.schema import Chapter
from tests.training.procedures import PROCEDURES, course, played


@cache
def followed(name):
    """The result, the refusals, the keys that were used, and the kinds of fault that came to show at the desk."""
    player = played(course()[name], PROCEDURES[name])
    attempt = player.attempt
    keys = {command.key for _, command in attempt.log if isinstance(command, UseKey)}
    showed = {event.item for _, event in attempt.knowledge.times_of(FaultShowed)}
    struck = (Fault(fault.kind, next(iter(fault.target), "")) for fault in course()[name].entries.faults)
    kinds = {fault.kind for fault in struck if fault.item in showed}
    return attempt.result(), [str(refusal.reason) for _, refusal in player.refused], keys, kinds


@pytest.mark.parametrize("name", PROCEDURES)
def test_following_the_briefing_earns_full_marks(name):
    result, refused, _, _ = followed(name)
    assert ([str(finding.message) for finding in result.findings], refused, result.accidents) == ([], [], ())
    assert (result.score, result.passed) == (100, True)


@pytest.mark.parametrize("name", PROCEDURES)
def test_each_of_its_faults_shows_on_the_way(name):
    assert followed(name)[3] == {fault.kind for fault in course()[name].entries.faults}


def test_every_briefing_with_steps_has_been_followed():
    assert set(PROCEDURES) == {name for name, lesson in course().items() if lesson.entries.chapter is not Chapter.EXAMS}


def test_every_fault_shows_in_some_lesson():
    assert {kind for name in PROCEDURES for kind in followed(name)[3]} == set(FaultKind)


@pytest.mark.parametrize("key", Key)
def test_every_key_is_used_on_the_way_through_a_lesson_that_tells_of_it(key):
    briefings = (course()[name].briefing for name in PROCEDURES if key in followed(name)[2])
    assert any(f"**{key}**" in str(briefing) for briefing in briefings)
