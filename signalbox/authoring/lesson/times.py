"""A lesson's times of day, seen from its start."""

from collections.abc import Iterator

from signalbox.authoring.lesson.changing import set_keys
from signalbox.authoring.lesson.keys import Place, at, entries_under
from signalbox.files.fields import SECONDS_A_DAY
from signalbox.railway.clock import Clock, clock_face
from signalbox.training.schema import LessonFile

LONGEST_MIN = 720
AFTERWARDS_MIN = 10
"""For the last train to clear the station, and for the paperwork."""


def seconds_in(lesson: LessonFile, time_of_day_s: int | None) -> int:
    return 0 if time_of_day_s is None else Clock(lesson.start).ms_at(time_of_day_s) // 1000


def written_time(lesson: LessonFile, seconds: float) -> str:
    time_s = lesson.start + round(seconds)
    return clock_face(time_s, seconds=bool(time_s % 60))


def times_of(lesson: LessonFile, *tables: str) -> Iterator[tuple[Place, str, int]]:
    for place in (place for table in tables for place in entries_under(lesson, (table,))):
        for key in ("at", "depart", "by"):
            if (time_s := getattr(at(lesson, place), key, None)) is not None:
                yield place, key, time_s


def long_enough(lesson: LessonFile) -> LessonFile:
    """Never shorter than it was."""
    last_s = max((seconds_in(lesson, time_s) for _, _, time_s in times_of(lesson, "trains")), default=0)
    minutes = min(-(-last_s // 60) + AFTERWARDS_MIN, LONGEST_MIN)
    return set_keys(lesson, (), duration_min=max(lesson.duration_min, minutes))


def fitted_to_the_trains(lesson: LessonFile) -> LessonFile:
    """It starts just before the first, and ends a while after the last. A timetable may run through midnight."""
    times = sorted({time_s for _, _, time_s in times_of(lesson, "trains")})
    if not times:
        return lesson
    first_s = max(zip(times, [times[-1] - SECONDS_A_DAY, *times], strict=False), key=lambda pair: pair[0] - pair[1])[0]
    due = any(train.at == first_s for train in lesson.trains)
    start = clock_face(first_s - (10 if due else 120))
    return long_enough(set_keys(lesson, (), start=start, duration_min=1))
