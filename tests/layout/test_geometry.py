from itertools import combinations

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from signalbox.layout.geometry.board import lay_out_board
from signalbox.layout.geometry.lettering import Lettering
from signalbox.layout.geometry.masts import Part
from signalbox.layout.geometry.shapes import Footprint, Frame, distance_to
from signalbox.layout.geometry.strips import TRACK_WIDTH
from signalbox.layout.loading import load_layout, parse_layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import Operation, Position, Side
from signalbox.shipped import shipped_files

#   W --1>--01====I====Ie>--| A
#             `===II======--| B
HALT = """
format = 1
name = "Halt"
[nodes]
W = [{W}]
h = [{h}]
p = [{p}]
e = [{e}]
A = [{A}]
B = [{B}]
[tracks]
w = {{ from = "W", to = "h", length_m = 2000, circuit = "10" }}
t = {{ from = "h", to = "p", length_m = 200, circuit = "11" }}
I = {{ from = "p", to = "e", length_m = 400, circuit = "I", receiving = "I" }}
a = {{ from = "e", to = "A", length_m = 100, circuit = "12" }}
II = {{ from = "p", to = "B", length_m = 400, circuit = "II", receiving = "II" }}
[points]
01 = {{ toe = "t", normal = "I", reverse = "II", clearance_m = 50 }}
[signals]
1 = {{ kind = "home", node = "h", into = "t", side = "{side}" }}
Ie = {{ kind = "starter", node = "e", into = "a" }}
[ends]
W = {{ kind = "line", to = "Alfa", block = "axle-counter" }}
A = {{ kind = "buffer" }}
B = {{ kind = "buffer" }}
"""
PLACES = {"W": (0, 0), "h": (5, 0), "p": (9, 0), "e": (20, 0), "A": (24, 0), "B": (20, 6)}


def halt(move=lambda x, y: (x, y), side="left"):
    nodes = {name: "{:f}, {:f}".format(*move(*place)) for name, place in PLACES.items()}
    return lay_out_board(parse_layout(HALT.format(side=side, **nodes)))


@pytest.fixture(scope="module", params=shipped_files("layouts"))
def station(request):
    return load_layout(request.param)


@pytest.fixture
def board(station):
    return lay_out_board(station)


def loose_parts(board):
    """Everything that has to stand clear, by name."""
    parts = [(f"label {label.words}", shapely.box(*label.box)) for label in board.labels]
    parts += [(f"signal {symbol.signal.id}", polygon(symbol.footprint)) for symbol in board.signals]
    parts += [(f"scudetto {scudetto.origin}", polygon(scudetto.footprint)) for scudetto in board.scudetti]
    parts += [(f"line {plate.line.id}", shapely.box(*plate.box)) for plate in board.line_plates]
    return parts + [("platform", shapely.box(*box)) for box in board.platforms]


def polygon(footprint):
    return shapely.Polygon(footprint.ring)


def overlaps(board):
    loose = loose_parts(board)
    parts = loose + [
        (f"track {strip.track}", shapely.LineString(strip.line).buffer(TRACK_WIDTH / 2, cap_style="flat"))
        for strip in board.strips.values()
    ]
    parts += [("fixture", polygon(footprint)) for footprint in board.fixture_footprints]
    pairs = shapely.STRtree([shape for _, shape in parts]).query([shape for _, shape in loose], predicate="intersects")
    return [(parts[a][0], parts[b][0]) for a, b in pairs.T if a < b]


def test_nothing_overlaps(board):
    assert overlaps(board) == []


def test_nothing_is_clipped(board):
    extent = shapely.box(*board.extent)
    assert [name for name, shape in loose_parts(board) if not extent.contains(shape)] == []


def test_everything_is_named(station, board):
    plan = station.plan

    def named(*letterings):
        return {label.words for label in board.labels if label.lettering in letterings}

    assert board.misfits == []
    assert named(Lettering.SIGNAL) == set(plan.signals)
    assert named(Lettering.POINTS) == set(plan.switchables)
    assert named(Lettering.CROSSING) == set(plan.crossings)
    assert named(Lettering.CIRCUIT, Lettering.TRACK) >= set(plan.circuits)
    assert named(Lettering.TRACK) == {track.receiving for track in plan.tracks.values()} - {None}
    assert named(Lettering.NEIGHBOUR) == {end.to for end in plan.line_ends.values()}
    sidings = {
        route.destination for route in station.table.routes.values() if route.destination == route.path[-1].track
    }
    assert named(Lettering.SIDING) == sidings - set(plan.circuits)
    assert named(Lettering.STATION) == {station.name.upper()}


def test_a_circuits_name_is_nearest_to_its_own_track(board):
    lines = [(strip.circuit, shapely.LineString(strip.line)) for strip in board.strips.values()]
    for label in board.labels:
        if label.lettering is Lettering.CIRCUIT:
            centre = shapely.Point(label.box.centre)
            nearest = min(line.distance(centre) for _, line in lines)
            assert min(line.distance(centre) for name, line in lines if name == label.words) < nearest + 4, label


def test_every_circuit_and_leg_has_a_lamp(station, board):
    lamps = {strip.circuit for strip in board.strips.values() if strip.slits}
    assert lamps == set(station.plan.circuits)
    worked = (points.id for points in station.plan.points.values() if points.operation is not Operation.IMMOBILISED)
    assert {(b.points, b.position) for b in board.blades} == {(name, lie) for name in worked for lie in Position}


def test_every_route_has_one_scudetto(station, board):
    assert sorted(route for scudetto in board.scudetti for route in scudetto.routes) == sorted(station.table.routes)


def test_main_signals_stand_at_their_joints(board):
    for symbol in board.signals:
        joint = shapely.Point(board.nodes[symbol.signal.edge.start])
        assert not symbol.signal.main or polygon(symbol.footprint).distance(joint) < 16, symbol.signal.id


def test_every_item_can_be_clicked(board):
    assert [item for item in board.areas if board.item_at(board.place_of(item)) != item] == []


def test_the_plan_keeps_its_order_from_left_to_right(station, board):
    for a, b in combinations(board.nodes, 2):
        assert (station.plan.nodes[a][0] < station.plan.nodes[b][0]) == (board.nodes[a][0] < board.nodes[b][0])


@pytest.mark.parametrize(
    ("eastward", "side", "above"),
    [(True, Side.LEFT, True), (True, Side.RIGHT, False), (False, Side.LEFT, False), (False, Side.RIGHT, True)],
)
def test_a_signal_stands_on_the_drivers_left_or_right(eastward, side, above):
    board = halt(lambda x, y: (x if eastward else -x, y), side)
    home = next(symbol for symbol in board.signals if symbol.signal.id == "1")
    assert (home.foot.origin[1] < board.nodes["h"][1]) is above
    assert home.foot.heading == (1 if eastward else -1, 0)


def test_a_signal_has_a_head_for_each_light_it_can_need():
    masts = {symbol.signal.id: symbol.mast for symbol in lay_out_board(load_layout("campolieto")).signals}
    assert {name: masts[name].lights for name in ("Ie", "IIe", "Avv1", "1")} == {"Ie": 1, "IIe": 2, "Avv1": 2, "1": 3}
    assert Part.CALLING_ON in masts["1"].parts
    assert Part.CALLING_ON not in masts["Avv1"].parts


@pytest.mark.parametrize("unit", [0.01, 1, 4000])
def test_the_grids_unit_does_not_matter(unit):
    assert halt(lambda x, y: (x * unit, y * unit)).extent == pytest.approx(halt().extent, abs=0.5)


@pytest.mark.parametrize("move", [lambda x, y: (y, x), lambda x, y: (x - y, x + y), lambda x, y: (x, y + x / 5)])
def test_a_plan_that_is_not_level_is_drawn_cleanly(move):
    board = halt(move)
    assert (overlaps(board), board.misfits) == ([], [])


@pytest.mark.parametrize("move", [lambda x, y: (0, 0), lambda x, y: (x, 0), lambda x, y: (x * 4000, y / 1000)])
def test_a_collapsed_plan_still_gives_a_board(move):
    board = halt(move)
    assert {symbol.signal.id for symbol in board.signals} == {"1", "Ie"}
    assert 0 < board.extent.width < 50_000


def test_a_near_miss_finds_the_item_and_the_bare_board_does_not():
    board = halt()
    x, y = board.place_of(Item(ItemKind.CIRCUIT, "12"))
    assert board.item_at((x, y - 8)) is None
    assert board.item_at((x, y - 8), tolerance=5) == Item(ItemKind.CIRCUIT, "12")


@pytest.mark.parametrize("file", ["examples/valmora", "outside/drain", "outside/liverpool-street"])
def test_stations_that_others_drew(shared, file):
    layout = load_layout(str(shared / f"{file}.toml"))
    board = lay_out_board(layout)
    assert overlaps(board) == []
    assert {label.words for label in board.labels if label.lettering is Lettering.SIGNAL} == set(layout.plan.signals)


@given(*[st.integers(-30, 30)] * 8)
def test_patches_overlap_and_measure_as_shapely_finds(x1, y1, x2, y2, x3, y3, x4, y4):
    one, other = (Frame.between(*ends).patch(-3, 20, 4) for ends in (((x1, y1), (x2, y2)), ((x3, y3), (x4, y4))))
    for patch in (other, Footprint(other.box)):
        if polygon(one).distance(polygon(patch)) > 1e-3 or polygon(one).intersection(polygon(patch)).area > 1e-3:
            assert one.overlaps(patch) == polygon(one).intersects(polygon(patch))
    away = polygon(one).exterior.distance(shapely.Point(x3, y3))
    assert distance_to(one.ring, (x3, y3)) == pytest.approx(away, abs=1e-6)
    for patch in (one, Footprint(one.box)):
        assert patch.distance((x3, y3)) == pytest.approx(polygon(patch).distance(shapely.Point(x3, y3)), abs=1e-6)
