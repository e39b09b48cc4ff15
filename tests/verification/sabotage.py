"""Ways to take one safeguard out of the plant or its table. Each returns the layout to verify."""

from dataclasses import replace

from signalbox.interlocking import emergency, locking, passage, phases, sequencing
from signalbox.interlocking.block import Block
from signalbox.interlocking.crossings import CrossingControl
from signalbox.interlocking.hindrances import Lack
from signalbox.interlocking.locking import Locking
from signalbox.interlocking.passage import Passage
from signalbox.interlocking.phases import Phase, Trigger
from signalbox.interlocking.points_control import PointsControl
from signalbox.interlocking.sequencing import Sequencer
from signalbox.layout.loading import load_layout
from signalbox.layout.table.conflicts import ConflictCause
from signalbox.layout.table.route import Role
from tests.layout import odd_stations as odd
from tests.layout.sketch import sketch


def table_row(station, route, change):
    """A station of its own, with one row of its control table changed."""
    layout = load_layout(station)
    row = layout.table.routes[route]
    layout.table.routes[route] = replace(row, **change(row))
    return layout


def without_role(station, route, *roles):
    return table_row(station, route, lambda row: {"settings": tuple(s for s in row.settings if s.role not in roles)})


def without_conflicts(patch, cause):
    real = locking.conflict_between

    def lenient(*claims):
        found = real(*claims)
        return None if found and found.cause is cause else found

    patch.setattr(locking, "conflict_between", lenient)


def ignoring(patch, owner, method, *lacks):
    """Make a method that yields hindrances keep some kinds to itself."""
    real = getattr(owner, method)
    patch.setattr(owner, method, lambda *args: (found for found in real(*args) if found.lack not in lacks))


def head_on_conflict(patch):
    without_conflicts(patch, ConflictCause.TRACK)
    return load_layout("campolieto")


def diamond_conflict(patch):
    without_conflicts(patch, ConflictCause.DIAMOND)
    without_conflicts(patch, ConflictCause.CIRCUIT)
    rows = "W1 2000 home:1> 200 X 200 <home:2 2000 E1", "W2 2000 home:3> 200 X 200 <home:4 2000 E2"
    return sketch(*rows, tracks=odd.circuit("X", "1-X", "X-2", "3-X", "X-4"))


def convergence(patch):
    without_conflicts(patch, ConflictCause.CONVERGENCE)
    return load_layout("campolieto")


def flank(_):
    return without_role("borgoalto", "4-II", Role.FLANK)


def exit_zone_points(_):
    return without_role("campolieto", "1-II", Role.ZONE)


def exit_zone_circuit(_):
    return table_row("campolieto", "1-I", lambda row: {"zone": replace(row.zone, circuits=())})


def exit_zone_until_the_train_stands(patch):
    real = Sequencer._release

    def hasty(self, state, seen, now_ms):
        state.zone_held = False
        real(self, state, seen, now_ms)

    patch.setattr(Sequencer, "_release", hasty)
    return load_layout("campolieto")


def points_run_over(_):
    return without_role("campolieto", "1-II", Role.RUN_OVER)


def approach_locking(patch):
    patch.setattr(Locking, "train_approaching", lambda *_: False)
    return load_layout("campolieto")


def approach_locking_in_a_transit(patch):
    patch.setattr(Locking, "train_approaching", lambda self, state: bool(state.route.approach & self._wires.occupied))
    return load_layout("campolieto")


def approach_locking_of_a_shunt(patch):
    patch.setattr(Locking, "train_approaching", lambda *_: False)
    return load_layout("borgoalto")


def delay_of_tl(patch):
    def at_once(plant, signal):
        refusal = emergency._free_origin(plant, signal)
        for state in plant.routes.values():
            state.free_at_ms = state.free_at_ms and plant.now_ms
        return refusal

    patch.setitem(emergency._EFFECTS, "Tl", at_once)
    return load_layout("campolieto")


def occupied_points_lock(patch):
    real = PointsControl.against_throw

    def blind(self, lever):
        found = real(self, lever)
        return None if found and found.lack is Lack.IMMOBILISED else found

    patch.setattr(PointsControl, "against_throw", blind)
    return load_layout("campolieto")


def route_locking_of_points(patch):
    patch.setattr(Locking, "claimant", lambda *_: None)
    return load_layout("campolieto")


def key_lock_of_hand_points(patch):
    patch.setattr(Locking, "claimant", lambda *_: None)
    return load_layout("sassoreto")


def release_sequence(patch):
    def on_clearing(self, change, *_):
        for index, link in enumerate(passage._links(self.route)):
            self.reached |= {index} if change.shows(link.own) else set()
            self.passed |= {index} if change.cleared(link.own) else set()

    patch.setattr(Passage, "observe", on_clearing)
    return load_layout("campolieto")


def train_puts_the_signal_back(patch):
    patch.setattr(sequencing, "is_entering", lambda *_: False)
    return load_layout("campolieto")


def continuous_proving(patch):
    patch.delitem(phases.NEXT_PHASE, (Phase.SIGNAL_CLEAR, Trigger.CONDITION_LOST))
    return load_layout("campolieto")


def track_circuits(patch):
    ignoring(patch, Locking, "occupied", Lack.OCCUPIED)
    return load_layout("campolieto")


def points_detection(patch):
    ignoring(patch, Locking, "unproved_points", Lack.DETECTION)
    return load_layout("campolieto")


def crossing_proved(patch):
    ignoring(patch, CrossingControl, "lacks", Lack.CROSSING)
    return load_layout("sassoreto")


def block_direction(patch):
    real = Block.direction
    patch.setattr(Block, "direction", lambda self, line: None if real(self, line) == "in" else real(self, line))
    return load_layout("valdiferro")


def block_section(patch):
    ignoring(patch, Block, "lacks", Lack.BLOCK_OCCUPIED)
    return load_layout("campolieto")


def block_consent(patch):
    ignoring(patch, Block, "lacks", Lack.BLOCK_CONSENT)
    return load_layout("sassoreto")


def block_failure(patch):
    patch.setattr(Block, "failed", lambda *_: False)
    return load_layout("campolieto")


def barriers_under_vehicles(patch):
    patch.setattr(CrossingControl, "occupied", lambda *_: False)
    return load_layout("sassoreto")


def further_track_of_a_road(_):
    layout = odd.road_over_two_tracks()
    layout.table.routes["4-3"] = replace(layout.table.routes["4-3"], crossings=())
    return layout


def one_lever_for_a_road(_):
    return odd.road_in_halves()


def shared_circuit_conflict(patch):
    without_conflicts(patch, ConflictCause.CIRCUIT)
    return odd.crossover(shared=True)


def joint_outside_the_traversa_limite(_):
    return odd.two_platforms(10)


def approach_locking_between_places(patch):
    patch.setattr(Locking, "_announces", lambda *_: False)
    return odd.two_places()


def flank_of_a_scissors(_):
    layout = odd.scissors(tracks=odd.circuit("A", *odd.scissors().plan.tracks.keys() - odd.LINES))
    row = layout.table.routes["1-4"]
    settings = tuple(replace(s, position=s.position.other) if s.points == "02" else s for s in row.settings)
    layout.table.routes["1-4"] = replace(row, settings=settings)
    return layout
