"""What a drill can be about, and how hard."""

from enum import StrEnum

from signalbox.i18n import Text, text


class Topic(StrEnum):
    NORMAL = "normal"
    CIRCUITS = "circuits"
    POINTS = "points"
    SIGNALS = "signals"
    CROSSINGS = "crossings"
    BLOCK = "block"
    SHUNTING = "shunting"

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
        }[self]


class Difficulty(StrEnum):
    EASY = "easy"
    MEDIUM = "medium"
    HARD = "hard"

    @property
    def label(self) -> Text:
        return {Difficulty.EASY: text("Easy"), Difficulty.MEDIUM: text("Medium"), Difficulty.HARD: text("Hard")}[self]


RULES_OF = {
    Topic.NORMAL: ("route-timely", "planned-track", "simultaneous", "route-change", "signals-at-danger", "not-early"),
    Topic.CIRCUITS: ("on-sight", "route-prepared", "track-clear", "form-correct", "form-needless", "seal-recorded"),
    Topic.POINTS: (
        "points-secured",
        "emergency-check",
        "lock-missing",
        "link-missing",
        "dead-end-link",
        "line-points",
        "keys-withdrawn",
    ),
    Topic.SIGNALS: ("on-sight", "signal-restored", "form-correct"),
    Topic.CROSSINGS: ("crossing-closed",),
    Topic.BLOCK: ("line-clear", "dispatch-number", "avvio-block"),
    Topic.SHUNTING: ("shunt-suspended", "shunt-five-minutes", "shunt-resumed", "shunt-exit-side", "shunt-conditions"),
}
"""The rules that a drill on each topic may exercise."""
