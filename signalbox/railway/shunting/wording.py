"""What the shunter says when he asks for a move. It holds every fact that the answer turns on."""

from collections import Counter
from collections.abc import Sequence

from signalbox.i18n import Text, joined, text
from signalbox.railway.shunt_schema import Condition, Manner, Move, Request, Vehicle

VEHICLES = {
    Vehicle.ENGINE: text("engine"),
    Vehicle.WAGON: text("wagon"),
    Vehicle.COACH: text("empty coach"),
    Vehicle.PASSENGERS: text("coach with passengers"),
    Vehicle.DEAD_ENGINE: text("dead engine"),
    Vehicle.LABELLED: text("wagon labelled against loose shunting"),
    Vehicle.LONG_LOAD: text("wagon sharing one long load"),
    Vehicle.DANGEROUS: text("wagon of dangerous goods"),
}
CONDITIONS = {
    Condition.NO_SHUNTER: text("There is no shunter with the move."),
    Condition.STRANGER: text("The driver does not know this station."),
    Condition.NO_BRAKE: text("The continuous brake is not working."),
    Condition.RIDING: text("The shunter rides at the head."),
    Condition.RADIO: text("We work by radio, with the nota faro."),
    Condition.NO_BEACON: text("We work by radio, but the nota faro is not working."),
    Condition.MULTIPLE: text("The engines are still coupled under one remote control."),
    Condition.NO_VIGILANCE: text("The driver is alone, with no vigilance device."),
    Condition.POOR_VISIBILITY: text("Visibility is poor."),
    Condition.WORKS: text("Men are working beside the track."),
    Condition.HIGH_SIGNALS: text("We go by the high shunt signals."),
}
MANNERS = {
    Manner.ENGINE: text("with the engine"),
    Manner.LOOSE: text("loose (a spinta)"),
    Manner.GRAVITY: text("by gravity"),
}


def consist(vehicles: Sequence[Vehicle]) -> object:
    return joined(
        text("{count} × {vehicle}", count=count, vehicle=VEHICLES[kind]) for kind, count in Counter(vehicles).items()
    )


def asking(request: Request, vehicles: Sequence[Vehicle], hauled: Sequence[bool], remarks: Sequence[Text]) -> Text:
    moves = (_move(request, move, ahead) for move, ahead in zip(request.moves, hauled, strict=False))
    return text(
        "We have {vehicles}. May we go {moves}?{remarks}",
        vehicles=consist(vehicles),
        moves=joined(moves, "; "),
        remarks=joined(["", *(CONDITIONS[condition] for condition in request.conditions), *remarks], " "),
    )


def _move(request: Request, move: Move, hauled: bool) -> object:
    how = (
        MANNERS[request.manner]
        if request.manner is not Manner.ENGINE
        else text("hauled")
        if hauled
        else text("propelled")
    )
    parts = [text("to track {track}", track=move.to), how]
    if move.short_m is not None:
        parts.append(text("stopping {metres} m short of its end", metres=round(move.short_m)))
    if move.couple:
        parts.append(text("to couple up"))
    if move.drop:
        parts.append(text("to leave {count} there", count=move.drop))
    return joined(parts)
