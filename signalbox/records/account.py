"""What the records can tell of one attempt: the mark and findings that it was given, and how it went.

How it went comes from its trace. Without one it is played again at its own timings, and the replay is never allowed to
contradict the record unannounced.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from signalbox.files.errors import InputError
from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.railway.railway import Railway
from signalbox.railway.timings import BEHAVIOUR
from signalbox.records.model import Entry, KeptFinding, State
from signalbox.records.store import Store
from signalbox.records.traces import unpacked
from signalbox.records.transcript import Transcript
from signalbox.training.result import SCENE_CHANGED
from signalbox.training.review.comparison import Comparison, FormPair, StepPair
from signalbox.training.review.replay import Replay
from signalbox.training.review.trace import AttemptTrace, TracedResult, parting_ms
from signalbox.training.review.tracer import Tracer


class AccountSource(Enum):
    TRACE = auto()
    REPLAY = auto()
    DEPARTING_REPLAY = auto()
    """It ends in other findings or another outcome than those on record."""
    NOTHING = auto()
    """It has no trace, and its actions can no longer be played."""


@dataclass(frozen=True)
class StoredAttempt:
    """All that the store has of it. The slow work on it needs no database, and so may be done on any thread."""

    entry: Entry
    transcript: Transcript
    findings: Sequence[KeptFinding]
    packed_trace: bytes | None

    @staticmethod
    def read(store: Store, row: int) -> "StoredAttempt":
        with store.file.reading():
            return StoredAttempt(store.entry(row), store.transcript(row), store.findings(row), store.packed_trace(row))

    def account(self) -> "Account":
        """Raises InputError, if even its station cannot be read."""
        layout = self.transcript.setup.station()
        if trace := unpacked(self.packed_trace):
            return Account(self, layout, trace, AccountSource.TRACE)
        try:
            trace = self.replayed()
        except InputError as error:
            result = TracedResult(score=self.entry.assessed_score, passed=self.entry.passed)
            start_s, end_ms = self._start_s(layout), self.entry.reached_ms
            trace = AttemptTrace(behaviour=BEHAVIOUR, start_s=start_s, end_ms=end_ms, result=result)
            return Account(self, layout, trace, AccountSource.NOTHING, error.mistakes[0].cause)
        source = AccountSource.REPLAY if self.agrees_with(trace.result) else AccountSource.DEPARTING_REPLAY
        return Account(self, layout, trace, source)

    def replayed(self) -> AttemptTrace:
        """By today's rules, at its own timings. Nothing is written. Raises InputError."""
        fresh, played = self.transcript.opened()
        return Tracer(fresh).play(played).trace()

    def agrees_with(self, result: TracedResult) -> bool:
        entry, given = self.entry, [(kept.key.rule, kept.key.time_ms, kept.severity) for kept in self.findings]
        if sorted(given) != sorted((found.rule, found.time_ms, found.severity) for found in result.findings):
            return False
        if entry.state is not State.FINISHED:
            return True
        same_outcome = result.passed == entry.passed or any(kept.overruled for kept in self.findings)
        return same_outcome and (result.objectives_met, result.unjudged) == (entry.objectives_met, entry.unjudged)

    def _start_s(self, layout: Layout) -> int:
        try:
            return self.transcript.setup.begin(BEHAVIOUR).railway.clock.start_s
        except InputError:
            return layout.plan.settings.start


@dataclass(frozen=True)
class Compared:
    """Her forms and steps beside those of today's demonstrator. It alone needs the attempt to be played again."""

    forms: Sequence[FormPair] = ()
    steps: Sequence[StepPair] = ()
    railway: Railway | None = None
    """As the replay ends. None if there is none."""
    parting_ms: int | None = None
    """From then on the demonstrator would not stand where she stood, so no later form is compared."""


@dataclass(frozen=True)
class Account:
    stored: StoredAttempt
    layout: Layout
    trace: AttemptTrace
    source: AccountSource
    hindrance: Text | None = None
    """Why it cannot be played."""

    @property
    def outcome(self) -> TracedResult:
        """For its objectives and mishaps. Those of a replay that departs from the record may never have been."""
        result, entry = self.trace.result, self.stored.entry
        if self.source is not AccountSource.DEPARTING_REPLAY:
            return result
        sure = entry.objectives_met and result.objectives_met
        return TracedResult(score=entry.assessed_score, passed=entry.passed, objectives=result.objectives * sure)

    @property
    def warning(self) -> Text | None:
        if self.source is AccountSource.NOTHING:
            return text(
                "This attempt has no trace, and this version of Signalbox cannot play it again ({cause}). "
                "The mark and the findings are those given at the time; the panel shows nothing.",
                cause=self.hindrance,
            )
        if self.source is AccountSource.DEPARTING_REPLAY:
            return text(
                "Today's replay departs from the record. The mark and the findings are those given at the time, and "
                "they stand. The panel, the timeline and the graphs are today's replay, and may not be what happened."
            )
        return None

    @property
    def without_findings(self) -> Text:
        """Today's rules may find fault where those of its day found none."""
        return text("No finding was given at the time.") if self.warning else text("No findings: you broke no rule.")

    def compared(self) -> Compared:
        try:
            fresh, played = self.stored.transcript.opened()
        except InputError:
            return Compared(parting_ms=0)
        aged = self.source is AccountSource.TRACE and self.trace.behaviour != BEHAVIOUR
        parted_ms = parting_ms(self.trace, self.stored.replayed()) if aged else None
        comparison = Comparison(replay := Replay(fresh, played))
        forms = [pair for pair in comparison.forms() if parted_ms is None or pair.time_ms < parted_ms]
        return Compared(forms, comparison.steps(), replay.whole.railway, parted_ms)

    def remarks(self) -> Iterator[Text]:
        entry = self.stored.entry
        if entry.scene_changed:
            yield SCENE_CHANGED
        if entry.behaviour != BEHAVIOUR:
            yield text(
                "Made under behaviour version {then}; this Signalbox has version {now}.",
                then=entry.behaviour,
                now=BEHAVIOUR,
            )
        if self.source is not AccountSource.TRACE and self.stored.packed_trace is not None:
            yield text("Its trace is damaged.")
        if self.source is AccountSource.REPLAY and entry.state is State.FINISHED:
            yield text(
                "It has been played again from its actions, at its own timings, and has the findings that it had then."
            )
        if entry.state is State.FINISHED and not entry.objectives_met and not self.outcome.objectives:
            yield text("Not every objective was met.")
