"""Whatever is done, in whatever order, the run goes on, repeats exactly, and the demonstrator has an answer."""

import copy
from random import Random

import pytest

from signalbox.cli.state import state_json
from signalbox.railway.commands import ERRAND_PLACES, POSITIONED, CabinWord, Errand, Formula, GangWord, ShuntWord, Word
from signalbox.railway.field.faults import items_of
from signalbox.railway.narration import narrate
from signalbox.railway.orders import BARE
from signalbox.railway.people.dispatches import takes_train
from signalbox.railway.shunt_schema import Condition, Manner, Vehicle
from signalbox.shipped import shipped_files
from signalbox.training.demonstrator import advise, demonstrate
from signalbox.training.playing import Player
from tests.interlocking.test_safety import random_line
from tests.story import Story


def any_line(rng, story):
    layout, railway = story.attempt.layout, story.railway
    plan, pick = layout.plan, lambda things: rng.choice(list(things))
    tracks = [track for track in plan.tracks.values() if not plan.is_slip_link(track.id)]
    track, errand, formula = pick(tracks), pick(Errand), pick(Formula)
    place = f"on {track.id} facing {pick(node for node in (track.start, track.end) if node == node.strip())}"
    lines = [
        f"train T{len(railway.trains)} {place}",
        f"shunt {pick('MNO')} {place} vehicles={','.join(pick([*Vehicle, 'engine', 'engine']) for _ in range(3))}",
        f"post B points={pick(plan.points)} signals={pick(plan.signals)} warn",
        "maintenance",
        f"obstacle person {track.circuit}",
        f"gang G circuit {track.circuit} minutes=2",
        f"misread {pick([*plan.line_ends, 'staff'])}",
    ]
    if places := items_of(layout, ERRAND_PLACES[errand]):
        lines += [f"{errand} {pick(places)} {pick('NR') * (errand in POSITIONED)}"] * 2
    if railway.trains:
        train = pick(railway.trains)
        orders = [*BARE, "on-sight=arrival", "on-sight=departure", "dispatch=1", f"check={pick(plan.points)}"]
        signals = railway.trains[train].signals_ahead() if railway.trains[train].present else ()
        named = f"{pick(['pass', 'depart'])}={pick(sorted(signals) or plan.signals)}"
        lines += [f"{pick(['m40', 'dictate'])} {train} {named} {pick(orders)} {pick(orders)}"] * 2
        lines += [f"{pick(Word)} {train}", f"{formula} {pick(plan.line_ends)} {train * takes_train(formula)}"] * 2
        lines += [f"delay {train} 60"]
    for shunt in railway.shunts:
        moves = " ".join(f"to={pick(tracks).id} {pick(['', 'couple', 'drop=1'])}" for _ in range(rng.randint(1, 2)))
        lines += [f"request {shunt} {moves} manner={pick(Manner)} with={pick(Condition)}", f"authorise {shunt}"]
        lines += [f"{pick(ShuntWord)} {shunt}"]
    lines += [f"{pick(GangWord)} {gang}" for gang in railway.gangs]
    if railway.cabins:
        lines += [f"{pick(list(CabinWord)[1:])} B {pick(layout.table.routes)}"]
    return pick(lines)


def muddle(name, seed, steps=120):
    rng, story = Random(f"{name} {seed}"), Story(name)
    for step in range(steps):
        story.play(rng.choice([any_line, random_line])(rng, story))
        if step % 30 == 29:
            demonstrate(story.attempt, story.attempt.now_ms + 90_000, pace_ms=1000)
    return story


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_a_random_muddle_replays_exactly(name):
    story = muddle(name, 0)
    replay = Story(name).play(story.attempt.script())
    assert replay.state | {"refused": []} == story.state | {"refused": []}
    assert advise(replay.attempt) == advise(story.attempt)
    assert all(str(narrate(command)) for _, command in story.attempt.log)


def test_a_copy_of_an_attempt_goes_on_as_the_original_does():
    story = muddle("borgoalto", 1, steps=60)
    twin = copy.deepcopy(story.attempt, {id(story.attempt.layout): story.attempt.layout})
    for attempt in (story.attempt, twin):
        demonstrate(attempt, attempt.now_ms + 600_000)
    assert state_json(Player(twin)) == state_json(Player(story.attempt))
