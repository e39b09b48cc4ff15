"""Whether circuits, roads and receiving tracks are what the plant and the timetable take them for."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from signalbox.i18n import Text, text
from signalbox.layout.model.lines import Line
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CircuitId, Diamond, Edge, Points, SignalKind, TrackId
from signalbox.layout.siting.roads import halves_of_one_road
from signalbox.layout.siting.signals import Findings, shown_m
from signalbox.layout.table.conflicts import Claim, ConflictCause, conflict_between
from signalbox.layout.table.control_table import ControlTable


def shared_circuit(table: ControlTable) -> Findings:
    plan = table.plan
    ways: dict[CircuitId, dict[frozenset[TrackId], list[Claim]]] = defaultdict(lambda: defaultdict(list))
    for claim in table.claims.values():
        for circuit in claim.circuits:
            ways[circuit][claim.tracks.intersection(plan.circuits[circuit])].append(claim)
    for circuit, users in sorted(ways.items()):
        apart = (pair for a, b in combinations(users, 2) if a.isdisjoint(b) for pair in product(users[a], users[b]))
        for one, other in apart:
            if (conflict := conflict_between(plan, one, other)) and conflict.cause is ConflictCause.CIRCUIT:
                message = text(
                    "routes {one} and {other} conflict only because they share circuit {circuit}; "
                    "put a joint between their tracks",
                    one=one.route.id,
                    other=other.route.id,
                    circuit=circuit,
                )
                yield circuit, message
                break
    first_on: dict[CircuitId, Line] = {}
    for line in table.lines.values():
        for circuit in sorted(map(plan.circuit, line.edges)):
            if (first := first_on.setdefault(circuit, line)).tracks.isdisjoint(line.tracks):
                message = text(
                    "lines {one} and {other} share circuit {circuit}, so a train on one stops those on the other",
                    one=first.number,
                    other=line.number,
                    circuit=circuit,
                )
                yield circuit, message


def joint_clearance(table: ControlTable) -> Findings:
    plan = table.plan
    for item in plan.item_at.values():
        if isinstance(item, Points | Diamond):
            yield from ((item.id, message) for leg in plan.legs(item) for message in _too_near(plan, item, leg))


def _too_near(plan: Plan, item: Points | Diamond, leg: Edge) -> Iterator[Text]:
    """What first lets vehicles stand on a leg, foul of the other way, without the plant knowing."""
    proved = {plan.circuit(arm) for arm in plan.leaving[item.node] if arm != leg}
    for edge, at_m in plan.within_clearance(item, leg):
        starter = next(
            filter(None, (plan.signal_at(s.edge, SignalKind.STARTER) for s in plan.onward[edge.reversed])), None
        )
        if starter:
            what = text("starter {signal}", signal=starter.id)
        elif plan.circuit(edge) not in proved:
            what = text("the joint of circuit {circuit}", circuit=plan.circuit(edge))
        else:
            continue
        yield text(
            "{what} is {metres} m from {item}, inside its traversa limite at {limit} m, "
            "so vehicles can stand foul of a signalled train",
            what=what,
            metres=shown_m(at_m),
            item=item.id,
            limit=shown_m(item.clearance_m),
        )
        return


def one_road(table: ControlTable) -> Findings:
    for one, other in halves_of_one_road(table.plan):
        message = text(
            "level crossings {one} and {other} look like one road, yet each shuts alone; "
            "make them one crossing over both tracks",
            one=one,
            other=other,
        )
        yield other, message


def train_length(table: ControlTable) -> Findings:
    plan = table.plan
    for service in plan.timetable:
        stops_on = service.track if service.depart is not None or service.to is None else None
        track = plan.tracks[TrackId(service.on)].receiving if service.on else stops_on
        if track and not plan.holds(track, service.length_m):
            message = text(
                "train {train} is {metres} m long, but track {track} holds {room} m",
                train=service.number,
                metres=shown_m(service.length_m),
                track=track,
                room=shown_m(plan.receiving_m[track]),
            )
            yield service.number, message
