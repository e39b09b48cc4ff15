"""What follows from each stroke and click."""

import pytest

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station import clipboard
from signalbox.authoring.station.changing import add_train, set_id
from signalbox.authoring.station.document import StationDocument, templates
from signalbox.authoring.station.draft import Ref
from signalbox.authoring.station.moving import move, move_bend
from signalbox.authoring.station.numbering import renumber
from signalbox.authoring.station.placing import (
    place_derailer,
    place_joint,
    place_line_end,
    place_platform,
)
from signalbox.authoring.station.removing import remove
from signalbox.authoring.station.review import review
from signalbox.authoring.station.roads import place_crossing
from signalbox.authoring.station.sheet import Sheet
from signalbox.authoring.station.signalling import add_usual_signals
from signalbox.layout.table.route import Role
from signalbox.shipped import shipped_files
from tests.generated import Pen


def main_line():
    return Pen().track((0, 0), (50, 0))


def loop():
    return main_line().track((13, 0), (37, 0), -3).each(place_line_end, (0, 0), (50, 0))


def station():
    return loop().each(place_platform, (25, 0), (25, -3)).do(add_usual_signals)


def shipped(name):
    return Pen(StationDocument.open(shipped_files("layouts")[name]))


def track(pen, place):
    return Sheet(pen.draft).track_at(place)


def circuits(pen, *places):
    return [pen.draft.tracks[track(pen, place)].circuit for place in places]


def remarks(pen):
    return [str(remark.message) for remark in review(pen.draft).remarks]


@pytest.mark.parametrize(("end", "way"), [((30, 3), 1), ((30, -3), 1), ((10, 3), -1), ((21, 9), 1)])
def test_a_branch_makes_points_whose_normal_leg_is_the_straight_one(end, way):
    pen = main_line().track((20, 0), end)
    (points,) = pen.draft.points.values()
    assert (points.toe, points.normal) == (track(pen, (20 - way, 0)), track(pen, (20 + way, 0)))
    assert [end.kind for end in pen.draft.ends.values()] == ["buffer"] * 3 and remarks(pen) == []


def test_a_siding_has_a_circuit_apart_from_its_points():
    on_points, on_leg, in_siding = circuits(main_line().track((20, 0), (40, 3)), (19, 0), (21, 1), (35, 3))
    assert on_points == on_leg != in_siding


def test_tracks_that_cross_make_a_diamond_that_can_become_a_slip():
    pen = main_line().track((17, -3), (23, 3))
    assert pen.draft.diamonds["X1"].a == (track(pen, (19, 0)), track(pen, (21, 0)))
    assert pen.draft.diamonds["X1"].b == (track(pen, (19, -1)), track(pen, (21, 1)))
    assert set(pen.set("diamonds", "X1", slip="double").layout.plan.points) == {"01a", "01b"}


def test_a_crossover_has_one_lever_and_keeps_its_two_tracks_on_different_circuits():
    pen = main_line().track((0, 3), (50, 3)).track((10, 0), (13, 3))
    assert {name: points.lever for name, points in pen.draft.points.items()} == {"01a": "01", "01b": "01"}
    assert len(set(circuits(pen, (11, 0), (12, 3)))) == 2
    pen.track((10, 3), (13, 0))
    assert len(pen.layout.plan.levers) == 2 and len(set(circuits(pen, (11, 0), (12, 3), (11.4, 1.4)))) == 3


def test_a_loop_is_the_same_in_one_stroke_or_three():
    pen = main_line().track((13, 0), (16, -3)).track((16, -3), (34, -3)).track((34, -3), (37, 0))
    pen.each(place_line_end, (0, 0), (50, 0)).each(place_platform, (25, 0), (25, -3)).do(add_usual_signals)
    assert sorted(Sheet(pen.draft).lines.values()) == sorted(Sheet(station().draft).lines.values())
    assert pen.layout.table.routes.keys() == station().layout.table.routes.keys()


def test_a_line_end_is_carried_along_when_its_track_is_drawn_longer():
    assert station().track((50, 0), (60, 0)).draft.nodes["E"] == (60, 0)


@pytest.mark.parametrize(
    ("start", "end", "reason"),
    [
        ((5, 0), (8, 0), "track there already"),
        ((13, 0), (16, 3), "Only points"),
        ((9, 0), (12, 3), "signal or derailer"),
    ],
)
def test_what_no_railway_could_build_is_refused_and_changes_nothing(start, end, reason):
    pen = station()
    before = pen.text
    with pytest.raises(Refused, match=reason):
        pen.track(start, end)
    assert pen.text == before


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (3, 2, 1, 0), (1, 3, 0, 2), (2, 0, 3, 1)])
def test_names_circuits_and_lengths_do_not_depend_on_the_order_of_work(order):
    pen = loop()
    steps = [
        lambda: pen.signal("starter", (33, -3), (17, 0), (17, -3), (33, 0)),
        lambda: pen.signal("home", (41, 0), (9, 0)),
        lambda: pen.signal("distant", (4, 0), (46, 0)),
        lambda: pen.each(place_platform, (25, 0), (25, -3)),
    ]
    for index in order:
        steps[index]()
    assert set(pen.draft.signals) == {"1", "2", "Avv1", "Avv2", "Iw", "Ie", "IIw", "IIe"} and remarks(pen) == []
    along = [(x, 0) for x in (2, 6, 11, 15, 25, 35, 39, 43, 48)]
    assert circuits(pen, *along, (14, -1)) == ["LW", "11", "12", "12", "I", "22", "22", "21", "LE", "12"]
    assert [pen.draft.tracks[track(pen, place)].length_m for place in along[:5]] == [1500, 1200, 200, 100, 500]


def test_a_double_line_keeps_to_the_left_and_has_no_route_onto_the_illegal_track():
    pen = main_line().track((0, 3), (50, 3)).track((12, 0), (15, 3)).track((35, 3), (38, 0))
    pen.each(place_line_end, (0, 3), (0, 0), (50, 0), (50, 3)).each(place_platform, (25, 0), (25, 3))
    routes = pen.do(add_usual_signals).layout.table.routes
    assert {route.line for route in routes.values() if route.line} == {"E", "W2"} and {"I-3", "II-4"} <= set(routes)
    assert pen.set("ends", "W", to="Alfa").draft.ends["W2"].to == "Alfa"


def test_a_derailer_guards_the_flank_of_the_running_line():
    pen = station().track((11, 0), (24, 3)).do(place_derailer, (16, 3))
    assert pen.layout.table.routes["1-I"].with_role(Role.FLANK) == {"S1": "N"}


def test_a_name_or_length_that_she_typed_or_saved_stays():
    pen = station().do(set_id, Ref("points", "02"), "7").set("tracks", "I", length_m="420,5")
    pen.document.save()
    pen.track((11, 0), (24, 3)).track((39, 0), (28, 3)).do(place_joint, (25, 0))
    assert (
        set(pen.draft.points) == {"01", "7", "03", "02"}
        and pen.draft.nodes[pen.draft.node_of(Ref("points", "01"))][0] == 13
    )
    assert sum(track.length_m for track in pen.draft.tracks.values() if track.receiving == "I") == 420.5
    assert pen.do(renumber).draft.nodes[pen.draft.node_of(Ref("points", "01"))][0] == 11


def test_a_joint_in_measured_track_keeps_its_length_and_its_level_crossing_in_place():
    pen = shipped("campolieto").do(place_crossing, (28, 3))
    before = pen.layout.table.as_json()
    pen.do(place_joint, (26, 3))
    assert (pen.draft.tracks["I"].length_m, pen.draft.crossings["PL1"].at_m) == (312, 104)
    pen.do(remove, pen.draft.selection)
    assert pen.layout.table.as_json() == before and pen.draft.crossings["PL1"].at_m == 416


def test_a_third_loop_joins_two_throats_without_joining_their_circuits():
    pen = shipped("campolieto").track((15, 3), (35, 3), 6).do(place_platform, (25, 6)).do(add_usual_signals)
    assert circuits(pen, (16, 4), (25, 6), (34, 4)) == ["11", "III", "12"] and "1-III" in pen.layout.table.routes


def test_deleting_a_branch_leaves_the_track_as_it_was():
    pen = station().track((11, 0), (24, 3))
    pen.do(remove, [Ref("tracks", track(pen, (22, 3)))])
    assert sorted(Sheet(pen.draft).lines.values()) == sorted(Sheet(station().draft).lines.values())
    assert set(pen.draft.points) == {"01", "02"}


def test_deleting_track_takes_its_signals_and_shows_the_trains_that_needed_it():
    pen = shipped("campolieto").do(remove, [Ref("tracks", name) for name in ("w5", "II", "e5")])
    assert not pen.draft.points and "IIe" not in pen.draft.signals
    assert [remark.ref for remark in review(pen.draft).remarks] == [Ref("timetable", "3")]


def test_a_new_id_reaches_everything_that_names_it():
    pen = station().do(add_train).do(set_id, Ref("ends", "W"), "Ovest").set("tracks", "I", receiving="III")
    assert (pen.draft.timetable[0].origin, pen.draft.timetable[0].track) == ("Ovest", "III")
    assert {"IIIe", "IIIw"} <= set(pen.layout.plan.signals)
    with pytest.raises(Refused, match="already in use"):
        pen.do(set_id, Ref("signals", "1"), "2")


def test_choosing_another_leg_as_normal_exchanges_the_two():
    points = shipped("campolieto").set("points", "01", normal="w5").draft.points["01"]
    assert (points.toe, points.normal, points.reverse) == ("w3", "w5", "w4")


def test_a_signal_slides_round_a_bend_and_a_loose_end_joins_what_it_is_dropped_on():
    pen = shipped("campolieto").do(move, [Ref("signals", "IIw")], (-5, 1))
    assert (pen.draft.tracks["w5"].via, pen.draft.tracks["II"].via) == ([], [(16, 0)])
    assert pen.do(move_bend, "e5", 0, (33, 0)).layout.table.as_json() == shipped("campolieto").layout.table.as_json()
    pen = main_line().track((10, 8), (20, 5))
    assert len(pen.do(move, [Ref("tracks", track(pen, (20, 5)))], (0, -8)).draft.points) == 1


def test_tracks_moved_across_each_other_and_signals_that_lead_nowhere_are_noted():
    pen = main_line().track((10, 3), (14, 7))
    assert "not joined" in remarks(pen.do(move, [Ref("tracks", track(pen, (10, 3)))], (0, -5)))[0]
    assert "leads nowhere" in remarks(station().set("signals", "2", into=track(station(), (43, 0))))[-1]


def test_a_pasted_station_has_names_levers_and_circuits_of_its_own():
    pen = shipped("borgoalto")
    before = pen.layout
    copy = clipboard.read_copied(clipboard.copied(pen.draft, [Ref("tracks", name) for name in pen.draft.tracks]))
    after = pen.do(clipboard.paste, copy, (0, 30)).layout
    for count in (lambda x: x.table.routes, lambda x: x.plan.levers, lambda x: x.plan.circuits):
        assert len(count(after)) == 2 * len(count(before))


@pytest.mark.parametrize("path", [*templates(), *shipped_files("layouts").values()], ids=lambda path: path.stem)
def test_the_editor_finds_no_fault_with_what_is_shipped(path):
    found = review(StationDocument.open(path).draft)
    assert found.remarks == () and found.layout.table.routes and found.layout.plan.timetable


def test_the_next_step_names_what_a_working_station_still_lacks():
    pen = loop().do(add_usual_signals)
    assert "take “Platform”" in str(review(pen.draft).next_step)
    pen.each(place_platform, (25, 0), (25, -3))
    assert "a track has no starter" in str(review(pen.draft).next_step)
    assert str(review(pen.do(add_usual_signals).draft).next_step).startswith("The station works. ")
