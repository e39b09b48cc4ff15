"""What a route holds at one stage of its release. It follows from the layout alone, so it is worked out once."""

from dataclasses import dataclass

from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CircuitId, CrossingId, LeverId, Position
from signalbox.layout.table.conflicts import Claim, claim_of
from signalbox.layout.table.route import Route, RouteKind, Setting

Needs = tuple[tuple[Setting, Position], ...]


@dataclass(frozen=True, slots=True, eq=False)
class Holding:
    needs: Needs
    """Of the points that are interlocked with the signals."""
    levers: dict[LeverId, Position]
    has_zone_points: bool
    circuits: frozenset[CircuitId]
    crossings: tuple[CrossingId, ...]
    claim: Claim
    to_prove_clear: tuple[CircuitId, ...]
    """The path's circuits, one for each section, released or not."""


def holding_of(plan: Plan, state: RouteState) -> Holding:
    settings = [setting for setting in state.settings() if plan.switchables[setting.points].interlocked]
    return Holding(
        needs=tuple((setting, setting.position) for setting in settings),
        levers={setting.lever: setting.position for setting in settings},
        has_zone_points=any(setting.index is None for setting in settings),
        circuits=frozenset(state.circuits),
        crossings=tuple(state.crossings()),
        claim=claim_of(plan, state.route, state.first_edge, state.zone_held),
        to_prove_clear=_to_prove_clear(state.route),
    )


def _to_prove_clear(route: Route) -> tuple[CircuitId, ...]:
    # A shunt may be sent onto vehicles, to couple with them.
    onto_vehicles = route.kind is RouteKind.SHUNT and not route.sections[-1].has_points
    return tuple(section.circuit for section in (route.sections[:-1] if onto_vehicles else route.sections))
