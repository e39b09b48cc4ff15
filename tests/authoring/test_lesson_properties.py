"""Seeded slips in shipped lessons, and lessons written on generated stations."""

import random
from pathlib import Path

import pytest

from signalbox.authoring.lesson import adding
from signalbox.authoring.lesson.changing import built
from signalbox.authoring.lesson.document import LessonDocument
from signalbox.authoring.lesson.rehearsal import rehearse
from signalbox.authoring.lesson.review import review
from signalbox.files.errors import InputError
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import parse_lesson
from signalbox.training.schema import LessonFile
from tests.generated import generated_layout, mutated

LESSONS = list(shipped_files("lessons").values())
LAYOUTS = {}


@pytest.mark.parametrize("seed", range(6))
def test_a_mutated_lesson_is_played_or_its_mistake_is_named(seed):
    chance, outcomes = random.Random(seed), set()
    for _ in range(20):
        content = mutated(chance.choice(LESSONS).read_text(encoding="utf-8"), chance)
        try:
            lesson = parse_lesson(content, Path("mutated.toml"), LAYOUTS)
        except InputError as error:
            assert all(str(mistake.cause) and (mistake.line or mistake.key) for mistake in error.mistakes)
            lesson = None
        try:
            in_editor = LessonDocument(content.encode()).review().lesson
        except InputError:
            in_editor = None
        assert (in_editor is None) == (lesson is None)
        if lesson:
            attempt = Attempt(lesson, seed)
            demonstrate(attempt, 120_000)
            assert attempt.now_ms == min(120_000, lesson.duration_ms)
        outcomes.add(lesson is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(3))
def test_the_first_lesson_that_the_buttons_give_can_be_passed_on_any_station(seed):
    layout = generated_layout(seed)
    lesson = built(LessonFile, {"format": 1, "layout": "drawn", "title": "Prova"})
    for add in (adding.add_train, adding.add_train, adding.add_fault):
        lesson, _ = add(lesson, layout)
    rehearsal = rehearse(review(adding.propose_objectives(lesson), layout).lesson)
    assert rehearsal.passable and not rehearsal.warnings
