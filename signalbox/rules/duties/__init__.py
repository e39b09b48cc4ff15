"""The duties that are no condition of a movement, each a small unit."""

from signalbox.rules.duties.cabins import Confirmation, PostsWarned
from signalbox.rules.duties.dispatches import GivingLineClear, TrueStatements
from signalbox.rules.duties.emergency import EmergencyCheck, NeedlessSeals
from signalbox.rules.duties.five_minutes import FiveMinutes
from signalbox.rules.duties.forms import FormCorrect, FormNeedless
from signalbox.rules.duties.signals import ClosedInTheFace, SignalRestored, SignalsAtDanger
from signalbox.rules.duties.timetable import NotEarly, PlannedTrack, RouteTimely, TrackLongEnough
from signalbox.rules.duties.works import GangProtected
from signalbox.rules.duty import Duty

DUTIES: tuple[type[Duty], ...] = (
    TrueStatements,
    GivingLineClear,
    FormCorrect,
    FormNeedless,
    ClosedInTheFace,
    EmergencyCheck,
    NeedlessSeals,
    Confirmation,
    PostsWarned,
    SignalRestored,
    SignalsAtDanger,
    PlannedTrack,
    TrackLongEnough,
    RouteTimely,
    NotEarly,
    FiveMinutes,
    GangProtected,
)
