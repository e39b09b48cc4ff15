"""What a run found, and exactly what it did and did not cover."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from signalbox.i18n import Text, joined, text, tr
from signalbox.layout.loading import Layout
from signalbox.layout.model.track import RouteId
from signalbox.verification.breaches import SOURCES, BrokenGuarantee
from signalbox.verification.journeys import SHORT_TRAIN_M
from signalbox.verification.programme import MOST_PAIRS, ProgrammePart


@dataclass(frozen=True, slots=True)
class Violation:
    breach: BrokenGuarantee
    routes: tuple[RouteId, ...]
    actions: str
    replays: bool
    """Whether the actions were seen to end in this violation on the full railway."""

    @property
    def message(self) -> Text:
        return self.breach.message

    @property
    def source(self) -> str:
        return SOURCES[self.breach.guarantee]

    @property
    def script(self) -> str:
        """For `signalbox run`, or for the panel. It ends in the unsafe state."""
        remark = " ".join(str(self.message).split())
        return f"# {remark}\n{self.actions}show\n"


@dataclass(slots=True)
class Tally:
    """Of one part of the programme."""

    planned: int = 0
    finished: int = 0
    """Scenes explored to their last state, and found safe."""
    states: int = 0
    patterns: int | None = None
    cases: int | None = None


@dataclass(slots=True)
class VerificationReport:
    layout: Layout
    routes: int
    """How many of the layout's routes were asked for."""
    full: bool
    parts: dict[ProgrammePart, Tally] = field(default_factory=dict)
    transitions: int = 0
    violations: list[Violation] = field(default_factory=list)
    cancelled: bool = False
    stopped_by: Text | None = None
    """The bound that ended the run early, if one did."""
    too_large: list[tuple[RouteId, ...]] = field(default_factory=list)
    """The scenes that had more states than one may have."""
    pairs_cut_short: bool = False
    trainless: list[RouteId] = field(default_factory=list)

    @property
    def states(self) -> int:
        return sum(tally.states for tally in self.parts.values())

    @property
    def complete(self) -> bool:
        """Whether every scene was explored to its last state."""
        whole = all(tally.finished == tally.planned for tally in self.parts.values())
        return whole and not (self.cancelled or self.pairs_cut_short)

    @property
    def verdict(self) -> Text:
        if self.violations:
            return text(
                "Violations found: {count}, in {states} states.", count=len(self.violations), states=self.states
            )
        if self.complete:
            return text("No violation in {states} states.", states=self.states)
        return text("No violation in {states} states, but the run is incomplete.", states=self.states)

    @property
    def covered(self) -> list[Text]:
        return [self._coverage(part, tally) for part, tally in self.parts.items() if tally.planned]

    @property
    def reductions(self) -> list[Text]:
        """What was left out because something that was explored stands for it."""
        return list(REDUCTIONS)

    @property
    def not_covered(self) -> list[Text]:
        return [*self._left_undone(), *(() if self.full else STANDARD_BOUNDS), *BOUNDS, *self._of_this_layout()]

    def as_json(self) -> dict[str, Any]:
        return {
            "states": self.states,
            "violations": [
                {
                    "guarantee": violation.breach.guarantee,
                    "item": violation.breach.item,
                    "routes": violation.routes,
                    "message": str(violation.message),
                    "source": violation.source,
                    "script": violation.script,
                    "replays": violation.replays,
                }
                for violation in self.violations
            ],
            "complete": self.complete,
            "transitions": self.transitions,
            "parts": {
                part: {"scenes": tally.planned, "finished": tally.finished, "states": tally.states}
                for part, tally in self.parts.items()
            },
            "covered": list(map(str, self.covered)),
            "reductions": list(map(str, self.reductions)),
            "not_covered": list(map(str, self.not_covered)),
        }

    def lines(self) -> Iterator[str]:
        """For a person, with the verdict last, where a terminal leaves it in view."""
        for heading, items in (
            (tr("Covered"), self.covered),
            (tr("Left out, because something else stands for it"), self.reductions),
            (tr("Not covered"), self.not_covered),
        ):
            yield from (heading, *(f"  - {item}" for item in items), "")
        for violation in self.violations:
            yield f"{violation.message} ({violation.source})"
            if not violation.replays:
                yield tr("The full railway did not repeat this: it needs a timing that the script below misses.")
            yield from (*(f"    {line}" for line in violation.script.splitlines()[1:]), "")
        yield f"{self.layout.name}: {self.verdict}"

    def _coverage(self, part: ProgrammePart, tally: Tally) -> Text:
        values = {"what": PARTS[part], "finished": tally.finished, "planned": tally.planned, "states": tally.states}
        if tally.patterns == tally.cases:
            return text("{what} Scenes: {finished} of {planned}; states: {states}.", **values)
        return text(
            "{what} Cases: {patterns} of {cases}, one of each pattern; "
            "scenes: {finished} of {planned}; states: {states}.",
            patterns=tally.patterns,
            cases=tally.cases,
            **values,
        )

    def _left_undone(self) -> Iterator[Text]:
        undone = sum(tally.planned - tally.finished for tally in self.parts.values())
        if self.cancelled:
            yield text("The run was cancelled.")
        if self.stopped_by:
            yield self.stopped_by
        if undone:
            yield text("Scenes not explored to their end: {count}. A scene ends at its first violation.", count=undone)
        if self.too_large:
            names = joined(dict.fromkeys(" + ".join(routes) for routes in self.too_large))
            yield text("Scenes of these routes had too many states, and were cut short: {names}.", names=names)
        if self.pairs_cut_short:
            yield text("Pairs of routes after the first {most}.", most=MOST_PAIRS)
        if left_out := len(self.layout.table.routes) - self.routes:
            yield text("Routes that were not asked for: {count}.", count=left_out)

    def _of_this_layout(self) -> Iterator[Text]:
        if loose := [item.id for item in self.layout.plan.switchables.values() if not item.interlocked]:
            yield text("Points with no collegamento di sicurezza: {names}.", names=joined(loose))
        if self.trainless:
            yield text(
                "Trains on these routes, which have no track behind them: {names}.", names=joined(self.trainless)
            )


PARTS = {
    ProgrammePart.ROUTES: text("Each route with a long train: every order of press, pull, Tl, timer and train step."),
    ProgrammePart.PAIRS: text(
        "Each pair of routes that could interact, with a short train each: every order of press, pull and train step, "
        "with relays and points finishing at once, and no train stopping for a signal put back."
    ),
    ProgrammePart.ROUTE_FAULTS: text(
        "Each route with a short train, in every order, with any one fault that comes and goes at any moment; "
        "and the button of each route that could interact with it, pressed throughout."
    ),
    ProgrammePart.LEVERS: text("A route with one of its levers left in any position, and with faults at those points."),
    ProgrammePart.LONG_TRAIN_FAULTS: text("A route with a long train, and a fault of any circuit or of the power."),
    ProgrammePart.PAIR_TIMINGS: text(
        "A pair with its timers and Tl in every order, and with a shared lever in any position."
    ),
    ProgrammePart.PAIR_FAULTS: text("A pair with any one fault of what it shares."),
    ProgrammePart.ADMITTED: text(
        "Each pair in which a fault let in a route that is otherwise refused, with that fault."
    ),
}

REDUCTIONS = (
    text("Pairs that share no points, signal, crossing or line, and no circuit that either train occupies."),
    text("All that follows once two routes have parted or one is done with: it is then one route's affair."),
    text("The order of train steps that the other route cannot see: either order ends in the same state."),
    text("A fault on a wire that the plant has not yet read: it is explored from the moment that it is read."),
    text(
        "The faults detection, lock, trailed and obstructed, which put the same on the wires as gaping; vehicle, the "
        "same as occupied; and no-lock, which changes no wire."
    ),
    text(
        "Turning each lever by itself where its points must not move: wherever there is a choice of moves they are "
        "all turned together, and singly only if any points move."
    ),
)

STANDARD_BOUNDS = (
    text(
        "Where one case of each pattern is taken, the others. They differ in names and in equipment that is not "
        "shared, which makes a different result unlikely but not impossible. A full run takes them all."
    ),
    text(
        "With a pair, or with a lever off centre: a fault while relays, points or barriers are still moving, and "
        "faults of equipment that is not shared. A full run covers these."
    ),
)

BOUNDS = (
    text("Three or more routes at once; a second fault; two levers left off centre; a second train for one route."),
    text("The wrong-side faults stays-clear and no-link, which are meant to defeat the plant."),
    text("Emergency keys other than Tl and Fd, the barriers' lever, and any move past a signal on an order."),
    text("A train still running when the delay of Tl ends: making sure that it has stopped is the operator's duty."),
    text(
        "Trains that set back, divide or run into the zona di uscita, and lengths between {short:g} m and the longest.",
        short=SHORT_TRAIN_M,
    ),
    text("A zona di uscita that a fault or a lever keeps from coming back to a running train from a cancelled route."),
    text("Which proceed aspect a signal shows, distant signals, and a train that meets its own tail on a loop."),
)
