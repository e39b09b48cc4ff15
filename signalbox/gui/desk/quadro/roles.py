"""One route of the control table, lit on the plan with the four roles of its points."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from signalbox.gui.desk.quadro.figures import rect_of
from signalbox.gui.desk.quadro.lamps import Lamps
from signalbox.gui.desk.quadro.reading import RED, WHITE, Reading
from signalbox.gui.kit.artwork import INK, IVORY, Colour, Light, engrave, faded, lettering_width, pen
from signalbox.gui.kit.lamp_shapes import mark_lamp
from signalbox.i18n import tr
from signalbox.layout.geometry.board import Board
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.table.route import Role, Route

ROLE_COLOURS = {
    Role.RUN_OVER: Colour.GREEN,
    Role.FLANK: Colour.YELLOW,
    Role.ZONE: Colour.BLUE,
    Role.ZONE_FLANK: Colour.VIOLET,
}
LEGEND_HEIGHT = 26


def read_route(route: Route, lamps: Lamps) -> Reading:
    tracks = {edge.track: Light(ROLE_COLOURS[Role.ZONE]) for edge in (route.zone.edges if route.zone else ())}
    tracks |= {edge.track: WHITE for edge in route.path + route.past_stop}
    lights = {lamps.strips[track]: light for track, light in tracks.items() if track in lamps.strips}
    for setting in route.settings:
        if blade := lamps.blades.get((setting.points, setting.position)):
            lights[blade] = Light(ROLE_COLOURS[setting.role])
    return Reading(lights | {lamp: RED for routes, lamp in lamps.scudetti if route.id in routes})


def ring_points(painter: QPainter, board: Board, route: Route) -> None:
    for setting in route.settings:
        _ring(painter, setting.role, rect_of(board.areas[Item(ItemKind.POINTS, setting.points)][0].box).center(), 16)


def paint_legend(painter: QPainter, rect: QRectF) -> None:
    names = {
        Role.RUN_OVER: tr("Points run over"),
        Role.FLANK: tr("Flank points"),
        Role.ZONE: tr("In the zona di uscita"),
        Role.ZONE_FLANK: tr("Flank to the zona di uscita"),
    }
    painter.fillRect(rect, faded(IVORY, 235))
    x, middle = rect.left() + 6, rect.center().y()
    for role, name in names.items():
        width = min(lettering_width(name, 12), rect.width() / len(names) - 38)
        _ring(painter, role, QPointF(x + 12, middle), 8)
        mark_lamp(painter, QPointF(x + 12, middle), 6, ROLE_COLOURS[role], bead=True)
        engrave(painter, QRectF(x + 26, rect.top(), width, rect.height()), name, 12, INK)
        x += width + 38


def _ring(painter: QPainter, role: Role, centre: QPointF, radius: float) -> None:
    colour = QColor(ROLE_COLOURS[role])
    stroke = pen(colour.darker(135), 2.6, Qt.PenCapStyle.FlatCap)
    if role in (Role.FLANK, Role.ZONE_FLANK):
        stroke.setDashPattern([2, 1])
    painter.setPen(stroke)
    painter.setBrush(faded(colour, 56))
    painter.drawEllipse(centre, radius, radius)
