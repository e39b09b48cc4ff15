"""Which scenes to explore for a layout."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeVar

from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import BlockKind, LeverId, LineId, Operation, RouteId
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.verification.staging import Scene
from signalbox.verification.survey import Survey, Use

MOST_PAIRS = 200_000

POWER = Item(ItemKind.PLANT, "")

Pair = tuple[RouteId, RouteId]
Case = TypeVar("Case")


class ProgrammePart(StrEnum):
    """In the order in which they are run: those that grow with the station come last, in case a bound ends the run."""

    ROUTES = "routes"
    LEVERS = "levers"
    LONG_TRAIN_FAULTS = "long-train-faults"
    PAIR_TIMINGS = "pair-timings"
    PAIR_FAULTS = "pair-faults"
    PAIRS = "pairs"
    ROUTE_FAULTS = "route-faults"
    ADMITTED = "admitted"


@dataclass(slots=True)
class Programme:
    scenes: dict[ProgrammePart, list[Scene]] = field(default_factory=dict)
    cases: dict[ProgrammePart, int] = field(default_factory=dict)
    """How many cases there are, for a part whose scenes take one case of each pattern."""
    patterns: dict[ProgrammePart, int] = field(default_factory=dict)
    pairs_cut_short: bool = False
    trainless: list[RouteId] = field(default_factory=list)


class Planner:
    def __init__(self, survey: Survey, routes: Sequence[RouteId], full: bool, cancelled: Callable[[], bool]) -> None:
        self._survey = survey
        self._layout = survey.layout
        self._routes = routes
        self._full = full
        self._cancelled = cancelled
        self._programme = Programme()

    def programme(self) -> Programme:
        programme, survey, routes = self._programme, self._survey, self._routes
        pairs = dict(self._pairs())
        if self._cancelled():
            return programme
        rivals: dict[RouteId, list[RouteId]] = defaultdict(list)
        for one, other in pairs:
            rivals[one].append(other)
            rivals[other].append(one)
        programme.trainless = [name for name in routes if survey.journey(survey.roads.of(name), []) is None]
        programme.scenes = {
            ProgrammePart.ROUTES: [Scene((name,), long_trains=True) for name in routes],
            ProgrammePart.LEVERS: self._levers(),
            ProgrammePart.LONG_TRAIN_FAULTS: self._long_trains(),
            ProgrammePart.PAIR_TIMINGS: self._pair_timings(pairs),
            ProgrammePart.PAIR_FAULTS: self._pair_faults(pairs),
            ProgrammePart.PAIRS: [Scene(pair, prompt=True, brief=True) for pair in pairs],
            ProgrammePart.ROUTE_FAULTS: [
                Scene((name,), self._faults([POWER, *survey.footprint(name)]), rivals=tuple(rivals[name]))
                for name in routes
            ],
        }
        return programme

    def _pairs(self) -> Iterator[tuple[Pair, list[Item]]]:
        """Each pair that could interact, with what it shares."""
        users: dict[Item, list[int]] = defaultdict(list)
        found = 0
        for index, name in enumerate(self._routes):
            if self._cancelled():
                return
            footprint = self._survey.footprint(name)
            for other in sorted({earlier for item in footprint for earlier in users[item]}):
                if shared := self._survey.shared(self._routes[other], name):
                    if found == MOST_PAIRS:
                        self._programme.pairs_cut_short = True
                        return
                    found += 1
                    yield (self._routes[other], name), shared
            for item in footprint:
                users[item].append(index)

    def _faults(self, items: Iterable[Item], every_kind: bool = True) -> tuple[Fault, ...]:
        """Faults that put the same on the wires are explored as the worst of them."""
        plan, found = self._layout.plan, []
        for item in items:
            kinds, targets = STRIKE[item.kind], [item.id]
            if item.kind is ItemKind.POINTS:
                ends = (end for end in plan.switchables.values() if end.operation is not Operation.IMMOBILISED)
                targets = [end.id for end in ends if end.lever == item.id]
            elif (
                item.kind is ItemKind.LINE and self._layout.table.lines[LineId(item.id)].block is BlockKind.AXLE_COUNTER
            ):
                kinds = (*kinds, FaultKind.MISCOUNT)
            if not (every_kind or self._full or item.kind is ItemKind.CIRCUIT):
                # The other kinds only hold a signal at danger, as the first does.
                kinds, targets = kinds[:1], targets[:1]
            found += [Fault(kind, target) for target in targets for kind in kinds]
        return tuple(found)

    def _one_of_each(self, part: ProgrammePart, cases: Iterable[tuple[Hashable, Case]]) -> list[Case]:
        """The first case of each pattern, or all of them in a full run."""
        chosen: dict[Hashable, Case] = {}
        count = 0
        for count, (pattern, case) in enumerate(cases, 1):
            chosen.setdefault(count if self._full else pattern, case)
        self._programme.cases[part], self._programme.patterns[part] = count, len(chosen)
        return list(chosen.values())

    def _smallest_first(self, names: Iterable[RouteId]) -> list[RouteId]:
        return sorted(names, key=lambda name: len(self._survey.footprint(name)))

    def _levers(self) -> list[Scene]:
        """A lever left in any position, with a fault of its own points or of the circuits under them."""
        plan, survey = self._layout.plan, self._survey

        def cases() -> Iterator[tuple[Hashable, tuple[RouteId, LeverId]]]:
            for name in self._smallest_first(self._routes):
                kind = self._layout.table.routes[name].kind
                for item, use in survey.footprint(name).items():
                    ends = plan.levers.get(lever := LeverId(item.id)) if item.kind is ItemKind.POINTS else None
                    if ends and ends[0].interlocked and use is not Use.CONVERGENCE:
                        yield (kind, use, ends[0].operation), (name, lever)

        def at_the_points(lever: LeverId) -> list[Item]:
            circuits = sorted({circuit for end in plan.levers[lever] for circuit in end.circuits})
            return [POWER, Item(ItemKind.POINTS, lever), *(Item(ItemKind.CIRCUIT, circuit) for circuit in circuits)]

        return [
            Scene((name,), self._faults(at_the_points(lever), every_kind=False), lever, prompt=not self._full)
            if with_faults
            else Scene((name,), lever=lever)
            for name, lever in self._one_of_each(ProgrammePart.LEVERS, cases())
            for with_faults in ((True,) if self._full else (False, True))
        ]

    def _long_trains(self) -> list[Scene]:
        def pattern(name: RouteId) -> Hashable:
            route = self._layout.table.routes[name]
            circuits = [section.circuit for section in route.sections]
            return route.kind, min(len(circuits), 4), len(set(circuits)) < len(circuits), route.sections[-1].has_points

        def circuits(name: RouteId) -> list[Item]:
            footprint = self._survey.footprint(name)
            return [
                item for item, use in footprint.items() if item.kind is ItemKind.CIRCUIT and use & ~Use.UNDER_POINTS
            ]

        cases = ((pattern(name), name) for name in self._smallest_first(self._routes))
        chosen = self._one_of_each(ProgrammePart.LONG_TRAIN_FAULTS, cases)
        return [Scene((name,), self._faults([POWER, *circuits(name)]), long_trains=True) for name in chosen]

    def _couplings(self, pairs: dict[Pair, list[Item]]) -> Iterator[tuple[Hashable, Pair, Item]]:
        """Each thing that a pair shares, with its pattern: what it is, what it is to each, and how the two stand."""
        survey, table = self._survey, self._layout.table
        for pair in sorted(pairs, key=lambda pair: sum(len(survey.footprint(name)) for name in pair)):
            if self._cancelled():
                return
            one, other = roads = [survey.roads.of(name) for name in pair]
            standing = other.continues(one) or one.continues(other), pair[1] in table.conflicts[pair[0]]
            for item in (POWER, *pairs[pair]):
                sides = sorted((road.shunt, survey.footprint(RouteId(road.name)).get(item, 0)) for road in roads)
                block = table.lines[LineId(item.id)].block if item.kind is ItemKind.LINE else None
                yield (standing, item.kind, block, *sides), pair, item

    def _pair_timings(self, pairs: dict[Pair, list[Item]]) -> list[Scene]:
        """Two routes with their relays and points in every order; then with each shared lever at large."""
        levers = self._layout.plan.levers
        cases = ((pattern, (pair, item)) for pattern, pair, item in self._couplings(pairs))
        chosen = self._one_of_each(ProgrammePart.PAIR_TIMINGS, cases)
        return [Scene(pair) for pair in dict.fromkeys(pair for pair, _ in chosen)] + [
            Scene(pair, lever=LeverId(item.id), prompt=not self._full)
            for pair, item in chosen
            if item.kind is ItemKind.POINTS and item.id in levers and levers[LeverId(item.id)][0].interlocked
        ]

    def _pair_faults(self, pairs: dict[Pair, list[Item]]) -> list[Scene]:
        survey = self._survey
        if self._full:
            struck = {
                pair: list({POWER: 0, **survey.footprint(pair[0]), **survey.footprint(pair[1])}) for pair in pairs
            }
            self._programme.cases[ProgrammePart.PAIR_FAULTS] = self._programme.patterns[ProgrammePart.PAIR_FAULTS] = (
                len(pairs)
            )
            return [Scene(pair, self._faults([item])) for pair, items in struck.items() for item in items]
        cases = ((pattern, (pair, item)) for pattern, pair, item in self._couplings(pairs))
        struck = defaultdict(list)
        for pair, item in self._one_of_each(ProgrammePart.PAIR_FAULTS, cases):
            struck[pair].append(item)
        return [Scene(pair, self._faults(items, every_kind=False), prompt=True) for pair, items in struck.items()]


STRIKE = {
    ItemKind.CIRCUIT: (FaultKind.OCCUPIED, FaultKind.NO_RELEASE),
    ItemKind.POINTS: (FaultKind.GAPING, FaultKind.LINK),
    ItemKind.SIGNAL: (FaultKind.DARK, FaultKind.STUCK),
    ItemKind.CROSSING: (FaultKind.BARRIER,),
    ItemKind.LINE: (FaultKind.BLOCK,),
    ItemKind.PLANT: (FaultKind.POWER,),
}
