"""The rules for trains authorised by hand, and for the emergency keys."""

from signalbox.i18n import text
from signalbox.rules.rule import Rule, RuleId, Severity

RULES = (
    Rule(
        RuleId.ROUTE_PREPARED,
        Severity.CRITICAL,
        "RCT 4.6, 5.3, 5.4, 5.10",
        text("Route prepared"),
        text(
            "Before you authorise a train past a signal at danger, set and hold the points that it runs over, its "
            "flank and its zona di uscita: by the locked route, a key, a clamp or their own levers."
        ),
        text(
            "With the signal at danger the plant vouches for nothing. Points that nothing holds can move at any time."
        ),
        partly_practice=True,
    ),
    Rule(
        RuleId.ON_SIGHT,
        Severity.CRITICAL,
        "RCT 5.4, 5.18",
        text("Marcia a vista"),
        text(
            "Order marcia a vista, at no more than 30 km/h, with every authority to pass a signal at danger. The "
            "avanzamento and the avvio give that order themselves."
        ),
        text(
            "The track is not proved clear. Only a driver who is running on sight can stop short of what may be there."
        ),
        partly_practice=True,
    ),
    Rule(
        RuleId.TRACK_CLEAR,
        Severity.CRITICAL,
        "RCT 5.3-5.5",
        text("Track clear"),
        text("Send no train onto vehicles or an obstacle that you know of."),
        text("Marcia a vista is a safeguard against the unknown, not leave to use a track that is taken."),
    ),
    Rule(
        RuleId.SIMULTANEOUS,
        Severity.CRITICAL,
        "RCT 4.14-15",
        text("Simultaneous moves"),
        text("Authorise by hand no two moves that the control table forbids together."),
        text("The plant cannot see a move that a form has authorised, so keeping the other one back falls to you."),
    ),
    Rule(
        RuleId.LINE_CLEAR,
        Severity.CRITICAL,
        "TU 1",
        text("Line clear"),
        text(
            "Have via libera, by the block or by dispatch, before a train leaves, and write on the form only what is "
            "true. Give via libera only once the last train has arrived complete."
        ),
        text("On the open line a train runs at full speed, and cannot stop within what its driver sees."),
        partly_practice=True,
    ),
    Rule(
        RuleId.DISPATCH_NUMBER,
        Severity.SERIOUS,
        "RCT 5.18",
        text("Dispatch number"),
        text("Under telephone block, put the number of the via libera dispatch on the form."),
        text("The number is the driver's proof that the next station has really given him the line."),
    ),
    Rule(
        RuleId.AVVIO_BLOCK,
        Severity.CRITICAL,
        "RCT 5.18",
        text("Avvio and the block"),
        text("Light the avvio only when the electric block gives via libera."),
        text("The driver takes the avvio to mean that the line is clear, and runs at full speed once he is on it."),
    ),
    Rule(
        RuleId.FORM_CORRECT,
        Severity.SERIOUS,
        "RCT 5.18",
        text("The form is right"),
        text("Name the right train, signal, place and direction, with the right items of the right form."),
        text("A driver acts on exactly what is written. A wrong form holds him, or sends him where you did not mean."),
        partly_practice=True,
    ),
    Rule(
        RuleId.FORM_NEEDLESS,
        Severity.MINOR,
        "",
        text("No needless orders"),
        text("Give no order that the case does not call for."),
        text("Needless orders cost time, and hide the ones that matter."),
    ),
    Rule(
        RuleId.POINTS_SECURED,
        Severity.CRITICAL,
        "TU 3.3.3",
        text("Facing points secured"),
        text(
            "Before any move over facing points that lack detection, have them clamped with morsa e cuneo, or proved "
            "locked at a machine that can show it."
        ),
        text("A blade that is open by a finger's width sends the wheels two ways, at any speed."),
    ),
    Rule(
        RuleId.CROSSING_CLOSED,
        Severity.CRITICAL,
        "RCT 4.9, TU 6.3",
        text("Level crossing shut"),
        text("Have each level crossing proved shut, or order marcia a vista at it. Shut it for a manovra too."),
        text("Road users trust open barriers."),
        partly_practice=True,
    ),
    Rule(
        RuleId.ROUTE_CHANGE,
        Severity.CRITICAL,
        "RCT 5.17, TU 1",
        text("Changing a route"),
        text("Free a route in front of a train only when you are sure that it has stopped, or can."),
        text("A driver who has seen a clear signal, or holds your order, is counting on that route."),
    ),
    Rule(
        RuleId.EMERGENCY_CHECK,
        Severity.SERIOUS,
        "TU 3.3.4",
        text("Checks before an emergency key"),
        text("Make the check that goes with an emergency key before you use it."),
        text("Each key removes one of the plant's safeguards. Your check takes its place."),
        partly_practice=True,
    ),
    Rule(
        RuleId.SEAL_RECORDED,
        Severity.MINOR,
        "",
        text("Faults and seals recorded"),
        text("Enter each fault and each broken seal in the register, and call maintenance."),
        text("What is not reported is not mended, and the next shift does not know of it."),
    ),
)
