"""Whether a shunt may go on beside a train (TU 6.3.1-2)."""

from dataclasses import replace

from signalbox.i18n import Text, text
from signalbox.interlocking.aspects import Aspect
from signalbox.layout.model.track import Signal, SignalKind
from signalbox.layout.table.route import Route
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.shunt_schema import Condition
from signalbox.railway.shunting.exposure import Exposure, Overrun, exposure, fall_permille
from signalbox.railway.shunting.job import Stage
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import ShuntAuthority
from signalbox.rules.rule import RuleId
from signalbox.rules.settings import Figures


def danger(
    desk: Knowledge,
    figures: Figures,
    authority: ShuntAuthority,
    stages: list[Stage],
    found: list[Exposure],
    route: Route,
) -> tuple[RuleId, Text] | None:
    """The rule that keeps these moves and a train on this route apart, and why, if any does."""
    why = _danger(desk, figures, authority, stages, found, route)
    # No signal makes up for a shunt on the exit side (TU 6.3.2).
    if why is None or _on_the_exit_side(desk, figures, found, route):
        return why
    return None if _held_back(desk, figures, authority, stages, route) else why


def _on_the_exit_side(desk: Knowledge, figures: Figures, found: list[Exposure], route: Route) -> Text | None:
    if any(exposed.at_the_convergence for exposed in found):
        return text("it runs over the zona di uscita or the point of convergence")
    whole = desk.roads.train_routes.get(route.id, route)
    if any(e.at_the_far_end for e in found) and fall_permille(desk.plan, whole.path) > figures.steep_permille:
        return text("it is at the far end, and the arrival falls at more than {fall:g} ‰", fall=figures.steep_permille)
    return None


def _held_back(desk: Knowledge, figures: Figures, authority: ShuntAuthority, stages: list[Stage], route: Route) -> bool:
    """Whether signals at danger protect the convergence, however far past them its request goes on."""
    high = Condition.HIGH_SIGNALS in authority.request.conditions
    kind = SignalKind.HIGH_SHUNT if high else SignalKind.SHUNT
    for number, stage in enumerate(stages):
        run = stage.run
        ahead = (desk.plan.signal_at(edge, kind) for edge in run.edges[len(run.start.edges) :])
        closed = [signal for signal in ahead if signal and _at_danger(desk, authority, signal)]
        if closed:
            cut = [*stages[:number], replace(stage, run=run.rest(desk.plan, run.start, closed[0].edge))]
            found = [exposure(desk.layout, [part.run], route) for part in cut]
            overruns = found[-1].overruns
            protected = all(_behind_signals(desk, figures, authority, overrun) for overrun in overruns)
            enough = bool(overruns) or len(closed) >= (1 if high else 2)
            return protected and enough and not _danger(desk, figures, authority, cut, found, route)
    return False


def _danger(
    desk: Knowledge,
    figures: Figures,
    authority: ShuntAuthority,
    stages: list[Stage],
    found: list[Exposure],
    route: Route,
) -> tuple[RuleId, Text] | None:
    if any(exposed.on_the_route for exposed in found):
        return RuleId.SHUNT_SUSPENDED, text("it runs over the route")
    if why := _on_the_exit_side(desk, figures, found, route):
        return RuleId.SHUNT_EXIT_SIDE, why
    conditions = authority.request.conditions
    for number, (stage, exposed) in enumerate(zip(stages, found, strict=True)):
        has_stopped = number > 0 or authority.shunt.has_run
        if not all(_kept_back(desk, figures, authority, overrun, has_stopped) for overrun in exposed.overruns):
            return RuleId.SHUNT_SUSPENDED, text(
                "it stops under {metres:g} m from the convergence, and no signals at danger make up for that",
                metres=figures.shunt_stop_m,
            )
        shunter_leads = Condition.RIDING in conditions and not stage.hauled
        if exposed.overruns and Condition.NO_VIGILANCE in conditions and not shunter_leads:
            return RuleId.SHUNT_SUSPENDED, text(
                "it is not independent, and nobody in the cab could stop it in the driver's place"
            )
    return None


def _kept_back(
    desk: Knowledge, figures: Figures, authority: ShuntAuthority, overrun: Overrun, has_stopped: bool
) -> bool:
    if overrun.stop_m >= figures.shunt_stop_m or _behind_signals(desk, figures, authority, overrun):
        return True
    # Once it has stopped short, it may draw up to the ground signal. Doing so for at most as far again is practice.
    from_m = overrun.drawn_up_from_m
    drawing_up = has_stopped and from_m is not None and 0 <= from_m - figures.shunt_stop_m <= figures.shunt_stop_m
    ground = (signal for signal, _ in overrun.signals if signal.kind is SignalKind.SHUNT)
    by_ground_signals = Condition.HIGH_SIGNALS not in authority.request.conditions
    return drawing_up and by_ground_signals and any(_at_danger(desk, authority, signal) for signal in ground)


def _behind_signals(desk: Knowledge, figures: Figures, authority: ShuntAuthority, overrun: Overrun) -> bool:
    high = Condition.HIGH_SIGNALS in authority.request.conditions
    at_danger_m = [
        metres
        for signal, metres in overrun.signals
        if (signal.kind is SignalKind.HIGH_SHUNT) is high and _at_danger(desk, authority, signal)
    ]
    return len(at_danger_m) >= (1 if high else 2) and max(at_danger_m) >= figures.shunt_signal_m


def _at_danger(desk: Knowledge, authority: ShuntAuthority, signal: Signal) -> bool:
    """Not if it is dark, or the shunter has been told that he may pass it."""
    driving = authority.shunt.driving
    passable = driving is not None and signal.id in driving.may_pass
    return desk.plant.signals.aspect(signal.id) is Aspect.SHUNT_STOP and not passable


def home_ahead(train: Train) -> Signal | None:
    """The home signal that a train on the open line is making for."""
    signals = (
        post.signal for post, _ in train.posts_ahead() if post.signal and post.signal.kind is not SignalKind.BLOCK
    )
    signal = next(signals, None) if train.present and train.last_post is None and not train.parked else None
    return signal if signal and signal.kind is SignalKind.HOME else None


def likely_routes(desk: Knowledge, train: Train, home: Signal) -> list[Route]:
    routes = desk.table.of_signal.get(home.id, [])
    return [route for route in routes if route.track == desk.planned_track(train)] or routes


def always_endangers(
    desk: Knowledge, figures: Figures, authority: ShuntAuthority, stages: list[Stage], routes: list[Route]
) -> bool:
    """Whichever of these routes the train takes."""
    return bool(routes) and all(
        danger(desk, figures, authority, stages, [exposure(desk.layout, [stage.run], route) for stage in stages], route)
        for route in routes
    )
