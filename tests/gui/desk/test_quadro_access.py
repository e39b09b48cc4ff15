from itertools import combinations

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QKeySequence, QPainter, QShortcut

from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.kit.artwork import Colour
from signalbox.gui.kit.lamp_shapes import mark_lamp, show_shapes
from signalbox.layout.loading import load_layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.training.attempt import Attempt
from signalbox.training.playing import Player

Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier


@pytest.fixture(autouse=True)
def plain_lamps_afterwards(qapp):
    yield
    show_shapes(False)


@pytest.fixture
def attempt():
    return Attempt(load_layout("campolieto"))


@pytest.fixture
def quadro(qtbot, attempt):
    quadro = Quadro(attempt.railway)
    qtbot.addWidget(quadro)
    quadro.resize(1000, 380)
    with qtbot.waitActive(quadro):
        quadro.show()
        quadro.activateWindow()
    return quadro


def test_every_colour_has_a_mark_of_its_own():
    def mark(colour):
        image = QImage(12, 12, QImage.Format.Format_ARGB32)
        image.fill(QColor(0, 0, 0, 0))
        with QPainter(image) as painter:
            mark_lamp(painter, QPointF(6, 6), 6, colour)
        return {(x, y) for x in range(12) for y in range(12) if image.pixelColor(x, y).alpha()}

    assert not any(map(mark, Colour))
    show_shapes(True)
    assert all(len(mark(one) ^ mark(other)) >= 8 for one, other in combinations(Colour, 2))


def test_shapes_come_and_go_on_the_quadro_the_card_and_the_banco(qtbot, attempt, quadro):
    Player(attempt).play_through("fault occupied II\nfault dark 2\nwait 1\nkey TtS")
    banco = Banco(attempt.railway)
    qtbot.addWidget(banco)
    banco.resize(1200, 260)
    banco.show()
    quadro.refresh()
    qtbot.mouseClick(quadro, Qt.MouseButton.LeftButton, pos=quadro.point_of(Item(ItemKind.SIGNAL, "1")))
    quadro.cab_view.hide()

    def pictures():
        return [widget.grab().toImage() for widget in (quadro, quadro.cab_view, banco)]

    plain = pictures()
    show_shapes(True)
    assert [before != after for before, after in zip(plain, pictures(), strict=True)] == [True] * 3
    show_shapes(False)
    assert pictures() == plain


@pytest.mark.parametrize("shapes", [False, True])
def test_lamps_that_go_out_leave_nothing_behind(attempt, quadro, shapes):
    show_shapes(shapes)
    before = quadro.grab().toImage()
    for script, same in (("fault occupied 11\nwait 1", False), ("repair occupied 11\nwait 1", True)):
        Player(attempt).play_through(script)
        quadro.refresh()
        assert (quadro.grab().toImage() == before) is same


def test_the_item_that_the_keyboard_reaches_is_named_and_followed(qtbot, attempt, quadro):
    qtbot.keyClick(quadro, Key.Key_D)
    assert quadro.accessibleName() == "Quadro luminoso: Points 01"
    assert quadro.caption.isVisible() and "Detected normal" in quadro.caption.text()
    Player(attempt).play_through("lever 01 R\nwait 10")
    quadro.refresh()
    assert "Detected reverse" in quadro.accessibleDescription() == quadro.caption.text()
    qtbot.keyClick(quadro, Key.Key_D)
    assert quadro.accessibleName().endswith("Points 02")
    qtbot.keyClick(quadro, Key.Key_D, SHIFT)
    qtbot.keyClick(quadro, Key.Key_P)
    assert quadro.accessibleName().endswith("Points 01"), "there is no level crossing to go to"


def test_the_arrows_cross_the_station_and_a_zoomed_view_follows(qtbot, quadro):
    reached = []
    quadro.item_menu_requested.connect(lambda item, where: reached.append((item, quadro.mapFromGlobal(where))))
    qtbot.keyClick(quadro, Key.Key_F10, SHIFT)
    assert reached.pop()[0].kind is ItemKind.PLANT
    for key in (Key.Key_Right, *[Key.Key_Plus] * 5):
        qtbot.keyClick(quadro, key)
    for _ in range(12):
        qtbot.keyClick(quadro, Key.Key_Right)
        qtbot.keyClick(quadro, Key.Key_Menu)
    along = [quadro.face.board.areas[item][0].box.centre[0] for item, _ in reached]
    assert along == sorted(along) and along[-1] - along[0] > 0.6 * quadro.face.board.extent.width
    assert all(quadro.rect().contains(where) for _, where in reached)


def test_escape_closes_the_card_before_any_shortcut_has_it(qtbot, quadro):
    taken = []
    QShortcut(QKeySequence("Esc"), quadro).activated.connect(lambda: taken.append(True))
    for key in (Key.Key_S, Key.Key_S, Key.Key_Return):
        qtbot.keyClick(quadro, key)
    assert quadro.cab_view.isVisible() and "Via impedita" in quadro.cab_view.accessibleDescription()
    qtbot.keyClick(quadro, Key.Key_Escape)
    assert quadro.cab_view.isHidden() and not taken
    qtbot.keyClick(quadro, Key.Key_Escape)
    assert taken
