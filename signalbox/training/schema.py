"""The keys of a lesson file. docs/lesson-format.md describes them."""

from typing import Annotated, Literal

from pydantic import Field

from signalbox.files.fields import Keyword, Name, Number, ProseTable, Table, TimeOfDay
from signalbox.layout.timetable import Service
from signalbox.railway.faults import FaultKind
from signalbox.rules.findings import PASS_MARK

NEWEST_FORMAT = 1
Few = Field(max_length=1000)


class When(Table):
    train: Name
    passes: Name


class FaultEntry(Table):
    kind: Annotated[FaultKind, Keyword]
    target: Name | None = None
    at: TimeOfDay | None = None
    when: When | None = None
    for_s: Annotated[Number, Field(ge=0.1, le=86_400)] | None = None
    every_s: Annotated[Number, Field(ge=2, le=86_400)] | None = None


class ObjectiveEntry(Table):
    kind: Annotated[Literal["arrive", "leave"], Keyword]
    train: Name
    track: Name | None = None
    to: Name | None = None
    by: TimeOfDay | None = None


class LessonFile(Table):
    format: Literal[1]
    layout: Annotated[str, Field(min_length=1, max_length=1000)]
    order: int = 0
    title: ProseTable
    summary: ProseTable = ProseTable()
    briefing: ProseTable = ProseTable()
    rules: Annotated[list[Name], Few] = []
    start: TimeOfDay = 8 * 3600
    duration_min: Annotated[Number, Field(ge=1, le=720)] = 20
    pass_mark: Annotated[int, Field(ge=0, le=100)] = PASS_MARK
    repair_min: Annotated[Number, Field(ge=0, le=1440)] | None = None
    trains: Annotated[list[Service], Few] = []
    faults: Annotated[list[FaultEntry], Few] = []
    objectives: Annotated[list[ObjectiveEntry], Few] = []
