"""What a shunt may be allowed to do at all (TU-M 2.4-2.13)."""

from collections.abc import Iterable, Iterator

from signalbox.i18n import Text, joined, text
from signalbox.interlocking.phases import Phase
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import SHUNT_KINDS
from signalbox.layout.stretches import stretches_of
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.shunt_schema import Condition, Manner, Vehicle
from signalbox.railway.shunting.exposure import runs_over
from signalbox.railway.shunting.job import Stage
from signalbox.railway.shunting.wording import VEHICLES
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import RouteAuthority, ShuntAuthority
from signalbox.rules.lapse import Due, Lapse, Standpoint
from signalbox.rules.rule import RuleId

LONG_RAKE = 6


def signal_cleared_afresh(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    desk, signal = standpoint.desk, authority.signal
    if not (authority.for_a_shunt and authority.by_hand and signal) or authority.given_ms < desk.now_ms:
        return
    used = any(state.phase is Phase.ENTERED for state in desk.plant.locking.from_signal(signal.id))
    if used and not desk.faulty(ItemKind.SIGNAL, signal.id):
        message = text(
            "Manovra {shunt} was let follow another group past signal {signal}, which was not cleared afresh.",
            shunt=authority.name,
            signal=signal.id,
        )
        yield Lapse(RuleId.SHUNT_PAST_SIGNAL, signal.id, message)


def not_back_over_trailed_points(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Lapse]:
    shunt = authority.shunt
    setting_off = shunt.driving is None or authority.given_ms == standpoint.desk.now_ms
    if setting_off and authority.stages and authority.stages[0].run.turns and (trailed := shunt.on_trailed_points()):
        message = text(
            "Manovra {shunt} was let set back over trailed points {points}.", shunt=shunt.name, points=joined(trailed)
        )
        yield Lapse(RuleId.SHUNT_TRAILED, None, message, Due.NOW)


def may_run_loose(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Lapse]:
    if authority.request.manner is not Manner.ENGINE and authority.stages:
        yield from _although(RuleId.SHUNT_LOOSE, authority, _against_loose(standpoint, authority))


def has_its_conditions(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Lapse]:
    if authority.request.conditions and authority.stages:
        yield from _although(RuleId.SHUNT_CONDITIONS, authority, _lacking(standpoint.desk, authority))


def _although(rule: RuleId, authority: ShuntAuthority, reasons: Iterable[Text]) -> Iterator[Lapse]:
    if why := list(dict.fromkeys(reasons)):
        message = text("Manovra {shunt} was authorised although {why}.", shunt=authority.name, why=joined(why, "; "))
        yield Lapse(rule, None, message, Due.NOW)


def _against_loose(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Text]:
    desk, stages, conditions = standpoint.desk, authority.stages, authority.request.conditions
    for stage in stages:
        sent = stage.vehicles[-stage.move.drop :] if stage.move.drop and not stage.hauled else stage.vehicles
        # The engine is where it was, so what it stands beside is not in the wagons' way.
        way = stage.run.edges[len(stage.run.start.edges) :] or stage.run.edges[-1:]
        for vehicle in (*sent, *(vehicle for edge in way for vehicle in desk.standing_on(edge.track))):
            if vehicle not in (Vehicle.ENGINE, Vehicle.WAGON):
                yield text("the loose move involved this: {vehicle}", vehicle=VEHICLES[vehicle])
        for rake in desk.rakes_on(way):
            if isinstance(rake.crew, Train):
                yield text("the loose move ran toward train {train}", train=rake.name)
    if Condition.POOR_VISIBILITY in conditions:
        yield text("visibility was too poor for a loose move")
    if Condition.WORKS in conditions:
        yield text("men were working beside the track")
    # Trains may run through on a straight road at any time; other tracks count once a route is set over them.
    set_for_trains = (
        other.route for other in standpoint.standing.routes if not (other.for_a_shunt or other.extent.made_up)
    )
    runs = [stage.run for stage in stages]
    if any(
        runs_over(desk.plan, runs, route) for route in (*stretches_of(desk.layout).straight_routes, *set_for_trains)
    ):
        yield text("the loose move was over a running track that is not independent")


def _lacking(desk: Knowledge, authority: ShuntAuthority) -> Iterator[Text]:
    conditions, stages = authority.request.conditions, authority.shunt.stages()
    propelled = [stage for stage in stages if not stage.hauled]
    if Condition.NO_SHUNTER in conditions:
        if propelled:
            yield text("it was propelled with no shunter")
        if Condition.STRANGER in conditions:
            yield text("it had no shunter, and its driver did not know the station")
        by_word = authority.shunt.driving is not None and bool(authority.shunt.driving.may_pass)
        if by_word or not all(_signalled(desk.plan, stage) for stage in stages):
            yield text("it had no shunter, and no shunt signal governed it")
    if Condition.NO_BRAKE in conditions:
        if any(Vehicle.PASSENGERS in stage.vehicles for stage in stages):
            yield text("passengers were aboard with no continuous brake")
        long = any(len(stage.vehicles) - stage.vehicles.count(Vehicle.ENGINE) >= LONG_RAKE for stage in propelled)
        if long and Condition.RIDING in conditions and Condition.RADIO not in conditions:
            yield text("the shunter rode at the head of a long rake that he had no means to stop")
    if Condition.NO_BEACON in conditions:
        yield text("the radio had no nota faro")
    if Condition.MULTIPLE in conditions:
        yield text("the engines were still in multiple")


def _signalled(plan: Plan, stage: Stage) -> bool:
    """A shunt signal comes before the first points."""
    for step in stage.run.steps(plan):
        if plan.signal_at(step.edge, *SHUNT_KINDS):
            return True
        if step.over:
            return False
    return False
