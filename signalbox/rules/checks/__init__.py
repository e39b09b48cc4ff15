"""One small unit for each rule, or for a few rules that look at the same facts."""

from signalbox.rules.check import Check
from signalbox.rules.checks.cabins import Confirmation, PostsWarned
from signalbox.rules.checks.crossings import CrossingClosed
from signalbox.rules.checks.emergency import EmergencyCheck, NeedlessSeals
from signalbox.rules.checks.equipment import MissingEquipment
from signalbox.rules.checks.forms import FormCorrect, FormNeedless
from signalbox.rules.checks.line import GivingLineClear, LineClear, TrueStatements
from signalbox.rules.checks.movements import OnSight, Simultaneous, TrackClear
from signalbox.rules.checks.points import PointsSecured, RoutePrepared, StartedOffRoute
from signalbox.rules.checks.route_change import RouteChange
from signalbox.rules.checks.shunt_moves import BeyondTheHome, PastShuntSignal, ShuntRequests
from signalbox.rules.checks.signals import SignalRestored, SignalsAtDanger
from signalbox.rules.checks.suspension import FiveMinutes, ShuntsAndTrains
from signalbox.rules.checks.timetable import NotEarly, PlannedTrack, RouteTimely
from signalbox.rules.checks.unlinked import SignalledOverLoosePoints
from signalbox.rules.checks.wrong_line import WrongLine

CHECKS: tuple[type[Check], ...] = (
    RoutePrepared,
    PointsSecured,
    SignalledOverLoosePoints,
    StartedOffRoute,
    OnSight,
    TrackClear,
    Simultaneous,
    LineClear,
    TrueStatements,
    GivingLineClear,
    CrossingClosed,
    FormCorrect,
    FormNeedless,
    RouteChange,
    EmergencyCheck,
    NeedlessSeals,
    MissingEquipment,
    WrongLine,
    Confirmation,
    PostsWarned,
    SignalRestored,
    SignalsAtDanger,
    PlannedTrack,
    RouteTimely,
    NotEarly,
    ShuntsAndTrains,
    FiveMinutes,
    BeyondTheHome,
    PastShuntSignal,
    ShuntRequests,
)
