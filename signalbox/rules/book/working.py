"""The rules for missing equipment, and for everyday working."""

from signalbox.i18n import text
from signalbox.rules.rule import Rule, RuleId, Severity

RULES = (
    Rule(
        RuleId.LOCK_MISSING,
        Severity.SERIOUS,
        "RCT 4.8",
        text("Points with no fermascambio"),
        text("Have facing points that lack their fermascambio di sicurezza attended, and order 60 km/h over them."),
        text("Nothing but friction keeps the blade closed, and speed shakes it."),
    ),
    Rule(
        RuleId.LINK_MISSING,
        Severity.SERIOUS,
        "RCT 4.10",
        text("Points with no collegamento di sicurezza"),
        text("Order 60 km/h over facing points of a running line while their collegamento di sicurezza is missing."),
        text("The signal no longer proves those points, though to the driver it looks the same."),
    ),
    Rule(
        RuleId.DEAD_END_LINK,
        Severity.CRITICAL,
        "RCT 4.11-12",
        text("Unlinked points to a dead end"),
        text(
            "If facing points with no collegamento di sicurezza lie on the open line, order marcia a vista at 30 km/h "
            "over them. Order it too, to trains that arrive or run through, if they lead from the running line to a "
            "siding."
        ),
        text("If they lie wrong, the train has only the siding's length to stop in."),
    ),
    Rule(
        RuleId.LINE_POINTS,
        Severity.CRITICAL,
        "RCT 4.12",
        text("Points on the open line"),
        text(
            "When points on the open line are neither attended nor detected, order the train to stop before them, "
            "check them, and go on with caution."
        ),
        text("Nobody knows how they lie, and the train would meet them at line speed."),
    ),
    Rule(
        RuleId.SIGNAL_RESTORED,
        Severity.SERIOUS,
        "RCT 5.13",
        text("Signal back at danger"),
        text("See that each signal returns to danger behind its train, and put it back if it does not."),
        text("The next driver would take it for his own."),
    ),
    Rule(
        RuleId.SIGNALS_AT_DANGER,
        Severity.MINOR,
        "RCT 5.9",
        text("Signals normally at danger"),
        text("Leave no signal clear for minutes on end with no train due. Five minutes is this program's figure."),
        text("A clear signal ties up the station, and invites whatever comes."),
        partly_practice=True,
    ),
    Rule(
        RuleId.CONFIRMATION,
        Severity.SERIOUS,
        "RCT 5.7, 5.10-12, 5.15-16",
        text("Working with another post"),
        text(
            "Get the other post's confirmation, by keys, dispatch or electric consent, before you signal or order a "
            "train through its area. Order its signals by dispatch, unless an electric consent ties them, or an "
            "apposito incaricato works them and no part of the route is left for you alone to check."
        ),
        text("You answer for the whole route, including the part that you cannot see."),
    ),
    Rule(
        RuleId.KEYS_WITHDRAWN,
        Severity.SERIOUS,
        "D43 art. 2",
        text("Keys in hand"),
        text("Before you authorise a train, hold every key that the prospetto ritiro chiavi lists for its route."),
        text("Points whose key is out can be thrown at any moment."),
    ),
    Rule(
        RuleId.POSTS_WARNED,
        Severity.MINOR,
        "RCT 5.8",
        text("Posts warned"),
        text("Warn the listed posts of each train before it comes."),
        text("They have people and shunts to get clear."),
    ),
    Rule(
        RuleId.PLANNED_TRACK,
        Severity.MINOR,
        "RCT 4.2, 5.2",
        text("The planned track"),
        text(
            "Use each train's planned track, or announce the change. Give a train that stops for passengers a "
            "platform. Stop no train on a track that is shorter than it, if it could run through or a longer one "
            "is free."
        ),
        text("Staff and passengers are waiting where the plan says, and a tail left on the points blocks the station."),
        partly_practice=True,
    ),
    Rule(
        RuleId.ROUTE_TIMELY,
        Severity.MINOR,
        "RCT 5.3",
        text("Routes in good time"),
        text("Hold no train without cause. Three minutes is this program's figure."),
        text("A train held here is late everywhere after."),
        partly_practice=True,
    ),
    Rule(
        RuleId.NOT_EARLY,
        Severity.SERIOUS,
        "RCT 6.1",
        text("Never early"),
        text("Send no train away before its time, or past a booked stop."),
        text("Passengers, and people working on the line, go by the timetable."),
    ),
    Rule(
        RuleId.WRONG_LINE,
        Severity.CRITICAL,
        "TU 2.2",
        text("Wrong-line working"),
        text("Agree wrong-line working with the next station by dispatch, and give the train its orders."),
        text("No signal protects a train on the illegal track, and the trains that own it come the other way."),
        partly_practice=True,
    ),
)
