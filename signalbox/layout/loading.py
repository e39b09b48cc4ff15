"""Opening a layout file."""

from dataclasses import dataclass
from pathlib import Path

from signalbox.files.errors import InputError
from signalbox.files.reading import find_file, read_text
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import Prose
from signalbox.layout.model.building import build_line_ends, build_plan, build_tracks
from signalbox.layout.model.checking import check_plan
from signalbox.layout.model.limits import TooManyRoutes
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.salvage import salvage
from signalbox.layout.model.schema import NEWEST_FORMAT, LayoutFile
from signalbox.layout.model.timetable import check_services
from signalbox.layout.table.control_table import ControlTable


@dataclass(frozen=True, eq=False)
class Layout:
    """A track plan with its control table."""

    id: str
    plan: Plan
    table: ControlTable
    content: str = ""
    """The file, as it was read."""

    @property
    def name(self) -> str:
        return self.plan.settings.name

    @property
    def description(self) -> Prose:
        written = self.plan.settings.description
        return written.prose() if written else Prose()


def load_layout(name: str, beside: Path | None = None) -> Layout:
    """Open a path, or a shipped layout by its id. Raises InputError."""
    path = find_file(name, "layouts", beside)
    return parse_layout(read_text(path), str(path))


def parse_layout(content: str, source: str = "layout") -> Layout:
    return layout_in(TomlFile(source, content))


def layout_in(file: TomlFile) -> Layout:
    try:
        entries = file.parse(LayoutFile, NEWEST_FORMAT)
    except InputError as error:
        if readable := salvage(file.data, error.mistakes):
            _check(file, readable)
        raise _in_line_order(file) from error
    _check(file, entries)
    if file.error().mistakes:
        raise _in_line_order(file)
    plan = build_plan(entries)
    try:
        return Layout(Path(file.source).stem, plan, ControlTable(plan), file.content)
    except TooManyRoutes as excess:
        file.complain(("tracks",), excess.cause)
        raise file.error() from None


def _check(file: TomlFile, entries: LayoutFile) -> None:
    check_plan(file, entries)
    check_services(file, "timetable", entries.timetable, build_tracks(entries), build_line_ends(entries))


def _in_line_order(file: TomlFile) -> InputError:
    return InputError(file.source, *sorted(file.error().mistakes, key=lambda mistake: mistake.line or 0))
