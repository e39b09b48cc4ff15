"""When a shunt may go on beside a train, on both sides of each figure."""

import pytest

from signalbox.rules.catalogue import Severity
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import advise
from signalbox.training.playing import Player
from tests.layout.sketch import sketch


def station(siding="200 a 100 b 100", fall=0, distant="distant:A>"):
    """A siding that trails into the arrival route, with its clearance point 50 m before points 01."""
    return sketch(
        f"W 2000 {distant} 1000@{-fall} home:1> 300 01 100 k I=500 starter:Ie> 300 <home:2 2000 E",
        f"B {siding} 01",
    )


def play(layout, *lines):
    player = Player(Attempt(layout))
    player.play_through("\n".join(lines))
    assert player.refused == []
    return player.attempt


def must_suspend(layout, move, conditions="radio"):
    """By the assessor; the demonstrator, which works it out by itself, must agree."""
    scene = ("shunt M on B-a facing a short_m=180", f"request M {move} with={conditions}", "authorise M")
    marked = [finding.rule.id for finding in play(layout, *scene, "press 1-I").findings]
    advised = advise(play(layout, *scene, "train 1 from W")).command
    assert (type(advised).__name__ == "TellShunter") == bool(marked)
    return marked == ["shunt-suspended"]


@pytest.mark.parametrize(("last_m", "expected"), [(149, True), (150, False)])
def test_stopping_150_m_short(last_m, expected):
    assert must_suspend(station(f"200 a 100 b {last_m}"), "to=a-b short_m=50") is expected


@pytest.mark.parametrize(
    ("siding", "conditions", "expected"),
    [
        ("200 shunt:a> 50 shunt:b> 100", "radio", False),
        ("200 shunt:a> 49 shunt:b> 100", "radio", True),
        ("200 shunt:a> 50 b 100", "radio", True),
        ("200 shunt:a> 50 shunt:b> 100", "high-signals", True),
        ("200 high-shunt:a> 50 b 100", "high-signals", False),
        ("200 high-shunt:a> 49 b 100", "high-signals", True),
        ("200 high-shunt:a> 50 b 100", "radio", True),
        ("200 shunt:a> 50 shunt:b> 100", "no-vigilance", True),
    ],
)
def test_signals_that_stand_in_for_the_distance(siding, conditions, expected):
    assert must_suspend(station(siding), "to=B-a short_m=5", conditions) is expected


def test_an_independent_shunt_needs_no_vigilance(borgoalto):
    borgoalto.play("shunt M on III facing iiie", "request M to=asta to=III with=no-vigilance", "authorise M")
    assert borgoalto.play("press 1-I", "press 4-II", "press II-2").broken == []


@pytest.mark.parametrize(
    ("layout", "severity"),
    [
        (station(fall=15), Severity.MINOR),
        (station(fall=15.5), Severity.SERIOUS),
        (station(distant="n"), Severity.SERIOUS),
    ],
)
def test_the_five_minutes_are_serious_where_a_train_could_slide_past_the_home_signal(layout, severity):
    scene = ("shunt M on B-a facing a", "request M to=k-Ie", "authorise M", "train 1 from W", "wait 250")
    assert [(f.rule.id, f.severity) for f in play(layout, *scene).findings] == [("shunt-five-minutes", severity)]


@pytest.mark.parametrize(("fall", "expected"), [(15, []), (15.5, ["shunt-exit-side"])])
def test_no_shunt_at_the_far_end_of_a_steep_arrival(fall, expected):
    layout = sketch(
        f"W 2000 home:1> 300@{-fall} k I=500@{-fall} starter:Ie> 200 02 300 <home:2 2000 E",
        "B 200 a 50 03 300 C",
        "03 100 02",
    )
    scene = ("shunt M on B-a facing a", "request M to=03-C", "authorise M", "press 1-I")
    assert [finding.rule.id for finding in play(layout, *scene).findings] == expected
