"""Her library as one file, and taking such a file in. Nothing that is there already is ever replaced."""

import io
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path, PurePosixPath

from signalbox.authoring.lesson.document import restationed
from signalbox.authoring.library.contents import station_of, written_station
from signalbox.authoring.library.folders import LibraryFolder, file_stem
from signalbox.authoring.library.stations import reference_to
from signalbox.files.archive import MOST_MEMBERS, is_archive, unpack
from signalbox.files.errors import InputError, Mistake
from signalbox.files.reading import MOST_BYTES, decode_text, read_bytes
from signalbox.files.toml_file import TomlFile
from signalbox.files.writing import write_whole
from signalbox.i18n import Text, text

MOST_UNPACKED_BYTES = 20_000_000


class ImportOutcome(Enum):
    ADDED = auto()
    RENAMED = auto()
    THERE_ALREADY = auto()
    PASSED_OVER = auto()


@dataclass(frozen=True, slots=True)
class Arrival:
    name: str
    """As the bundle had it."""
    outcome: ImportOutcome
    path: Path | None = None

    @property
    def message(self) -> Text:
        values = {"name": self.name, "file": self.path.name if self.path else ""}
        return {
            ImportOutcome.ADDED: text("{name}: added.", **values),
            ImportOutcome.RENAMED: text("{name}: added as {file}, since another file has its name.", **values),
            ImportOutcome.THERE_ALREADY: text("{name}: you have it already, as {file}.", **values),
            ImportOutcome.PASSED_OVER: text("{name}: not a station, a lesson or rule settings.", **values),
        }[self.outcome]


def export_bundle(paths: Iterable[Path] | None = None) -> bytes:
    """Everything, or these files of hers; with each lesson goes its station. Raises InputError."""
    chosen = None if paths is None else set(paths)
    files = [(shelf, path) for shelf in LibraryFolder for path in shelf.files() if chosen is None or path in chosen]
    members = _packed(files)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, raw in members:
            archive.writestr(name, raw)
    unpacked = sum(len(raw) for _, raw in members)
    if len(members) > MOST_MEMBERS or unpacked > MOST_UNPACKED_BYTES or content.tell() > MOST_BYTES:
        cause = text("is too much to be imported again as one file; export fewer files at a time")
        raise InputError(str(LibraryFolder.LESSONS.folder.parent), Mistake(cause))
    return content.getvalue()


def import_files(path: Path) -> list[Arrival]:
    """A bundle, or a single station, lesson or file of rule settings: all of it or none. Raises InputError."""
    raw = read_bytes(path)
    if is_archive(raw):
        members = unpack(raw, str(path), MOST_UNPACKED_BYTES)
    elif shelf := _shelf_by_content(TomlFile(str(path), decode_text(raw, str(path)))):
        members = _packed([(shelf, path)])
    else:
        members = []
    intake = _Intake()
    sorted_in = [(_shelf_of(name, content), name, content) for name, content in members if not name.endswith("/")]
    # Stations go first, so that lessons can be told what they are called here.
    for shelf, name, content in sorted(sorted_in, key=lambda member: member[0] is not LibraryFolder.STATIONS):
        intake.take(shelf, name, content)
    if all(arrival.outcome is ImportOutcome.PASSED_OVER for arrival in intake.arrivals):
        raise InputError(str(path), Mistake(text("holds no station, lesson or rule settings")))
    intake.write()
    return intake.arrivals


def _packed(files: list[tuple[LibraryFolder, Path]]) -> list[tuple[str, bytes]]:
    """A station from outside her folder is brought along too, under a name that no other has."""
    names = {path.resolve(): f"{shelf}/{path.stem}.toml" for shelf, path in files}
    contents = {path: read_bytes(path) for path in names}
    for lesson in (path for shelf, path in files if shelf is LibraryFolder.LESSONS):
        station = station_of(lesson)
        if station is None or station in LibraryFolder.STATIONS.shipped().values():
            continue
        if station.resolve() not in names:
            raw, name = read_bytes(station), f"{LibraryFolder.STATIONS}/{station.stem}.toml"
            if _shelf_of("file.toml", raw) is not LibraryFolder.STATIONS:
                continue
            name = f"{LibraryFolder.STATIONS}/{station.stem}-{len(names)}.toml" if name in names.values() else name
            names[station.resolve()], contents[station.resolve()] = name, raw
        contents[lesson.resolve()] = _pointed_at(contents[lesson.resolve()], f"../{names[station.resolve()]}")
    return [(names[path], raw) for path, raw in contents.items()]


def _pointed_at(lesson: bytes, reference: str) -> bytes:
    content = decode_text(lesson, "lesson")
    return lesson if written_station(content) == reference else restationed(content, reference).encode()


def _last_parts(name: str) -> tuple[str, str]:
    """The folder and the stem of a name from any system, which is never itself followed."""
    path = PurePosixPath(name.replace("\\", "/"))
    return path.parent.name.lower(), path.stem


def _shelf_of(name: str, raw: bytes) -> LibraryFolder | None:
    folder, stem = _last_parts(name)
    if not name.lower().endswith(".toml") or stem.startswith(".") or len(raw) > MOST_BYTES:
        return None
    try:
        found = _shelf_by_content(TomlFile(name, decode_text(raw, name)))
    except InputError:
        found = None
    # Unfinished or broken work is hers all the same.
    return found or next((shelf for shelf in LibraryFolder if shelf == folder), None)


def _shelf_by_content(file: TomlFile) -> LibraryFolder | None:
    keys = {key.strip().lower() for key in file.data}
    marks = {
        LibraryFolder.LESSONS: {"layout"},
        LibraryFolder.STATIONS: {"nodes", "tracks"},
        LibraryFolder.RULES: {"off", "severities", "figures"},
    }
    return next((shelf for shelf, names in marks.items() if keys & names), None)


@dataclass(slots=True)
class _Intake:
    arrivals: list[Arrival] = field(default_factory=list)
    new: dict[Path, bytes] = field(default_factory=dict)
    stations: dict[str, Path] = field(default_factory=dict)
    """By the stem that each had in the bundle."""
    held: dict[LibraryFolder, dict[bytes, Path]] = field(default_factory=dict)

    def take(self, shelf: LibraryFolder | None, name: str, raw: bytes) -> None:
        stem, shown = _last_parts(name)[1], "".join(filter(str.isprintable, name))[-120:]
        if shelf is None:
            self.arrivals.append(Arrival(shown, ImportOutcome.PASSED_OVER))
            return
        raw = self._on_a_station_here(raw) if shelf is LibraryFolder.LESSONS else raw
        if shelf not in self.held:
            self.held[shelf] = dict(_readable(shelf.files()))
        if path := self.held[shelf].get(raw):
            outcome = ImportOutcome.THERE_ALREADY
        else:
            path = self.held[shelf][raw] = shelf.free_path(stem, self.new)
            self.new[path] = raw
            outcome = ImportOutcome.ADDED if path.stem == file_stem(stem) else ImportOutcome.RENAMED
        if shelf is LibraryFolder.STATIONS:
            self.stations.setdefault(stem, path)
        self.arrivals.append(Arrival(shown, outcome, path))

    def write(self) -> None:
        done: list[Path] = []
        for path, raw in self.new.items():
            try:
                write_whole(path, raw)
            except OSError as error:
                for each in done:
                    each.unlink(missing_ok=True)
                raise InputError(str(path), Mistake(text("cannot be written: {why}", why=error.strerror))) from error
            done.append(path)

    def _on_a_station_here(self, lesson: bytes) -> bytes:
        """Whatever path it gives, it is left pointing at a shipped station or into her own folder."""
        try:
            reference = written_station(decode_text(lesson, "lesson"))
        except InputError:
            return lesson
        if reference is None or reference.lower() in LibraryFolder.STATIONS.shipped():
            return lesson
        stem = _last_parts(reference)[1]
        station = self.stations.get(stem, LibraryFolder.STATIONS.folder / f"{file_stem(stem) or 'layout'}.toml")
        return _pointed_at(lesson, reference_to(station, LibraryFolder.LESSONS.folder))


def _readable(paths: Iterable[Path]) -> Iterable[tuple[bytes, Path]]:
    for path in paths:
        try:
            yield read_bytes(path), path
        except InputError:
            continue
