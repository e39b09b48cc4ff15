"""Vehicles that run alone obey their speed and the gradient, and no signal."""

import pytest

from signalbox.railway.events import ShuntDone
from tests.layout.odd_stations import circuit
from tests.story import Sketched


def yard(gradient=0, lead_m=150, manner="loose"):
    """One wagon is to go to the first of two sidings, past two shunt signals."""
    rows = f"A 100@{gradient} shunt:m> {lead_m}@{gradient} shunt:n> 40 01 60 a 300 B", "01 60 b 40 C"
    story = Sketched(*rows, tracks=circuit("11", "n-01", "01-a", "01-b"), release_s=0)
    story.play("shunt M on A-m facing m vehicles=wagon,wagon,engine", f"request M to=a-B drop=1 manner={manner}")
    return story.play("authorise M")


def set_the_road(story):
    return story.play("press m-n", "press n-a-B")


def wagon(story):
    return story.railway.traffic.rakes[-1]


def speeds(story, seconds):
    return [wagon(story.play("wait 1")).speed(story.attempt.now_ms) for _ in range(seconds)]


def done(story):
    return [event.made for _, event in story.railway.journal.entries_of(ShuntDone)]


def test_a_wagon_is_kicked_only_once_its_whole_road_is_set_and_then_only_slows():
    story = yard().play("press m-n")
    assert max(speeds(story, 60)) == 0
    seen = speeds(story.play("press n-a-B"), 200)
    rolling = seen[seen.index(max(seen)) :]
    assert rolling == sorted(rolling, reverse=True) and rolling[5] - rolling[15] == pytest.approx(0.2943)
    assert (wagon(story).head.edge.track, done(story), story.mishaps) == ("a-B", [True], [])


def test_it_rolls_past_a_signal_that_is_put_back():
    story = set_the_road(yard()).play("wait 20", "pull n-a-B", "wait 200")
    assert (story.refusals, wagon(story).head.edge.track, done(story)) == ([], "a-B", [True])


def test_nobody_brakes_it_on_another_track():
    story = set_the_road(yard(-12)).play("wait 10", "pull n-a-B", "unseal Tl n", "key Tl n", "wait 1", "lever 01 R")
    assert story.play("wait 200").mishaps == ["HIT_BUFFER"]


def test_on_a_climb_it_stops_short_and_the_move_is_not_done():
    story = set_the_road(yard(20, 400)).play("wait 200")
    assert (wagon(story).head.edge.track, done(story), story.shunt()) == ("m-n", [False], ("idle", "A-m"))
    assert "not where they were sent" in story.heard[-1]


@pytest.mark.parametrize(("gradient", "track"), [(0, "A-m"), (-3, "A-m"), (-4, "n-01"), (-10, "a-B")])
def test_gravity_needs_a_fall_and_carries_them_as_far_as_it_is_deep(gradient, track):
    story = set_the_road(yard(gradient, 100, "gravity")).play("wait 600")
    assert (wagon(story).head.edge.track, done(story)) == (track, [track == "a-B"])


def test_the_shunter_stops_it_short_of_wagons_on_its_track():
    story = yard().play("shunt V on a-B facing a vehicles=wagon short_m=15")
    assert (set_the_road(story).play("wait 300").mishaps, done(story)) == ([], [True])


def test_a_move_that_is_called_off_before_the_kick_leaves_the_crew_with_the_engine():
    story = yard().play("wait 5", "suspend M", "wait 40", "refuse M", "wait 1")
    assert (story.refusals, story.railway.shunts["M"].rake.length_m) == ([], 28)
