"""What an audit found, for a person or a program."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from signalbox.audit.flaws import Flaw, FlawKind
from signalbox.i18n import Text, text


@dataclass(slots=True)
class AuditReport:
    lesson: str
    runs: int = 0
    hazards: int = 0
    """How many runs had one."""
    variations: Counter[str] = field(default_factory=Counter)
    """How many runs of each lawful variation there were."""
    flaws: list[Flaw] = field(default_factory=list)
    not_shrunk: int = 0
    """Suspect runs past the bound, which were not looked into."""
    cancelled: bool = False

    @property
    def summary(self) -> Text:
        return text(
            "Runs: {runs}. With a hazard: {hazards}. Lawful variations: {lawful}. Marked wrongly: {flaws}.",
            runs=self.runs,
            hazards=self.hazards,
            lawful=self.variations.total(),
            flaws=len(self.flaws),
        )

    def as_json(self) -> dict[str, object]:
        scripts = {
            kind.value: [flaw.script(self.lesson) for flaw in self.flaws if flaw.symptom.kind is kind]
            for kind in FlawKind
        }
        return {"runs": self.runs, **scripts}

    def lines(self) -> Iterator[str]:
        yield from (flaw.script(self.lesson) for flaw in self.flaws)
        yield str(self.summary)
        if self.not_shrunk:
            yield str(text("More suspect runs, which were not looked into: {count}.", count=self.not_shrunk))
        if self.cancelled:
            yield str(text("The audit was stopped before its end."))
