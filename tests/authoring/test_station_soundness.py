"""The editor draws a plant that is safe to work, and leaves saved names where they are."""

import pytest

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station import clipboard
from signalbox.authoring.station.changing import set_id
from signalbox.authoring.station.circuits import part_ways
from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.draft import Ref
from signalbox.authoring.station.placing import place_derailer, place_joint, place_line_end, place_platform
from signalbox.authoring.station.removing import remove
from signalbox.authoring.station.review import review
from signalbox.authoring.station.roads import draw_road, frames_of, move_crossing, place_crossing
from signalbox.authoring.station.signalling import add_usual_signals
from tests.authoring.test_station_drawing import circuits, remarks, shipped, station, track
from tests.generated import Pen
from tests.layout import odd_stations as odd


def double_line(apart=3):
    return Pen().track((0, 0), (60, 0)).track((0, apart), (60, apart))


def roads(pen):
    return {
        name: sorted(tuple(map(round, frame.origin)) for frame in frames_of(pen.draft, name))
        for name in pen.draft.crossings
    }


def reopened(pen):
    return Pen(StationDocument(pen.text.encode()))


def test_one_drag_or_a_row_of_clicks_makes_one_road():
    dragged = double_line().do(draw_road, (20, -1), (20, 4))
    clicked = double_line().each(place_crossing, (20, 0), (20, 3))
    assert roads(dragged) == roads(clicked) == roads(reopened(dragged)) == {"PL1": [(20, 0), (20, 3)]}
    assert len(dragged.layout.plan.crossings["PL1"].tracks) == 2


def test_a_drag_over_the_two_halves_of_an_older_file_joins_them():
    pen = Pen(StationDocument(odd.road_in_halves().content.encode()))
    assert [remark.ref for remark in review(pen.draft).remarks] == [Ref("crossings", "PL2")]
    assert (roads(pen.do(draw_road, (22, -1), (22, 2))), remarks(pen)) == ({"PL1": [(22, 0), (22, 1)]}, [])


def test_a_road_keeps_its_place_on_each_track_through_other_edits():
    pen = double_line().do(draw_road, (20, -1), (20, 4)).each(place_joint, (10, 3), (40, 3))
    pen.do(set_id, Ref("tracks", track(pen, (20, 3))), "pari").set("tracks", "pari", length_m=3000)
    assert roads(reopened(pen)) == {"PL1": [(20, 0), (20, 3)]}
    assert roads(pen.do(move_crossing, "PL1", (45, 1))) == {"PL1": [(45, 0), (45, 3)]}
    copy = clipboard.read_copied(clipboard.copied(pen.draft, [Ref("tracks", track(pen, (45, 3)))]))
    assert len(copy.crossings["PL1"].sites) == 1
    assert roads(pen.do(remove, [Ref("tracks", track(pen, (45, 0)))])) == {"PL1": [(45, 3)]}


def test_track_laid_through_a_road_is_crossed_by_it():
    pen = double_line(6).do(draw_road, (20, -1), (20, 7)).track((10, 0), (30, 0), 3)
    assert roads(pen) == {"PL1": [(20, 0), (20, 3), (20, 6)]}


@pytest.mark.parametrize("stroke", [((5, 8), (5, 12)), ((10, -1), (10, 4)), ((20, 0), (30, 0))])
def test_a_road_over_nothing_over_points_or_along_a_track_is_refused(stroke):
    with pytest.raises(Refused):
        double_line().track((10, 0), (13, 3)).do(draw_road, *stroke)


@pytest.mark.parametrize(
    "strokes",
    [
        [((20, 0), (30, 3))],
        [((20, 0), (23, 3)), ((20, 3), (23, 0))],
        [((15, 0), (21, -3)), ((25, 0), (22, 3))],
    ],
    ids=["bent crossover", "scissors", "back to back"],
)
def test_no_drawing_leaves_two_routes_on_one_circuit(strokes):
    pen = double_line()
    for stroke in strokes:
        pen.track(*stroke)
    pen.each(place_line_end, (0, 0), (0, 3), (60, 0), (60, 3)).signal("home", (8, 0), (8, 3), (50, 0), (50, 3))
    assert len(pen.layout.table.routes) > 1 and [words for words in remarks(pen) if "circuit" in words] == []


def test_the_shared_circuit_of_an_older_file_is_split_when_asked():
    pen = Pen(StationDocument(odd.crossover(shared=True).content.encode()))
    assert any("share circuit A" in words for words in remarks(pen))
    assert not any("circuit" in words for words in remarks(pen.do(part_ways)))


def test_a_trap_leaves_a_saved_circuit_s_name_with_its_points_or_its_siding():
    pen = reopened(station().track((11, 0), (1, 3)))
    before = circuits(pen, (4, 3), (37, 0))
    assert circuits(pen.track((7, 3), (10, 5)).track((35, -2), (38, -4)), (3, 3), (37.5, 0)) == before


def test_a_derailer_leaves_the_name_with_the_longer_part_of_a_siding():
    pen = shipped("sassoreto")
    before = circuits(pen, (29, 0))
    assert circuits(pen.do(place_derailer, (34, 0)), (29, 0)) == before == ["SC"]


def test_points_at_a_joint_spread_neither_saved_circuit():
    pen = reopened(Pen().track((0, 0), (50, 0)).do(place_joint, (20, 0)))
    west, east = circuits(pen, (1, 0), (49, 0))
    pen.track((20, 0), (30, 3))
    assert circuits(pen, (1, 0), (49, 0)) == [west, east]
    assert {west, east}.isdisjoint(circuits(pen, (19, 0), (21, 0)))


def test_the_name_of_a_saved_circuit_that_has_gone_is_not_given_to_other_track():
    pen = reopened(Pen().track((0, 0), (50, 0)).each(place_joint, (5, 0), (10, 0)))
    saved = set(circuits(pen, (1, 0), (7, 0), (40, 0)))
    pen.do(remove, [Ref("nodes", node) for node, place in pen.draft.nodes.items() if place == (5, 0)])
    assert circuits(pen.do(place_joint, (18, 0)), (15, 0))[0] not in saved


def test_names_stay_after_undoing_to_before_the_save(tmp_path):
    pen = station().do(place_joint, (2, 0))
    pen.document.save(tmp_path / "s.toml")
    pen.document.undo()
    before = circuits(pen, (13, 0), (37, 0))
    assert circuits(pen.do(place_joint, (11, 0)), (13, 0), (37, 0)) == before


@pytest.mark.parametrize("reversible", [True, False])
def test_the_usual_signals_of_a_right_hand_track_stand_on_the_right(reversible):
    pen = double_line().each(place_line_end, (0, 0), (0, 3), (60, 0), (60, 3)).track((14, 0), (17, 3))
    pen.track((43, 0), (46, 3)).each(place_platform, (30, 0), (30, 3))
    for end in list(pen.draft.ends) if reversible else ():
        pen.set("ends", end, traffic="both")
    plan = pen.do(add_usual_signals).layout.plan
    for signal in plan.signals.values():
        (x, y), (to_x, _) = plan.nodes[signal.edge.start], plan.nodes[signal.edge.end]
        assert (signal.side == "right") == (reversible and (to_x > x) == (y == 3)), signal.id


def test_a_shunt_route_is_named_after_its_siding_and_keeps_that_name_once_saved():
    pen = station().track((11, 0), (1, 3)).signal("shunt", (12, 0))
    name = next(iter(pen.draft.selection)).name
    pen.set("signals", name, into=track(pen, (11.5, 0)))
    (route,) = (route for route in pen.layout.table.routes if "tronco" in route)
    assert route.endswith("-tronco1") and route in reopened(pen).do(place_joint, (2, 3)).layout.table.routes
    pen.do(set_id, Ref("tracks", "tronco1"), "t30")
    assert any("shows the id of track t30" in words for words in remarks(pen))
