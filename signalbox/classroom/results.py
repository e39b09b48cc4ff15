"""A class's results: each attempt, and each trainee against each rule."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from signalbox.classroom.class_records import ClassRecords
from signalbox.i18n import tr
from signalbox.records.model import Entry, State
from signalbox.rules.catalogue import RULES, Rule


class Marked(NamedTuple):
    seat: int
    entry: Entry


def desk_name(seat: int) -> str:
    return tr("Desk {number}", number=seat)


def results_of(book: ClassRecords, title: str, names_hidden: bool) -> list[Marked]:
    """Of this class or an earlier one, by seat. Raises RecordsError."""
    if title == book.roll.title:
        found = [Marked(seat.number, entry) for seat, entry in book.entries()]
    else:
        seats: dict[int, int] = {}
        entries = (entry for entry in book.store.entries(session=title) if entry.state is not State.ABANDONED)
        found = [Marked(seats.setdefault(entry.profile, len(seats) + 1), entry) for entry in entries]
    if names_hidden:
        found = [Marked(seat, entry._replace(trainee=desk_name(seat))) for seat, entry in found]
    return sorted(found, key=lambda marked: marked.seat)


@dataclass(frozen=True)
class Heat:
    trainees: dict[int, str]
    rules: list[Rule]
    """The most missed first."""
    missed: Counter[tuple[int, str]]
    """In how many attempts, by seat and rule. An overruled finding does not count."""
    kept: set[tuple[int, str]]


def heat_of(results: Sequence[Marked]) -> Heat:
    """Doing nothing breaks few rules, so a rule is kept only in an attempt that she saw through by herself."""
    missed = Counter((seat, rule) for seat, entry in results for rule in entry.missed)
    proving = (
        marked
        for marked in results
        if marked.entry.telling and marked.entry.objectives_met and marked.entry.circumstances.own_work
    )
    kept = {(seat, rule) for seat, entry in proving for rule in entry.taught} - missed.keys()
    by_rule = Counter(rule for _, rule in missed)
    met = {*by_rule, *(rule for _, entry in results for rule in entry.taught)}
    rules = sorted((rule for rule in RULES.values() if rule.id in met), key=lambda rule: -by_rule[rule.id])
    return Heat({seat: entry.trainee for seat, entry in results}, rules, missed, kept)
