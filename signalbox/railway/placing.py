"""Vehicles may be put down anywhere that they fit, except in the way of a movement that could not know of them."""

from signalbox.interlocking.commands import Refusal
from signalbox.railway.causes import RouteOfRunningTrain
from signalbox.railway.field.rake import Rake
from signalbox.railway.world import World


def in_the_way(world: World, placed: Rake) -> Refusal | None:
    tracks = {span.edge.track for span in placed.body}
    for state in world.plant.routes.values():
        edges = {edge for edge in state.edges if edge.track in tracks}
        if not (edges and state.locked and (state.passage or world.plant.locking.train_approaching(state))):
            continue
        for rake in world.traffic.rakes:
            ahead = (rake.head.edge, *(step.edge for step, _ in world.traffic.road(rake)))
            if not (rake.at_rest or edges.isdisjoint(ahead)):
                return Refusal(RouteOfRunningTrain(state.route.id, rake.name))
    return None
