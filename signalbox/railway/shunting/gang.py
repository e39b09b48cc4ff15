"""The shunts of a run: how they come into it, and what the desk can say to their shunters."""

from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.model.track import NodeId, Signal, TrackId
from signalbox.railway.causes import NoRoomForVehicles, NoSuchShunt, ShuntNameTaken, ShuntNotHeld, ShuntWrecked
from signalbox.railway.commands import RequestShunt, ShuntWord, TellShunter
from signalbox.railway.events import Call
from signalbox.railway.placing import in_the_way
from signalbox.railway.shunt_schema import VEHICLE_M, ShuntEntry, Vehicle
from signalbox.railway.shunting.shunt import Permit, Shunt, Status
from signalbox.railway.shunting.yard import Yard
from signalbox.railway.trains.lookout import STOP_SHORT_M
from signalbox.railway.world import World

SPOKEN = {
    ShuntWord.AUTHORISE: text("You may make the move."),
    ShuntWord.REFUSE: text("I cannot allow that move."),
    ShuntWord.SUSPEND: text("Suspend the manovra."),
    ShuntWord.RESUME: text("You may resume the manovra."),
    ShuntWord.STOP: text("Stop at once!"),
    ShuntWord.PASS: text("You may pass the shunt signal."),
    ShuntWord.AGENT: text("Send an agent 200 m ahead of the move, with a hand signal."),
}
_HEARD_WHEN = {
    ShuntWord.AUTHORISE: (Status.ASKING,),
    ShuntWord.REFUSE: (Status.ASKING, Status.SUSPENDED),
    ShuntWord.SUSPEND: (Status.WORKING,),
    ShuntWord.RESUME: (Status.SUSPENDING, Status.SUSPENDED),
    ShuntWord.STOP: (Status.WORKING, Status.SUSPENDING),
    ShuntWord.PASS: (Status.WORKING,),
    ShuntWord.AGENT: (Status.ASKING, Status.WORKING, Status.SUSPENDING, Status.SUSPENDED),
}
STATUS_WORDS = {
    Status.IDLE: text("standing, with nothing to do"),
    Status.ASKING: text("waiting for your answer"),
    Status.WORKING: text("at work"),
    Status.SUSPENDING: text("told to suspend, not yet confirmed"),
    Status.SUSPENDED: text("suspended"),
}


@dataclass(frozen=True, slots=True)
class ShuntNotReadyForWord:
    shunt: str
    status: Status

    @property
    def message(self) -> Text:
        return text("Shunt {shunt} is {status}.", shunt=self.shunt, status=STATUS_WORDS[self.status])


class Gang:
    def __init__(self, world: World) -> None:
        self._world = world
        self.yard = Yard(world)
        self.shunts: dict[str, Shunt] = {}

    def place(self, entry: ShuntEntry) -> Refusal | None:
        world = self._world
        if entry.name in self.shunts:
            return Refusal(ShuntNameTaken(entry.name))
        # A slip's link and its second node have ids of their own, which no file or script can spell.
        track = world.layout.plan.tracks.get(TrackId(entry.on))
        if track is None or entry.facing not in (track.start, track.end):
            return Refusal(NoRoomForVehicles(entry.name, TrackId(entry.on)))
        length_m = len(entry.vehicles) * VEHICLE_M
        driven = Vehicle.ENGINE in entry.vehicles
        usual_m = STOP_SHORT_M if driven else max(STOP_SHORT_M, (track.length_m - length_m) / 2)
        head_m = max(track.length_m - (usual_m if entry.short_m is None else max(entry.short_m, 0.1)), 0.1)
        rake = world.traffic.lay(entry.name, track.leaving(NodeId(entry.facing)).reversed, head_m, length_m)
        if rake is None:
            return Refusal(NoRoomForVehicles(entry.name, track.id))
        if refusal := in_the_way(world, rake):
            return refusal
        self.yard.vehicles[rake] = list(reversed(entry.vehicles))
        world.traffic.add(rake)
        if driven:
            rake.crew = self.shunts[entry.name] = shunt = Shunt(world, self.yard, rake)
            for request in entry.requests:
                shunt.add(request)
        return None

    def hear(self, command: RequestShunt | TellShunter) -> Refusal | None:
        shunt = self.shunts.get(command.shunt)
        if shunt is None:
            return Refusal(NoSuchShunt(command.shunt))
        if isinstance(command, RequestShunt):
            shunt.add(command.request)
            return None
        if shunt.rake.wrecked and command.word not in (ShuntWord.SUSPEND, ShuntWord.STOP, ShuntWord.REFUSE):
            return Refusal(ShuntWrecked(shunt.name))
        if shunt.status not in _HEARD_WHEN[command.word]:
            return Refusal(ShuntNotReadyForWord(shunt.name, shunt.status))
        if command.word is ShuntWord.PASS and not (shunt.driving and isinstance(shunt.driving.held_by, Signal)):
            return Refusal(ShuntNotHeld(shunt.name))
        self._world.journal.add(Call(shunt.party, SPOKEN[command.word], incoming=False))
        match command.word:
            case ShuntWord.AUTHORISE | ShuntWord.RESUME:
                shunt.begin(Permit.RESUMED if command.word is ShuntWord.RESUME else Permit.AUTHORISED)
            case ShuntWord.REFUSE:
                shunt.close(done=False)
            case ShuntWord.SUSPEND | ShuntWord.STOP:
                shunt.suspend(at_once=command.word is ShuntWord.STOP)
                shunt.say(text("Understood. I will ring when we are standing."), rings=False)
            case ShuntWord.AGENT:
                shunt.agent_ahead = True
            case ShuntWord.PASS if shunt.driving and isinstance(shunt.driving.held_by, Signal):
                shunt.driving.may_pass.add(shunt.driving.held_by.id)
        return None
