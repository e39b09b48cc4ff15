"""The answer to "Why won't it clear?": each missing condition, and the way on from it."""

from dataclasses import dataclass, replace

from signalbox.i18n import Text, joined, text
from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.plant import Interlocking
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import SignalId

_BY_FORM = text("Secure the route, then give the train an M.40 with marcia a vista.")
_BY_TELEPHONE = text(
    "Get via libera by dispatch from the next station, then give an M.40 with its number and marcia a vista."
)
_ADVICE = {
    Lack.POWER: text("Until it returns, points must be clamped on site, and every move takes an M.40."),
    Lack.OCCUPIED: text(
        "If no train of yours is there, lock the route with Tb or hold its points with their levers, then give an "
        "M.40 with marcia a vista. Never send a train onto vehicles that you know of."
    ),
    Lack.LEVER_AGAINST: text("Put that lever back to the centre."),
    Lack.IMMOBILISED: text("Have staff see that nothing stands on them; only then use TbD."),
    Lack.HAND_POINTS: text("Release their key with Fd, and send staff to throw them."),
    Lack.KEY_OUT: text("Wait for staff to bring it back, or take the release back with Fd."),
    Lack.RUNNING: text("Wait a few seconds."),
    Lack.DETECTION: text(
        "Send staff to inspect them. Facing points must be clamped before any move over them. Only then give the train "
        "an M.40 with marcia a vista."
    ),
    Lack.LINK: _BY_FORM,
    Lack.CROSSING: text(
        "Barriers take time. If they do not shut, have staff shut the road and only then use TcPL; or give an M.40 "
        "with marcia a vista, at the crossing too."
    ),
    Lack.BLOCK_FAILED: _BY_TELEPHONE,
    Lack.BLOCK_OCCUPIED: text("Wait for the train ahead. If there is none, work by telephone with the next station."),
    Lack.BLOCK_DIRECTION: text("Cancel this route, and receive that train first."),
    Lack.BLOCK_CONSENT: text("Ask for it on the block instrument."),
    Lack.LAMP: _BY_FORM,
    Lack.SIGNAL_FAILED: _BY_FORM,
    Lack.BYPASSED: text("Give the train an M.40 with marcia a vista, or light the avanzamento or avvio with Tz."),
}
_BY_HAND = {Lack.OCCUPIED, Lack.DETECTION, Lack.LINK, Lack.CROSSING, Lack.LAMP, Lack.SIGNAL_FAILED, Lack.BYPASSED}
"""Those whose advice ends in a move past the signal at danger."""
_OF_THE_BLOCK = {Lack.BLOCK_FAILED, Lack.BLOCK_OCCUPIED, Lack.BLOCK_DIRECTION, Lack.BLOCK_CONSENT}


@dataclass(frozen=True, slots=True)
class Reason:
    message: Text
    advice: Text | None = None
    item: Item | None = None
    """What to point at on the panel."""


def why_not_clear(plant: Interlocking, signal: SignalId | None = None) -> list[Reason]:
    """For one signal, or with none given, for every commanded route whose signal is not clear."""
    if signal is None:
        waiting = [state for state in plant.routes.values() if state.phase not in (Phase.SIGNAL_CLEAR, Phase.ENTERED)]
        reasons = [reason for state in waiting for reason in _about_route(plant, state)]
        return reasons or [
            Reason(text("No commanded route is waiting. A signal clears only after its route button is pressed."))
        ]
    signal = plant.layout.table.announced_by.get(signal, signal)
    item = Item(ItemKind.SIGNAL, signal)
    if plant.signals.aspect(signal).proceed:
        return [Reason(text("Signal {signal} is clear already.", signal=signal), item=item)]
    if signal in plant.signals.block_sections:
        reasons = [_reason(signal, found) for found in plant.signals.block_signal_lacks(signal)]
        return reasons or [
            Reason(text("Block signal {signal} clears by itself when a train is on its way.", signal=signal), item=item)
        ]
    if states := plant.locking.from_signal(signal):
        return _about_route(plant, states[0])
    buttons = joined(route.id for route in plant.layout.table.of_signal.get(signal, ())[:12])
    advice = text("Press one of its route buttons: {routes}.", routes=buttons) if buttons.parts else None
    return [Reason(text("No route is commanded from signal {signal}.", signal=signal), advice, item)]


def _about_route(plant: Interlocking, state: RouteState) -> list[Reason]:
    route = state.route
    item = Item(ItemKind.SIGNAL, route.signal) if route.signal else None
    if state.phase is Phase.ENTERED:
        advice = text("If it stays locked once the whole train has passed, free it with TlD.")
        return [Reason(text("Route {route} has been used by a train.", route=route.id), advice, item)]
    if state.phase is Phase.HELD:
        message = text("Route {route} was cancelled with a train approaching, and is still locked.", route=route.id)
        advice = text("Press its button to have it back, or use Tl once the train has stopped.")
        return [Reason(message, text("Tl will free it shortly.") if state.free_at_ms else advice, item)]
    hindrances = list(plant.hindrances(state))
    reasons = [_reason(route.id, found) for found in hindrances]
    if state.bypassed and state.locked:
        reasons = [replace(r, advice=None) if r.advice is _ADVICE[Lack.OCCUPIED] else r for r in reasons]
    lacks = {found.lack for found in hindrances}
    if route.line and lacks & _BY_HAND and not lacks & _OF_THE_BLOCK:
        reasons[0] = replace(reasons[0], advice=_with_line_clear(reasons[0].advice))
    return reasons or [Reason(text("Route {route} is still forming.", route=route.id), _ADVICE[Lack.RUNNING], item)]


def _with_line_clear(advice: Text | None) -> Text:
    too = text("A departure needs via libera too, by the block or by dispatch.")
    return text("{first} {second}", first=advice, second=too) if advice else too


def _reason(subject: str, hindrance: Hindrance) -> Reason:
    return Reason(
        text("{subject}: {why}", subject=subject, why=hindrance.message), _ADVICE.get(hindrance.lack), hindrance.item
    )
