from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QTextDocumentFragment, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from signalbox.gui.desk.quadro.figures import rect_of
from signalbox.gui.desk.quadro.reading import AMBER, FLASHING_RED, FLASHING_WHITE, FLASHING_YELLOW, RED, WHITE
from signalbox.gui.desk.quadro.roles import ROLE_COLOURS
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.desk.quadro.wording import aspect_name, meaning
from signalbox.gui.kit.artwork import GUIDANCE, Colour, Flash, Light
from signalbox.i18n import set_language
from signalbox.interlocking.aspects import Aspect, CallingOn, Indication
from signalbox.interlocking.commands import Handle, PressRoute, PullRoute, Unseal, UseKey, WorkInstrument
from signalbox.interlocking.keys import Key
from signalbox.layout.geometry.masts import Part
from signalbox.layout.loading import load_layout, parse_layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import Position
from signalbox.layout.table.route import Role
from signalbox.railway.commands import EnterTrain, InjectFault
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.railway import Railway
from signalbox.shipped import shipped_files

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
HOME = Item(ItemKind.SIGNAL, "1")


class Panel:
    def __init__(self, qtbot, layout):
        self.railway = Railway(layout)
        self.quadro = Quadro(self.railway)
        self.lamps = self.quadro.face.lamps
        qtbot.addWidget(self.quadro)
        self.quadro.resize(1000, 380)
        self.quadro.show()

    def do(self, *commands, wait_s=0):
        for command in commands:
            assert self.railway.execute(command) is None
        self.railway.advance_to(self.railway.now_ms + round(wait_s * 1000))
        self.quadro.refresh()

    def fail(self, kind, target):
        self.do(InjectFault(Fault(kind, target)), wait_s=1)

    def light(self, lamp):
        return self.quadro.reading.lights.get(lamp)

    def circuits(self, light):
        tracks = self.railway.layout.plan.tracks
        return {tracks[track].circuit for track, lamp in self.lamps.strips.items() if self.light(lamp) == light}

    def blades(self, points):
        return [self.light(self.lamps.blades[points, position]) for position in Position]

    def scudetto(self, route):
        return next(self.light(lamp) for routes, lamp in self.lamps.scudetti if route in routes)

    def arrows(self, line):
        return [self.light(self.lamps.arrows[line, direction]) for direction in (Direction.IN, Direction.OUT)]

    def pixels(self, colour):
        image = self.quadro.grab().toImage()
        return memoryview(image.constBits()).cast("I").tolist().count(QColor(colour).rgba())


@pytest.fixture
def open_panel(qtbot):
    return lambda layout: Panel(qtbot, load_layout(layout) if isinstance(layout, str) else layout)


@pytest.fixture
def panel(open_panel):
    return open_panel("campolieto")


def test_a_route_forms_in_visible_steps(panel):
    assert (panel.circuits(WHITE), panel.scudetto("1-II"), panel.blades("01")) == (set(), WHITE, [AMBER, None])
    panel.do(PressRoute("1-II"), wait_s=0.2)
    assert (panel.circuits(WHITE), panel.scudetto("1-II")) == (set(), FLASHING_WHITE)
    assert panel.blades("01") == [FLASHING_YELLOW] * 2
    panel.do(wait_s=10)
    assert (panel.circuits(WHITE), panel.scudetto("1-II"), panel.blades("01")) == ({"11", "II"}, RED, [None, WHITE])
    assert panel.quadro.reading.signals[panel.lamps.repeaters["1"]].aspect is Aspect.R_G


def test_an_occupied_circuit_is_red_along_the_lie_of_its_points(panel):
    before = panel.pixels(Colour.RED)
    panel.fail(FaultKind.OCCUPIED, "11")
    points = panel.railway.layout.plan.points["01"]
    assert panel.pixels(Colour.RED) > before + 100
    assert [panel.light(panel.lamps.strips[leg]) for leg in (points.normal, points.reverse)] == [RED, None]
    panel.fail(FaultKind.DETECTION, "01")
    assert [panel.light(panel.lamps.strips[leg]) for leg in (points.normal, points.reverse)] == [RED, RED]


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_no_occupied_circuit_looks_clear_however_the_points_lie(open_panel, name):
    panel = open_panel(name)
    plant, plan = panel.railway.interlocking, panel.railway.layout.plan
    plant.wires.occupied = frozenset(plan.circuits)
    for pattern in ("N", "R", "NR", "RN"):
        for index, (lever, ends) in enumerate(plan.levers.items()):
            plant.points.commanded[lever] = lie = Position(pattern[index % len(pattern)])
            plant.wires.detected.update({end.id: lie for end in ends})
        panel.quadro.refresh()
        assert panel.circuits(RED) == set(plan.circuits)


def test_a_real_wagon_and_a_failed_circuit_look_and_read_the_same(open_panel):
    seen = []
    for kind in (FaultKind.OCCUPIED, FaultKind.VEHICLE):
        panel = open_panel("campolieto")
        panel.fail(kind, "I")
        seen.append((panel.quadro.grab().toImage(), panel.quadro.describe(Item(ItemKind.CIRCUIT, "I"))))
    assert seen[0] == seen[1]
    assert "Shows occupied." in seen[0][1]


def test_an_arriving_train_is_announced_and_its_cancelled_route_stays_lit(panel):
    panel.do(PressRoute("1-I"), EnterTrain("2401", "W"), wait_s=10)
    for _ in range(200):
        panel.do(wait_s=0 if "10" in panel.circuits(RED) else 1)
    assert (panel.light(panel.lamps.announcers["W"]), panel.arrows("W")) == (FLASHING_YELLOW, [RED, None])
    panel.do(PullRoute("1-I"))
    assert (panel.circuits(WHITE), panel.scudetto("1-I")) == ({"11", "I"}, RED)
    panel.do(Unseal(Key.TL, "1"), UseKey(Key.TL, "1"))
    assert panel.scudetto("1-I") == FLASHING_RED


def test_block_arrows_show_a_departure_and_a_failure(panel):
    panel.do(PressRoute("I-2"), wait_s=10)
    assert (panel.arrows("W"), panel.arrows("E")) == ([None, None], [None, WHITE])
    panel.fail(FaultKind.BLOCK, "W")
    assert panel.arrows("W") == [FLASHING_RED] * 2


def test_manual_block_shows_consent_and_telephone_block_has_no_arrows(open_panel):
    panel = open_panel("sassoreto")
    (line,) = panel.railway.interlocking.block.instruments
    assert {name for name, _ in panel.lamps.arrows} == {line}
    panel.railway.apply(WorkInstrument(line, Handle.ASK))
    panel.quadro.refresh()
    assert panel.arrows(line) == [None, FLASHING_WHITE]
    panel.railway.settle()
    panel.do(wait_s=60)
    assert panel.arrows(line) == [None, WHITE]


def test_a_released_key_and_a_shut_crossing_show(open_panel):
    panel = open_panel("sassoreto")
    key, crossing = (
        panel.lamps.beside_labels[item] for item in (Item(ItemKind.POINTS, "03"), Item(ItemKind.CROSSING, "PL1"))
    )
    assert (panel.light(key), panel.light(crossing)) == (WHITE, None)
    panel.do(UseKey(Key.FD, "03"))
    assert (panel.light(key), panel.blades("03")) == (RED, [None, None])
    panel.do(UseKey(Key.FD, "03"), PressRoute("1-I"), wait_s=3)
    assert panel.light(crossing) == FLASHING_YELLOW
    panel.do(wait_s=90)
    assert panel.light(crossing) == WHITE


def test_a_power_cut_puts_every_lamp_out(panel):
    panel.do(PressRoute("1-I"), wait_s=10)
    panel.fail(FaultKind.POWER, "")
    assert (panel.quadro.reading.lights, panel.quadro.reading.signals) == ({}, {})
    assert panel.quadro.describe(HOME)[1:] == ["No power: the quadro shows nothing."]


def test_every_indication_has_its_own_picture_and_its_own_words(open_panel, monkeypatch):
    panel = open_panel("montenovo")
    quadro = panel.quadro
    repeater = next(
        r for r in panel.lamps.repeaters.values() if r.symbol.mast.lights == 3 and Part.RAPPEL in r.symbol.mast.parts
    )
    shown = [Indication(aspect) for aspect in Aspect if aspect not in (Aspect.SHUNT_STOP, Aspect.SHUNT_PROCEED)]
    shown += [Indication(Aspect.R, calling_on=calling_on) for calling_on in CallingOn]
    shown += [Indication(Aspect.R_G, rappel_bars=bars) for bars in (1, 2)]
    to_window = quadro._viewpoint.to_window
    area = to_window.mapRect(repeater.rect).toAlignedRect()
    on_board, from_cab, words = set(), set(), set()
    for indication in shown:
        reading = replace(quadro.reading, signals={repeater: indication})
        board_frames, cab_frames = [], []
        for beat in (True, False):
            picture = quadro.face.picture(reading, beat, to_window, quadro.size(), 1)
            quadro.cab_view.present(repeater.symbol, indication, beat)
            for frames, pixmap in ((board_frames, picture.copy(area)), (cab_frames, quadro.cab_view.grab())):
                image = pixmap.copy(0, 0, min(pixmap.width(), 150), pixmap.height()).toImage()
                frames.append(bytes(image.constBits()))
        on_board.add(tuple(board_frames))
        from_cab.add(tuple(cab_frames))
        words.add(tuple(meaning(repeater.symbol.signal, indication)))
    assert len(on_board) == len(from_cab) == len(words) == len(shown)


def test_alternating_lights_are_never_on_together():
    yellow, green = Light(Colour.YELLOW, Flash.ON_BEAT), Light(Colour.GREEN, Flash.OFF_BEAT)
    assert [(yellow.shines(beat), green.shines(beat)) for beat in (True, False)] == [(True, False), (False, True)]
    assert aspect_name(Aspect.GX_VY) == "Flashing yellow, flashing green, in turn (Gx/Vy)"


def test_lamps_flash_while_the_clock_stands_still(qtbot, panel):
    panel.fail(FaultKind.DETECTION, "01")
    first = panel.quadro.grab().toImage()
    qtbot.waitUntil(lambda: panel.quadro.grab().toImage() != first)


def test_only_what_changed_is_repainted_and_it_matches_a_fresh_picture(qtbot, panel):
    painted = []

    class Spy(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                painted.append(event.rect())
            return False

    QApplication.processEvents()
    panel.quadro.installEventFilter(Spy(panel.quadro))
    panel.do(wait_s=5)
    QApplication.processEvents()
    assert painted == []
    panel.fail(FaultKind.OCCUPIED, "II")
    qtbot.waitUntil(lambda: bool(painted))
    assert painted[0].width() < 400
    assert painted[0].height() < 40
    fresh = Quadro(panel.railway)
    qtbot.addWidget(fresh)
    fresh.resize(panel.quadro.size())
    assert fresh.grab().toImage() == panel.quadro.grab().toImage()


def test_a_click_on_a_signal_shows_the_drivers_view_which_follows_it(qtbot, panel):
    quadro = panel.quadro
    with qtbot.waitSignal(quadro.item_clicked) as clicked:
        qtbot.mouseClick(quadro, LEFT, pos=quadro.point_of(HOME))
    assert clicked.args[0].kind is ItemKind.SIGNAL
    assert quadro.cab_view.isVisible()
    assert quadro.rect().contains(quadro.cab_view.geometry())
    assert "Via impedita" in quadro.cab_view.words.text()
    panel.do(PressRoute("1-II"), wait_s=10)
    assert "reduced speed" in quadro.cab_view.words.text()
    qtbot.keyClick(quadro, Qt.Key.Key_Escape)
    assert not quadro.cab_view.isVisible()


@pytest.mark.parametrize(
    "item", [HOME, Item(ItemKind.POINTS, "02"), Item(ItemKind.LINE, "E"), Item(ItemKind.PLANT, "")]
)
def test_a_right_click_asks_for_the_items_menu(qtbot, panel, item):
    point = panel.quadro.point_of(item) if item.id else QPoint(30, 30)
    with qtbot.waitSignal(panel.quadro.item_menu_requested) as asked:
        qtbot.mouseClick(panel.quadro, RIGHT, pos=point)
    assert asked.args == [item, panel.quadro.mapToGlobal(point)]


def test_hovering_gives_a_name_as_plain_text(open_panel):
    content = shipped_files("layouts")["campolieto"].read_text(encoding="utf-8")
    quadro = open_panel(parse_layout(content.replace('to = "Pradello"', 'to = "<b>D\'Amico & C."'))).quadro
    point = quadro.point_of(Item(ItemKind.LINE, "W"))
    QApplication.sendEvent(quadro, QHelpEvent(QEvent.Type.ToolTip, point, quadro.mapToGlobal(point)))
    assert "Line 1, to <b>D'Amico & C." in QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    QToolTip.hideText()


def test_words_follow_the_language(panel):
    set_language("it")
    assert panel.quadro.describe(Item(ItemKind.POINTS, "01"))[1] == "In controllo normale (N)."


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(qtbot, panel):
    quadro, points = panel.quadro, Item(ItemKind.POINTS, "01")
    fitted, at = quadro.point_of(HOME), quadro.point_of(points)
    none, phase = Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    wheel = QWheelEvent(QPointF(at), QPointF(at), QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, none, phase, False)
    QApplication.sendEvent(quadro, wheel)
    assert quadro.point_of(points).x() == pytest.approx(at.x(), abs=2)
    assert quadro.point_of(HOME).x() < fitted.x() - 40
    with qtbot.assertNotEmitted(quadro.item_clicked):
        qtbot.mousePress(quadro, LEFT, pos=at)
        qtbot.mouseMove(quadro, at + QPoint(60, 0))
        qtbot.mouseRelease(quadro, LEFT, pos=at + QPoint(60, 0))
    assert quadro.point_of(points).x() == pytest.approx(at.x() + 60, abs=2)
    quadro.fit()
    assert quadro.point_of(HOME) == fitted


def test_it_fits_on_resize_until_the_user_zooms(panel):
    quadro = panel.quadro

    def span():
        return quadro.point_of(Item(ItemKind.POINTS, "01")).x() - quadro.point_of(HOME).x()

    wide = span()
    quadro.resize(500, 380)
    assert span() == pytest.approx(wide / 2, abs=2)
    quadro.zoom_by(3)
    zoomed = span()
    quadro.resize(700, 380)
    assert span() == pytest.approx(zoomed, abs=1)


def test_the_keyboard_reaches_every_item(qtbot, panel):
    clicked = []
    panel.quadro.item_clicked.connect(clicked.append)
    for _ in panel.quadro.face.board.areas:
        qtbot.keyClick(panel.quadro, Qt.Key.Key_PageDown)
        qtbot.keyClick(panel.quadro, Qt.Key.Key_Return)
    QToolTip.hideText()
    assert set(clicked) == set(panel.quadro.face.board.areas)


def test_a_highlight_rings_items_until_it_is_taken_off(panel):
    panel.quadro.highlight([HOME, Item(ItemKind.CIRCUIT, "11"), Item(ItemKind.PLANT, "")])
    assert panel.pixels(GUIDANCE) > 200
    panel.quadro.highlight([])
    assert panel.pixels(GUIDANCE) == 0


def test_rings_pass_behind_the_names(panel):
    quadro, board = panel.quadro, panel.quadro.face.board
    before = quadro.grab().toImage()
    quadro.highlight(board.areas)
    after, to_window = quadro.grab().toImage(), quadro._viewpoint.to_window
    names = [to_window.mapRect(rect_of(label.box.grown(-1.5))).toRect() for label in board.labels]
    assert before != after and all(before.copy(name) == after.copy(name) for name in names)


def test_a_row_of_the_control_table_is_lit_with_the_four_roles(open_panel):
    panel = open_panel("montenovo")
    route = next(r for r in panel.railway.layout.table.routes.values() if {s.role for s in r.settings} == set(Role))
    panel.quadro.show_route(route)
    assert panel.circuits(WHITE) == {section.circuit for section in route.sections}
    for setting in route.settings:
        assert panel.light(panel.lamps.blades[setting.points, setting.position]) == Light(ROLE_COLOURS[setting.role])
    panel.quadro.show_route(None)
    assert panel.circuits(WHITE) == set()


@pytest.mark.parametrize("name", [*shipped_files("layouts"), "outside/drain.toml", "outside/liverpool-street.toml"])
def test_every_station_draws_and_describes_all_its_items(request, open_panel, name):
    panel = open_panel(str(request.getfixturevalue("shared") / name) if "/" in name else name)
    panel.quadro.zoom_by(2)
    assert panel.pixels(Colour.RED) > 0
    assert all(len(panel.quadro.describe(item)) > 1 for item in panel.quadro.face.board.areas)
