"""A scene, which says what is in play, and its staging: the trains, and how the points lie at the start."""

from dataclasses import dataclass

from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import CircuitId, LeverId, Operation, Position, RouteId
from signalbox.railway.field.faults import Fault
from signalbox.verification.journeys import Journey, ModelTrain, Trains
from signalbox.verification.roads import Road
from signalbox.verification.survey import Survey, Use


@dataclass(frozen=True, slots=True)
class Scene:
    routes: tuple[RouteId, ...]
    faults: tuple[Fault, ...] = ()
    """Any one of these may strike at any moment, and be mended at any later one."""
    lever: LeverId | None = None
    """It may be turned at any moment, and left in any position."""
    long_trains: bool = False
    prompt: bool = False
    """Relays, points, barriers and Tl finish, and a train starts on a clear signal, before anything else happens."""
    brief: bool = False
    """A route that is pulled in front of a train is not pressed again, and the train cannot stop."""
    rivals: tuple[RouteId, ...] = ()
    """Routes to press in each state, to see whether a fault lets one in that is otherwise refused."""


class Staging:
    def __init__(self, survey: Survey, scene: Scene) -> None:
        self.survey = survey
        self.layout = survey.layout
        self.scene = scene
        self.alone = len(scene.routes) == 1
        routes = [survey.roads.of(name) for name in scene.routes]
        found = [(road, survey.journey(road, routes, scene.long_trains)) for road in routes]
        self.journeys = [journey for _, journey in found if journey]
        self.comes_for = [road for road, journey in found if journey]
        self.roads = list(dict.fromkeys([*routes, *(leg for j in self.journeys for leg in j.legs if leg.line)]))
        self.shared = set() if self.alone else set(survey.shared(*scene.routes))
        self.lie, self.by_hand = self._points()
        self.there_first = [self._in_the_way(road, journey) for road, journey in found if journey]
        """Whether each train appears where the other route goes, and so only before that is commanded."""
        self.comes_early = [self.alone or self._seen_by_the_other(journey) for journey in self.journeys]
        self._watched = self._circuits_to_watch()
        self.unseen = [self._unseen(journey, self._watched) for journey in self.journeys]
        """For each train, the stages whose next step concerns its own route alone."""
        self._alternatives = [
            (
                journey.legs.index(road),
                next(
                    (o for o in routes if o is not road and o.continues(journey.legs[journey.legs.index(road) - 1])),
                    None,
                ),
            )
            for road, journey in zip(self.comes_for, self.journeys, strict=True)
        ]
        self.parted = [self._parted(index) for index in range(len(self.journeys))]
        """For each train, the stage from which neither it nor its route concerns the other any more."""

    def has_played_out(self, left: frozenset[RouteId], active: frozenset[RouteId], trains: Trains) -> bool:
        """Whether all that can follow is one route's own affair, just after these routes have come to rest."""
        if self.alone:
            train = trains[0] if trains else None
            return not active and train is not None and self._has_run(0, train)
        for index, train in enumerate(trains):
            if train and train.stage >= self.parted[index]:
                return True
        return any(self._is_done_with(name, trains) for name in left)

    def misleads(self, trains: Trains, inviting: frozenset[Road]) -> bool:
        """Whether a train's signal is clear for the other route. It would then be that route's train."""
        for journey, train, (leg, other) in zip(self.journeys, trains, self._alternatives, strict=True):
            if train and train.limit + 1 == leg and other in inviting and train.stage >= journey.warned[leg]:
                return True
        return False

    def _has_run(self, index: int, train: ModelTrain) -> bool:
        stage = self.journeys[index].stages[train.stage]
        return bool(stage.past_signals) and (train.standing or not stage.tracks)

    def _is_done_with(self, name: RouteId, trains: Trains) -> bool:
        """A train that runs on without its route is on the open line, which the other route may want."""
        for road, journey, train in zip(self.comes_for, self.journeys, trains, strict=True):
            if road.name == name and train and not train.standing and journey.stages[train.stage].on_lines:
                return False
        return True

    def _parted(self, index: int) -> int:
        journey, never = self.journeys[index], len(self.journeys[index].stages)
        if self.alone or sum(leg.route is not None for leg in journey.legs) > 1:
            return never
        uses = self.survey.footprint(RouteId(self.comes_for[index].name))
        if any(uses[item] & (Use.ZONE | Use.CONVERGENCE) for item in self.shared):
            return never
        for first in reversed(range(never)):
            stage = journey.stages[first]
            seen = first < never - 1 and first not in self.unseen[index]
            if seen or not stage.past_signals or not self._watched.isdisjoint(stage.circuits):
                return first + 1
        return never

    def _points(self) -> tuple[dict[LeverId, Position], list[LeverId]]:
        """How they lie at the start, and which of the hand-worked ones have to be thrown later."""
        levers = self.layout.plan.levers
        lie: dict[LeverId, Position] = {}
        by_hand = {self.scene.lever} if self.scene.lever else set()
        for name in self.scene.routes:
            for lever, position in self.survey.lie_for(name).items():
                end = levers[lever][0]
                called = end.operation is Operation.ELECTRIC and end.interlocked
                if called and (self.alone or Item(ItemKind.POINTS, lever) in self.shared):
                    continue
                if lie.setdefault(lever, position) is not position:
                    by_hand.add(lever)
        return lie, sorted(lever for lever in by_hand if levers[lever][0].operation is Operation.HAND)

    def _in_the_way(self, road: Road, journey: Journey) -> bool:
        others = (self.survey.footprint(name) for name in self.scene.routes if name != road.name)
        place = [Item(ItemKind.CIRCUIT, circuit) for circuit in journey.stages[0].circuits]
        return not journey.from_line and any(
            other.get(item, 0) & ~(Use.APPROACH | Use.OCCUPIED) for other in others for item in place
        )

    def _seen_by_the_other(self, journey: Journey) -> bool:
        approach = (stage for stage in journey.stages if stage.head_leg == 0)
        items = [Item(ItemKind.CIRCUIT, circuit) for stage in approach for circuit in stage.circuits]
        items += [Item(ItemKind.LINE, journey.from_line.id)] if journey.from_line else []
        return not self.shared.isdisjoint(items)

    def _circuits_to_watch(self) -> set[CircuitId]:
        """The circuits that both routes read, that free something which both need, or that lie by a fault."""
        plan = self.layout.plan
        watched = {CircuitId(item.id) for item in self.shared if item.kind is ItemKind.CIRCUIT}
        struck = {fault.target for fault in self.scene.faults if fault.item.kind is ItemKind.CIRCUIT}
        for route in (self.layout.table.routes[name] for name in self.scene.routes):
            for setting in route.settings:
                if setting.index is not None and Item(ItemKind.POINTS, setting.lever) in self.shared:
                    watched.add(plan.circuit(route.path[setting.index]))
            if plan.settings.release == "rigid":
                watched.update(section.circuit for section in route.sections[-2:])
        for journey in self.journeys if struck else ():
            watched.update(c for stage in journey.stages if stage.circuits & struck for c in stage.circuits)
        return watched

    def _unseen(self, journey: Journey, watched: set[CircuitId]) -> frozenset[int]:
        if self.alone:
            return frozenset()
        lines = {item.id for item in self.shared if item.kind is ItemKind.LINE}
        return frozenset(
            index
            for index, (stage, following) in enumerate(zip(journey.stages, journey.stages[1:], strict=False))
            if watched.isdisjoint(stage.circuits ^ following.circuits)
            and lines.isdisjoint(line for line, _ in set(stage.on_lines) ^ set(following.on_lines))
            and (stage.head_leg == following.head_leg or not journey.legs[following.head_leg].route)
        )
