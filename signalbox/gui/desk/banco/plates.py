"""Which controls a layout's desk has, and how they are grouped on its steel plates. Sizes are in desk units."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from PySide6.QtCore import QPointF

from signalbox.gui.desk.banco.ammeter import Ammeter
from signalbox.gui.desk.banco.buttons import PilotLamp, PushButton, RouteButton
from signalbox.gui.desk.banco.control import Control
from signalbox.gui.desk.banco.entry import Function, KeypadEntry
from signalbox.gui.desk.banco.key_switches import SELECTOR_PLACE, KeyRelease, KeySwitch
from signalbox.gui.desk.banco.keypad import DISPLAY_HEIGHT, KEY_HEIGHT, Display, KeypadKey
from signalbox.gui.desk.banco.levers import CrossingLever, PointsLever
from signalbox.gui.desk.banco.selector import Selector
from signalbox.gui.desk.quadro.reading import FLASHING_RED, RED, Wired, arrow_light
from signalbox.gui.desk.quadro.wording import instrument_state
from signalbox.gui.kit.artwork import Light, lettering_width
from signalbox.i18n import Text, text, tr
from signalbox.interlocking.commands import Handle, UseKey, WorkInstrument
from signalbox.interlocking.keys import KEYS, Key, Target, targets
from signalbox.interlocking.panel import ShownPlant
from signalbox.layout.model.lines import Direction, Line
from signalbox.layout.model.ordering import natural_key
from signalbox.layout.model.track import LeverId, Operation, Point
from signalbox.layout.table.route import Route, RouteKind

FIELD_HEIGHT = 207
HINT_HEIGHT = 13
LEAST_HINTED_WIDTH = 200
_ELSEWHERE = (Key.FD, Key.TTD, Key.TTS)
_HANDLES = {
    Handle.ASK: (text("Ask consent"), text("Asks the next station for consent to send a train.")),
    Handle.CANCEL: (text("Take back"), text("Takes back our request, or a consent that we have not used.")),
    Handle.CONSENT: (text("Give consent"), text("Gives the next station consent to send its train.")),
    Handle.RELEASE: (text("Free block"), text("Frees the block. Check first that the train has arrived complete.")),
}

Placed = list[tuple[Control, QPointF]]


@dataclass(frozen=True)
class Plate:
    title: Text
    controls: Placed
    hint: Text | None = None

    @cached_property
    def field_width(self) -> float:
        return _right_edge(self.controls)

    @property
    def width(self) -> float:
        return max(self.field_width, LEAST_HINTED_WIDTH if self.hint else 0)


def fit_out(railway: Wired) -> list[Plate]:
    """From left to right."""
    layout = railway.interlocking.layout
    routes = sorted(layout.table.routes.values(), key=_route_order)
    plates = [
        Plate(text("Emergency keys"), list(_keys(railway))),
        _keypad(railway, routes) if layout.table.uses_keypad and routes else _route_buttons(railway, routes),
        Plate(text("Levette"), _in_columns(list(_levers(railway)), 3)),
        *(_instrument(railway, layout.table.lines[line]) for line in railway.interlocking.block.instruments),
        _meters(railway),
    ]
    return [plate for plate in plates if plate.controls]


def _route_order(route: Route) -> tuple[object, ...]:
    return (
        route.kind is RouteKind.SHUNT,
        route.kind is RouteKind.DEPARTURE,
        natural_key(route.origin),
        natural_key(route.id),
    )


def _in_columns(controls: Sequence[Control], rows: int, height: float = FIELD_HEIGHT, corner: Point = (0, 0)) -> Placed:
    """Down each column in turn, spread over the height. Each column is as wide as its widest control."""
    placed: Placed = []
    (left, top), pitch = corner, height / rows
    for first in range(0, len(controls), rows):
        column = controls[first : first + rows]
        width = max(control.face.width() for control in column)
        for row, control in enumerate(column):
            control.face.setWidth(width)
            placed.append((control, QPointF(left, top + row * pitch + (pitch - control.face.height()) / 2)))
        left += width
    return placed


def _right_edge(placed: Placed) -> float:
    return max(place.x() + control.face.width() for control, place in placed)


def _width_for(caption: str, size: float, least: float, most: float) -> float:
    """A long caption is narrowed somewhat, before its control is widened."""
    return min(max(0.82 * lettering_width(caption, size) + 8, least), most)


def _keys(railway: Wired) -> Iterator[tuple[Control, QPointF]]:
    fitted = {key: targets(railway.interlocking.layout, key) for key in Key if key not in _ELSEWHERE}
    for index, key in enumerate(key for key in fitted if fitted[key]):
        if KEYS[key].target is not Target.LINE:
            fitted[key].sort(key=natural_key)
        selector = Selector(railway, key, fitted[key]) if KEYS[key].target is not Target.NONE else None
        switch = KeySwitch(railway, key, selector)
        place = QPointF(index // 3 * switch.face.width(), index % 3 * FIELD_HEIGHT / 3)
        yield switch, place
        if selector:
            yield selector, place + SELECTOR_PLACE


def _route_buttons(railway: Wired, routes: list[Route]) -> Plate:
    groups = [[route for route in routes if (route.kind is RouteKind.SHUNT) is shunt] for shunt in (False, True)]
    rows = 2 if len(routes) <= 8 else 3 if len(routes) <= 15 else 4
    height = FIELD_HEIGHT - HINT_HEIGHT
    placed: Placed = []
    for group in filter(None, groups):
        widths = (_width_for(route.id, 11, 42 if rows == 4 else 56, 84) for route in group)
        buttons = [RouteButton(railway, r, w, min(height / rows, 68)) for r, w in zip(group, widths, strict=True)]
        placed += _in_columns(buttons, rows, height, (_right_edge(placed) + 6 if placed else 0, 0))
    title = text("Routes and shunt routes") if all(groups) else text("Routes")
    return Plate(title, placed, text("Click: press · Right click or drag up: pull"))


def _keypad(railway: Wired, routes: list[Route]) -> Plate:
    entry = KeypadEntry(routes)
    places = {name for route in routes for name in (route.origin, route.destination)}
    for_trains = {name for r in routes if r.kind is not RouteKind.SHUNT for name in (r.origin, r.destination)}
    names = sorted(places, key=lambda name: (name not in for_trains, natural_key(name)))
    top = DISPLAY_HEIGHT + 3
    height = FIELD_HEIGHT - top
    rows = int(height // KEY_HEIGHT)
    keys = [KeypadKey(railway, entry, name, _width_for(name, 12, 34, 64), name not in for_trains) for name in names]
    placed = _in_columns(keys, rows, height, (90, top))
    functions = (Function.SET, Function.VARIANT, Function.CLEAR, Function.CANCEL)
    placed += _in_columns([KeypadKey(railway, entry, function, 84) for function in functions], 4, height, (0, top))
    placed.append((Display(railway, entry, min(max(_right_edge(placed), 240), 420)), QPointF()))
    return Plate(text("Route keypad"), placed)


def _levers(railway: Wired) -> Iterator[Control]:
    plan = railway.interlocking.layout.plan
    levers: list[LeverId] = sorted(plan.levers, key=natural_key)
    by_hand = [lever for lever in levers if plan.levers[lever][0].operation is Operation.HAND]
    yield from (PointsLever(railway, lever) for lever in levers if lever not in by_hand)
    yield from (KeyRelease(railway, lever) for lever in by_hand)
    yield from (CrossingLever(railway, crossing) for crossing in sorted(plan.crossings, key=natural_key))


def _instrument(railway: Wired, line: Line) -> Plate:
    def lamp(caption: Text, pointing: Direction) -> PilotLamp:
        light = partial(arrow_light, line=line.id, pointing=pointing, one_of_two=True)
        return PilotLamp(railway, caption, light, lambda plant: instrument_state(plant.block.instruments[line.id]))

    def button(handle: Handle) -> PushButton:
        caption, effect = _HANDLES[handle]
        name = text("Block instrument for {neighbour}: {handle}", neighbour=line.neighbour, handle=caption)
        return PushButton(railway, caption, name, effect, WorkInstrument(line.id, handle), width=80)

    controls = [lamp(text("Departure"), Direction.OUT), button(Handle.ASK), button(Handle.CANCEL)]
    controls += [lamp(text("Arrival"), Direction.IN), button(Handle.CONSENT), button(Handle.RELEASE)]
    title = text("Block {number} {neighbour}", number=line.number, neighbour=line.neighbour)
    return Plate(title, _in_columns(controls, 3))


def _meters(railway: Wired) -> Plate:
    """An alarm lamp flashes while its bell rings, and stays lit once it is silenced."""

    def points_light(plant: ShownPlant) -> Light | None:
        return FLASHING_RED if plant.points_alarm else RED if plant.silenced_points else None

    def signal_light(plant: ShownPlant) -> Light | None:
        return FLASHING_RED if plant.signal_alarm else RED if plant.wires.unlit else None

    def points_state(plant: ShownPlant) -> str:
        return tr("Points have lost their detection.") if points_light(plant) else tr("No alarm.")

    def signal_state(plant: ShownPlant) -> str:
        return tr("A signal's lamp has failed.") if signal_light(plant) else tr("No alarm.")

    placed: Placed = [
        (Ammeter(railway), QPointF(3, 2)),
        (PilotLamp(railway, text("Points"), points_light, points_state), QPointF(0, 110)),
        (PilotLamp(railway, text("Signals"), signal_light, signal_state), QPointF(62, 110)),
    ]
    for left, key in ((0, Key.TTD), (62, Key.TTS)):
        button = PushButton(railway, key, text("Key {key}", key=key), KEYS[key].effect, UseKey(key))
        placed.append((button, QPointF(left, 154)))
    return Plate(text("Current and alarms"), placed)
