"""The station's staff, who walk to the spot and ring back, and what their reports let the desk know."""

from dataclasses import dataclass, field, replace
from functools import partial
from random import Random

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.model.track import CircuitId, CrossingId, Derailer, Operation, Points, PointsId, Position, TrackId
from signalbox.railway.causes import ErrandUnderWay, NotHandPoints
from signalbox.railway.commands import ERRAND_PLACES, STAFF, Errand, SendStaff
from signalbox.railway.events import Call
from signalbox.railway.field.faults import FaultKind, items_of
from signalbox.railway.world import World

PARTY = text("Station staff")


@dataclass(frozen=True, slots=True)
class Inspection:
    lie: Position | None
    proved_locked: bool
    driven_to: Position
    """What the machine was commanded to at the time: a later throw makes the report stale."""


@dataclass(slots=True)
class Reports:
    """What the desk has been told from the ground, and has no reason yet to doubt."""

    inspected: dict[PointsId, Inspection] = field(default_factory=dict)
    seen_clear: set[CircuitId] = field(default_factory=set)
    clear_points: set[PointsId] = field(default_factory=set)
    """Points seen with nothing standing on them."""
    walked: set[CircuitId] = field(default_factory=set)
    """Every circuit that has been looked at, however long ago."""
    attended: set[PointsId] = field(default_factory=set)
    jammed: dict[PointsId, Position] = field(default_factory=dict)
    """Points reported unable to reach a position."""
    obstructed: set[TrackId] = field(default_factory=set)
    """Tracks on which someone has reported vehicles."""


class Staff:
    def __init__(self, world: World, seed: int) -> None:
        self._world = world
        self._seed = seed
        self.reports = Reports()
        self.errands: list[SendStaff] = []
        """Those under way."""

    def send(self, job: SendStaff) -> Refusal | None:
        world = self._world
        if job in self.errands:
            return Refusal(ErrandUnderWay())
        if job.errand is Errand.THROW:
            item = world.layout.plan.switchables[PointsId(job.target)]
            if item.operation is not Operation.HAND:
                return Refusal(NotHandPoints(item.id))
        world.journal.add(Call(PARTY, describe(job), incoming=False))
        job = self._as_heard(job)
        self.errands.append(job)
        world.journal.add(Call(PARTY, text('I read back: "{errand}"', errand=describe(job)), rings=False))
        world.clock.after(self._takes_s(job), partial(self._arrive, job))
        return None

    def _takes_s(self, job: SendStaff) -> float:
        timings = self._world.timings
        # The walk depends on the place and the seed alone, so no other action changes it.
        walk_s = Random(f"{self._seed} {job.target}").randint(*timings.walk_s)
        work_s = {Errand.CLAMP: timings.clamp_s, Errand.UNCLAMP: timings.unclamp_s, Errand.THROW: timings.throw_s}
        return walk_s + work_s.get(job.errand, 0)

    def _as_heard(self, job: SendStaff) -> SendStaff:
        places = items_of(self._world.layout, ERRAND_PLACES[job.errand])
        if job.errand is Errand.THROW or len(places) < 2 or not self._world.mishears(STAFF):
            return job
        return replace(job, target=places[places.index(job.target) - 1])

    def forget_stale(self) -> None:
        reports, world = self.reports, self._world
        reports.jammed = {
            points: lie for points, lie in reports.jammed.items() if points in world.field.obstructed_from
        }
        for points, report in list(reports.inspected.items()):
            if world.field.driven_to[points] is not report.driven_to:
                del reports.inspected[points]
        if reports.seen_clear or reports.obstructed or reports.clear_points:
            plan = world.layout.plan
            run_over = {plan.circuit(span.edge) for rake in world.traffic.rakes if rake.crew for span in rake.body}
            reports.seen_clear = (reports.seen_clear & world.plant.wires.occupied) - run_over
            doubtful = {points: plan.switchables[points].circuits for points in reports.clear_points}
            reports.clear_points = {
                points
                for points, circuits in doubtful.items()
                if circuits & world.plant.wires.occupied and not circuits & run_over
            }
            reports.obstructed &= world.traffic.on_track.keys()

    def _arrive(self, job: SendStaff) -> None:
        self.errands.remove(job)
        field = self._world.field
        match job.errand:
            case Errand.LOOK:
                words = self._look(CircuitId(job.target))
            case Errand.GUARD:
                field.guarded.add(CrossingId(job.target))
                words = text("Level crossing {name} is shut to the road. I am staying here.", name=job.target)
            case Errand.UNGUARD:
                field.guarded.discard(CrossingId(job.target))
                words = text("I have left level crossing {name}.", name=job.target)
            case _:
                words = self._at_the_points(job, self._world.layout.plan.switchables[PointsId(job.target)])
        self._world.journal.add(Call(PARTY, words))

    def _look(self, circuit: CircuitId) -> Text:
        world = self._world
        self.reports.walked.add(circuit)
        taken = [track for track in world.layout.plan.circuits[circuit] if track in world.traffic.on_track]
        if not taken:
            self.reports.seen_clear.add(circuit)
            return text("I have walked circuit {circuit}. The track is clear.", circuit=circuit)
        self.reports.seen_clear.discard(circuit)
        self.reports.obstructed.update(
            track for track in taken if any(not r.crew for r in world.traffic.on_track[track])
        )
        return text("There are vehicles on circuit {circuit}.", circuit=circuit)

    def _at_the_points(self, job: SendStaff, item: Points | Derailer) -> Text:
        world, field = self._world, self._world.field
        if job.errand is Errand.INSPECT:
            return self._inspect(item)
        if job.errand is Errand.ATTEND:
            self.reports.attended.add(item.id)
            return text("{report} I am staying here.", report=self._inspect(item))
        ends = world.layout.plan.levers.get(item.lever, (item,)) if job.errand is Errand.THROW else (item,)
        moving = job.position is None or field.lie(item.id) is not job.position
        if moving and any(world.traffic.astride(end.node) for end in ends):
            return text("I cannot touch points {name}: vehicles are standing on them.", name=item.id)
        holder = world.plant.locking.holder(item.lever)
        if holder and (job.position or field.clamps.get(item.id)) not in (
            None,
            world.plant.points.commanded_position(item.id),
        ):
            return text(
                "I will not move points {name} while route {route} is locked.", name=item.id, route=holder.route.id
            )
        if job.position is None:
            field.unclamp(item.id)
            return text("The clamp is off points {name}.", name=item.id)
        if any(field.obstructed_from.get(end.id) is job.position for end in ends):
            self.reports.jammed[item.id] = job.position
            return text("Points {name} are obstructed, and will not go over. They need maintenance.", name=item.id)
        if job.errand is Errand.THROW:
            return self._throw(item, ends, job.position)
        if not item.movable and job.position is Position.REVERSE:
            return text("Points {name} cannot be reversed.", name=item.id)
        field.clamps[item.id] = job.position
        self._inspect(item)
        return text(
            "Points {name} are clamped {position}, with morsa e cuneo.", name=item.id, position=spoken(job.position)
        )

    def _throw(self, item: Points | Derailer, ends: tuple[Points | Derailer, ...], position: Position) -> Text:
        plant, field = self._world.plant, self._world.field
        if item.interlocked and item.lever not in plant.points.keys_out:
            return text("The key of points {name} is still locked. Release it with Fd.", name=item.id)
        if any(end.id in field.clamps for end in ends):
            return text("Points {name} are clamped.", name=item.id)
        for end in ends:
            field.throw_by_hand(end.id, position)
        plant.points.take_key_back(item.lever, position)
        return text(
            "Points {name} lie {position}, and their key is back in its lock.", name=item.id, position=spoken(position)
        )

    def _inspect(self, item: Points | Derailer) -> Text:
        world, field = self._world, self._world.field
        lie = field.lie(item.id)
        locked = lie is not None and not field.has(item.id, FaultKind.LOCK, FaultKind.NO_LOCK)
        self.reports.inspected[item.id] = Inspection(lie, locked and item.lock_indicator, field.driven_to[item.id])
        if lie is None and item.id in field.obstructed_from:
            self.reports.jammed[item.id] = field.obstructed_from[item.id]
            found = text(
                "something obstructs the blades, and they cannot go {position}",
                position=spoken(field.obstructed_from[item.id]),
            )
        elif field.has(item.id, FaultKind.TRAILED):
            found = text("they have been trailed, and the blades are open")
        elif lie is None:
            found = text("a blade stands open")
        elif not locked:
            found = text("they lie {position}, but the fermascambio does not lock", position=spoken(lie))
        elif item.lock_indicator:
            found = text("they lie {position}, and the machine shows them locked", position=spoken(lie))
        else:
            found = text("they lie {position}, but I cannot prove that they are locked", position=spoken(lie))
        if world.traffic.astride(item.node):
            return text("Points {name}: {found}. Vehicles are standing on them.", name=item.id, found=found)
        self.reports.clear_points.add(item.id)
        return text("Points {name}: {found}. Nothing stands on them.", name=item.id, found=found)


def spoken(position: Position) -> Text:
    return text("normal") if position is Position.NORMAL else text("reverse")


def describe(job: SendStaff) -> Text:
    name, position = job.target, spoken(job.position) if job.position else ""
    return {
        Errand.LOOK: text("Go and see whether circuit {name} is clear.", name=name),
        Errand.INSPECT: text("Go and inspect points {name}.", name=name),
        Errand.CLAMP: text("Go and clamp points {name} {position}.", name=name, position=position),
        Errand.UNCLAMP: text("Go and take the clamp off points {name}.", name=name),
        Errand.THROW: text("Go and throw points {name} {position}.", name=name, position=position),
        Errand.ATTEND: text("Go and stay at points {name} while trains pass.", name=name),
        Errand.GUARD: text("Go and shut level crossing {name} by hand.", name=name),
        Errand.UNGUARD: text("You may leave level crossing {name}.", name=name),
    }[job.errand]
