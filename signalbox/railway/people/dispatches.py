"""The M.100 book: the numbered dispatches exchanged with the next stations, the station's other posts and gangs."""

from dataclasses import dataclass
from enum import StrEnum
from random import Random

from signalbox.i18n import Text, text
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import LineId
from signalbox.railway.clock import Clock
from signalbox.railway.commands import Formula
from signalbox.railway.events import Call, Journal


class CabinFormula(StrEnum):
    CLEAR_SIGNAL = "clear-signal"
    ROUTE_READY = "route-ready"


class WorksFormula(StrEnum):
    ASK = "ask-works"
    GRANT = "grant-works"
    GIVE_BACK = "give-back"


AnyFormula = Formula | CabinFormula | WorksFormula

# Dispatches are worded in Italian whatever the display language: the formulas are what is being learnt.
# Those for via libera are the railway's own; the rest are practice.
_WORDING: dict[tuple[AnyFormula, bool], str] = {
    (Formula.ASK_LINE, False): "Chiedo inviare treno {train}",
    (Formula.ASK_LINE, True): "Dopo giunto mia stazione treno {after} chiedo inviare treno {train}",
    (Formula.GIVE_LINE, False): "Via libera treno {train}",
    (Formula.GIVE_LINE, True): "Giunto vostra stazione treno {after} via libera treno {train}",
    (Formula.CANCEL_LINE, False): "Annullo via libera treno {train}",
    (Formula.ARRIVED, False): "Treno {train} giunto completo",
    (Formula.ASK_ARRIVED, False): "Chiedo giunto treno {train}",
    (Formula.ASK_WRONG_LINE, False): "Chiedo inviare treno {train} sul binario illegale",
    (Formula.GIVE_WRONG_LINE, False): "Via libera treno {train} sul binario illegale",
    (Formula.BLOCK_OUT, False): "Blocco elettrico guasto. Da questo momento circolazione con il blocco telefonico",
    (Formula.BLOCK_RESTORED, False): "Blocco elettrico riattivato. Cessa il blocco telefonico",
    (Formula.HOLD_TRAINS, False): "Per manovra oltre il punto protetto, treni trattenuti fino a nuovo avviso",
    (Formula.RELEASE_TRAINS, False): "Manovra ultimata. I treni possono essere inviati",
    (Formula.LINE_BLOCKED, False): "Linea interrotta. Non inviate treni fino a nuovo avviso",
    (Formula.LINE_FREE, False): "Linea riattivata. I treni possono essere inviati",
    (WorksFormula.ASK, True): "Chiedo interruzione {train} per {after} minuti",
    (WorksFormula.GRANT, True): "Concedo interruzione {train} per {after} minuti",
    (WorksFormula.GIVE_BACK, False): "Uomini e attrezzi fuori dal binario. Nulla osta riattivazione {train}",
    (CabinFormula.CLEAR_SIGNAL, False): "Disponete a via libera il segnale per itinerario {train}",
    (CabinFormula.ROUTE_READY, False): "Itinerario {train} predisposto e libero",
}


def takes_after(formula: Formula) -> bool:
    return (formula, True) in _WORDING


def takes_train(formula: Formula) -> bool:
    return "{train}" in _WORDING[formula, False]


def wording(formula: AnyFormula, train: str, after: str | None = None) -> str:
    return _WORDING[formula, after is not None].format(train=train, after=after)


@dataclass(frozen=True, slots=True)
class Dispatch:
    time_ms: int
    party: Text
    line: LineId
    """Or the name of the post, or of the gang."""
    sent: bool
    """By us; otherwise received."""
    formula: AnyFormula
    train: str
    """Or, with a post, the route; with a gang, the place."""
    after: TrainId | None
    """With a gang, the minutes."""
    our_number: int
    their_number: int

    @property
    def number(self) -> int:
        """A dispatch is cited by its sender's number."""
        return self.our_number if self.sent else self.their_number

    @property
    def words(self) -> str:
        return wording(self.formula, self.train, self.after)


class Book:
    def __init__(self, clock: Clock, journal: Journal, seed: int) -> None:
        self._clock = clock
        self._journal = journal
        self._seed = seed
        self.dispatches: list[Dispatch] = []

    def write(
        self,
        party: Text,
        line: str,
        sent: bool,
        formula: AnyFormula,
        train: str,
        after: TrainId | None = None,
    ) -> Dispatch:
        """Each side numbers the dispatch in its own book, and the one that receives it reads it back."""
        earlier = sum(1 for dispatch in self.dispatches if dispatch.line == line)
        theirs = Random(f"{self._seed} {line}").randint(11, 79) + earlier
        ours = len(self.dispatches) + 1
        dispatch = Dispatch(self._clock.now_ms, party, LineId(line), sent, formula, train, after, ours, theirs)
        self.dispatches.append(dispatch)
        words = text("Dispatch no. {number}: {words}", number=dispatch.number, words=dispatch.words)
        self._journal.add(Call(party, words, incoming=not sent))
        if sent:
            self._journal.add(
                Call(
                    party,
                    text("I read back, my no. {number}: {words}", number=theirs, words=dispatch.words),
                    rings=False,
                )
            )
        return dispatch
