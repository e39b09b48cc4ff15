from random import Random

import pytest

from signalbox.interlocking.plant import Interlocking
from signalbox.interlocking.timers import Delay, Timer
from tests.interlocking.test_safety import random_line
from tests.story import Story

WORKED_OUT_FROM_THE_LAYOUT = {"_fitted", "_holdings", "_conflicts", "_continues", "_ways", "_last_signalled"}


def memory(plant):
    """Every attribute of every part, so that one which is added later and not snapshotted is noticed."""
    held = (part for part in vars(plant).values() if part is not plant.timings)
    parts = [
        plant,
        *(part for part in held if type(part).__module__.startswith("signalbox.interlocking")),
    ]
    return [
        (name, repr(value) if name == "routes" else value)
        for part in parts
        for name, value in vars(part).items()
        if name not in WORKED_OUT_FROM_THE_LAYOUT and not any(value is other for other in parts)
    ]


@pytest.mark.parametrize("name", ["borgoalto", "sassoreto"])
def test_a_snapshot_is_all_that_the_plant_remembers(name):
    rng, story = Random(name), Story(name)
    copy, snapshots = Interlocking(story.attempt.layout, story.attempt.railway.timings.plant), set()
    for _ in range(400):
        plant = story.play(random_line(rng, story)).plant
        snapshots.add(plant.snapshot())
        copy.restore(plant.snapshot())
        vars(copy.wires).update(vars(plant.wires))
        copy.now_ms, copy.points.now_ms = plant.now_ms, plant.points.now_ms
        assert memory(copy) == memory(plant)
    assert len(snapshots) > 100


def test_a_delay_can_be_made_to_run_out_early(campolieto):
    plant = campolieto.play("train 1 from W", "press 1-I", "wait 60", "pull 1-I", "unseal Tl 1", "key Tl 1").plant
    assert Timer(Delay.TL, "1-I") in plant.timers()
    plant.run_out(Timer(Delay.TL, "1-I"))
    plant.update(plant.now_ms)
    assert ("1-I" in plant.routes, plant.timers()) == (False, [])
