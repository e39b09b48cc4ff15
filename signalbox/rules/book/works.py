"""The rules for obstacles, gangs on the track and rallentamenti."""

from signalbox.i18n import text
from signalbox.rules.rule import Rule, RuleId, Severity

RULES = (
    Rule(
        RuleId.STOP_AT_ONCE,
        Severity.CRITICAL,
        "RCT 5.5",
        text("Stop at once"),
        text(
            "When an obstacle is reported, stop every train and manovra that is free to run onto it, by signal or by "
            "a call, and keep it stopped. On the open line, tell the next station to send no train."
        ),
        text("A person or a lorry shows on no circuit, so the signals stay clear. Only you can stop the trains."),
        partly_practice=True,
    ),
    Rule(
        RuleId.WORKS_PROTECTED,
        Severity.CRITICAL,
        "RCT 5.6",
        text("Works protected"),
        text(
            "Grant a gang its track only when no train is on it, nothing is free to run onto it and, on the open line, "
            "the next station has been told to send no train. Keep it so until the foreman gives it back."
        ),
        text(
            "The gang has only your word. The end of the time that it asked for does not mean that it is off the track."
        ),
        partly_practice=True,
    ),
    Rule(
        RuleId.SLOWDOWN_NOTIFIED,
        Severity.CRITICAL,
        "",
        text("Rallentamento notified"),
        text(
            "Give each train an M.3 for a rallentamento before it passes the last signal of yours that prote"
            "cts it. Stop a train that is already past that signal, and then tell it."
        ),
        text("No signal shows it. A driver who has not been told takes weak track at full speed."),
    ),
)
