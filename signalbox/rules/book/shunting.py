"""The rules for manovre."""

from signalbox.i18n import text
from signalbox.rules.rule import Rule, RuleId, Severity

RULES = (
    Rule(
        RuleId.SHUNT_SUSPENDED,
        Severity.CRITICAL,
        "TU 6.3.1",
        text("Manovre sospese"),
        text(
            "Suspend any manovra that is not independent of a train, and have that confirmed, before you set the "
            "train's route. It may go on if it stops 150 m short of the convergence, or behind two ground signals "
            "or a high one, the farther at 100 m or more. Each signal counts only for the moves that it governs, "
            "and the cab needs a vigilance device or a second agent, unless the shunter rides at the head of a "
            "propelled move."
        ),
        text("A shunt that overruns by a few metres is in the side of the train."),
        partly_practice=True,
    ),
    Rule(
        RuleId.SHUNT_FIVE_MINUTES,
        Severity.MINOR,
        "TU 6.3.1",
        text("Five minutes before"),
        text(
            "Suspend such a manovra five minutes before the train really arrives, allowing for time that it may "
            "make up. This is serious where the home signal has no distant, or the line falls to it at more than "
            "15 ‰."
        ),
        text("The home signal is all that stands between them, and a train can slide past it."),
        partly_practice=True,
    ),
    Rule(
        RuleId.SHUNT_RESUMED,
        Severity.CRITICAL,
        "TU 6.3.1",
        text("Resuming a manovra"),
        text(
            "Resume only once the train has passed or, in real need and with its route not set, is known to stand at "
            "the home signal."
        ),
        text("Until then, the reason for the suspension stands."),
    ),
    Rule(
        RuleId.SHUNT_EXIT_SIDE,
        Severity.CRITICAL,
        "TU 6.3.1-2",
        text("A manovra at the far end"),
        text(
            "Treat a manovra at the far end as standing on the point of convergence. Allow none there while a "
            "train arrives down more than 15 ‰."
        ),
        text("That is where a train goes if it fails to stop at its starter."),
    ),
    Rule(
        RuleId.SHUNT_BEYOND_HOME,
        Severity.CRITICAL,
        "TU-M 2.2",
        text("Shunting beyond the protected point"),
        text(
            "Before a manovra passes the point that the home signal protects, have the next station confirm that "
            "it holds its trains; under manual or telephone block, give it no via libera. Send an agent 200 m "
            "ahead."
        ),
        text("Out there the home signal no longer keeps a train away from it."),
    ),
    Rule(
        RuleId.SHUNT_PAST_SIGNAL,
        Severity.SERIOUS,
        "TU-M 2.6-7",
        text("Past a shunt signal"),
        text(
            "Check and hold the path before you authorise a manovra past a dark or closed shunt signal. Clear the "
            "signal afresh for each group."
        ),
        text("The shunter takes your word in place of the signal."),
        partly_practice=True,
    ),
    Rule(
        RuleId.SHUNT_TRAILED,
        Severity.CRITICAL,
        "TU-M 2.7",
        text("No reversal on trailed points"),
        text("Do not let a manovra set back over points that it has trailed, until they are made safe."),
        text("The wheels on either side of the blades would take different roads."),
    ),
    Rule(
        RuleId.SHUNT_LOOSE,
        Severity.SERIOUS,
        "TU-M 2.9-10",
        text("Loose and gravity shunting"),
        text(
            "Refuse loose (a spinta) and gravity moves of, or toward, coaches, occupied vehicles, dead engines, "
            "labelled wagons, loads on several wagons and dangerous goods; in poor visibility; near works; and on "
            "running tracks that are not independent."
        ),
        text("Nobody can brake a loose wagon as a driver would."),
    ),
    Rule(
        RuleId.SHUNT_CONDITIONS,
        Severity.SERIOUS,
        "TU-M 2.4-2.13",
        text("Conditions for a manovra"),
        text(
            "Refuse a move with no shunter, unless it is hauled, signalled and known to its driver; with "
            "passengers and no continuous brake; propelled with the shunter riding on a long unbraked rake and no "
            "radio; by radio without the nota faro; or with engines still in multiple. Six vehicles is this "
            "program's figure for a long rake."
        ),
        text("Each condition is what lets the move be stopped in time."),
        partly_practice=True,
    ),
)
