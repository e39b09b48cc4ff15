"""Exploring a batch of scenes, in this process or in a worker."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial

from signalbox.layout.loading import Layout
from signalbox.layout.model.track import RouteId
from signalbox.verification.breaches import BrokenGuarantee
from signalbox.verification.explorer import Exploration, Explorer, Trace
from signalbox.verification.replay import replay
from signalbox.verification.report import Violation
from signalbox.verification.staging import Scene, Staging
from signalbox.verification.survey import Survey

MOST_STATES_IN_A_SCENE = 300_000
MOST_MOVEMENTS_KEPT = 20_000
TRACES_TO_TRY = 12


@dataclass(slots=True)
class Outcome:
    finished: int = 0
    states: int = 0
    transitions: int = 0
    violations: list[Violation] = field(default_factory=list)
    too_large: list[tuple[RouteId, ...]] = field(default_factory=list)
    to_follow_up: list[Scene] = field(default_factory=list)


@contextmanager
def _uncollected() -> Iterator[None]:
    """A scene's states all live until it ends, and hold no cycles. Looking for garbage among them doubles its time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


class Verifier:
    def __init__(self, layout: Layout, cancelled: Callable[[], bool]) -> None:
        self._survey = Survey(layout)
        self._cancelled = cancelled

    def run(self, scenes: list[Scene], most_violations: int) -> Outcome:
        if len(self._survey.movements) > MOST_MOVEMENTS_KEPT:
            self._survey = Survey(self._survey.layout)
        outcome = Outcome()
        met: set[BrokenGuarantee] = set()
        for scene in scenes:
            if self._cancelled() or len(outcome.violations) >= most_violations:
                break
            staging = Staging(self._survey, scene)
            with _uncollected():
                found = Explorer(staging).explore(MOST_STATES_IN_A_SCENE, self._cancelled)
            outcome.finished += found.finished
            outcome.states += found.states
            outcome.transitions += found.transitions
            outcome.to_follow_up += [Scene((*scene.routes, rival), (fault,)) for rival, fault in found.admitted]
            if found.states > MOST_STATES_IN_A_SCENE:
                outcome.too_large.append(scene.routes)
            if found.traces and found.traces[0].breach not in met:
                met.add(found.traces[0].breach)
                outcome.violations.append(self._violation(staging, found))
        return outcome

    def _violation(self, staging: Staging, found: Exploration) -> Violation:
        """The explorer knows no durations, so real timers and trains may not keep to its shortest way."""
        first = found.traces[0]
        attempt = replay(staging, first)
        for other, trace in () if attempt.reached else self._other_ways(staging, found):
            if trace.breach.guarantee is first.breach.guarantee and (again := replay(other, trace)).reached:
                return Violation(trace.breach, staging.scene.routes, again.script, True)
        return Violation(first.breach, staging.scene.routes, attempt.script, attempt.reached)

    def _other_ways(self, staging: Staging, found: Exploration) -> Iterator[tuple[Staging, Trace]]:
        most_states = min(3 * found.states + 3000, MOST_STATES_IN_A_SCENE)
        for prompt in (True, False):
            other = Staging(self._survey, replace(staging.scene, prompt=prompt, rivals=()))
            for trace in Explorer(other).explore(most_states, self._cancelled, TRACES_TO_TRY).traces:
                yield other, trace


def engage_verifier(
    layout: Layout, most_violations: int, cancelled: Callable[[], bool]
) -> Callable[[list[Scene]], Outcome]:
    return partial(Verifier(layout, cancelled).run, most_violations=most_violations)
