"""One round of the audit: many runs on one variation of a lesson, each building on those before it."""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from signalbox.audit.aim import Aim
from signalbox.audit.careless import CarelessTrainee
from signalbox.audit.flaws import Flaw, Symptom, crash, is_the_audit_s_own, unexplained, unfair
from signalbox.audit.model import ModelAnswer
from signalbox.audit.playthrough import SECOND_MS, Habits, Playthrough
from signalbox.audit.scenery import fault_ahead
from signalbox.audit.variations import VARIATIONS, Eccentric
from signalbox.railway.events import Hazard
from signalbox.training.attempt import Attempt
from signalbox.training.causes import HIDDEN_FAULT
from signalbox.training.demonstrator import demonstrate
from signalbox.workers import Cancelled

ECCENTRIC_SHARE = 0.15
MISSTEP_SHARE = 0.25
RUNS_TO_A_MODEL = 100
"""Every so many runs, the demonstrator meets a fault of the audit's, which may give another model answer."""
SECOND_FAULT_MS = 420_000
MOST_DRAWS = 20


class Round(NamedTuple):
    seed: int
    """The lesson's variation."""
    salt: int
    runs: int


@dataclass(slots=True)
class Catch:
    runs: int = 0
    hazards: int = 0
    """How many runs had one."""
    situations: int = 0
    variations: Counter[str] = field(default_factory=Counter)
    """How many runs of each proved lawful."""
    flaws: dict[Hashable, Flaw] = field(default_factory=dict)
    """The shortest of each likeness."""

    def keep(self, flaw: Flaw) -> None:
        known = self.flaws.get(flaw.likeness)
        if known is None or len(flaw.steps) < len(known.steps):
            self.flaws[flaw.likeness] = flaw


class RoundPlayer:
    def __init__(self, start: Callable[[int], Attempt], which: Round) -> None:
        self._start = start
        self._round = which
        self._chance = Random(f"{which.salt} {which.seed}")
        self._careless = CarelessTrainee(self._chance)
        self._models: list[ModelAnswer] = []
        self._current: Playthrough | None = None
        self._how: list[str] = []
        self.catch = Catch()

    def play(self, cancelled: Cancelled) -> Catch:
        for number in range(self._round.runs):
            if cancelled():
                break
            self._current, self._how = None, []
            try:
                self._run(number)
            except Exception as error:
                if self._current is None or is_the_audit_s_own(error):
                    raise
                self._keep(crash(error, self._current.now_ms), self._current)
            self.catch.runs += 1
        self.catch.situations = len(self._careless.openings)
        return self.catch

    def _run(self, number: int) -> None:
        if number == 0:
            self._demonstrate()
        elif self._models and number % RUNS_TO_A_MODEL == 1:
            self._demonstrate_with_a_fault()
        elif not (self._models and self._chance.random() < ECCENTRIC_SHARE and self._vary()):
            self._slip()

    def _begin(self, run: Playthrough) -> Playthrough:
        self._current = run
        return run

    def _demonstrate(self) -> None:
        run, self._how = self._begin(Playthrough(self._start(self._round.seed))), ["demonstrator"]
        self._careless.watch(run)
        demonstrate(run.attempt)
        model = ModelAnswer(run.attempt, self._careless.watch_a_model)
        for finding in run.attempt.findings[:1]:
            self._keep(unfair(finding), run)
        if not (self._judge(run) or run.attempt.findings):
            self._models.append(model)
            self._careless.study(model)

    def _demonstrate_with_a_fault(self) -> None:
        """The demonstrator is no authority on what is lawful, so only a run that the assessor agrees with is kept."""
        first = self._models[0]
        run, self._how = self._begin(first.after(self._chance.randint(0, len(first.steps) // 2))), ["second-fault"]
        while not (run.railway.present or run.railway.shunts or run.attempt.finished):
            run.wait_until(run.now_ms + 10 * SECOND_MS)
        for act in fault_ahead(Aim(run.railway, self._chance, None)):
            if not isinstance(act, int):
                run.do(act)
        run.carry_on(min(first.end_ms, run.now_ms + SECOND_FAULT_MS), Habits())
        model = ModelAnswer(run.attempt, self._careless.watch_a_model)
        if not (self._judge(run) or run.attempt.findings):
            self._models.append(model)
            self._careless.study(model)

    def _vary(self) -> bool:
        """Whether some variation proved lawful."""
        for variation in self._chance.choices(list(VARIATIONS), list(VARIATIONS.values()), k=MOST_DRAWS):
            self._how = [variation.__name__]
            findings = variation(Eccentric(self._chance.choice(self._models), self._chance, self._begin))
            if findings is not None and self._current:
                self.catch.variations[variation.__name__] += 1
                for finding in findings[:1]:
                    self._keep(unfair(finding), self._current)
                self._judge(self._current)
                return True
        return False

    def _slip(self) -> None:
        self._how = self._careless.gambits
        if self._careless.missteps and self._chance.random() < MISSTEP_SHARE:
            run = self._careless.misstep(self._begin)
        else:
            run, opening = self._careless.set_out()
            self._careless.play(self._begin(run), opening)
        attempt = run.attempt
        caused = any(traced.cause not in (None, HIDDEN_FAULT) for traced in attempt.hazards())
        if caused and not any(debit.fails for debit in attempt.result().debits):
            # She has caused a hazard and is still in with a chance. Can she pass?
            run.carry_on(attempt.end_ms or 0, Habits())
        self._judge(run)

    def _judge(self, run: Playthrough) -> bool:
        """Whether the run had a hazard."""
        run.attempt.finish()
        if symptom := unexplained(run):
            self._keep(symptom, run)
        hazardous = bool(run.railway.journal.entries_of(Hazard))
        self.catch.hazards += hazardous
        return hazardous

    def _keep(self, symptom: Symptom, run: Playthrough) -> None:
        how = tuple(self._how[-2:])
        self.catch.keep(Flaw(symptom, self._round.seed, tuple(run.attempt.log), run.now_ms, how))
