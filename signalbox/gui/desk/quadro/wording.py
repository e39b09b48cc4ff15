"""What the lamps say, in words. Like the lamps, it tells only what the plant knows."""

from collections.abc import Iterator

from signalbox.gui.desk.quadro.reading import origin_locked
from signalbox.i18n import tr
from signalbox.interlocking.aspects import Aspect, CallingOn, Indication
from signalbox.interlocking.block import Instrument
from signalbox.interlocking.panel import ShownPlant
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import (
    BOARD_KINDS,
    BlockKind,
    CircuitId,
    CrossingId,
    Derailer,
    LineId,
    Operation,
    PointsId,
    Position,
    Signal,
    SignalId,
    SignalKind,
)


def keys() -> str:
    return tr(
        "The arrows go from item to item. Enter shows a signal, and Shift+F10 opens the menu. "
        "Plus and minus zoom, and Shift with the arrows pans."
    )


def heading(plant: ShownPlant, item: Item) -> str:
    plan = plant.layout.plan
    if item.kind is ItemKind.SIGNAL:
        return signal_heading(plan.signals[SignalId(item.id)])
    if item.kind is ItemKind.POINTS and item.id in plan.derailers:
        return f"{plan.derailers[PointsId(item.id)].kind.capitalize()} fermacarri {item.id}"
    if item.kind is ItemKind.LINE:
        line = plant.layout.table.lines[LineId(item.id)]
        return tr("Line {number}, to {neighbour}", number=line.number, neighbour=line.neighbour)
    label = str(item.label)
    return label[0].upper() + label[1:]


def state_of(plant: ShownPlant, item: Item) -> list[str]:
    if not plant.wires.powered:
        return [tr("No power: the quadro shows nothing.")]
    match item.kind:
        case ItemKind.CIRCUIT:
            return list(_circuit(plant, CircuitId(item.id)))
        case ItemKind.POINTS:
            return list(_points(plant, PointsId(item.id)))
        case ItemKind.SIGNAL:
            return list(_signal(plant, SignalId(item.id)))
        case ItemKind.CROSSING:
            return [crossing_state(plant, CrossingId(item.id))]
        case ItemKind.LINE:
            return list(_line(plant, LineId(item.id)))
    return []


def signal_heading(signal: Signal) -> str:
    name = signal.id
    return {
        SignalKind.HOME: tr("Home signal {name}", name=name),
        SignalKind.STARTER: tr("Starter {name}", name=name),
        SignalKind.DISTANT: tr("Distant signal {name}", name=name),
        SignalKind.BLOCK: tr("Block signal {name}", name=name),
        SignalKind.SHUNT: tr("Ground shunt signal (marmotta) {name}", name=name),
        SignalKind.HIGH_SHUNT: tr("High shunt signal {name}", name=name),
        SignalKind.END_BOARD: tr("End-of-route board {name}", name=name),
        SignalKind.SHUNT_LIMIT: tr("Shunt limit {name}", name=name),
    }[signal.kind]


def aspect_name(aspect: Aspect) -> str:
    named = {
        Aspect.DARK: tr("Dark"),
        Aspect.SHUNT_STOP: tr("Two white lights, level"),
        Aspect.SHUNT_PROCEED: tr("Two white lights, upright"),
    }
    if aspect in named:
        return named[aspect]
    colours = {"R": tr("red"), "G": tr("yellow"), "V": tr("green")}
    lights = (
        tr("flashing {colour}", colour=colours[light[0]]) if light[1:] else colours[light] for light in aspect.lights
    )
    words = ", ".join(lights).capitalize()
    if "y" in aspect.value:
        words = tr("{lights}, in turn", lights=words)
    return f"{words} ({aspect})"


def meaning(signal: Signal, shown: Indication) -> Iterator[str]:
    """What the signal tells a driver, a sentence at a time."""
    aspect = shown.aspect
    if aspect.value.startswith("R/"):
        yield tr("Via libera at reduced speed from here.")
        aspect = Aspect(aspect.value.removeprefix("R/"))
        if aspect is not Aspect.V:
            yield _plain_meaning(aspect)
    elif not (shown.prosecuzione and aspect is Aspect.R):
        yield _plain_meaning(aspect)
    if signal.rappel and shown.aspect.value.startswith("R/"):
        yield tr("Rappel: {speed} km/h (practice).", speed=(30, 60, 100)[shown.rappel_bars])
    if shown.prosecuzione:
        yield tr(
            "Prosecuzione di itinerario: the route goes on to the next starter. The look of its lights is practice."
        )
    if shown.calling_on:
        name = "Avanzamento" if signal.kind is SignalKind.HOME else "Avvio"
        yield tr("{name}: pass the signal at danger, in marcia a vista at no more than 30 km/h.", name=name)
    if shown.calling_on is CallingOn.FLASHING:
        yield tr("It flashes: also stop before each set of points and check them.")
    if shown.permissive and not shown.aspect.proceed:
        yield tr("P, permissive: stop, obtain authority, then go on at sight to the next signal.")


def _plain_meaning(aspect: Aspect) -> str:
    if speed := {Aspect.G_V: 30, Aspect.GX_VX: 60, Aspect.GX_VY: 100}.get(aspect):
        return tr("The next signal is to be passed at {speed} km/h.", speed=speed)
    return {
        Aspect.R: tr("Via impedita: stop."),
        Aspect.V: tr("Via libera."),
        Aspect.G: tr("Expect the next signal at danger."),
        Aspect.GX: tr("The next signal is clear, but close before a stop or a diverging route."),
        Aspect.G_G: tr("Expect to stop at a short distance."),
        Aspect.DARK: tr("A dark signal means stop."),
        Aspect.SHUNT_STOP: tr("The manovra stops here."),
        Aspect.SHUNT_PROCEED: tr("The manovra may go on."),
    }[aspect]


def route_state(state: RouteState) -> str:
    name = state.route.id
    if state.free_at_ms is not None:
        return tr("Route {route} will be freed when the delay of Tl has run.", route=name)
    if state.phase is Phase.HELD:
        return tr("Route {route} is cancelled, but still locked.", route=name)
    if state.phase is Phase.ENTERED:
        return tr("Route {route} has been entered, and is not yet all free.", route=name)
    if origin_locked(state):
        return tr("Route {route} is locked at its origin.", route=name)
    if state.locked:
        return tr("Route {route} has its path locked, but not yet its origin.", route=name)
    return tr("Route {route} is commanded, but not locked.", route=name)


def detection(plant: ShownPlant, name: PointsId) -> str:
    item, lie = plant.layout.plan.switchables[name], plant.points.detected(name)
    if item.lever in plant.points.keys_out:
        return tr("Key released: no detection.")
    if lie is None:
        return tr("Detection lost.") if plant.points.has_lost_detection(name) else tr("Moving: no detection yet.")
    if isinstance(item, Derailer):
        return tr("Detected on the rail (N).") if lie is Position.NORMAL else tr("Detected off the rail (R).")
    return tr("Detected normal (N).") if lie is Position.NORMAL else tr("Detected reverse (R).")


def crossing_state(plant: ShownPlant, name: CrossingId) -> str:
    if name in plant.wires.shut:
        held = not plant.layout.plan.circuits_under(name).isdisjoint(plant.wires.occupied)
        return tr("Detected shut, and held so while its circuit shows occupied.") if held else tr("Detected shut.")
    if name in plant.crossings.waived:
        return tr("Not detected shut; bypassed with TcPL.")
    return tr("Called to shut, but not detected shut.") if name in plant.crossings.called else tr("Not called to shut.")


def instrument_state(state: Instrument) -> str:
    return {
        Instrument.AT_REST: tr("No consent asked or given."),
        Instrument.ASKED: tr("We have asked for consent."),
        Instrument.RECEIVED: tr("We have consent to send a train."),
        Instrument.OCCUPIED_OUT: tr("Our train is in the section."),
        Instrument.OFFERED: tr("The next station asks for consent."),
        Instrument.GIVEN: tr("We have given consent."),
        Instrument.OCCUPIED_IN: tr("Occupied by an arriving train, until we release it."),
    }[state]


def _circuit(plant: ShownPlant, name: CircuitId) -> Iterator[str]:
    plan = plant.layout.plan
    for track in sorted({plan.tracks[track].receiving or "" for track in plan.circuits[name]} - {""}):
        yield tr("Receiving track {name}.", name=track)
    yield tr("Shows occupied.") if name in plant.wires.occupied else tr("Shows clear.")
    for state in plant.routes.values():
        if state.locked and name in state.circuits:
            yield tr("Locked by route {route}.", route=state.route.id)


def _points(plant: ShownPlant, name: PointsId) -> Iterator[str]:
    item = plant.layout.plan.switchables[name]
    if item.operation is Operation.IMMOBILISED:
        yield tr("Immobilised in the normal position.")
        return
    yield detection(plant, name)
    if item.operation is Operation.HAND:
        yield tr("Worked by hand on the ground.")
    elif item.operation is Operation.SPRING:
        yield tr("Spring points: they return to normal by themselves.")
    if item.movable and (holder := plant.locking.holder(item.lever)):
        yield tr("Locked by route {route}.", route=holder.route.id)
    if plant.points.held_by_lever(item.lever):
        yield tr("Held by levetta {lever}.", lever=item.lever)
    if name in plant.wires.link_failed:
        yield tr("The collegamento di sicurezza has failed.")


def _signal(plant: ShownPlant, name: SignalId) -> Iterator[str]:
    signal = plant.layout.plan.signals[name]
    if signal.kind in BOARD_KINDS:
        limit = signal.kind is SignalKind.SHUNT_LIMIT
        yield tr("Shunt routes end here.") if limit else tr("Departure routes end here.")
        return
    shown = plant.signals.indication(name)
    yield f"{aspect_name(shown.aspect)}."
    yield from meaning(signal, shown)
    yield from (route_state(state) for state in plant.locking.from_signal(name))


def _line(plant: ShownPlant, name: LineId) -> Iterator[str]:
    block, kind = plant.block, plant.layout.table.lines[name].block
    yield {
        BlockKind.AUTOMATIC: tr("Automatic block."),
        BlockKind.AXLE_COUNTER: tr("Axle-counter block."),
        BlockKind.MANUAL: tr("Manual electric block."),
        BlockKind.TELEPHONE: tr("Telephone block: only the dispatches say whether the line is clear."),
    }[kind]
    if block.failed(name):
        yield tr("The block is out of order.")
    elif kind is not BlockKind.TELEPHONE:
        yield tr("Shows occupied.") if block.shows_occupied(name) else tr("Shows clear.")
        if name in block.instruments:
            yield instrument_state(block.instruments[name])
        elif direction := block.direction(name):
            yield tr("Set for an arrival.") if direction is Direction.IN else tr("Set for a departure.")
    if block.announced(name):
        yield tr("A train is announced (A.T.).")
