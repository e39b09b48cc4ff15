"""Push buttons: one for each route, and the plain ones of the block instruments and alarms."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from signalbox.gui.desk.banco.control import Click, Control, paint_lens, paint_recess, paint_tag
from signalbox.gui.desk.quadro.reading import WHITE, Wired
from signalbox.gui.desk.quadro.wording import route_state
from signalbox.gui.kit.artwork import Art, Light, draw_art, square
from signalbox.i18n import Text, tr
from signalbox.interlocking.commands import DeskCommand, PressRoute, PullRoute
from signalbox.interlocking.panel import ShownPlant
from signalbox.layout.model.track import Position
from signalbox.layout.table.route import Role, Route, RouteKind

TAG_HEIGHT = 13
PULL_PX = 10


def route_name(route: Route) -> str:
    if route.kind is RouteKind.SHUNT:
        return tr("Shunt route {route}", route=route.id)
    return tr("Route {route}", route=route.id)


def route_way(route: Route) -> str:
    """What tells apart the routes between the same two places."""
    reverse = [name for name, lie in route.with_role(Role.RUN_OVER).items() if lie is Position.REVERSE]
    return (
        tr("Over reversed points: {points}.", points=", ".join(reverse)) if reverse else tr("Over no reversed points.")
    )


def paint_button(painter: QPainter, face: QRectF, caption: str, cap: Art, travel: float) -> QRectF:
    """Travel is below 0 when pushed in and above when pulled out. Returns where the cap is."""
    paint_recess(painter, face)
    paint_tag(painter, QRectF(1.2, 1, face.width() - 2.4, TAG_HEIGHT), caption)
    size = min(face.height() - TAG_HEIGHT - 2.5, 48)
    bezel = square(QPointF(face.center().x(), (TAG_HEIGHT + face.height()) / 2), size)
    draw_art(painter, Art.BEZEL, bezel)
    top = square(bezel.center() - QPointF(0.5, 3) * max(travel, 0), size * (1 + 0.14 * travel))
    draw_art(painter, cap, top)
    return top


class RouteButton(Control):
    def __init__(self, railway: Wired, route: Route, width: float, height: float) -> None:
        super().__init__(railway, width, height)
        self.route = route
        self._grasped_at: QPointF | None = None
        self._pulled = False
        self.clicked.connect(self._press)

    def name(self) -> str:
        return route_name(self.route)

    def explanation(self) -> list[str]:
        route, state = self.route, self.plant.routes.get(self.route.id)
        return [
            tr("From {origin} to {end}.", origin=route.origin, end=route.destination),
            route_way(route),
            *([route_state(state)] if state and self.plant.wires.powered else []),
            tr("Click to press it and command the route."),
            tr("To pull it and cancel the route: right click, drag it upward, or press Delete."),
        ]

    def look(self) -> Light | None:
        state = self.plant.routes.get(self.route.id)
        return self.shining(WHITE if state and state.pressed else None)

    def paint_face(self, painter: QPainter) -> None:
        art = Art.SHUNT_BUTTON if self.route.kind is RouteKind.SHUNT else Art.TRAIN_BUTTON
        cap = paint_button(painter, self.face, self.route.id, art, 1 if self._pulled else -self.isDown())
        paint_lens(painter, cap.center(), cap.width() * 0.15, self.look(), collar=False)

    def next_click(self, command: DeskCommand) -> Click | None:
        if isinstance(command, PressRoute | PullRoute) and command.route == self.route.id:
            pull = isinstance(command, PullRoute)
            return self.click_at(button=Qt.MouseButton.RightButton if pull else Qt.MouseButton.LeftButton)
        return None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            self._pull()
        elif event.button() == Qt.MouseButton.LeftButton:
            self._grasped_at = event.position()
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pulled:
            return
        if self._grasped_at is not None and self._grasped_at.y() - event.position().y() >= PULL_PX:
            self._pull()
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grasped_at, self._pulled = None, False
        super().mouseReleaseEvent(event)
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():
            self.commanded.emit(PullRoute(self.route.id))

    def _press(self) -> None:
        self.commanded.emit(PressRoute(self.route.id))

    def _pull(self) -> None:
        self._pulled = True
        self.setDown(False)
        self.update()
        self.commanded.emit(PullRoute(self.route.id))


class PushButton(Control):
    def __init__(
        self, railway: Wired, caption: Text | str, name: Text, effect: Text, command: DeskCommand, width: float = 62
    ) -> None:
        super().__init__(railway, width, 52)
        self._caption, self._name, self._effect, self._command = caption, name, effect, command
        self.clicked.connect(self._send)

    def name(self) -> str:
        return str(self._name)

    def explanation(self) -> list[str]:
        return [str(self._effect)]

    def look(self) -> object:
        return self._caption

    def paint_face(self, painter: QPainter) -> None:
        paint_button(painter, self.face, str(self._caption), Art.PLAIN_BUTTON, -self.isDown())

    def next_click(self, command: DeskCommand) -> Click | None:
        return self.click_at() if command == self._command else None

    def _send(self) -> None:
        self.commanded.emit(self._command)


class PilotLamp(Control):
    """A lamp with a name plate. Nothing happens when it is clicked."""

    def __init__(
        self,
        railway: Wired,
        caption: Text,
        light: Callable[[ShownPlant], Light | None],
        state: Callable[[ShownPlant], str],
    ) -> None:
        super().__init__(railway, 62, 44)
        self._caption, self._light, self._state = caption, light, state
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.unsetCursor()

    def name(self) -> str:
        return str(self._caption)

    def explanation(self) -> list[str]:
        return [self._state(self.plant) if self.plant.wires.powered else tr("No power.")]

    def look(self) -> Light | None:
        return self.shining(self._light(self.plant))

    def paint_face(self, painter: QPainter) -> None:
        paint_tag(painter, QRectF(2, 1, self.face.width() - 4, TAG_HEIGHT), self.name())
        paint_lens(painter, QPointF(self.face.center().x(), 29), 7.5, self.look())
