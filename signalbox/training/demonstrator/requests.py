"""Whether a shunter's request may be granted at all (TU-M 2.5-2.13)."""

from collections.abc import Iterator

from signalbox.i18n import Text, text
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import SHUNT_KINDS, SignalKind
from signalbox.layout.table.route import RouteKind
from signalbox.railway.shunt_schema import Condition, Manner, Request, Vehicle
from signalbox.railway.shunting.exposure import exposure
from signalbox.railway.shunting.job import Stage
from signalbox.railway.shunting.shunt import Shunt
from signalbox.railway.shunting.wording import CONDITIONS, VEHICLES
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.view import View


def objections(view: View, shunt: Shunt, request: Request) -> Iterator[tuple[RuleId, Text]]:
    """Each with its rule."""
    stages = shunt.stages()
    if stages and shunt.driving is None and shunt.on_trailed_points() and stages[0].run.turns:
        yield RuleId.SHUNT_TRAILED, text("It would set back over trailed points.")
    for line in view.table.lines.values():
        if any(_down_the_line(view, line, stage) for stage in stages):
            yield RuleId.SHUNT_BEYOND_HOME, text("A manovra stays at the station. Going down the line takes a train.")
    for stage in stages:
        if request.manner is not Manner.ENGINE:
            yield from ((RuleId.SHUNT_LOOSE, why) for why in _against_loose(view, request, stage))
        yield from ((RuleId.SHUNT_CONDITIONS, why) for why in _against_conditions(view, set(request.conditions), stage))


def _down_the_line(view: View, line: Line, stage: Stage) -> bool:
    edges = stage.run.edges
    out = [edge for edge in edges if edge in line.edges]
    if not out or out[0] != line.edges[0] or edges[-1] != out[-1]:
        return False
    short_m = view.plan.length_m(edges) - stage.run.stop_m
    return view.plan.length_m(out) - short_m > 1000 or any(view.plan.signal_at(edge, SignalKind.BLOCK) for edge in out)


def _against_loose(view: View, request: Request, stage: Stage) -> Iterator[Text]:
    let_go = stage.vehicles if stage.hauled or not stage.move.drop else stage.vehicles[::-1][: stage.move.drop]
    way = stage.run.edges[len(stage.run.start.edges) :] or stage.run.edges[-1:]
    if any(rake.name in view.desk.trains for rake in view.desk.rakes_on(way)):
        yield text("No loose move may run toward a train.")
    for vehicle in {*let_go, *(vehicle for edge in way for vehicle in view.desk.standing_on(edge.track))} & (
        set(Vehicle) - {Vehicle.ENGINE, Vehicle.WAGON}
    ):
        yield text("No loose move may involve this: {vehicle}.", vehicle=VEHICLES[vehicle])
    yield from (CONDITIONS[bad] for bad in (Condition.POOR_VISIBILITY, Condition.WORKS) if bad in request.conditions)
    straight = (
        route for route in view.table.routes.values() if route.kind is not RouteKind.SHUNT and not route.speed_kmh
    )
    if any(exposure(view.desk.layout, [stage.run], route).on_the_route for route in straight):
        yield text("A loose move may not use the running line.")


def _against_conditions(view: View, conditions: set[Condition], stage: Stage) -> Iterator[Text]:
    yield from (CONDITIONS[bad] for bad in (Condition.NO_BEACON, Condition.MULTIPLE) if bad in conditions)
    if Condition.NO_BRAKE in conditions and Vehicle.PASSENGERS in stage.vehicles:
        yield text("Passengers may be moved only with the continuous brake.")
    load = [vehicle for vehicle in stage.vehicles if vehicle is not Vehicle.ENGINE]
    if (
        {Condition.NO_BRAKE, Condition.RIDING} <= conditions
        and Condition.RADIO not in conditions
        and not stage.hauled
        and len(load) > 5
    ):
        yield text("Riding at the head of so long a rake, the shunter could not stop it.")
    if Condition.NO_SHUNTER in conditions:
        met = (step for step in stage.run.steps(view.plan) if step.over or view.plan.signal_at(step.edge, *SHUNT_KINDS))
        first = next(met, None)
        signalled = first is not None and view.plan.signal_at(first.edge, *SHUNT_KINDS) is not None
        if not (signalled and stage.hauled) or Condition.STRANGER in conditions:
            yield text("A move with no shunter must be hauled, signalled, and driven by someone who knows the station.")
