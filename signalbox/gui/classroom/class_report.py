"""The class's results as rows of words, and as a PDF."""

from collections.abc import Sequence
from functools import partial

from signalbox.classroom.results import Heat, Marked, heat_of
from signalbox.gui.charts.chart import printed
from signalbox.gui.classroom.heat_map import KEY, NAME_PX, HeatMap
from signalbox.gui.classroom.wording import remark_words
from signalbox.gui.kit.background import on_interface_thread
from signalbox.gui.kit.pdf import Pages, make_pdf
from signalbox.i18n import joined, text
from signalbox.records.model import Annotation, Remark, State
from signalbox.records.store import Store
from signalbox.rules.catalogue import rule_title
from signalbox.rules.settings import STANDARD, parse_rule_settings

HEADINGS = (
    text("Desk"),
    text("Trainee"),
    text("Lesson"),
    text("Mode"),
    text("Score"),
    text("Outcome"),
    text("Rules missed"),
)
PRINTED_PX, PRINTED_ROW_PX = 1100, 16


def result_row(marked: Marked) -> tuple[object, ...]:
    seat, entry = marked
    missed = joined(map(rule_title, entry.missed), "; ")
    # Otherwise nothing would say why full marks did not pass.
    short = entry.state is State.FINISHED and not entry.objectives_met
    verdict = text("{verdict}: objective missed", verdict=entry.verdict) if short else entry.verdict
    return seat, entry.trainee, entry.name, entry.circumstances.mode.label, entry.score, verdict, missed


def class_pdf(title: str, results: Sequence[Marked], store: Store) -> bytes:
    """From any thread. Raises RecordsError."""

    def read() -> tuple[list[str], list[list[Annotation]]]:
        rows = [entry.id for _, entry in results]
        return [store.transcript(row).setup.rules for row in rows], [store.annotations(row) for row in rows]

    def write(pages: Pages) -> None:
        settings, remarks = on_interface_thread(read)
        pages.table(HEADINGS, [result_row(marked) for marked in results])
        _name_the_settings(pages, results, settings)
        if rulings := [row for each in zip(results, remarks, strict=True) for row in _rulings(*each)]:
            pages.heading(text("Overruled and reinstated findings"))
            pages.table((text("Desk"), text("Trainee"), text("Lesson"), text("Rule"), text("Reason")), rulings)
        if (heat := heat_of(results)).rules:
            height_px = NAME_PX + 30 + PRINTED_ROW_PX * len(heat.rules)
            pages.figure(text("Heat map"), printed(partial(_heat_map, heat), PRINTED_PX, height_px), KEY)

    return make_pdf(text("Class results"), title, write, landscape=True)


def _heat_map(heat: Heat) -> HeatMap:
    chart = HeatMap()
    chart.present(heat)
    return chart


def _name_the_settings(pages: Pages, results: Sequence[Marked], settings: Sequence[str]) -> None:
    by_settings: dict[str, list[Marked]] = {}
    for marked, content in zip(results, settings, strict=True):
        by_settings.setdefault(content, []).append(marked)
    for content, marked_so in by_settings.items():
        name = (parse_rule_settings(content) if content else STANDARD).label
        which = (
            dict.fromkeys(f"{entry.trainee} ({entry.name})" for _, entry in marked_so) if len(by_settings) > 1 else ()
        )
        pages.note(joined((text("Marked by these rule settings: {name}.", name=name), joined(which)), " "))


def _rulings(marked: Marked, remarks: Sequence[Annotation]) -> list[tuple[object, ...]]:
    seat, entry = marked
    rows: list[tuple[object, ...]] = []
    for remark in remarks:
        if remark.finding and remark.kind in (Remark.OVERRULED, Remark.REINSTATED):
            rule = rule_title(remark.finding.rule)
            rows.append((seat, entry.trainee, entry.name, rule, remark_words(remark)))
    return rows
