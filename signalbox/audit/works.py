"""Obstacles, gangs and rallentamenti that the audit adds to a scene, and what a careless trainee does about them."""

from signalbox.audit.aim import Acts, Aim
from signalbox.railway.commands import (
    Command,
    Dictate,
    Errand,
    Formula,
    GangWord,
    GiveOrders,
    ImposeSlowdown,
    PlaceObstacle,
    SendDispatch,
    SendGang,
    SendStaff,
    StopEverything,
    TellDriver,
    TellGang,
    Word,
)
from signalbox.railway.orders import slow_order
from signalbox.railway.works.blockage import lines_to_work_on
from signalbox.railway.works_schema import GangEntry, ObstacleKind

MOST_GANGS = 2


def obstacle_ahead(aim: Aim) -> Acts:
    """It is met in time, late, or not at all."""
    plan = aim.railway.layout.plan
    for mover in aim.mover():
        for circuit in aim.early(list(dict.fromkeys(map(plan.circuit, mover.edges)))):
            yield PlaceObstacle(aim.chance.choice(list(ObstacleKind)), circuit)
            if aim.odds(0.5):
                yield aim.chance.randint(1, 70)
                yield StopEverything()
            if aim.odds(0.3):
                yield SendStaff(Errand.CLEAR_AWAY, circuit)


def gang_ahead(aim: Aim) -> Acts:
    """It is often granted its track with no thought."""
    layout, name = aim.railway.layout, f"S{len(aim.railway.gangs) + 90}"
    for mover in aim.mover() if len(aim.railway.gangs) < MOST_GANGS else ():
        lines = aim.one(line.id for line in mover.lines if line.id in lines_to_work_on(layout) and aim.odds(0.4))
        circuit = None if lines else layout.plan.circuit(aim.chance.choice(mover.edges))
        yield SendGang(GangEntry(name=name, circuit=circuit, line=next(iter(lines), None), minutes=3))
        yield from (SendDispatch(Formula.LINE_BLOCKED, line) for line in lines if aim.odds(0.7))
        yield TellGang(name, GangWord.GRANT if aim.odds(0.75) else GangWord.DEFER)
        if aim.odds(0.25):
            yield TellGang(name, GangWord.RECALL)


def slowdown_ahead(aim: Aim) -> Acts:
    """The driver is told in time, late, or not at all."""
    for mover in aim.mover(lambda mover: mover.train):
        circuit = aim.railway.layout.plan.circuit(aim.chance.choice(mover.edges))
        yield ImposeSlowdown(circuit, 30)
        if mover.train and aim.odds(0.6):
            number = mover.train.number
            yield aim.chance.randint(1, 70)
            yield Dictate(GiveOrders(number, (slow_order(circuit, aim.chance.choice((30, 30, 60))),)))
            yield 15
            yield TellDriver(number, Word.CONFIRM)


def word_to_a_gang(aim: Aim) -> Acts:
    for name in aim.one(aim.railway.gangs):
        yield TellGang(name, aim.chance.choice((GangWord.GRANT, *GangWord)))


def lift_the_protection(aim: Aim) -> Acts:
    railway = aim.railway
    held = (TellDriver(train.number, Word.GO_ON) for train in railway.present if train.held)
    closed = (SendDispatch(Formula.LINE_FREE, line) for line, other in railway.neighbours.items() if other.line_blocked)
    words: list[Command] = [*held, *closed]
    yield from aim.one(words)
