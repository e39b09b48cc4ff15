"""The ACEIT keypad, which takes the place of route buttons at a large station."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter

from signalbox.gui.desk.banco.buttons import route_name, route_way
from signalbox.gui.desk.banco.control import Click, Control, paint_lens
from signalbox.gui.desk.banco.entry import Function, KeypadEntry
from signalbox.gui.desk.quadro.reading import WHITE, Wired
from signalbox.gui.desk.quadro.wording import route_state
from signalbox.gui.kit.artwork import INK, IVORY, Light, Typeface, engrave, faded, pen, rounded
from signalbox.i18n import text, tr
from signalbox.interlocking.commands import DeskCommand

KEY_HEIGHT = 29
DISPLAY_HEIGHT = 46
TRAIN_CAP, SHUNT_CAP = QColor("#ece8d8"), QColor("#a9c6ee")
GLOW = QColor("#ffb838")
_FUNCTIONS = {
    Function.SET: (text("Set route"), text("Commands the route on the display."), QColor("#7fcf98")),
    Function.CANCEL: (text("Cancel route"), text("Cancels the route on the display."), QColor("#f0907f")),
    Function.VARIANT: (text("Variant"), text("Shows the next route between the same two places."), QColor("#e9cf7a")),
    Function.CLEAR: (text("Clear entry"), text("Empties the display. No route is touched."), QColor("#cfd4d3")),
}


class KeypadKey(Control):
    def __init__(
        self, railway: Wired, entry: KeypadEntry, key: str | Function, width: float, shunt: bool = False
    ) -> None:
        super().__init__(railway, width, KEY_HEIGHT)
        self._entry, self.key = entry, key
        self._cap = _FUNCTIONS[key][2] if isinstance(key, Function) else SHUNT_CAP if shunt else TRAIN_CAP
        self.clicked.connect(self._press)

    @property
    def caption(self) -> str:
        return str(_FUNCTIONS[self.key][0]) if isinstance(self.key, Function) else self.key

    def name(self) -> str:
        return tr("Keypad: {key}", key=self.caption)

    def explanation(self) -> list[str]:
        if isinstance(self.key, Function):
            return [str(_FUNCTIONS[self.key][1])]
        states = (state for state in self.plant.routes.values() if state.route.origin == self.key)
        return [tr("Key in the origin, then the end."), *map(route_state, states if self.plant.wires.powered else ())]

    def look(self) -> tuple[bool, Light | None]:
        commanded = any(state.pressed and state.route.origin == self.key for state in self.plant.routes.values())
        return self._entry.accepts(self.key), self.shining(WHITE if commanded else None)

    def paint_face(self, painter: QPainter) -> None:
        usable, light = self.look()
        well = self.face.adjusted(1, 1, -1, -1)
        painter.fillPath(rounded(well, 4), QColor("#1e2221"))
        cap = well.adjusted(1.2, 2.4, -1.2, -1) if self.isDown() else well.adjusted(1.2, 1, -1.2, -2.6)
        colour = self._cap if usable else self._cap.darker(165)
        shade = QLinearGradient(cap.topLeft(), cap.bottomLeft())
        shade.setStops([(0, colour.lighter(112)), (0.2, colour), (1, colour.darker(116))])
        painter.fillPath(rounded(cap, 3), shade)
        engrave(painter, cap.adjusted(2, 0, -2, 0), self.caption, 12, INK if usable else faded(INK, 150))
        if light:
            paint_lens(painter, cap.topRight() + QPointF(-3.5, 3.5), 3, light, collar=False)

    def next_click(self, command: DeskCommand) -> Click | None:
        return self.click_at() if self._entry.next_key(command) == self.key else None

    def _press(self) -> None:
        if command := self._entry.press(self.key):
            self.commanded.emit(command)
        else:
            self.adjusted.emit()


class Display(Control):
    def __init__(self, railway: Wired, entry: KeypadEntry, width: float) -> None:
        super().__init__(railway, width, DISPLAY_HEIGHT)
        self._entry = entry
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.unsetCursor()

    def name(self) -> str:
        return tr("Keypad display")

    def explanation(self) -> list[str]:
        route = self._entry.route
        state = self.plant.routes.get(route.id) if route and self.plant.wires.powered else None
        return [*self._lines(), *([route_state(state)] if state else [])]

    def look(self) -> tuple[tuple[str, str], Light | None]:
        state = self.plant.routes.get(self._entry.route.id) if self._entry.route else None
        return self._lines(), self.shining(WHITE if state and state.pressed else None)

    def paint_face(self, painter: QPainter) -> None:
        (first, second), light = self.look()
        window = self.face.adjusted(1, 1, -28, -2)
        painter.setPen(pen("#c3c9c6", 1.2))
        painter.setBrush(QColor("#15110c"))
        painter.drawRoundedRect(window, 4, 4)
        engrave(painter, QRectF(6, 4, window.width() - 10, 22), first, 17, GLOW)
        engrave(painter, QRectF(6, 26, window.width() - 10, 15), second, 11.5, IVORY, Typeface.PLAIN)
        paint_lens(painter, QPointF(self.face.right() - 13, window.center().y()), 6, light)

    def _lines(self) -> tuple[str, str]:
        entry, route = self._entry, self._entry.route
        if entry.origin is None:
            return "_ _ - _ _", tr("Key in the origin.")
        if route is None:
            return f"{entry.origin} - _ _", tr("Key in the end.")
        way = route_way(route)
        if len(entry.variants) > 1:
            way = f"{entry.variant + 1}/{len(entry.variants)} · {way}"
        return route_name(route), way
