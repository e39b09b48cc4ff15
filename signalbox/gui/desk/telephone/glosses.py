"""What a dispatch means, for a trainee who reads English. The formulas themselves stay in Italian."""

from signalbox.i18n import language
from signalbox.railway.commands import Formula
from signalbox.railway.people.dispatches import AnyFormula, CabinFormula, WorksFormula

_GLOSSES: dict[tuple[AnyFormula, bool], str] = {
    (Formula.ASK_LINE, False): "May I send train {train}?",
    (Formula.ASK_LINE, True): "Once train {after} has arrived here, may I send train {train}?",
    (Formula.GIVE_LINE, False): "Line clear for train {train}.",
    (Formula.GIVE_LINE, True): "Once train {after} has arrived with you, line clear for train {train}.",
    (Formula.CANCEL_LINE, False): "I cancel the line clear for train {train}.",
    (Formula.ARRIVED, False): "Train {train} has arrived complete.",
    (Formula.ASK_ARRIVED, False): "Has train {train} arrived?",
    (Formula.ASK_WRONG_LINE, False): "May I send train {train} on the illegal track?",
    (Formula.GIVE_WRONG_LINE, False): "Line clear for train {train} on the illegal track.",
    (Formula.BLOCK_OUT, False): "The electric block has failed. From now on we work by telephone block.",
    (Formula.BLOCK_RESTORED, False): "The electric block is restored. Telephone block ends.",
    (Formula.HOLD_TRAINS, False): "For a shunt beyond the protected point, trains are held until further notice.",
    (Formula.RELEASE_TRAINS, False): "The shunt is over. Trains may be sent.",
    (Formula.LINE_BLOCKED, False): "The line is blocked. Send no train until further notice.",
    (Formula.LINE_FREE, False): "The line is open again. Trains may be sent.",
    (WorksFormula.ASK, True): "I ask for the track to be closed for {after} minutes.",
    (WorksFormula.GRANT, True): "The track is closed for you for {after} minutes.",
    (WorksFormula.GIVE_BACK, False): "People and tools are off the track. It may be opened again.",
    (CabinFormula.CLEAR_SIGNAL, False): "Clear the signal for route {train}.",
    (CabinFormula.ROUTE_READY, False): "Route {train} is set and clear.",
}


def gloss_of(formula: AnyFormula, train: str, after: str | None) -> str:
    """Empty in Italian."""
    return "" if language() == "it" else _GLOSSES[formula, after is not None].format(train=train, after=after)
