"""The keys of a lesson file. docs/reference/lesson-format.md describes them."""

from enum import StrEnum
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from signalbox.files.fields import Digits, Keyword, Name, Named, Number, ProseTable, Table, TimeOfDay
from signalbox.i18n import Text, text
from signalbox.layout.model.timetable import Service, TrainId
from signalbox.railway.cabin_schema import CabinEntry
from signalbox.railway.field.faults import FaultKind
from signalbox.railway.shunt_schema import ShuntEntry
from signalbox.railway.works_schema import LEAST_SLOW_KMH, SLOWEST_KMH, GangEntry, ObstacleKind

NEWEST_FORMAT = 1
Few = Field(max_length=1000)


class Chapter(StrEnum):
    NORMAL = "normal"
    ROUTES = "routes"
    FAULTS = "faults"
    BLOCK = "block"
    SHUNTING = "shunting"
    WORKS = "works"
    EXAMS = "exams"
    OWN = "own"

    @property
    def label(self) -> Text:
        return {
            Chapter.NORMAL: text("Normal working"),
            Chapter.ROUTES: text("Routes and simultaneous moves"),
            Chapter.FAULTS: text("Circuits, points, signals and crossings at fault"),
            Chapter.BLOCK: text("Block and line"),
            Chapter.SHUNTING: text("Manovre"),
            Chapter.WORKS: text("Obstacles and works"),
            Chapter.EXAMS: text("Exams"),
            Chapter.OWN: text("Other lessons"),
        }[self]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


class When(Table):
    train: Named[TrainId]
    passes: Name


class FaultEntry(Table):
    kind: Annotated[FaultKind, Keyword]
    target: Annotated[tuple[Name, ...], BeforeValidator(_listed), Few] = ()
    """With several, the seed chooses."""
    at: TimeOfDay | None = None
    when: When | None = None
    for_s: Annotated[Number, Field(ge=0.1, le=86_400)] | None = None
    every_s: Annotated[Number, Field(ge=2, le=86_400)] | None = None


class ObstacleEntry(Table):
    kind: Annotated[ObstacleKind, Keyword]
    circuit: Name
    at: TimeOfDay | None = None
    when: When | None = None


class SlowdownEntry(Table):
    circuit: Name
    kmh: Annotated[int, Field(ge=SLOWEST_KMH, le=LEAST_SLOW_KMH)] = SLOWEST_KMH
    at: TimeOfDay | None = None


class ObjectiveEntry(Table):
    kind: Annotated[Literal["arrive", "leave", "pass", "shunt", "works"], Keyword]
    train: Named[TrainId] | None = None
    signal: Name | None = None
    shunt: Name | None = None
    gang: Name | None = None
    requests: Annotated[list[int], Few] | None = None
    """Which of the shunt's requests must be made, counted from 1; the others need only an answer."""
    track: Name | None = None
    to: Name | None = None
    by: TimeOfDay | None = None


class LessonFile(Table):
    format: Annotated[Literal[1], Digits]
    layout: Annotated[str, Field(min_length=1, max_length=1000)]
    chapter: Annotated[Chapter, Keyword] = Chapter.OWN
    order: int = 0
    core: bool = False
    """On the short path that a beginner follows first."""
    title: ProseTable
    summary: ProseTable = ProseTable()
    briefing: ProseTable = ProseTable()
    rules: Annotated[list[Name], Few] = []
    start: TimeOfDay = 8 * 3600
    duration_min: Annotated[Number, Field(ge=1, le=720)] = 20
    pass_mark: Annotated[int, Field(ge=0, le=100)] | None = None
    repair_min: Annotated[Number, Field(ge=0, le=1440)] | None = None
    trains: Annotated[list[Service], Few] = []
    jitter_s: Annotated[int, Field(ge=0, le=600)] = 20
    misreads: Annotated[list[Name], Few] = []
    shunts: Annotated[list[ShuntEntry], Few] = []
    posts: Annotated[list[CabinEntry], Few] = []
    faults: Annotated[list[FaultEntry], Few] = []
    obstacles: Annotated[list[ObstacleEntry], Few] = []
    gangs: Annotated[list[GangEntry], Few] = []
    slowdowns: Annotated[list[SlowdownEntry], Few] = []
    objectives: Annotated[list[ObjectiveEntry], Few] = []
