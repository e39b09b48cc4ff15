"""The emergency keys (tasti di soccorso): what each does, and what it can be used on."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.track import BlockKind, Operation
from signalbox.layout.table.route import Role, RouteKind


class Key(StrEnum):
    TL = "Tl"
    TM = "Tm"
    TB = "Tb"
    S = "S"
    TZ = "Tz"
    TLD = "TlD"
    TBD = "TbD"
    TCD = "TcD"
    TCL = "Tcl"
    FD = "Fd"
    TLBCA = "TlBca"
    TCPL = "TcPL"
    CU = "CU"
    TTD = "TtD"
    TTS = "TtS"


class Target(Enum):
    SIGNAL = auto()
    LEVER = auto()
    LINE = auto()
    CROSSING = auto()
    NONE = auto()


@dataclass(frozen=True, slots=True)
class KeySpec:
    target: Target
    sealed: bool
    effect: Text
    check: Text | None = None


KEYS = {
    Key.TL: KeySpec(
        Target.SIGNAL,
        True,
        text("Frees a route that stayed locked after its button was pulled, once the delay has run."),
        text("The train has stopped, or is sure to stop before the signal."),
    ),
    Key.TM: KeySpec(
        Target.SIGNAL, False, text("Locks the path by hand."), text("The points are set by their own levers.")
    ),
    Key.TB: KeySpec(
        Target.SIGNAL,
        True,
        text("Locks a route although a circuit shows occupied. The signal stays at danger."),
        text("Every set of points in the route has its detection."),
    ),
    Key.S: KeySpec(Target.SIGNAL, False, text("Puts the signal to danger. The route stays locked.")),
    Key.TZ: KeySpec(
        Target.SIGNAL,
        False,
        text("Lights the avanzamento or avvio: the train passes the signal at danger, in marcia a vista."),
        text("The route is locked; for the avvio, the electric block is clear too."),
    ),
    Key.TLD: KeySpec(
        Target.SIGNAL,
        True,
        text("Frees the locking that a train has left behind it."),
        text("The whole train has passed."),
    ),
    Key.TBD: KeySpec(
        Target.LEVER,
        True,
        text("Lets points move although their circuit shows occupied."),
        text("Someone has seen on site that nothing stands on them."),
    ),
    Key.TCD: KeySpec(
        Target.LEVER,
        True,
        text("Lets points move although they have lost their detection."),
        text("They have been inspected on site."),
    ),
    Key.TCL: KeySpec(
        Target.LEVER,
        True,
        text("Lets a signal clear without the detection of flank points."),
        text("They have been seen or clamped in the position that protects the route."),
    ),
    Key.FD: KeySpec(Target.LEVER, False, text("Releases the key of hand-worked points, or takes the release back.")),
    Key.TLBCA: KeySpec(
        Target.LINE, True, text("Resets the axle counter."), text("The last train is known to have arrived complete.")
    ),
    Key.TCPL: KeySpec(
        Target.CROSSING,
        True,
        text("Lets a signal clear without the crossing's detection."),
        text("The crossing has been seen shut, or the train has the order to run on sight at it."),
    ),
    Key.CU: KeySpec(Target.NONE, False, text("Puts every signal of the station to danger.")),
    Key.TTD: KeySpec(Target.NONE, False, text("Silences the points alarm.")),
    Key.TTS: KeySpec(Target.NONE, False, text("Silences the signal alarm.")),
}


def targets(layout: Layout, key: Key) -> list[str]:
    """What the key is fitted for on this desk. A key with no target has the one target ""."""
    plan, table = layout.plan, layout.table
    match KEYS[key].target:
        case Target.SIGNAL:
            signals = [signal for signal in plan.signals if signal in table.of_signal]
            if key is Key.TZ:
                return [signal for signal in signals if plan.signals[signal].calling_on]
            # A track with no starter has routes too, and they can stay locked like any other.
            bare = (route.origin for route in table.routes.values() if key is Key.TLD and route.signal is None)
            return list(dict.fromkeys((*signals, *bare)))
        case Target.LEVER if key is Key.TCL:
            routes = (route for route in table.routes.values() if route.kind is not RouteKind.SHUNT)
            flanks = {s.lever for route in routes for s in route.settings if s.role in (Role.FLANK, Role.ZONE_FLANK)}
            return [lever for lever in plan.levers if lever in flanks]
        case Target.LEVER:
            operation = Operation.HAND if key is Key.FD else Operation.ELECTRIC
            return [lever for lever, ends in plan.levers.items() if ends[0].operation is operation]
        case Target.LINE:
            return [line.id for line in table.lines.values() if line.block is BlockKind.AXLE_COUNTER]
        case Target.CROSSING:
            return list(plan.crossings)
        case Target.NONE:
            return [""]
