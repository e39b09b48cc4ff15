"""A breadth-first search of one scene, so that a violation comes with a shortest way to it."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain

from signalbox.interlocking.commands import DeskCommand, PressRoute, TurnLever, UseKey
from signalbox.interlocking.desk import operate
from signalbox.interlocking.keys import Key
from signalbox.layout.model.track import LeverId, Operation, Position, RouteId
from signalbox.railway.commands import InjectFault
from signalbox.railway.field.faults import Fault
from signalbox.verification.breaches import BrokenGuarantee
from signalbox.verification.field import ModelField, State
from signalbox.verification.moves import Move, Moves, Successor
from signalbox.verification.properties import Properties, Truth
from signalbox.verification.rig import Panel
from signalbox.verification.staging import Staging
from signalbox.verification.taps import Wire, is_heard

STATES_BETWEEN_POLLS = 500


@dataclass(frozen=True, slots=True)
class Trace:
    breach: BrokenGuarantee
    start: State
    steps: tuple[Successor, ...]


@dataclass(slots=True)
class Exploration:
    states: int = 0
    transitions: int = 0
    finished: bool = False
    traces: list[Trace] = field(default_factory=list)
    admitted: dict[tuple[RouteId, Fault], None] = field(default_factory=dict)
    """Rivals that the plant accepted after a fault, at a moment when it otherwise refuses them."""


class Explorer:
    def __init__(self, staging: Staging) -> None:
        self._staging = staging
        self._field = ModelField(staging)
        self._moves = Moves(staging, self._field)
        self._properties = Properties(staging)
        self._came_from: dict[State, tuple[State, Move] | None] = {}
        self._queue: deque[State] = deque()
        self._heard: dict[object, set[Wire]] = {}
        self._held_fast: set[tuple[Panel, frozenset[LeverId]]] = set()
        self._accepted: dict[object, frozenset[RouteId]] = {}
        self._accepted_when_sound: dict[object, frozenset[RouteId]] = {}
        self._result = Exploration()

    def explore(self, most_states: int, cancelled: Callable[[], bool], most_traces: int = 1) -> Exploration:
        result, polled = self._result, 0
        for _ in self._search():
            result.states = len(self._came_from)
            if len(result.traces) >= most_traces or result.states > most_states:
                return result
            if result.states >= polled:
                polled += STATES_BETWEEN_POLLS
                if cancelled():
                    return result
        result.finished = not result.traces
        return result

    def _search(self) -> Iterator[None]:
        """Every state with no fault first: a mended fault that leads back to one of those needs no second look."""
        start = self._field.start()
        self._came_from[start] = None
        self._queue.append(start)
        sound = []
        for state in self._run_down():
            sound.append(state)
            yield
        faults = self._staging.scene.faults
        for state in sound if faults else ():
            self._heard[state[0].snapshot, state[1][:-2]] = self._listen(state)
            yield
        for panel, truth in sound if faults else ():
            heard = self._heard[panel.snapshot, truth[:-2]]
            for fault in faults:
                if is_heard(fault, heard) or self._properties.judge(panel, truth._replace(fault=fault)):
                    self._take((panel, truth), *self._moves.strike(panel, truth, fault))
            yield
        for _ in self._run_down():
            yield

    def _run_down(self) -> Iterator[State]:
        """Follow all that the queue leads to, giving each state in which there was a choice of moves."""
        moves = self._moves
        while self._queue:
            state = self._queue.popleft()
            if urgent := moves.urgent(*state):
                self._take(state, *urgent)
                continue
            self._press_rivals(state)
            for move, after in chain(self._try_levers(*state), moves.sound(*state), moves.repair(*state)):
                self._take(state, move, after)
            yield state

    def _take(self, state: State, move: Move, after: State) -> None:
        """Judge a move and where it leads, and queue that if it is safe and new."""
        before, (panel, truth) = state[0], after
        self._result.transitions += 1
        breach = None if panel is before else self._properties.judge_step(*state, panel, truth)
        if breach is None:
            if after in self._came_from:
                return
            if truth.fault_spent and truth.fault is None and (panel, (*truth[:-1], False)) in self._came_from:
                return
            breach = self._properties.judge(panel, truth)
        if breach:
            steps = (*self._way_to(state), (move, after))
            self._result.traces.append(Trace(breach, next(iter(self._came_from)), steps))
            return
        if self._staging.misleads(truth.trains, panel.inviting):
            return
        if truth.fault and self._sleeps(truth.fault, after) and not isinstance(move, InjectFault):
            return
        self._came_from[after] = state, move
        if truth.running or not self._staging.has_played_out(before.routes - panel.routes, panel.routes, truth.trains):
            self._queue.append(after)
            return
        for lever, moved in self._try_levers(panel, truth):
            self._take(after, lever, moved)

    def _listen(self, state: State) -> set[Wire]:
        """The wires that the plant reads in a state, and in all that it does until there is next a choice."""
        panel, truth = state
        with self._field.rig.listening() as heard:
            self._field.rig.step(panel, panel.wires)
            self._work_levers(panel, self._properties.must_not_move(panel, truth))
            for _, after in self._moves.sound(panel, truth):
                while urgent := self._moves.urgent(*after):
                    after = urgent[1]
        return heard

    def _sleeps(self, fault: Fault, state: State) -> bool:
        """It has left no trace and is not read here, so it may as well strike later, which is explored too."""
        heard = self._heard.get((state[0].snapshot, state[1][:-2]))
        return heard is not None and not is_heard(fault, heard)

    def _way_to(self, state: State) -> list[Successor]:
        steps: list[Successor] = []
        while earlier := self._came_from[state]:
            steps.append((earlier[1], state))
            state = earlier[0]
        return steps[::-1]

    def _try_levers(self, panel: Panel, truth: Truth) -> Iterator[Successor]:
        """Work all that must not move, together. Only if one does move is each a move of its own."""
        levers = self._properties.must_not_move(panel, truth)
        if not levers or (panel, levers) in self._held_fast:
            return
        if not self._work_levers(panel, levers):
            self._held_fast.add((panel, levers))
            return
        for command in (self._against(lever, panel) for lever in sorted(levers)):
            after = self._field.settle(panel, truth, command, True)
            if self._properties.judge_step(panel, truth, *after):
                yield command, after

    def _work_levers(self, panel: Panel, levers: frozenset[LeverId]) -> bool:
        """Say whether any points move."""
        plant = self._field.rig.load(panel)
        commanded = dict(plant.points.commanded)
        for lever in levers:
            operate(plant, self._against(lever, panel))
        plant.update(0)
        return plant.points.commanded != commanded or not plant.points.keys_out <= panel.keys_out

    def _against(self, lever: LeverId, panel: Panel) -> DeskCommand:
        if self._staging.layout.plan.levers[lever][0].operation is Operation.HAND:
            return UseKey(Key.FD, lever)
        return TurnLever(lever, Position.NORMAL if lever in panel.lie else Position.REVERSE)

    def _press_rivals(self, state: State) -> None:
        panel, truth = state
        if not (self._staging.scene.rivals and panel.wires.powered):
            return
        if not self._properties.rely_on_a_route(panel, truth):
            return
        if (accepted := self._accepted.get((panel.holding, panel.lit))) is None:
            accepted = frozenset(filter(lambda rival: self._accepts(panel, rival), self._staging.scene.rivals))
            self._accepted[panel.holding, panel.lit] = accepted
        moment = truth.trains, panel.clear
        usual = self._accepted_when_sound.get(moment, frozenset())
        if not truth.fault_spent:
            self._accepted_when_sound[moment] = usual | accepted
        elif moment in self._accepted_when_sound and not accepted <= usual:
            fault = next(after[1].fault for _, after in self._way_to(state) if after[1].fault)
            self._result.admitted.update(dict.fromkeys((rival, fault) for rival in sorted(accepted - usual)))

    def _accepts(self, panel: Panel, rival: RouteId) -> bool:
        return self._field.rig.accepts(panel, PressRoute(rival))
