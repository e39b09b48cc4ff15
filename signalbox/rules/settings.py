"""A school's own rule settings: severities, figures, and rules switched off.

docs/reference/rules.md describes the file.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from signalbox.files.fields import Digits, Keyword, Name, Number, Table
from signalbox.files.reading import read_text
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import Text, text
from signalbox.rules.catalogue import RULES
from signalbox.rules.rule import Severity

NEWEST_FORMAT = 1
Points = Annotated[int, Field(ge=0, le=100)]
Seconds = Annotated[int, Field(ge=1, le=86_400)]
Metres = Annotated[Number, Field(ge=0, le=10_000)]


class Figures(Table):
    serious_cost: Points = 15
    minor_cost: Points = 5
    pass_mark: Points = 70
    """For a lesson that does not set its own."""
    shunt_stop_m: Metres = 150
    shunt_signal_m: Metres = 100
    shunt_lead_s: Seconds = 300
    steep_permille: Annotated[Number, Field(ge=0, le=100)] = 15
    reduced_kmh: Annotated[int, Field(ge=10, le=300)] = 60
    restore_signal_s: Seconds = 60
    idle_signal_s: Seconds = 300
    held_train_s: Seconds = 180
    register_s: Seconds = 600


class RulesFile(Table):
    format: Annotated[Literal[1], Digits]
    name: Name
    off: Annotated[tuple[Annotated[Name, Keyword], ...], Field(max_length=1000)] = ()
    severities: dict[Annotated[Name, Keyword], Annotated[Severity, Keyword]] = Field(default_factory=dict)
    figures: Figures = Field(default_factory=Figures)


@dataclass(frozen=True, eq=False)
class RuleSettings:
    figures: Figures
    severities: dict[str, Severity]
    off: frozenset[str] = frozenset()
    name: str = ""
    content: str = ""
    """The file that it was read from; empty for the standard settings."""

    @property
    def label(self) -> Text:
        return text("{name}", name=self.name) if self.name else text("standard rules")


STANDARD = RuleSettings(Figures.model_construct(), {})


def load_rule_settings(path: Path | str | None) -> RuleSettings:
    """Raises InputError."""
    return STANDARD if path is None else parse_rule_settings(read_text(Path(path)), str(path))


def parse_rule_settings(content: str, source: str = "rules") -> RuleSettings:
    file = TomlFile(source, content)
    entries = file.parse(RulesFile, NEWEST_FORMAT)
    for index, rule in enumerate(entries.off):
        file.require(("off", index), text("rule"), rule, RULES)
    for rule in entries.severities:
        file.require(("severities", rule), text("rule"), rule, RULES)
    file.stop_if_mistaken()
    return RuleSettings(entries.figures, entries.severities, frozenset(entries.off), entries.name, content)
