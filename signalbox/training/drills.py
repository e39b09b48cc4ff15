"""Fresh exercises for any station, each checked by the demonstrator before it is handed out."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from random import Random

import tomlkit

from signalbox.files.errors import InputError, Mistake
from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.drafting import draft, topics_for
from signalbox.training.lesson import Lesson, lesson_on
from signalbox.training.result import Result
from signalbox.training.topics import Difficulty, Topic

MOST_DRAFTS = 12


@dataclass(frozen=True, slots=True)
class Drill:
    content: str
    """The lesson file."""
    lesson: Lesson
    result: Result
    """The demonstrator's."""


def generate_drill(
    layout: Layout, layout_name: str, seed: int, topic: Topic | None = None, difficulty: Difficulty = Difficulty.MEDIUM
) -> Drill:
    """`layout_name` is how the file will refer to its station. Raises InputError if the station has no such drill."""
    # A station too small for so many trains gets fewer.
    levels = list(Difficulty)
    for level in reversed(levels[: levels.index(difficulty) + 1]):
        for drill in islice(drafts(layout, layout_name, seed, topic, level), MOST_DRAFTS):
            if drill.result.passed and not drill.result.findings:
                return drill
    cause = (
        text("no drill on this topic could be made for this station")
        if topic
        else text("has no route that a drill could use")
    )
    raise InputError(layout_name, Mistake(cause))


def drafts(layout: Layout, layout_name: str, seed: int, topic: Topic | None, difficulty: Difficulty) -> Iterator[Drill]:
    """Drills as they are first drawn up, each played by the demonstrator, whether or not it could pass them."""
    rng, possible = Random(f"{seed} {topic} {difficulty}"), topics_for(layout)
    if not possible or topic not in (None, *possible):
        return
    # Obstacles and works come only when asked for, so that a seed with no topic gives the drill that it always has.
    usual = [each for each in possible if each is not Topic.WORKS]
    for _ in range(10 * MOST_DRAFTS):
        entries = draft(layout, rng, topic or rng.choice(usual), difficulty)
        content = tomlkit.dumps({"format": 1, "layout": layout_name} | entries)
        try:
            lesson = lesson_on(layout, content, Path(f"drill-{seed}"))
        except InputError:
            continue  # Its vehicles do not fit where they were put.
        attempt = Attempt(lesson)
        demonstrate(attempt)
        yield Drill(content, lesson, attempt.result())
