"""Where main signals must stand (TU 3.1.1.1.1). Each check yields the item at fault and what is wrong."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

from signalbox.i18n import Text, text
from signalbox.layout.model.lines import along_the_line
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import DIGITS, MAIN_KINDS, Edge, Points, Side, Signal, SignalKind, Step
from signalbox.layout.table.control_table import ControlTable
from signalbox.layout.table.route import Route, RouteKind

HOME_MARGIN_M = 100
CROSSING_MARGIN_M = 50
BUFFER_MARGIN_M = 50
BLOCK_MARGIN_M = 100
IMPERATIVE_INSIDE_M = 20

Findings = Iterator[tuple[str, Text]]


def shown_m(length_m: float) -> str:
    """Never rounded up to the limit that it falls short of."""
    return f"{length_m:.{DIGITS}f}".rstrip("0").rstrip(".")


def home_distance(table: ControlTable) -> Findings:
    for home in _signals(table.plan, SignalKind.HOME):
        away_m, what = min(_protected(table, home), key=lambda found: found[0], default=(HOME_MARGIN_M, None))
        if round(away_m, DIGITS) < HOME_MARGIN_M:
            message = text(
                "home signal {signal} is {metres} m before {what}; it must be at least {least} m",
                signal=home.id,
                metres=shown_m(max(0, away_m)),
                what=what,
                least=HOME_MARGIN_M,
            )
            yield home.id, message


def crossing_distance(table: ControlTable) -> Findings:
    for home in _signals(table.plan, SignalKind.HOME):
        for step, at_m in _ahead(table.plan, home, CROSSING_MARGIN_M):
            for crossing, into_m in table.plan.crossings_on(step.edge):
                if round(at_m + into_m, DIGITS) < CROSSING_MARGIN_M:
                    message = text(
                        "home signal {signal} is {metres} m before {what}; it must be at least {least} m",
                        signal=home.id,
                        metres=shown_m(at_m + into_m),
                        what=text("the level crossing {crossing}", crossing=crossing.id),
                        least=CROSSING_MARGIN_M,
                    )
                    yield home.id, message


def starter_siting(table: ControlTable) -> Findings:
    plan = table.plan
    for starter in _signals(plan, SignalKind.STARTER):
        if _short_of_the_stop(plan, starter):
            track = plan.receiving(starter.edge)
            message = text(
                "starter {signal} stands before the stopping point of track {track}", signal=starter.id, track=track
            )
            yield starter.id, message
        for points in _dead_end_points_behind(plan, starter):
            message = text(
                "starter {signal} stands past points {points}, which lead to a dead end; it must be before them",
                signal=starter.id,
                points=points.id,
            )
            yield starter.id, message
        for step, at_m in _ahead(plan, starter, BUFFER_MARGIN_M):
            away_m = round(at_m + plan.length_m([step.edge]), DIGITS)
            if step.edge.end in plan.buffers and away_m < BUFFER_MARGIN_M:
                message = text(
                    "starter {signal} is {metres} m from buffer {buffer}; it must be at least {least} m",
                    signal=starter.id,
                    metres=shown_m(away_m),
                    buffer=step.edge.end,
                    least=BUFFER_MARGIN_M,
                )
                yield starter.id, message


def block_distance(table: ControlTable) -> Findings:
    plan = table.plan
    train_m = plan.settings.longest_train_m
    if train_m is None:
        train_m = max(plan.receiving_m.values(), default=0)
    for line in table.lines.values():
        for section in (section for sections in line.sections.values() for section in sections):
            if not (section.signal and section.next_signal) or plan.signals[section.signal].imperative:
                continue
            spare_m = round(plan.length_m(section.edges) - train_m, DIGITS)
            if spare_m < BLOCK_MARGIN_M:
                message = text(
                    "block signal {signal} is {metres} m from the tail of a {train} m train held at signal {next}; "
                    "it must be at least {least} m",
                    signal=section.signal,
                    metres=shown_m(max(0, spare_m)),
                    train=shown_m(train_m),
                    next=section.next_signal,
                    least=BLOCK_MARGIN_M,
                )
                yield section.signal, message


def signal_joint(table: ControlTable) -> Findings:
    """A train occupies the circuit that a signal stands in before it gets there, and so puts the signal back."""
    plan = table.plan
    for signal in plan.signals.values():
        circuit = plan.circuit(signal.edge)
        if signal.main and any(plan.circuit(edge) == circuit for edge, _ in plan.behind(signal.edge)):
            message = text(
                "signal {signal} stands inside circuit {circuit}, so a train that comes up to it puts it to danger; "
                "give the tracks before and after it different circuits",
                signal=signal.id,
                circuit=circuit,
            )
            yield signal.id, message


def imperative_siting(table: ControlTable) -> Findings:
    for signal in _signals(table.plan, SignalKind.BLOCK):
        if not signal.imperative:
            continue
        if signal.side is not Side.RIGHT:
            yield signal.id, text("imperative block signal {signal} must be on the right", signal=signal.id)
        if _to_station_limit_m(table.plan, signal.edge) != IMPERATIVE_INSIDE_M:
            message = text(
                "imperative block signal {signal} must be {metres} m before the station's limit",
                signal=signal.id,
                metres=IMPERATIVE_INSIDE_M,
            )
            yield signal.id, message
        if signal.id in table.announced_by.values():
            yield signal.id, text("imperative block signal {signal} must have no distant", signal=signal.id)


def _signals(plan: Plan, kind: SignalKind) -> Iterator[Signal]:
    return (signal for signal in plan.signals.values() if signal.kind is kind)


def _ahead(plan: Plan, signal: Signal, reach_m: float) -> Iterator[tuple[Step, float]]:
    """Each step on any path from a signal that begins within reach, nearest first, with its distance."""
    order = count()
    first = [step for _, step in plan.behind(signal.edge)] or [Step(signal.edge)]
    pending = [(0.0, next(order), step) for step in first]
    seen: set[Step] = set()
    while pending:
        at_m, _, step = heappop(pending)
        if at_m < reach_m and step not in seen:
            seen.add(step)
            yield step, at_m
            for onward in plan.onward[step.edge]:
                heappush(pending, (at_m + plan.length_m([step.edge]), next(order), onward))


def _protected(table: ControlTable, home: Signal) -> Iterator[tuple[float, Text]]:
    """What a home signal protects, each with its distance from it."""
    plan = table.plan
    for step, at_m in _ahead(plan, home, HOME_MARGIN_M + plan.longest_clearance_m):
        if step.over and step.facing:
            yield at_m, text("the toe of points {points}", points=step.over.id)
        elif step.over and step.clearance_m is not None:
            yield at_m - step.clearance_m, text("the traversa limite of {item}", item=step.over.id)
        if limit := plan.signal_at(step.edge.reversed, SignalKind.SHUNT_LIMIT):
            yield at_m + plan.length_m([step.edge]), text("shunt limit {limit}", limit=limit.id)
    for route in table.of_signal.get(home.id, ()):
        if route.kind is RouteKind.ARRIVAL:
            yield _tail_m(plan, route), text("the tail of a train standing at the end of route {route}", route=route.id)


def _tail_m(plan: Plan, arrival: Route) -> float:
    """Where the layout names no longest train, the longest is the one that fills the receiving track."""
    stop_m = plan.length_m(arrival.path) - arrival.stop_short_m
    if plan.settings.longest_train_m is not None:
        return stop_m - plan.settings.longest_train_m
    berth = next((i for i, edge in enumerate(arrival.path) if plan.receiving(edge)), len(arrival.path))
    return plan.length_m(arrival.path[:berth])


def _short_of_the_stop(plan: Plan, starter: Signal) -> bool:
    """Whether a receiving track goes on past the starter, with no other starter at its end."""
    name = plan.receiving(starter.edge)
    if name is None:
        return False
    seen, pending = {starter.edge}, [starter.edge]
    while pending:
        for step in plan.onward[pending.pop()]:
            if plan.signal_at(step.edge, SignalKind.STARTER):
                return False
            if step.edge not in seen and (plan.receiving(step.edge) == name or step.over is None):
                seen.add(step.edge)
                pending.append(step.edge)
    return True


def _dead_end_points_behind(plan: Plan, starter: Signal) -> Iterator[Points]:
    """Facing points that can lead a train into a dead end between its receiving track and the starter."""
    seen = {starter.edge}
    pending: list[tuple[Edge, tuple[Points, ...]]] = [(starter.edge, ())]
    while pending:
        edge, passed = pending.pop()
        for before, step in plan.behind(edge):
            astray = any(other != step and plan.is_dead_end(other.edge) for other in plan.onward[before])
            found = (*passed, step.over) if astray and isinstance(step.over, Points) else passed
            if plan.receiving(before):
                yield from found
            elif before not in seen and not plan.signal_at(before, *MAIN_KINDS):
                seen.add(before)
                pending.append((before, found))


def _to_station_limit_m(plan: Plan, first: Edge) -> float | None:
    """To the end-of-route board, or else the home signal for the other direction (RCT 4.4 ter)."""
    at_m = 0.0
    for edge in along_the_line(plan, first):
        if plan.signal_at(edge, SignalKind.END_BOARD):
            return round(at_m, DIGITS)
        at_m += plan.length_m([edge])
        if plan.signal_at(edge.reversed, SignalKind.HOME):
            return round(at_m, DIGITS)
    return None
