"""The life of a route, as one table."""

from enum import IntEnum, auto


class Phase(IntEnum):
    AT_REST = auto()
    COMMANDED = auto()
    REGISTERED = auto()
    PATH_LOCKED = auto()
    ORIGIN_LOCKED = auto()
    SIGNAL_CLEAR = auto()
    HELD = auto()
    """Cancelled, but still locked for a train that may be acting on it."""
    ENTERED = auto()


class Trigger(IntEnum):
    PRESSED = auto()
    RELAYS_PICKED = auto()
    TRACK_CLEAR = auto()
    LOCKED_BY_KEY = auto()
    PROVED = auto()
    CALLED_ON = auto()
    ALL_CONDITIONS = auto()
    CONDITION_LOST = auto()
    PULLED = auto()
    PULLED_ON_APPROACH = auto()
    TRAIN_ENTERED = auto()
    ENTRY_WAS_FALSE = auto()
    FREED = auto()


NEXT_PHASE = {
    (Phase.AT_REST, Trigger.PRESSED): Phase.COMMANDED,
    (Phase.COMMANDED, Trigger.RELAYS_PICKED): Phase.REGISTERED,
    (Phase.COMMANDED, Trigger.PULLED): Phase.AT_REST,
    (Phase.COMMANDED, Trigger.PULLED_ON_APPROACH): Phase.AT_REST,
    (Phase.COMMANDED, Trigger.LOCKED_BY_KEY): Phase.PATH_LOCKED,
    (Phase.REGISTERED, Trigger.TRACK_CLEAR): Phase.PATH_LOCKED,
    (Phase.REGISTERED, Trigger.LOCKED_BY_KEY): Phase.PATH_LOCKED,
    (Phase.REGISTERED, Trigger.PULLED): Phase.AT_REST,
    (Phase.REGISTERED, Trigger.PULLED_ON_APPROACH): Phase.AT_REST,
    # A train that comes in on an order uses up the command, or the signal would clear later with no train due.
    (Phase.REGISTERED, Trigger.TRAIN_ENTERED): Phase.AT_REST,
    (Phase.PATH_LOCKED, Trigger.PROVED): Phase.ORIGIN_LOCKED,
    (Phase.PATH_LOCKED, Trigger.CALLED_ON): Phase.ORIGIN_LOCKED,
    (Phase.PATH_LOCKED, Trigger.PULLED): Phase.AT_REST,
    # Nothing has been shown to the driver yet.
    (Phase.PATH_LOCKED, Trigger.PULLED_ON_APPROACH): Phase.AT_REST,
    (Phase.PATH_LOCKED, Trigger.TRAIN_ENTERED): Phase.ENTERED,
    (Phase.ORIGIN_LOCKED, Trigger.ALL_CONDITIONS): Phase.SIGNAL_CLEAR,
    (Phase.ORIGIN_LOCKED, Trigger.PULLED): Phase.AT_REST,
    # The driver may already have seen a proceed aspect.
    (Phase.ORIGIN_LOCKED, Trigger.PULLED_ON_APPROACH): Phase.HELD,
    (Phase.ORIGIN_LOCKED, Trigger.TRAIN_ENTERED): Phase.ENTERED,
    (Phase.SIGNAL_CLEAR, Trigger.CONDITION_LOST): Phase.ORIGIN_LOCKED,
    (Phase.SIGNAL_CLEAR, Trigger.PULLED): Phase.AT_REST,
    (Phase.SIGNAL_CLEAR, Trigger.PULLED_ON_APPROACH): Phase.HELD,
    (Phase.SIGNAL_CLEAR, Trigger.TRAIN_ENTERED): Phase.ENTERED,
    (Phase.HELD, Trigger.PRESSED): Phase.ORIGIN_LOCKED,
    (Phase.HELD, Trigger.PULLED): Phase.AT_REST,
    # A train that could not stop finds its route still locked.
    (Phase.HELD, Trigger.TRAIN_ENTERED): Phase.ENTERED,
    (Phase.HELD, Trigger.FREED): Phase.AT_REST,
    # The first circuit only flickered: the train is still outside.
    (Phase.ENTERED, Trigger.ENTRY_WAS_FALSE): Phase.HELD,
    (Phase.ENTERED, Trigger.FREED): Phase.AT_REST,
}

FORMING = (Phase.COMMANDED, Phase.REGISTERED)
"""The phases in which nothing is locked yet."""

TIMED = (*FORMING, Phase.PATH_LOCKED, Phase.ORIGIN_LOCKED)
"""The phases that a route leaves by itself, once its relays have had their time."""
