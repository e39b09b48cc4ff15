from typing import get_args

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QAbstractButton, QComboBox

from signalbox.gui.desk.attempt.prompts import prompt
from signalbox.gui.desk.attempt.whereabouts import state_of
from signalbox.gui.desk.forms.m40_items import Edition
from signalbox.gui.desk.scene.dialog import SceneDialog
from signalbox.gui.desk.telephone.calls import DriverCall, MaintenanceCall, NeighbourCall
from signalbox.gui.desk.telephone.works_calls import EmergencyCall, GangCall
from signalbox.gui.desk.telephone.yard_calls import CabinCall, ShunterCall
from signalbox.layout.loading import load_layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway.commands import CabinWord, Command, Formula, GangWord, InjectFault, RepairFault, ShuntWord, Word
from signalbox.railway.field.faults import FAULTS, Fault, FaultKind, fault_targets
from signalbox.railway.shunt_schema import Condition, Manner, Vehicle
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson
from signalbox.training.modes import Mode
from signalbox.training.playing import Player

CIRCUIT_11 = Item(ItemKind.CIRCUIT, "11")


def entries(menu):
    words = [action.text() for action in menu.actions() if action.isEnabled() and action.text()]
    menu.close()
    return words


def set_scene(trainee, item, entry, **blanks):
    trainee.choose(trainee.right_click(item), entry)
    dialog = trainee.dialog(SceneDialog)
    for name, value in blanks.items():
        blank = getattr(dialog, name)
        (trainee.pick if isinstance(blank, QComboBox) else trainee.write)(blank, value)
    trainee.click(dialog.done_button)
    return dialog


def test_every_command_can_be_given_from_the_window(trainee):
    trainee.practise("sassoreto")
    trainee.choose(trainee.right_click(Item(ItemKind.LINE, "W")), "passenger train")
    trainee.choose(trainee.right_click(Item(ItemKind.CIRCUIT, "II")), "facing left")
    trainee.choose(trainee.right_click(None), "Lasting fault", "Power cut")
    trainee.choose(trainee.open_menu(trainee.desk.more), "Repair: Power cut")
    trainee.choose(trainee.right_click(Item(ItemKind.POINTS, "01")), "inspect")
    trainee.work("press 1-I", "pull 1-I", "barriers PL1 shut", "unseal Tl 1", "key Tl 1", "block W consent")
    trainee.give_form("Sassoreto", "9002", "pass=1")
    trainee.ring(DriverCall, train="9002", word=Word.CALL)
    trainee.ring(NeighbourCall, formula=(Formula.ASK_LINE, False), line="E", train="9001")
    trainee.ring(MaintenanceCall)
    trainee.enter("register plant")
    trainee.enter("register seal Tl 1")
    given = {type(command) for _, command in trainee.attempt.log}

    trainee.practise("campolieto", with_timetable=True)
    side = trainee.desk.side
    trainee.work("lever 01 R")
    set_scene(trainee, Item(ItemKind.CIRCUIT, "II"), "Place a manovra")
    set_scene(trainee, Item(ItemKind.CIRCUIT, "20"), "ask to come here")
    set_scene(trainee, CIRCUIT_11, "A fault for later", fault=Fault(FaultKind.OCCUPIED, "11"))
    set_scene(trainee, None, "Staff another post")
    set_scene(trainee, None, "Delay a train", train="4101")
    set_scene(trainee, None, "Ring the desk", party="staff", words="Pronto")
    trainee.choose(trainee.right_click(None), "misread", "Station staff")
    trainee.ring(ShunterCall, word=ShuntWord.REFUSE)
    trainee.ring(CabinCall, post="Posto 1", word=CabinWord.WARN, train="4101")
    trainee.fill_form("Campolieto", "4101", "pass=1")
    trainee.click(side.pad.dictate)
    trainee.pick(trainee.turn_to(side.books.planned).train, "4101")
    trainee.pick(side.books.planned.track, "II")
    trainee.click(side.books.planned.announce)
    trainee.write(trainee.turn_to(side.books.handover).note, "Nulla")
    trainee.click(side.books.handover.enter)
    for entry in ("Report an obstacle", "Impose a rallentamento", "Have a gang ask for this circuit"):
        set_scene(trainee, Item(ItemKind.CIRCUIT, "10"), entry)
    trainee.choose(trainee.right_click(Item(ItemKind.CIRCUIT, "10")), "clear the obstacle")
    trainee.ring(GangCall, gang="S1", word=GangWord.GRANT)
    trainee.ring(EmergencyCall)
    assert given | {type(command) for _, command in trainee.attempt.log} == set(get_args(Command))
    replay = Attempt(trainee.attempt.layout, with_timetable=True)
    Player(replay).play_through(trainee.attempt.script())
    assert replay.log == trainee.attempt.log


def test_a_scene_that_is_refused_or_incomplete_keeps_its_dialog(trainee):
    trainee.practise("campolieto")
    trainee.arrange("shunt M on I facing ie")
    for name, complaint in ((" ", "Still to be written: Name."), ("M", "There is already a shunt M.")):
        dialog = set_scene(trainee, Item(ItemKind.CIRCUIT, "II"), "Place wagons", name=name)
        assert dialog.isVisible() and dialog.notice.text() == complaint
        trainee.click(dialog.cancel)


def test_a_request_set_from_the_menu_can_break_the_rule_on_loose_shunting(trainee):
    trainee.practise("borgoalto")
    trainee.choose(trainee.right_click(Item(ItemKind.CIRCUIT, "III")), "Place a manovra")
    dialog = trainee.dialog(SceneDialog)
    trainee.click(dialog.more)
    trainee.pick(dialog.groups[1].kind, Vehicle.DANGEROUS)
    trainee.click(dialog.done_button)
    trainee.choose(trainee.right_click(None), "ask for a move")
    dialog = trainee.dialog(SceneDialog)
    trainee.pick(dialog.moves[0].to, "asta")
    trainee.pick(dialog.manner, Manner.LOOSE)
    trainee.tick(dialog.conditions.ticks[Condition.NO_SHUNTER])
    trainee.click(dialog.done_button)
    trainee.ring(ShunterCall, word=ShuntWord.AUTHORISE)
    assert {finding.rule.id for finding in trainee.attempt.findings} == {"shunt-loose", "shunt-conditions"}


def test_the_banco_shows_while_a_key_lets_points_move(trainee):
    trainee.practise("campolieto")
    trainee.arrange("fault occupied 11")
    trainee.work("unseal TbD 01", "key TbD 01")
    key = trainee.desk.banco.locate(trainee.command("key TbD 01")).widget
    assert "Its lamp is lit" in key.accessibleDescription()
    trainee.wait(31)
    assert "Its lamp is lit" not in key.accessibleDescription()


def test_every_fault_can_be_injected_and_repaired_in_free_practice(trainee):
    trainee.practise("pievelunga")
    for kind, spec in FAULTS.items():
        if not fault_targets(trainee.attempt.layout, kind):
            trainee.practise("campolieto")
        fault = Fault(kind, fault_targets(trainee.attempt.layout, kind)[0])
        item = fault.item if fault.target else None
        trainee.choose(trainee.right_click(item), "Lasting fault", str(spec.label))
        assert trainee.last_command == InjectFault(fault)
        trainee.choose(trainee.right_click(item), "Repair")
        assert trainee.last_command == RepairFault(fault)


def test_an_intermittent_fault_comes_and_goes(trainee):
    trainee.practise("campolieto")
    trainee.choose(trainee.right_click(CIRCUIT_11), "Intermittent fault", str(FAULTS[FaultKind.OCCUPIED].label))
    shown = []
    for _ in range(3):
        shown.append("11" in trainee.attempt.railway.interlocking.wires.occupied)
        trainee.wait(21)
    assert shown == [True, False, True]


def test_a_lesson_has_no_fault_menu(trainee):
    trainee.open_lesson("occupied-circuit")
    assert entries(trainee.right_click(CIRCUIT_11)) == ["To the staff: Go and see whether circuit 11 is clear."]
    assert trainee.right_click(Item(ItemKind.LINE, "W")) is None
    assert trainee.right_click(None) is None
    assert not [words for words in entries(trainee.open_menu(trainee.desk.more)) if "fault" in words]


def test_why_rings_the_item_until_the_route_clears(trainee, monkeypatch):
    trainee.practise("campolieto")
    ringed = []
    monkeypatch.setattr(trainee.desk.quadro, "highlight", lambda items: ringed.append(list(items)))
    trainee.arrange("fault occupied 11", "press 1-I")
    trainee.choose(trainee.right_click(Item(ItemKind.SIGNAL, "1")), "Why won't it clear?")
    guide = trainee.desk.guide
    assert ringed[-1] == [CIRCUIT_11]
    assert "11" in guide.answer.text() and "marcia a vista" in guide.advice.text()
    trainee.arrange("repair occupied 11")
    assert (ringed[-1], guide.answer.isVisible()) == ([], False)


def test_a_refusal_appears_just_above_the_control_and_goes_with_the_next_command(trainee):
    trainee.practise("campolieto")
    desk = trainee.desk
    trainee.work("press 1-I", "press 2-I")
    button = desk.banco.locate(trainee.command("press 2-I")).widget
    assert desk.callout.isVisible() and "1-I" in desk.callout.text()
    assert desk.callout.geometry().contains(button.mapTo(desk, QPoint(button.width() // 2, button.height() + 12)))
    trainee.work("pull 1-I")
    assert not desk.callout.isVisible()


def test_zoom_buttons(trainee):
    trainee.practise("campolieto")
    desk = trainee.desk

    def spread():
        return (
            desk.quadro.point_of(Item(ItemKind.CIRCUIT, "I")).y()
            - desk.quadro.point_of(Item(ItemKind.CIRCUIT, "II")).y()
        )

    whole = spread()
    trainee.click(desk.zoom[1])
    assert spread() > 1.3 * whole
    trainee.click(desk.zoom[2])
    assert spread() == whole


@pytest.mark.parametrize("station", ["campolieto", "montenovo"])
def test_every_tab_fits_a_small_screen_in_italian_beside_the_panel(trainee, station):
    trainee.window.preferences.choose_language("it")
    trainee.practise(station, with_timetable=True)
    desk, side = trainee.desk, trainee.desk.side
    trainee.pick(trainee.turn_to(side.pad).leaf, Edition.AUTOMATIC)
    for page in (tabs.widget(index) for tabs in (side, side.books) for index in range(tabs.count())):
        trainee.turn_to(page)
        assert (desk.width(), desk.height()) == (1366, 700)
        assert desk.quadro.width() > 900 and desk.quadro.height() > 220
        assert not desk.quadro.visibleRegion().isEmpty()
        for control in (*desk.findChildren(QAbstractButton), *desk.findChildren(QComboBox)):
            if control.isVisible() and not (desk.banco.isAncestorOf(control) or side.pad.sheet.isAncestorOf(control)):
                assert desk.rect().contains(QRect(control.mapTo(desk, QPoint()), control.size()))
                assert control.accessibleName() or control.objectName().startswith("qt_")


def test_finishing_early_asks_first_but_leaving_loses_nothing(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.work("press 1-I")
    trainee.click(trainee.desk.finish)
    trainee.answer("Go back")
    assert not trainee.attempt.finished
    trainee.click(trainee.desk.home)
    assert trainee.window.start.what_next.resume.isVisible() and trainee.desk is None


def test_an_accident_is_on_the_result(trainee):
    trainee.practise("campolieto")
    trainee.arrange("fault gaping 01", "train 1 from W", "m40 1 pass=1 on-sight=arrival")
    trainee.wait(240)
    assert "accident" in trainee.desk.guide.prompt.text()
    trainee.click(trainee.desk.finish)
    assert "1 has derailed at 01." in trainee.reads(trainee.window.result)
    assert not trainee.window.result.next_lesson.isVisible()


def test_the_list_does_not_say_that_a_train_is_held_until_its_driver_has_rung():
    attempt = Attempt(load_lesson("occupied-circuit"))
    train = attempt.railway.trains["4107"]
    while train.standing_since_ms is None:
        attempt.advance_to(attempt.now_ms + 1000)
    assert str(state_of(attempt.railway, train)) == "announced"
    attempt.advance_to(attempt.now_ms + 60_000)
    assert str(state_of(attempt.railway, train)) == "held at signal 1"


@pytest.mark.parametrize(
    ("station", "script", "expected"),
    [
        ("campolieto", "", "Right-click the end of a line"),
        ("campolieto", "train 1 from W", "The desk is yours"),
        ("campolieto", "fault stuck 1\npress 1-I\nwait 20", "Route 1-I has not cleared"),
        ("campolieto", "fault stuck 1\ntrain 1 from W\npress 1-I\nwait 20\nkey Tz 1", "The desk is yours"),
        ("sassoreto", "train 1 from W\nblock W consent\npress 1-I\nwait 10", "The desk is yours"),
        ("sassoreto", "fault barrier PL1\npress 1-I\nwait 60", "Route 1-I has not cleared"),
    ],
)
def test_the_prompt_says_when_a_route_is_stuck(station, script, expected):
    attempt = Attempt(load_layout(station))
    Player(attempt).play_through(script)
    assert str(prompt(attempt, Mode.PRACTICE)).startswith(expected)


def test_an_answer_about_nothing_gives_way_to_the_prompt(trainee):
    trainee.open_lesson("occupied-circuit")
    guide = trainee.desk.guide
    trainee.click(guide.why)
    assert "No commanded route is waiting" in guide.answer.text() and guide.answer.isVisible()
    trainee.skip()
    assert guide.prompt.isVisible() and not guide.answer.isVisible()


@pytest.mark.parametrize("station", shipped_files("layouts"))
def test_every_station_runs_its_timetable_at_the_desk(trainee, station):
    trainee.practise(station, with_timetable=True)
    for _ in range(4):
        trainee.skip()
    listed = trainee.rows(trainee.desk.trains)
    assert {cells[0] for cells in listed} == {service.number for service in trainee.attempt.layout.plan.timetable}
    assert trainee.attempt.now_ms > 0


def test_a_train_can_be_sent_from_the_last_stretch_of_the_line(trainee):
    trainee.practise("campolieto")
    railway = trainee.desk.shift.railway
    plan = railway.layout.plan
    outermost = plan.tracks[plan.leaving["W"][0].track].circuit
    trainee.choose(trainee.right_click(Item(ItemKind.CIRCUIT, outermost)), "passenger train")
    assert [train.service.origin for train in railway.trains.values()] == ["W"]
