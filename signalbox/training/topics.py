"""What a drill can be about, and how hard."""

from enum import StrEnum

from signalbox.i18n import Text, text
from signalbox.rules.rule import RuleId


class Topic(StrEnum):
    NORMAL = "normal"
    CIRCUITS = "circuits"
    POINTS = "points"
    SIGNALS = "signals"
    CROSSINGS = "crossings"
    BLOCK = "block"
    SHUNTING = "shunting"
    WORKS = "works"

    @property
    def label(self) -> Text:
        return {
            Topic.NORMAL: text("Normal working"),
            Topic.CIRCUITS: text("Track circuits at fault"),
            Topic.POINTS: text("Points at fault"),
            Topic.SIGNALS: text("Signals at fault"),
            Topic.CROSSINGS: text("Level crossings at fault"),
            Topic.BLOCK: text("Block and line"),
            Topic.SHUNTING: text("Manovre"),
            Topic.WORKS: text("Obstacles and works"),
        }[self]


class Difficulty(StrEnum):
    EASY = "easy"
    MEDIUM = "medium"
    HARD = "hard"

    @property
    def label(self) -> Text:
        return {Difficulty.EASY: text("Easy"), Difficulty.MEDIUM: text("Medium"), Difficulty.HARD: text("Hard")}[self]


RULES_OF = {
    Topic.NORMAL: (
        RuleId.ROUTE_TIMELY,
        RuleId.PLANNED_TRACK,
        RuleId.SIMULTANEOUS,
        RuleId.ROUTE_CHANGE,
        RuleId.SIGNALS_AT_DANGER,
        RuleId.NOT_EARLY,
    ),
    Topic.CIRCUITS: (
        RuleId.ON_SIGHT,
        RuleId.ROUTE_PREPARED,
        RuleId.TRACK_CLEAR,
        RuleId.FORM_CORRECT,
        RuleId.FORM_NEEDLESS,
        RuleId.SEAL_RECORDED,
    ),
    Topic.POINTS: (
        RuleId.POINTS_SECURED,
        RuleId.EMERGENCY_CHECK,
        RuleId.LOCK_MISSING,
        RuleId.LINK_MISSING,
        RuleId.DEAD_END_LINK,
        RuleId.LINE_POINTS,
        RuleId.KEYS_WITHDRAWN,
    ),
    Topic.SIGNALS: (RuleId.ON_SIGHT, RuleId.SIGNAL_RESTORED, RuleId.FORM_CORRECT),
    Topic.CROSSINGS: (RuleId.CROSSING_CLOSED,),
    Topic.BLOCK: (RuleId.LINE_CLEAR, RuleId.DISPATCH_NUMBER, RuleId.AVVIO_BLOCK),
    Topic.SHUNTING: (
        RuleId.SHUNT_SUSPENDED,
        RuleId.SHUNT_FIVE_MINUTES,
        RuleId.SHUNT_RESUMED,
        RuleId.SHUNT_EXIT_SIDE,
        RuleId.SHUNT_CONDITIONS,
    ),
    Topic.WORKS: (RuleId.STOP_AT_ONCE, RuleId.WORKS_PROTECTED, RuleId.SLOWDOWN_NOTIFIED),
}
"""The rules that a drill on each topic may exercise."""
