"""One round of the audit: many runs on one variation of a lesson, each building on those before it."""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from signalbox.audit.aim import Aim
from signalbox.audit.careless import CarelessTrainee
from signalbox.audit.checkpoint import Constants
from signalbox.audit.flaws import HIDDEN_FAULT, Flaw, Symptom, causes, crash, unexplained, unfair
from signalbox.audit.model import ModelAnswer
from signalbox.audit.scenery import fault_ahead
from signalbox.audit.trial import SECOND_MS, Habits, Trial
from signalbox.audit.variations import VARIATIONS, Eccentric
from signalbox.railway.events import Hazard
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.workers import Cancelled

ECCENTRIC_SHARE = 0.2
RUNS_TO_A_MODEL = 60
"""Every so many runs, the demonstrator meets a fault of the audit's, which may give another model answer."""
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
        self._constants = Constants()
        self._careless = CarelessTrainee(self._chance, self._constants)
        self._models: list[ModelAnswer] = []
        self._trial: Trial | None = None
        self._how: list[str] = []
        self._catch = Catch()

    def play(self, cancelled: Cancelled) -> Catch:
        for number in range(self._round.runs):
            if cancelled():
                break
            self._trial, self._how = None, []
            try:
                self._run(number)
            except Exception as error:
                if self._trial is None:
                    raise
                self._keep(crash(error, self._trial.now_ms), self._trial)
            self._catch.runs += 1
        self._catch.situations = len(self._careless.openings)
        return self._catch

    def _run(self, number: int) -> None:
        if number == 0:
            self._demonstrate()
        elif self._models and number % RUNS_TO_A_MODEL == 1:
            self._demonstrate_with_a_fault()
        elif not (self._models and self._chance.random() < ECCENTRIC_SHARE and self._vary()):
            self._slip()

    def _begin(self, trial: Trial) -> Trial:
        self._trial = trial
        return trial

    def _demonstrate(self) -> None:
        trial, self._how = self._begin(Trial(self._start(self._round.seed))), ["demonstrator"]
        self._careless.watch(trial)
        demonstrate(trial.attempt)
        model = ModelAnswer(trial.attempt, self._constants, self._careless.watch)
        for finding in trial.attempt.findings[:1]:
            self._keep(unfair(finding), trial)
        if not (self._judge(trial) or trial.attempt.findings):
            self._models.append(model)

    def _demonstrate_with_a_fault(self) -> None:
        """The demonstrator is no authority on what is lawful, so only a run that the assessor agrees with is kept."""
        first = self._models[0]
        trial, self._how = self._begin(first.after(self._chance.randint(0, len(first.steps) // 2))), ["second-fault"]
        while not (trial.railway.present or trial.railway.shunts or trial.attempt.finished):
            trial.wait_until(trial.now_ms + 10 * SECOND_MS)
        for act in fault_ahead(Aim(trial.railway, self._chance, None)):
            if not isinstance(act, int):
                trial.do(act)
        trial.carry_on(first.end_ms, Habits())
        model = ModelAnswer(trial.attempt, self._constants, self._careless.watch)
        if not (self._judge(trial) or trial.attempt.findings):
            self._models.append(model)

    def _vary(self) -> bool:
        """Whether some variation proved lawful."""
        for variation in self._chance.choices(list(VARIATIONS), list(VARIATIONS.values()), k=MOST_DRAWS):
            self._how = [variation.__name__]
            findings = variation(Eccentric(self._chance.choice(self._models), self._chance, self._begin))
            if findings is not None and self._trial:
                self._catch.variations[variation.__name__] += 1
                for finding in findings[:1]:
                    self._keep(unfair(finding), self._trial)
                self._judge(self._trial)
                return True
        return False

    def _slip(self) -> None:
        trial, opening = self._careless.set_out()
        self._trial, self._how = trial, self._careless.gambits
        self._careless.play(trial, opening)
        attempt = trial.attempt
        if attempt.railway.journal.entries_of(Hazard) and not trial.condemned:
            wrecked = any(rake.wrecked for rake in attempt.railway.traffic.rakes)
            if not wrecked and any(cause not in (None, HIDDEN_FAULT) for _, _, cause in causes(attempt)):
                # She has caused a hazard and is still in with a chance. Can she pass?
                trial.carry_on(attempt.end_ms or 0, Habits())
        self._judge(trial)

    def _judge(self, trial: Trial) -> bool:
        """Whether the run had a hazard."""
        trial.attempt.finish()
        if symptom := unexplained(trial.attempt):
            self._keep(symptom, trial)
        hazardous = bool(trial.railway.journal.entries_of(Hazard))
        self._catch.hazards += hazardous
        return hazardous

    def _keep(self, symptom: Symptom, trial: Trial) -> None:
        how = tuple(self._how[-2:])
        self._catch.keep(Flaw(symptom, self._round.seed, tuple(trial.attempt.log), trial.now_ms, how))
