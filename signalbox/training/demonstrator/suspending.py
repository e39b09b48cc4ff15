"""Deciding which shunts must stand still for which trains (TU 6.3.1)."""

from signalbox.i18n import text
from signalbox.interlocking.aspects import Aspect
from signalbox.layout.model.track import SignalKind
from signalbox.layout.table.route import Route
from signalbox.railway.commands import ShuntWord, TellShunter
from signalbox.railway.shunt_schema import Condition
from signalbox.railway.shunting.exposure import exposure, fall_permille
from signalbox.railway.shunting.shunt import Shunt, Status
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.view import View


def may_go_on_beside(view: View, shunt: Shunt, route: Route) -> bool:
    conditions = shunt.task.request.conditions if shunt.task else ()
    steep = fall_permille(view.plan, route.path) > view.figures.steep_permille
    for stage in shunt.stages_left():
        found = exposure(view.desk.layout, [stage.run], route)
        if found.on_the_route or found.at_the_convergence or (steep and found.at_the_far_end):
            return False
        watched = Condition.NO_VIGILANCE not in conditions or (Condition.RIDING in conditions and not stage.hauled)
        for overrun in found.overruns:
            high = Condition.HIGH_SIGNALS in conditions
            kind, shown = SignalKind.HIGH_SHUNT if high else SignalKind.SHUNT, view.plant.signals.aspect
            signals_m = sorted(m for s, m in overrun.signals if s.kind is kind and shown(s.id) is Aspect.SHUNT_STOP)
            behind_signals = len(signals_m) >= (1 if high else 2) and signals_m[-1] >= view.figures.shunt_signal_m
            if not (watched and (behind_signals or overrun.stop_m >= view.figures.shunt_stop_m)):
                return False
    return True


def must_move_first(view: View, shunt: Shunt, route: Route) -> bool:
    """A shunt that stands on the route would stay there if it were suspended, so it goes on while the trains wait."""
    circuits = [*(section.circuit for section in route.sections), *(route.zone.circuits if route.zone else ())]
    in_the_way = any(shunt.rake in view.desk.rakes_in(circuit) for circuit in circuits)
    waiting = bool(view.trains) and all(train.body.at_rest for train in view.trains)
    return in_the_way and waiting and route.id not in view.plant.routes


def clear_of_shunts(view: View, route: Route) -> Procedure:
    for shunt in view.desk.shunts.values():
        if shunt.active and not (may_go_on_beside(view, shunt, route) or must_move_first(view, shunt, route)):
            why = text("Manovra {shunt} is not independent of route {route}.", shunt=shunt.name, route=route.id)
            if shunt.status is Status.WORKING:
                yield Advice(why, RuleId.SHUNT_SUSPENDED, TellShunter(shunt.name, ShuntWord.SUSPEND))
            yield Advice(
                text("{why} Wait until the shunter confirms that it is suspended.", why=why), RuleId.SHUNT_SUSPENDED
            )
