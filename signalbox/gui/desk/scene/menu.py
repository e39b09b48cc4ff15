"""The menu entries that set the scene, for free practice and for an instructor."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

from PySide6.QtWidgets import QMenu, QWidget

from signalbox.gui.desk.scene.dialog import SceneDialog, Send
from signalbox.gui.desk.scene.people import DelayDialog, FaultDialog, PostDialog, SpeakDialog, listeners
from signalbox.gui.desk.scene.shunts import PlaceShuntDialog, RequestDialog, main_track
from signalbox.gui.desk.scene.works import GangDialog, ObstacleDialog, SlowdownDialog
from signalbox.gui.kit.widgets import add_entry, literal
from signalbox.i18n import Text, text
from signalbox.layout.documents import line_name
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.lines import Line
from signalbox.layout.model.timetable import DEFAULT_TRAIN_M, TrainId
from signalbox.layout.model.track import LineId, NodeId, Traffic
from signalbox.railway.commands import EnterTrain, InjectFault, Misread, PlaceTrain, RepairFault, SceneCommand
from signalbox.railway.field.faults import FAULTS, FaultKind, faults_for
from signalbox.railway.railway import Railway
from signalbox.railway.shunt_schema import Vehicle
from signalbox.railway.works.blockage import lines_to_work_on

SPELL_S, EVERY_S = 8, 40
GOODS_M, GOODS_KMH = 350.0, 80.0
FIRST_NUMBER = 9001


def add_scene_entries(menu: QMenu, railway: Railway, item: Item, send: Send) -> None:
    def offer(words: Text, dialog: Callable[..., SceneDialog], *details: object) -> None:
        add_entry(menu, words, lambda: dialog(_home_of(menu), railway, send, *details).open())

    for words, command in _trains(railway, item):
        add_entry(menu, words, partial(send, command))
    track = main_track(railway.layout.plan, item.id).id if item.kind is ItemKind.CIRCUIT else None
    if track:
        offer(text("Place a manovra…"), PlaceShuntDialog, track, Vehicle.ENGINE)
        offer(text("Place wagons…"), PlaceShuntDialog, track, Vehicle.WAGON)
        offer(text("Report an obstacle…"), ObstacleDialog, item)
        offer(text("Impose a rallentamento…"), SlowdownDialog, item)
        offer(text("Have a gang ask for this circuit…"), GangDialog, item)
    for line in _lines_at(railway, item):
        if line.id in lines_to_work_on(railway.layout):
            offer(text("Have a gang ask for this line…"), GangDialog, Item(ItemKind.LINE, line.id))
    if railway.shunts and track:
        offer(text("Have a shunter ask to come here…"), RequestDialog, track)
    if item.kind is ItemKind.PLANT:
        if railway.shunts:
            offer(text("Have a shunter ask for a move…"), RequestDialog, None)
        offer(text("Staff another post…"), PostDialog)
        misreading = menu.addMenu(literal(text("Next message misread by")))
        for party, name in listeners(railway):
            add_entry(misreading, name, partial(send, Misread(party)))
        offer(text("Ring the desk…"), SpeakDialog)
        if railway.trains:
            offer(text("Delay a train…"), DelayDialog)
    menu.addSeparator()
    faults = faults_for(railway.layout, item)
    if fresh := [fault for fault in faults if fault not in railway.failures.injected]:
        lasting = menu.addMenu(literal(text("Lasting fault")))
        for fault in fresh:
            add_entry(lasting, FAULTS[fault.kind].label, partial(send, InjectFault(fault)))
    # A wagon does not come and go.
    if passing := [fault for fault in fresh if fault.kind is not FaultKind.VEHICLE]:
        intermittent = menu.addMenu(literal(text("Intermittent fault")))
        for fault in passing:
            add_entry(intermittent, FAULTS[fault.kind].label, partial(send, InjectFault(fault, SPELL_S, EVERY_S)))
    if fresh:
        offer(text("A fault for later…"), FaultDialog, fresh)
    for fault in faults:
        # Points that a train has trailed are at fault too, though nobody injected it.
        if fault in railway.failures.injected or fault in railway.field.faults:
            add_entry(menu, text("Repair: {fault}", fault=FAULTS[fault.kind].label), partial(send, RepairFault(fault)))


def _home_of(menu: QMenu) -> QWidget | None:
    """The window that a menu belongs to, which outlasts it."""
    parent = menu.parentWidget()
    while isinstance(parent, QMenu):
        parent = parent.parentWidget()
    return parent.window() if parent else None


def _trains(railway: Railway, item: Item) -> Iterator[tuple[Text, SceneCommand]]:
    layout, plan = railway.layout, railway.layout.plan
    for line in _lines_at(railway, item):
        if line.traffic is not Traffic.OUT:
            inward = plan.leaving[NodeId(line.id)][0]
            number, name = _number(railway, inward.start, inward.end), line_name(layout, line.id)
            yield (
                text("Send a passenger train from {line} ({length} m)", line=name, length=round(DEFAULT_TRAIN_M)),
                EnterTrain(number, line.id),
            )
            yield (
                text("Send a goods train from {line} ({length} m)", line=name, length=round(GOODS_M)),
                EnterTrain(number, line.id, GOODS_M, GOODS_KMH),
            )
    if item.kind is ItemKind.CIRCUIT:
        track = main_track(plan, item.id)
        left, right = sorted((track.start, track.end), key=lambda node: plan.nodes[node])
        yield text("Place a train facing left"), PlaceTrain(_number(railway, right, left), track.id, left)
        yield text("Place a train facing right"), PlaceTrain(_number(railway, left, right), track.id, right)


def _lines_at(railway: Railway, item: Item) -> Iterator[Line]:
    """By its box, or by the last stretch of track before it."""
    plan = railway.layout.plan
    for name in railway.neighbours:
        outermost = plan.tracks[plan.leaving[NodeId(name)][0].track].circuit
        if (item.kind, item.id) in ((ItemKind.LINE, name), (ItemKind.CIRCUIT, outermost)):
            yield railway.layout.table.lines[LineId(name)]


def _number(railway: Railway, behind: NodeId, ahead: NodeId) -> TrainId:
    """Odd trains run left to right."""
    nodes = railway.layout.plan.nodes
    first = FIRST_NUMBER + (nodes[ahead] < nodes[behind])
    return TrainId(next(number for number in map(str, count(first, 2)) if number not in railway.trains))
