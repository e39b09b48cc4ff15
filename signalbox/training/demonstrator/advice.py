"""One step of the demonstrator's, in the three grades of a hint."""

from collections.abc import Iterator
from dataclasses import dataclass

from signalbox.i18n import Text
from signalbox.railway.commands import Command
from signalbox.railway.narration import narrate
from signalbox.rules.catalogue import RULES, Rule
from signalbox.rules.rule import RuleId


@dataclass(frozen=True, slots=True)
class Advice:
    situation: Text
    """What is wrong, or what is needed."""
    rule_id: RuleId | None = None
    command: Command | None = None
    """None means that the right thing to do is to wait."""

    @property
    def rule(self) -> Rule | None:
        return RULES[self.rule_id] if self.rule_id else None

    @property
    def action(self) -> Text | None:
        """Which control to work."""
        return narrate(self.command) if self.command else None


Procedure = Iterator[Advice]
"""Its first item is the next thing to do or to wait for. It has none when there is nothing left to do."""
