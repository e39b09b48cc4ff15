"""The M.100 book: the numbered dispatches exchanged with the neighbouring stations."""

from dataclasses import dataclass

from signalbox.layout.model import LineId
from signalbox.railway.commands import Formula

# Dispatches are worded in Italian whatever the display language: the formulas are what is being learnt.
_WORDING = {
    (Formula.ASK_LINE, False): "Chiedo inviare treno {train}",
    (Formula.ASK_LINE, True): "Dopo giunto mia stazione treno {after} chiedo inviare treno {train}",
    (Formula.GIVE_LINE, False): "Via libera treno {train}",
    (Formula.GIVE_LINE, True): "Giunto vostra stazione treno {after} via libera treno {train}",
    (Formula.CANCEL_LINE, False): "Annullo via libera treno {train}",
    (Formula.ARRIVED, False): "Treno {train} giunto completo",
    (Formula.ASK_ARRIVED, False): "Chiedo giunto treno {train}",
}


def takes_after(formula: Formula) -> bool:
    return (formula, True) in _WORDING


def wording(formula: Formula, train: str, after: str | None = None) -> str:
    return _WORDING[formula, after is not None].format(train=train, after=after)


@dataclass(frozen=True, slots=True)
class Dispatch:
    time_ms: int
    line: LineId
    sent: bool
    """By us; otherwise received."""
    formula: Formula
    train: str
    after: str | None
    our_number: int
    their_number: int

    @property
    def number(self) -> int:
        """A dispatch is cited by its sender's number."""
        return self.our_number if self.sent else self.their_number

    @property
    def words(self) -> str:
        return wording(self.formula, self.train, self.after)
