"""Opening a lesson. It sets the scene and says what to achieve; it never says which controls to work."""

from dataclasses import dataclass
from pathlib import Path

from signalbox.files.errors import InputError
from signalbox.files.reading import find_file, read_text
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import Prose, text
from signalbox.layout.items import ItemKind
from signalbox.layout.loading import Layout, load_layout
from signalbox.layout.timetable import check_services
from signalbox.railway.faults import FAULTS, FaultKind, fault_targets
from signalbox.railway.railway import Railway
from signalbox.railway.script.parsing import ITEM_NOUNS
from signalbox.rules.catalogue import RULES
from signalbox.shipped import shipped_files
from signalbox.training.schema import NEWEST_FORMAT, LessonFile


@dataclass(frozen=True, eq=False)
class Lesson:
    id: str
    entries: LessonFile
    layout: Layout

    @property
    def title(self) -> Prose:
        return self.entries.title.prose()

    @property
    def summary(self) -> Prose:
        return self.entries.summary.prose()

    @property
    def briefing(self) -> Prose:
        """Markdown."""
        return self.entries.briefing.prose()

    @property
    def duration_ms(self) -> int:
        return round(self.entries.duration_min * 60_000)


def load_lesson(name: str) -> Lesson:
    """Open a path, or a shipped lesson by its id. Raises InputError."""
    path = find_file(name, "lessons")
    return parse_lesson(read_text(path), path)


def shipped_lessons() -> list[Lesson]:
    """In the order of the course."""
    layouts: dict[Path, Layout] = {}
    lessons = [parse_lesson(read_text(path), path, layouts) for path in shipped_files("lessons").values()]
    return sorted(lessons, key=lambda lesson: lesson.entries.order)


def parse_lesson(content: str, path: Path, layouts: dict[Path, Layout] | None = None) -> Lesson:
    """`layouts` keeps those already opened, for reading many lessons at once."""
    file = TomlFile(str(path), content)
    entries = file.parse(LessonFile, NEWEST_FORMAT)
    try:
        layout_path = find_file(entries.layout, "layouts", beside=path.parent)
    except InputError as error:
        file.complain(("layout",), error.mistakes[0].cause)
        raise file.error() from error
    opened = {} if layouts is None else layouts
    if layout_path not in opened:
        opened[layout_path] = load_layout(str(layout_path))
    layout = opened[layout_path]
    check_services(file, "trains", entries.trains, layout.plan.tracks, layout.plan.line_ends)
    _check_faults(file, entries, layout)
    _check_objectives(file, entries, layout)
    for index, rule in enumerate(entries.rules):
        file.require(("rules", index), text("rule"), rule, RULES)
    file.stop_if_mistaken()
    railway = Railway(layout)
    for index, service in enumerate(entries.trains):
        if refusal := railway.fleet.book(service):
            file.complain(("trains", index), refusal.reason)
    file.stop_if_mistaken()
    return Lesson(path.stem, entries, layout)


def _check_faults(file: TomlFile, entries: LessonFile, layout: Layout) -> None:
    for index, fault in enumerate(entries.faults):
        strikes = FAULTS[fault.kind].strikes
        if strikes is not ItemKind.PLANT:
            file.require(
                ("faults", index, "target"), ITEM_NOUNS[strikes], fault.target or "", fault_targets(layout, fault.kind)
            )
        if fault.when:
            file.require(("faults", index, "when"), text("train"), fault.when.train, [t.number for t in entries.trains])
            file.require(("faults", index, "when"), text("signal"), fault.when.passes, layout.plan.signals)
        if fault.when and fault.at is not None:
            file.complain(("faults", index), text('takes "at" or "when", not both'))
        if fault.every_s is not None and (fault.for_s is None or fault.every_s < fault.for_s + 1):
            file.complain(("faults", index, "every_s"), text('needs a "for_s" that is at least a second shorter'))
        if fault.kind is FaultKind.VEHICLE and fault.for_s is not None:
            file.complain(("faults", index, "for_s"), text("a wagon does not go away by itself"))


def _check_objectives(file: TomlFile, entries: LessonFile, layout: Layout) -> None:
    receiving = {track.receiving for track in layout.plan.tracks.values() if track.receiving}
    for index, objective in enumerate(entries.objectives):
        file.require(("objectives", index, "train"), text("train"), objective.train, [t.number for t in entries.trains])
        if objective.track:
            file.require(("objectives", index, "track"), text("receiving track"), objective.track, receiving)
        if objective.to:
            file.require(("objectives", index, "to"), text("line end"), objective.to, layout.plan.line_ends)
        if objective.to if objective.kind == "arrive" else objective.track:
            file.complain(("objectives", index), text('"track" goes with "arrive", and "to" with "leave"'))
