"""The demonstrator's next step, put in the terms of the window."""

from dataclasses import replace

from signalbox.i18n import Text
from signalbox.interlocking.commands import Unseal, UseKey, WorkInstrument
from signalbox.layout.documents import line_name
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import LineId
from signalbox.railway.commands import Command, GiveOrders, RecordFault, RecordSeal, SendDispatch
from signalbox.railway.naming import target_name
from signalbox.railway.narration import narrate
from signalbox.railway.orders import HEADING, Version, version_of
from signalbox.railway.railway import Railway
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import Advice, advise

# A command that did no good is not advised again for this long.
PATIENCE_MS = 5000


def next_step(attempt: Attempt) -> Advice:
    recent = [_gist(command) for time_ms, command in attempt.log if attempt.now_ms - time_ms < PATIENCE_MS]
    tried: frozenset[Command] = frozenset()
    while (advice := advise(attempt, tried)).command and _gist(advice.command) in recent:
        tried |= {advice.command}
    return advice


def action_of(layout: Layout, command: Command) -> Text:
    """The window shows a line by where it goes, and not by its id."""
    if isinstance(command, SendDispatch | WorkInstrument):
        return narrate(replace(command, line=LineId(line_name(layout, command.line))))
    if isinstance(command, Unseal | UseKey | RecordSeal):
        return narrate(replace(command, target=target_name(layout, command.key, command.target)))
    if isinstance(command, RecordFault) and command.item.kind is ItemKind.LINE:
        return narrate(RecordFault(Item(ItemKind.LINE, line_name(layout, command.item.id))))
    return narrate(command)


def version_for(railway: Railway, number: TrainId) -> Version:
    """The printing of the M.40 D.L. for the line that a train is set to take, or else the one that it came by."""
    train, lines = railway.trains.get(number), railway.layout.table.lines
    edges = (*(step.edge for step in train.road()), train.body.head.edge) if train and train.present else ()
    ahead = (line for edge in edges if (line := railway.world.roads.line_of.get(edge.track)) and edge in line.edges)
    booked = (lines[LineId(end)] for end in ((train.service.origin, train.service.to) if train else ()) if end)
    line = next(iter((*ahead, *booked, *lines.values())), None)
    return version_of(line) if line else Version.MANUAL


def _gist(command: Command) -> object:
    """A form from the pad has a heading, and its orders in the printed order."""
    if isinstance(command, GiveOrders):
        return command.train, {order for order in command.orders if order.kind not in HEADING}
    return command
