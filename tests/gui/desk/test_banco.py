from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtWidgets import QApplication

from signalbox.gui.desk.banco.ammeter import Ammeter
from signalbox.gui.desk.banco.buttons import RouteButton
from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.banco.key_switches import KeySwitch
from signalbox.gui.desk.banco.keypad import Display
from signalbox.gui.desk.banco.levers import LEFT, RIGHT
from signalbox.gui.desk.banco.selector import Selector
from signalbox.gui.desk.quadro.reading import FLASHING_RED, FLASHING_YELLOW, RED, WHITE
from signalbox.i18n import set_language
from signalbox.interlocking.commands import (
    Handle,
    PressRoute,
    PullRoute,
    TurnCrossingLever,
    TurnLever,
    Unseal,
    UseKey,
    WorkInstrument,
)
from signalbox.interlocking.keys import KEYS, Key, targets
from signalbox.layout.loading import load_layout
from signalbox.layout.model.track import Position
from signalbox.railway.commands import InjectFault
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.railway import Railway
from signalbox.shipped import shipped_files

CLICK = Qt.MouseButton.LeftButton
MOST_CLICKS = 20


class Desk:
    def __init__(self, qtbot, name, wired=True):
        self.qtbot = qtbot
        self.railway = Railway(load_layout(name))
        self.banco = Banco(self.railway)
        self.sent = []
        self.banco.commanded.connect(self.sent.append)
        if wired:
            self.banco.commanded.connect(self.railway.execute)
        qtbot.addWidget(self.banco)
        self.banco.resize(1000, 250)
        self.banco.show()

    def click_toward(self, command):
        widget, point, button = self.banco.locate(command)
        assert widget.visibleRegion().contains(point)
        self.qtbot.mouseClick(widget, button, pos=point)

    def send(self, command):
        """Returns how many clicks it took."""
        self.sent.clear()
        for clicks in range(1, MOST_CLICKS):
            self.click_toward(command)
            if command in self.sent:
                return clicks
        pytest.fail(f"{command} was never sent")

    def control(self, command):
        return self.banco.locate(command)[0]

    def one(self, kind):
        return next(control for control in self.banco.controls if isinstance(control, kind))

    def wait(self, seconds):
        self.railway.advance_to(self.railway.now_ms + seconds * 1000)
        self.banco.refresh()

    def fail(self, kind, target):
        self.railway.execute(InjectFault(Fault(kind, target)))
        self.wait(1)


@pytest.fixture
def desk(qtbot):
    return Desk(qtbot, "campolieto")


def every_command(railway):
    layout = railway.layout
    for route in layout.table.routes:
        yield from (PressRoute(route), PullRoute(route))
    for lever in targets(layout, Key.TBD):
        yield from (TurnLever(lever, position) for position in (*Position, None))
    for crossing in layout.plan.crossings:
        yield from (TurnCrossingLever(crossing, shut) for shut in (True, False))
    for line in railway.interlocking.block.instruments:
        yield from (WorkInstrument(line, handle) for handle in Handle)
    for key in Key:
        yield from (UseKey(key, target) for target in targets(layout, key))


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_every_command_can_be_sent_by_clicks_and_nothing_else_is_sent_on_the_way(qtbot, name):
    desk = Desk(qtbot, name)
    commands = list(every_command(desk.railway))
    # A fifth of the largest desk still takes in every kind of control.
    for command in commands if len(commands) < 400 else commands[::5]:
        desk.send(command)
        on_the_way = [Unseal(command.key, command.target)] if isinstance(command, UseKey) else []
        assert desk.sent in ([command], [*on_the_way, command])


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_controls_are_named_and_stand_clear_of_each_other(qtbot, name):
    banco = Desk(qtbot, name).banco
    assert all(control.accessibleName() and control.accessibleDescription() for control in banco.controls)
    assert all(QRect(0, 0, banco.widget().width(), 250).contains(control.geometry()) for control in banco.controls)
    # A selector is set into the tray of its key.
    trays = [
        control.geometry().adjusted(1, 1, -1, -1) for control in banco.controls if not isinstance(control, Selector)
    ]
    assert not any(a.intersects(b) for a, b in combinations(trays, 2))


@pytest.mark.parametrize(
    ("name", "scrolls"), [("campolieto", False), ("borgoalto", False), ("sassoreto", False), ("montenovo", True)]
)
def test_only_a_large_desk_scrolls(qtbot, name, scrolls):
    assert (Desk(qtbot, name).banco.horizontalScrollBar().maximum() > 0) is scrolls


def test_the_desk_asks_and_changes_nothing(qtbot):
    desk = Desk(qtbot, "campolieto", wired=False)
    for command in (PressRoute("1-I"), TurnLever("01", Position.REVERSE), Unseal(Key.TL, "1")):
        desk.send(command)
    plant = desk.railway.interlocking
    assert (plant.routes, plant.points.levers["01"], plant.broken_seals) == ({}, None, set())


def test_a_buttons_lamp_shows_only_a_registered_command(desk):
    desk.send(PressRoute("1-I"))
    desk.send(PressRoute("2-I"))
    assert [desk.control(PressRoute(route)).look() for route in ("1-I", "2-I")] == [WHITE, None]
    desk.send(PullRoute("1-I"))
    assert desk.control(PressRoute("1-I")).look() is None


@pytest.mark.parametrize(("rise", "command"), [(3, PressRoute("1-I")), (15, PullRoute("1-I"))])
def test_dragging_a_button_upward_pulls_it_without_pressing_it(qtbot, desk, rise, command):
    button, point, _ = desk.banco.locate(PressRoute("1-I"))
    qtbot.mousePress(button, CLICK, pos=point)
    qtbot.mouseMove(button, point - QPoint(0, rise))
    qtbot.mouseMove(button, point - QPoint(0, rise + 1))
    qtbot.mouseRelease(button, CLICK, pos=point - QPoint(0, rise + 1))
    assert desk.sent == [command]


def test_a_lever_turns_against_locked_points_and_its_lamp_tells_the_truth(desk):
    desk.send(PressRoute("1-I"))
    desk.wait(10)
    desk.send(TurnLever("01", Position.REVERSE))
    desk.wait(10)
    lever = desk.control(TurnLever("01", None))
    assert (lever.turned(), lever.lamp(LEFT), lever.lamp(RIGHT)) == (RIGHT, WHITE, None)
    desk.fail(FaultKind.DETECTION, "01")
    assert lever.lamp(LEFT) == lever.lamp(RIGHT) == FLASHING_YELLOW


def test_a_seal_takes_one_click_to_break_and_stays_broken_until_resealed(desk):
    key = desk.control(UseKey(Key.TL, "1"))
    whole = key.grab().toImage()
    desk.click_toward(UseKey(Key.TL, "1"))
    assert desk.sent == [Unseal(Key.TL, "1")]
    assert key.grab().toImage() != whole
    assert desk.send(UseKey(Key.TL, "1")) == 1
    assert not key.seal_whole
    desk.railway.interlocking.broken_seals.clear()
    assert key.grab().toImage() == whole


def test_each_target_has_its_own_seal(desk):
    desk.send(Unseal(Key.TL, "1"))
    assert desk.send(UseKey(Key.TL, "2")) == 4
    assert desk.sent == [Unseal(Key.TL, "2"), UseKey(Key.TL, "2")]


def test_a_double_click_does_not_work_a_sealed_key(qtbot, desk):
    key, point, _ = desk.banco.locate(UseKey(Key.TB, "1"))
    qtbot.mouseDClick(desk.banco.windowHandle(), CLICK, Qt.KeyboardModifier.NoModifier, key.mapTo(desk.banco, point))
    assert desk.sent == [Unseal(Key.TB, "1")]


def test_tz_has_to_be_put_in_for_each_use(desk):
    assert [desk.send(UseKey(Key.TZ, "1")) for _ in range(2)] == [2, 2]
    assert desk.railway.interlocking.broken_seals == set()


def test_a_key_says_what_it_does_and_what_to_check(desk):
    told = desk.control(UseKey(Key.TBD, "01")).accessibleDescription()
    assert str(KEYS[Key.TBD].effect) in told
    assert f"Check first: {KEYS[Key.TBD].check}" in told


@pytest.mark.parametrize("command", [PressRoute("9-IX"), UseKey(Key.TCPL, "PL1"), UseKey(Key.TL, "Avv1")])
def test_a_control_that_the_desk_lacks_cannot_be_located(desk, command):
    with pytest.raises(LookupError):
        desk.banco.locate(command)


def test_the_desk_works_from_the_keyboard(qtbot, desk):
    button, lever = desk.control(PressRoute("1-I")), desk.control(TurnLever("02", None))
    strokes = [
        (button, Qt.Key.Key_Space),
        (button, Qt.Key.Key_Delete),
        (lever, Qt.Key.Key_Right),
        (lever, Qt.Key.Key_A),
    ]
    strokes += [(desk.one(Selector), Qt.Key.Key_Down), *[(desk.one(KeySwitch), Qt.Key.Key_Return)] * 2]
    for control, key in strokes:
        assert control.focusPolicy() & Qt.FocusPolicy.TabFocus
        qtbot.keyClick(control, key)
    assert desk.sent == [
        PressRoute("1-I"),
        PullRoute("1-I"),
        TurnLever("02", Position.REVERSE),
        TurnLever("02", None),
        Unseal(Key.TL, "2"),
        UseKey(Key.TL, "2"),
    ]


def test_the_ring_leads_through_the_selector_to_the_key_and_then_goes(desk):
    command, ring = UseKey(Key.TL, "IIe"), desk.banco.ring
    desk.banco.highlight(command)
    marked = []
    for _ in range(4):
        assert ring.isVisible()
        assert ring.geometry().contains(ring.click.widget.geometry())
        marked.append(ring.click.widget.accessibleName())
        desk.click_toward(command)
    assert marked == ["Selector of key Tl", "signal IIe", "Key Tl, signal IIe", "Key Tl, signal IIe"]
    assert not ring.isVisible()
    assert QApplication.activePopupWidget() is None


def test_the_keypad_takes_origin_end_and_variant(qtbot):
    desk = Desk(qtbot, "montenovo")
    assert not any(isinstance(control, RouteButton) for control in desk.banco.controls)
    second = next(route for route in desk.railway.layout.table.routes if route.endswith("/2"))
    assert desk.send(PressRoute(second)) == 4
    (first_line, _), lamp = desk.one(Display).look()
    assert (first_line, lamp) == (f"Route {second}", WHITE)
    assert desk.send(PullRoute(second)) == 1


def test_a_half_keyed_entry_is_cleared_before_another(qtbot):
    desk = Desk(qtbot, "montenovo")
    first, *_, last = (name for name in desk.railway.layout.table.routes if "/" not in name)
    desk.click_toward(PressRoute(first))
    assert desk.send(PressRoute(last)) == 4
    assert desk.sent == [PressRoute(last)]


def test_an_alarm_lamp_flashes_until_it_is_silenced(desk):
    lamp = next(control for control in desk.banco.controls if control.accessibleName() == "Signals")
    assert lamp.look() is None
    desk.fail(FaultKind.DARK, "2")
    assert lamp.look() == FLASHING_RED
    desk.send(UseKey(Key.TTS))
    assert lamp.look() == RED


def test_the_ammeter_kicks_while_points_run(qtbot, desk):
    ammeter = desk.one(Ammeter)
    desk.send(TurnLever("01", Position.REVERSE))
    qtbot.waitUntil(lambda: ammeter.deflection > 0.3)
    desk.wait(10)
    qtbot.waitUntil(lambda: ammeter.deflection < 0.05)


def test_the_desk_follows_a_change_of_language(desk):
    set_language("it")
    desk.banco.retranslate()
    assert desk.control(PressRoute("1-I")).accessibleName() == "Itinerario 1-I"
