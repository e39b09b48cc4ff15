"""Each command in a sentence, for hints and timelines."""

from signalbox.i18n import Text, joined, text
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
from signalbox.railway import commands
from signalbox.railway.commands import CabinWord, Command, GiveOrders
from signalbox.railway.field.faults import FAULTS
from signalbox.railway.fleet import SPOKEN as TO_DRIVER
from signalbox.railway.orders import HEADING, spoken_order
from signalbox.railway.people.dispatches import wording
from signalbox.railway.people.staff import describe, spoken
from signalbox.railway.people.track_gang import SPOKEN as TO_GANG
from signalbox.railway.shunting.gang import SPOKEN as TO_SHUNTER

_HANDLES = {
    Handle.ASK: text("ask for consent"),
    Handle.CONSENT: text("give consent"),
    Handle.RELEASE: text("release the block"),
    Handle.CANCEL: text("take the request back"),
}


def narrate(command: Command) -> Text:
    match command:
        case PressRoute(route):
            return text("Press route button {route}.", route=route)
        case PullRoute(route):
            return text("Pull route button {route}.", route=route)
        case TurnLever(lever, None):
            return text("Put lever {lever} back to the centre.", lever=lever)
        case TurnLever(lever, position):
            return text("Turn lever {lever} to {position}.", lever=lever, position=position and spoken(position))
        case TurnCrossingLever(crossing, True):
            return text("Shut level crossing {crossing} with its lever.", crossing=crossing)
        case TurnCrossingLever(crossing, _):
            return text("Put the lever of level crossing {crossing} back.", crossing=crossing)
        case Unseal(key, target):
            return text("Break the seal of key {key}.", key=f"{key} {target}".strip())
        case UseKey(key, target):
            return text("Work key {key}.", key=f"{key} {target}".strip())
        case WorkInstrument(line, handle):
            return text("On the block instrument of line {line}, {what}.", line=line, what=_HANDLES[handle])
        case GiveOrders() if command.is_m3:
            return text("Give train {train} an M.3: {orders}.", train=command.train, orders=_orders(command))
        case commands.Dictate(form) if form.is_m3:
            return text("Dictate an M.3 to train {train}: {orders}.", train=form.train, orders=_orders(form))
        case GiveOrders():
            return text("Give train {train} an M.40: {orders}.", train=command.train, orders=_orders(command))
        case commands.Dictate(form):
            return text("Dictate an M.40 to train {train}: {orders}.", train=form.train, orders=_orders(form))
        case commands.TellDriver(train, word):
            return text('Ring the driver of {train}: "{words}"', train=train, words=TO_DRIVER[word])
        case commands.SendStaff():
            return text('Ring the station staff: "{words}"', words=describe(command))
        case commands.SendDispatch(formula, line, train, after):
            return text(
                'Send this dispatch on line {line}: "{words}".', line=line, words=wording(formula, train, after)
            )
        case commands.TellShunter(shunt, said):
            return text('Ring the shunter of {shunt}: "{words}"', shunt=shunt, words=TO_SHUNTER[said])
        case commands.TellCabin(cabin, request, subject):
            return {
                CabinWord.WARN: text("Warn {post} of train {subject}.", post=cabin, subject=subject),
                CabinWord.ASK_ROUTE: text("Ask {post} to confirm route {subject}.", post=cabin, subject=subject),
                CabinWord.ORDER_SIGNAL: text(
                    "Order {post} by dispatch to signal route {subject}.", post=cabin, subject=subject
                ),
                CabinWord.TELL_SIGNAL: text("Tell {post} to signal route {subject}.", post=cabin, subject=subject),
            }[request]
        case commands.TellGang(gang, answer):
            return text('Ring the foreman of {gang}: "{words}"', gang=gang, words=TO_GANG[answer])
        case commands.StopEverything():
            return text("Make the emergency call, to stop every train and manovra.")
        case commands.CallMaintenance():
            return text("Ring maintenance.")
        case commands.RecordSeal(key, target):
            return text("Enter the broken seal of {key} in the register.", key=f"{key} {target}")
        case commands.RecordFault(item):
            return text("Enter the fault on {item} in the register.", item=item.label)
        case commands.AnnounceTrack(train, track):
            return text("Announce that train {train} will use track {track}.", train=train, track=track)
        case commands.HandOver(note):
            return text('Write in the M.55: "{note}"', note=note)
        case _:
            return _scene(command)


def _orders(form: GiveOrders) -> object:
    return joined((spoken_order(order) for order in form.orders if order.kind not in HEADING), "; ")


def _scene(command: commands.SceneCommand) -> Text:
    match command:
        case commands.EnterTrain(train, line):
            return text("Train {train} is added, on line {line}.", train=train, line=line)
        case commands.PlaceTrain(train, track):
            return text("{name} is placed on track {track}.", name=train, track=track)
        case commands.PlaceShunt(entry):
            return text("{name} is placed on track {track}.", name=entry.name, track=entry.on)
        case commands.InjectFault(fault):
            return text("Fault on {item}: {fault}.", item=fault.item.label, fault=FAULTS[fault.kind].label)
        case commands.RepairFault(fault):
            return text("Repaired on {item}: {fault}.", item=fault.item.label, fault=FAULTS[fault.kind].label)
        case commands.RequestShunt(shunt):
            return text("Manovra {shunt} is given a move to ask for.", shunt=shunt)
        case commands.OpenCabin(cabin):
            return text("{post} is staffed.", post=cabin.name)
        case commands.Speak(party, words):
            return text('The instructor speaks as {party}: "{words}"', party=party, words=words)
        case commands.DelayTrain(train, delay_s):
            return text("Train {train} is delayed by {seconds:g} s.", train=train, seconds=delay_s)
        case commands.PlaceObstacle(kind, circuit):
            return text("Obstacle on circuit {circuit}: {what}.", circuit=circuit, what=kind.label)
        case commands.ImposeSlowdown(circuit, kmh):
            return text("Rallentamento: {kmh} km/h over circuit {circuit}.", kmh=kmh, circuit=circuit)
        case commands.SendGang(gang):
            return text("Gang {gang} comes to ask for the track.", gang=gang.name)
        case commands.Later(staging):
            return text("Set for later. {what}", what=_scene(staging))
        case commands.Misread(party):
            return text("The next message to {party} will be misread.", party=party)
