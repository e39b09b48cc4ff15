"""A request worked out in advance: each run, and what the shunt is made of on it."""

from dataclasses import dataclass

from signalbox.layout.model.plan import Plan
from signalbox.railway.field.rake import Rake
from signalbox.railway.shunt_schema import VEHICLE_M, Manner, Move, Vehicle
from signalbox.railway.shunting.runs import Run, plan_run
from signalbox.railway.shunting.yard import Yard, detachable


@dataclass(frozen=True, slots=True)
class Stage:
    move: Move
    run: Run
    vehicles: tuple[Vehicle, ...]
    """From tail to head, on this run."""

    @property
    def hauled(self) -> bool:
        return self.vehicles[-1] is Vehicle.ENGINE


def stages_of(
    plan: Plan, yard: Yard, rake: Rake, moves: list[Move], manner: Manner, current: Run | None = None
) -> list[Stage]:
    """As far as the moves can be made. `current` is the first one's run, if it has begun."""
    lie, vehicles = yard.lie(rake), list(yard.vehicles[rake])
    standing: dict[str, list[Vehicle]] = {}
    stages = []
    for move in moves:
        run = current or plan_run(plan, lie, move)
        if run is None:
            break
        if run.turns and current is None:
            vehicles.reverse()
        current = None
        stages.append(Stage(move, run, tuple(vehicles)))
        there = standing.setdefault(move.to, yard.standing_on(move.to))
        if move.couple:
            vehicles += there
            there.clear()
        if Vehicle.ENGINE not in vehicles:
            break
        count, from_head = detachable(vehicles, move.drop or (len(vehicles) if manner is not Manner.ENGINE else 0))
        cut = slice(len(vehicles) - count, None) if from_head else slice(count)
        there += vehicles[cut]
        del vehicles[cut]
        # After a loose move the engine is still where it was.
        lie = run.end(plan, len(vehicles) * VEHICLE_M) if manner is Manner.ENGINE or not from_head else run.start
    return stages
