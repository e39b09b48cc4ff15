"""Every rule that is marked, by its id."""

from signalbox.rules.book import authorities, shunting, working, works
from signalbox.rules.rule import Rule, RuleId, Severity

__all__ = ["RULES", "Rule", "RuleId", "Severity", "rule_named", "rule_title"]

RULES: dict[RuleId, Rule] = {
    rule.id: rule for rule in (*authorities.RULES, *working.RULES, *shunting.RULES, *works.RULES)
}


def rule_named(name: str) -> Rule | None:
    """For an id that comes from a file, and so may be a later version's."""
    return RULES[RuleId(name)] if name in RULES else None


def rule_title(name: str) -> object:
    rule = rule_named(name)
    return rule.title if rule else name
