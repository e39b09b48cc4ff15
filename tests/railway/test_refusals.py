"""A refusal says what stood in the way as data, and in words."""

import pytest

from signalbox.interlocking import causes as plant
from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.keys import Key
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway import causes as people
from tests.story import Story

CASES = [
    ("press 1-I; wait 10; lever 01 R", plant.PointsLocked("01", "1-I"), "Points 01 are locked by route 1-I."),
    ("key Tl 1", plant.KeySealed(Key.TL, "1"), "Key Tl 1 is sealed. Break its seal first."),
    ("unseal Tl 1; key Tl 1", plant.NoRouteLocked("1"), "No route from signal 1 is locked."),
    (
        "press 1-I; wait 10; unseal Tl 1; key Tl 1",
        plant.ButtonNotPulled("1-I"),
        "Pull the button of route 1-I first.",
    ),
    (
        "lever 01 R; wait 10; press 1-I",
        Hindrance(Lack.LEVER_AGAINST, Item(ItemKind.POINTS, "01")),
        "Their lever holds points 01 the other way.",
    ),
    ("inspect 01; inspect 01", people.ErrandUnderWay(), "Someone is already on the way there."),
    ("train 7 from W; train 7 from W", people.TrainNumberTaken("7"), "There is already a train 7."),
]


@pytest.mark.parametrize(("script", "cause", "words"), CASES)
def test_a_refusal_has_its_cause_and_its_words(script, cause, words):
    story = Story("campolieto").play(*script.split("; "))
    assert (story.causes, story.refusals) == ([cause], [words])


def test_a_conflict_names_both_routes_and_the_entry_of_the_table(campolieto):
    conflict = campolieto.attempt.layout.table.conflicts["1-II"]["1-I"]
    assert campolieto.play("press 1-I", "press 1-II").causes == [plant.RouteConflicts("1-II", "1-I", conflict)]
