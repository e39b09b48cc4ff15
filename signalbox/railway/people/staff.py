"""The station's staff, who walk to the spot and ring back."""

from dataclasses import replace
from functools import partial
from random import Random

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.model.track import CircuitId, CrossingId, Derailer, Operation, Points, PointsId, Position
from signalbox.railway.causes import ErrandUnderWay, NotHandPoints, ObstacleAlreadyThere
from signalbox.railway.commands import ERRAND_PLACES, STAFF, Errand, PlaceObstacle, SendStaff
from signalbox.railway.events import Call
from signalbox.railway.field.faults import FaultKind, items_of
from signalbox.railway.people.reports import GroundReports, Inspection, Telling
from signalbox.railway.works.blockage import Blockage, obstacle_on
from signalbox.railway.world import World

PARTY = text("Station staff")


class Staff:
    def __init__(self, world: World, seed: int) -> None:
        self._world = world
        self._seed = seed
        self.reports = GroundReports()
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

    def report(self, obstacle: PlaceObstacle) -> Refusal | None:
        world = self._world
        if self._obstacle_on(obstacle.circuit):
            return Refusal(ObstacleAlreadyThere(obstacle.circuit))
        found = obstacle_on(world.layout, obstacle.kind, obstacle.circuit, world.clock.now_ms)
        world.lineside.blockages.append(found)
        self.reports.blockages.append(found)
        self.reports.seen_clear.discard(obstacle.circuit)
        world.journal.add(
            Call(PARTY, text("Emergency! There is {what} on {place}.", what=found.what, place=found.place))
        )
        world.journal.note_news(upset=True)
        return None

    def _obstacle_on(self, circuit: str) -> Blockage | None:
        return next((each for each in self._world.lineside.blockages if each.kind and each.item.id == circuit), None)

    def _cleared(self, job: SendStaff, obstacle: Blockage) -> None:
        self.errands.remove(job)
        if obstacle not in self.reports.blockages:
            return  # A misheard errand had brought a second party to it.
        self._world.lineside.blockages.remove(obstacle)
        self.reports.blockages.remove(obstacle)
        self._world.journal.add(Call(PARTY, text("The obstacle is off {place}, and so are we.", place=obstacle.place)))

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

    def keep_watch(self) -> None:
        """Whoever attends points rings when they have failed before his eyes."""
        reports, world = self.reports, self._world
        reports.forget_stale(world)
        for points in sorted(reports.attended):
            last = reports.inspected.get(points)
            unreported = last is None or (last.lie, last.locks) != self._condition(points)
            if unreported and world.plant.points.has_lost_detection(points):
                world.journal.add(Call(PARTY, self._inspect(world.layout.plan.switchables[points])))
                world.journal.note_news()

    def _condition(self, points: PointsId) -> tuple[Position | None, bool]:
        field = self._world.field
        lie = field.lie(points)
        return lie, lie is not None and not field.has(points, FaultKind.LOCK, FaultKind.NO_LOCK)

    def _arrive(self, job: SendStaff) -> None:
        if job.errand is Errand.CLEAR_AWAY and (obstacle := self._obstacle_on(job.target)):
            self._world.clock.after(
                self._world.timings.clear_away_s[obstacle.kind or ""], partial(self._cleared, job, obstacle)
            )
            return
        self.errands.remove(job)
        field = self._world.field
        match job.errand:
            case Errand.CLEAR_AWAY:
                words = text("I have found no obstacle to clear away on circuit {circuit}.", circuit=job.target)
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
        if job.errand in (Errand.LOOK, Errand.INSPECT, Errand.ATTEND):
            self._world.journal.note_news()

    def _look(self, circuit: CircuitId) -> Text:
        world = self._world
        self.reports.walked.add(circuit)
        taken = [track for track in world.layout.plan.circuits[circuit] if track in world.traffic.on_track]
        tracks = world.layout.plan.circuits[circuit]
        there = next((each for each in world.lineside.blockages if not each.tracks.isdisjoint(tracks)), None)
        if there and not taken:
            return text("There is {what} on {place}.", what=there.what, place=there.place)
        if not taken:
            self.reports.seen_clear.add(circuit)
            return text("I have walked circuit {circuit}. The track is clear.", circuit=circuit)
        self.reports.seen_clear.discard(circuit)
        if any(not rake.name for track in taken for rake in world.traffic.on_track[track]):
            self.reports.note_vehicles(world, circuit, PARTY)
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
            self.reports.inspected.pop(item.id, None)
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
        lie, locked = self._condition(item.id)
        self.reports.inspected[item.id] = Inspection(
            Telling(world.clock.now_ms, PARTY),
            lie,
            locked,
            locked and item.lock_indicator,
            field.driven_to[item.id],
            detected=False,
        )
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
        Errand.CLEAR_AWAY: text("Go and clear the obstacle off circuit {name}.", name=name),
        Errand.INSPECT: text("Go and inspect points {name}.", name=name),
        Errand.CLAMP: text("Go and clamp points {name} {position}.", name=name, position=position),
        Errand.UNCLAMP: text("Go and take the clamp off points {name}.", name=name),
        Errand.THROW: text("Go and throw points {name} {position}.", name=name, position=position),
        Errand.ATTEND: text("Go and stay at points {name} while trains pass.", name=name),
        Errand.GUARD: text("Go and shut level crossing {name} by hand.", name=name),
        Errand.UNGUARD: text("You may leave level crossing {name}.", name=name),
    }[job.errand]
