"""`route-prepared`, `keys-withdrawn` and `points-secured`: the points, when a train is authorised by hand."""

from collections.abc import Iterator

from signalbox.i18n import Text, joined, text
from signalbox.layout.model import Position, SignalKind
from signalbox.layout.route import Role, Route, Setting
from signalbox.railway.commands import Errand
from signalbox.railway.staff import spoken
from signalbox.rules.authority import Authority
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach
from signalbox.rules.knowledge import Knowledge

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
    def authorised(self, authority: Authority) -> Iterator[Breach]:
        if loose := [setting.points for setting, _ in self.desk.needs(authority) if _unsecured(self.desk, setting)]:
            message = text(
                "Train {train} was sent over facing points {points}, which had no detection and were not clamped.",
                train=authority.number,
                points=joined(loose),
            )
            yield Breach("points-secured", authority.about, message)
