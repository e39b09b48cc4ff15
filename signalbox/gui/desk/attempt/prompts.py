"""The line on how the attempt stands. What to do next is for the demonstrator to say."""

from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.interlocking.block import Instrument
from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.railway.events import Accident
from signalbox.railway.railway import Railway
from signalbox.rules.catalogue import Severity
from signalbox.training.attempt import Attempt
from signalbox.training.modes import Mode

HELD = text("The instructor is holding the clock. Meanwhile, you can read the briefing.")


@dataclass(frozen=True, slots=True)
class ClockHeld:
    @property
    def message(self) -> Text:
        return HELD


def interruption(attempt: Attempt, started: bool, running: bool, held: bool) -> Text | None:
    """What comes before any advice."""
    if held:
        return HELD
    if not started:
        return text("Read the briefing on the right, choose a mode, then press Start.")
    if not running:
        return text("The clock is stopped, and nothing will move. Press Resume to go on.")
    if attempt.railway.journal.entries_of(Accident):
        return text("There has been an accident. Press Finish to see what went wrong.")
    return None


def prompt(attempt: Attempt, mode: Mode, own_scene: bool = True, own_clock: bool = True) -> Text:
    railway = attempt.railway
    if mode is Mode.EXAM:
        return text("Exam: there is no help. Press Finish when all your work is done.")
    if attempt.lesson and any(finding.severity is Severity.CRITICAL for finding in attempt.findings):
        return text("A critical finding has failed this attempt. Go on for practice, or press Finish and try again.")
    if objectives_met(attempt) and (station := awaiting_word(railway)):
        return text("The objectives are met, but {station} still waits for you to free the line.", station=station)
    if objectives_met(attempt):
        return text(
            "The objectives are met. Any fault or broken seal goes in the register, and to maintenance. "
            "Then press Finish."
        )
    if stuck := stuck_routes(railway):
        if stuck[0].phase is Phase.HELD:
            return text(
                "Route {route} was cancelled with a train approaching, and is still locked.", route=stuck[0].route.id
            )
        return text("Route {route} has not cleared its signal. Ask why.", route=stuck[0].route.id)
    if own_scene and attempt.lesson is None and not (railway.trains or railway.shunts):
        return text("Right-click the end of a line on the quadro to send a train, or any item to give it a fault.")
    if not own_clock:
        return text("The desk is yours. Ask for a hint if you are in doubt.")
    return text("The desk is yours. Skip ahead through the waits, and ask for a hint if you are in doubt.")


def objectives_met(attempt: Attempt) -> bool:
    objectives = attempt.objectives()
    return bool(objectives) and all(objective.met for objective in objectives)


def awaiting_word(railway: Railway) -> str | None:
    """A neighbour that has had neither the giunto of its train nor the release of its block."""
    for line, neighbour in railway.neighbours.items():
        unreleased = railway.interlocking.block.instruments.get(line) is Instrument.OCCUPIED_IN
        if (neighbour.awaits_giunto or (unreleased and not neighbour.by_telephone)) and not neighbour.rakes_on_line():
            return neighbour.line.neighbour
    return None


def stuck_routes(railway: Railway) -> list[RouteState]:
    """Those that will not clear by waiting, and for which no other authority has been given."""
    plant = railway.interlocking
    ordered = {signal for train in railway.trains.values() if train.present for signal in train.driver.may_pass}
    return [
        state
        for state in plant.routes.values()
        if state.phase not in (Phase.SIGNAL_CLEAR, Phase.ENTERED)
        and not (state.calling_on or state.route.signal in ordered)
        and (state.phase is Phase.HELD or not all(_passing(railway, found) for found in plant.hindrances(state)))
    ]


def _passing(railway: Railway, hindrance: Hindrance) -> bool:
    """Points that are running, or barriers that have not yet had their time to shut."""
    closing = (
        hindrance.lack is Lack.CROSSING and hindrance.item and hindrance.item.id not in railway.field.barriers_due()
    )
    return hindrance.lack is Lack.RUNNING or bool(closing)
