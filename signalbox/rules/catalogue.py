"""Every rule that is marked, by its id."""

from signalbox.rules.book import authorities, shunting, working
from signalbox.rules.rule import Rule, Severity

__all__ = ["RULES", "Rule", "Severity"]

RULES: dict[str, Rule] = {rule.id: rule for rule in (*authorities.RULES, *working.RULES, *shunting.RULES)}
