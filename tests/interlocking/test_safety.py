"""Random commands and faults at every station. The property is stated from the track graph and the truth."""

from random import Random

import pytest

from signalbox.interlocking.keys import KEYS, Key, targets
from signalbox.layout.model.track import MAIN_KINDS, Derailer, Points, SignalKind
from signalbox.railway.field.faults import FaultKind, fault_targets
from signalbox.railway.script.writing import as_line
from signalbox.shipped import shipped_files
from tests.story import Story

# These two are wrong-side failures: they are meant to break the property, and procedures guard against them.
FAULT_KINDS = [kind for kind in FaultKind if kind not in (FaultKind.STAYS_CLEAR, FaultKind.NO_LINK)]


def random_line(rng, story):
    layout, active = story.attempt.layout, list(story.plant.routes)
    key, kind = rng.choice(list(Key)), rng.choice(FAULT_KINDS)
    faults, trains = list(story.railway.field.faults), list(story.trains)
    lines = {
        f"press {rng.choice(list(layout.table.routes))}": 30,
        f"wait {rng.choice([0.3, 1, 4, 10, 30, 70])}": 35,
        f"lever {rng.choice(list(layout.plan.levers))} {rng.choice(['N', 'R', 'auto', 'auto', 'auto'])}": 5,
        f"train {len(story.railway.trains)} from {rng.choice(list(layout.plan.line_ends))}": 3,
        f"block {rng.choice(list(layout.plan.line_ends))} {rng.choice(['ask', 'consent', 'release'])}": 4,
        f"throw {rng.choice(fault_targets(layout, FaultKind.DETECTION))} {rng.choice('NR')}": 1,
    }
    if active:
        lines[f"pull {rng.choice(active)}"] = 8
    if fitted := targets(layout, key):
        target = rng.choice(fitted)
        lines[f"unseal {key} {target}\n" * KEYS[key].sealed + f"key {key} {target}"] = 10
    if fitted := fault_targets(layout, kind):
        lines[f"fault {kind} {rng.choice(fitted)}"] = 3
    if faults:
        lines["repair {} {}".format(*rng.choice(faults))] = 6
    if trains:
        lines[f"m40 {rng.choice(trains)} pass={rng.choice(list(layout.table.of_signal))} on-sight=arrival"] = 2
    return rng.choices(list(lines), list(lines.values()))[0]


def check_clear_signals(story):
    """Walk the ground beyond each clear signal, and say how many there were."""
    railway, plan, table = story.railway, story.attempt.layout.plan, story.attempt.layout.table
    taken, routes = {}, []
    for signal in plan.signals.values():
        if (
            signal.kind not in (SignalKind.HOME, SignalKind.STARTER)
            or not story.plant.signals.aspect(signal.id).proceed
        ):
            continue
        route = story.plant.signals.cleared_route(signal.id).route
        routes.append(route.id)
        edge = signal.edge
        while True:
            assert edge in route.path, f"{signal.id} leads off its route"
            assert edge.track not in railway.traffic.on_track, f"{signal.id} is clear over vehicles"
            assert plan.circuit(edge) not in story.plant.wires.occupied, (
                f"{signal.id} is clear over an occupied circuit"
            )
            assert taken.setdefault(edge.track, signal.id) == signal.id, f"{signal.id} shares track"
            step = railway.field.step_from(edge)
            if edge == route.path[-1]:
                break
            assert not plan.signal_at(step.edge, *MAIN_KINDS) or route.prosecuzione
            if isinstance(step.over, Points | Derailer) and step.over.movable:
                assert railway.field.lie(step.over.id) is step.position, f"{signal.id} is clear over wrong points"
                assert story.plant.locking.points_locked(step.over.id), f"{signal.id} is clear over free points"
            edge = step.edge
    assert not [(a, b) for a in routes for b in routes if b in table.conflicts[a]]
    return len(routes)


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_no_signal_is_ever_clear_over_an_unlocked_occupied_or_conflicting_route(name):
    seen = []
    for seed in range(8):
        rng, story = Random(f"{name} {seed}"), Story(name)
        story.railway.watchers.append(lambda story=story: seen.append(check_clear_signals(story)))
        for _ in range(200):
            story.play(random_line(rng, story))
    assert sum(seen) > 100


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_the_log_replays_to_the_same_state_however_time_is_cut(name):
    rng, story = Random(name), Story(name)
    for _ in range(200):
        story.play(random_line(rng, story))
    replay = Story(name)
    for time_ms, command in [*story.attempt.log, (story.attempt.now_ms, None)]:
        while replay.attempt.now_ms < time_ms:
            replay.attempt.advance_to(min(time_ms, replay.attempt.now_ms + rng.randint(1, 3000)))
        replay.play(as_line(command) if command else "")
    assert replay.attempt.log == story.attempt.log
    assert replay.state | {"refused": []} == story.state | {"refused": []}
    assert Story(name).play(story.attempt.script()).trains == story.trains
