"""`route-prepared`, `keys-withdrawn` and `points-secured`: the points, when a train is authorised by hand."""

from collections.abc import Iterator
from itertools import takewhile

from signalbox.i18n import Text, joined, text
from signalbox.layout.model.track import PointsId, Position, SignalKind, Switchable
from signalbox.layout.table.route import Role, Route, Setting
from signalbox.railway.commands import Command, Errand, GiveOrders, TellDriver, Word
from signalbox.railway.people.staff import spoken
from signalbox.rules.authority import Authority
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach
from signalbox.rules.knowledge import Knowledge
from signalbox.rules.patience import Patience

_ROLES = {
    Role.RUN_OVER: text("run over"),
    Role.FLANK: text("flank"),
    Role.ZONE: text("zona di uscita"),
    Role.ZONE_FLANK: text("flank of the zona di uscita"),
}


def _unsecured(desk: Knowledge, setting: Setting) -> bool:
    facing = setting.role is Role.RUN_OVER and setting.facing
    return facing and desk.plant.points.has_lost_detection(setting.points) and not desk.secured(setting.points)


class RoutePrepared(Check):
    def authorised(self, authority: Authority) -> Iterator[Breach]:
        route, values = authority.route, {"train": authority.number, "place": authority.place}
        if route is None:
            if not (authority.signal and authority.signal.kind is SignalKind.BLOCK):
                message = text(
                    "Train {train} was authorised at {place} with the points lying for no train route.", **values
                )
                yield Breach("route-prepared", authority.about, message)
            return
        if keys := [
            setting.points for setting, position in self.desk.needs(authority) if self._key_is_out(setting, position)
        ]:
            message = text(
                "Train {train} was authorised at {place} with the key of points {points} still released.",
                points=joined(keys),
                **values,
            )
            yield Breach("keys-withdrawn", authority.about, message)
        faults = {
            s.points: why for s, position in self.desk.needs(authority) if (why := self._wrong(route, s, position))
        }
        if faults:
            message = text(
                "Train {train} was authorised over route {route} before it was prepared: {faults}.",
                train=authority.number,
                route=route.id,
                faults=joined(faults.values(), "; "),
            )
            yield Breach("route-prepared", authority.about, message)

    def _key_is_out(self, setting: Setting, position: Position) -> bool:
        """The points lie right, and nobody has been sent to throw them, but their key is not in its lock."""
        points, errands = self.plant.points, self.railway.staff.errands
        ends = {end.id for end in self.plan.levers.get(setting.lever, ())}
        untouched = not any(job.errand is Errand.THROW and job.target in ends for job in errands)
        lies_right = (
            points.commanded_position(setting.points) is position and setting.points not in self.railway.field.clamps
        )
        return setting.lever in points.keys_out and lies_right and untouched

    def _wrong(self, route: Route, setting: Setting, position: Position) -> Text | None:
        values = {"points": setting.points, "role": _ROLES[setting.role], "position": spoken(position)}
        if self._key_is_out(setting, position):
            return None
        lie = self.desk.lie(setting.points)
        if lie is position.other or (
            lie is None and self.plant.points.commanded_position(setting.points) is not position
        ):
            return text("points {points} ({role}) did not lie {position}", **values)
        if _unsecured(self.desk, setting):
            return None  # That mistake is charged under `points-secured`.
        if lie is None:
            return text("points {points} ({role}) were neither detected nor seen {position}", **values)
        if not self.desk.held(route, setting, position):
            return text("nothing held points {points} ({role})", **values)
        return None


class PointsSecured(Check):
    def __init__(self, desk: Knowledge) -> None:
        super().__init__(desk)
        self._patience: Patience[tuple[Authority, PointsId]] = Patience(
            self.railway.clock, self.railway.timings.time_to_withdraw_s
        )
        self._clamped: set[PointsId] = set()

    def authorised(self, authority: Authority) -> Iterator[Breach]:
        if loose := self._loose(authority):
            yield self._breach(authority, loose)

    def settled(self) -> Iterator[Breach]:
        """An order must not outlive the clamp that it relied on, nor stand for long after a new fault."""
        loose = [(authority, points) for authority in self.desk.outstanding for points in self._loose(authority)]
        overdue = [pair for pair, _ in self._patience.overdue(loose)]
        for authority, points in loose:
            # Under a flashing light the driver himself stops and checks.
            checks = authority.train is not None and authority.train.permission.check_points
            if points in self._clamped or ((authority, points) in overdue and not authority.entered and not checks):
                yield self._breach(authority, [points])
        self._clamped = set(self.railway.field.clamps)

    def _loose(self, authority: Authority) -> list[PointsId]:
        return [setting.points for setting, _ in self.desk.needs(authority) if _unsecured(self.desk, setting)]

    def _breach(self, authority: Authority, points: list[PointsId]) -> Breach:
        message = text(
            "Train {train} was sent over facing points {points}, which had no detection and were not clamped.",
            train=authority.number,
            points=joined(points),
        )
        return Breach("points-secured", authority.about, message)


class StartedOffRoute(Check):
    """A train that stands in a siding, or among the points, has no route to be judged by: only its road."""

    def before(self, command: Command, authorities: list[Authority]) -> Iterator[Breach]:
        train = self.railway.trains.get(command.train) if isinstance(command, TellDriver | GiveOrders) else None
        starting = command.word is Word.START if isinstance(command, TellDriver) else bool(authorities)
        if not (train and train.present and train.parked and starting):
            return
        post = next((post.edge for post, _ in train.posts_ahead()), None)
        for step in takewhile(
            lambda step: step.edge != post, (step for step, _ in self.railway.traffic.road(train.body))
        ):
            values = {"train": train.number, "circuit": self.plan.circuit(step.edge)}
            if (
                isinstance(item := step.over, Switchable)
                and item.movable
                and not self._set_and_held(item, step.position)
            ):
                message = text(
                    "Train {train} was started over points {points}, which were not set and held for it.",
                    points=item.id,
                    **values,
                )
                yield Breach("route-prepared", (train, post), message)
            if other := next(
                (rake.name for rake in self.railway.traffic.on_track.get(step.edge.track, ()) if rake.name), None
            ):
                message = text(
                    "Train {train} was sent onto circuit {circuit}, where {other} stood.", other=other, **values
                )
                yield Breach("track-clear", (train, post), message)

    def _set_and_held(self, item: Switchable, position: Position) -> bool:
        return self.desk.lie(item.id) is position and self.desk.held_without_route(item, position)
