"""Opening a layout file."""

from dataclasses import dataclass
from pathlib import Path

from signalbox.files.reading import find_file, read_text
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import Prose, text
from signalbox.layout.building import build_plan
from signalbox.layout.checking import check_plan
from signalbox.layout.extents import MOST_ROUTES, TooManyRoutes
from signalbox.layout.plan import Plan
from signalbox.layout.schema import NEWEST_FORMAT, LayoutFile
from signalbox.layout.table import ControlTable
from signalbox.layout.timetable import check_services


@dataclass(frozen=True, eq=False)
class Layout:
    """A track plan with its control table."""

    id: str
    plan: Plan
    table: ControlTable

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
    file = TomlFile(source, content)
    entries = file.parse(LayoutFile, NEWEST_FORMAT)
    check_plan(file, entries)
    plan = build_plan(entries)
    check_services(file, "timetable", plan.timetable, plan.tracks, plan.line_ends)
    file.stop_if_mistaken()
    try:
        return Layout(Path(source).stem, plan, ControlTable(plan))
    except TooManyRoutes:
        file.complain(("tracks",), text("the plan has more than {most} paths between its signals", most=MOST_ROUTES))
        raise file.error() from None
