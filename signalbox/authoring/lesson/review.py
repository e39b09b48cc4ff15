"""What is wrong with a lesson as it stands, and what is likely to be an oversight."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from signalbox.authoring.lesson.keys import Place, at, entry_place, written
from signalbox.authoring.lesson.rewriting import as_text
from signalbox.authoring.lesson.times import seconds_in, times_of, written_time
from signalbox.authoring.lesson.ways import ways_from_line
from signalbox.authoring.station.review import RemarkSeverity
from signalbox.files.errors import InputError
from signalbox.files.fields import SECONDS_A_DAY
from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.railway.clock import clock_face
from signalbox.training.lesson import Lesson, lesson_on
from signalbox.training.schema import LessonFile


@dataclass(frozen=True, slots=True)
class LessonRemark:
    severity: RemarkSeverity
    place: Place
    key: str
    """Empty if it concerns the entry as a whole."""
    message: Text


@dataclass(frozen=True, slots=True)
class LessonReview:
    lesson: Lesson | None
    """None if it has errors."""
    remarks: tuple[LessonRemark, ...]
    """The gravest first."""


def review(entries: LessonFile, layout: Layout, lesson_id: str = "lesson") -> LessonReview:
    """The errors are those that `signalbox check` would find in its file."""
    lesson, errors = None, []
    try:
        lesson = lesson_on(layout, as_text(written(entries)), Path(f"{lesson_id}.toml"))
    except InputError as error:
        for mistake in error.mistakes:
            place = entry_place(mistake.path)
            key = str(mistake.path[len(place)]) if len(mistake.path) > len(place) else ""
            unchosen = key == "target" and not at(entries, place).target
            errors.append(
                LessonRemark(RemarkSeverity.ERROR, place, key, text("is missing") if unchosen else mistake.cause)
            )
    warnings = (*_untimely(entries), *_trains(entries, layout))
    return LessonReview(
        lesson, (*errors, *(LessonRemark(RemarkSeverity.WARNING, *each) for each in warnings), *_gaps(entries))
    )


def _untimely(lesson: LessonFile) -> Iterator[tuple[Place, str, Text]]:
    end_s = lesson.duration_min * 60
    span = {"start": written_time(lesson, 0), "end": written_time(lesson, end_s)}
    for place, key, time_s in times_of(
        lesson, "trains", "faults", "shunts", "obstacles", "gangs", "slowdowns", "objectives"
    ):
        if (time_s - lesson.start) % SECONDS_A_DAY > end_s:
            words = text(
                "{time} is outside the lesson, which runs from {start} to {end}.", time=clock_face(time_s), **span
            )
            yield place, key, words


def _trains(lesson: LessonFile, layout: Layout) -> Iterator[tuple[Place, str, Text]]:
    for index, train in enumerate(lesson.trains):
        place = ("trains", index)
        berth_m = sum(track.length_m for track in layout.plan.tracks.values() if track.receiving == train.track)
        if train.track and berth_m and train.origin in layout.plan.line_ends:
            # A train that comes on the wrong line has no routes at all, and is brought in by hand.
            ways = ways_from_line(layout, train.origin or "")
            if ways and all(way.track != train.track for way in ways):
                yield place, "track", text("No route leads there from line end {end}.", end=train.origin)
            elif train.length_m > berth_m and (train.depart is not None or train.to is None):
                yield place, "length_m", text("It is longer than its track, of {metres} m.", metres=round(berth_m))
        if train.depart is not None and seconds_in(lesson, train.depart) < seconds_in(lesson, train.at):
            yield place, "depart", text("It is due to leave before it has entered the line.")


def _gaps(lesson: LessonFile) -> Iterator[LessonRemark]:
    if not str(lesson.title.prose()):
        yield LessonRemark(RemarkSeverity.WARNING, (), "title", text("The lesson has no title."))
    if not (lesson.trains or lesson.shunts):
        yield LessonRemark(
            RemarkSeverity.WARNING, (), "trains", text("Nothing runs yet. Add a train, or import a timetable.")
        )
    elif not lesson.objectives:
        yield LessonRemark(
            RemarkSeverity.WARNING, (), "objectives", text("With no objective, doing nothing may pass the lesson.")
        )
    languages = {"it": text("Italian"), "en": text("English")}
    lacking = [name for code, name in languages.items() if not getattr(lesson.briefing, code).strip()]
    if len(lacking) == len(languages):
        yield LessonRemark(RemarkSeverity.NOTE, (), "briefing", text("Tell the trainee what the lesson is about."))
    elif lacking:
        words = text("There is none in {language}, so the other one is shown.", language=lacking[0])
        yield LessonRemark(RemarkSeverity.NOTE, (), "briefing", words)
