"""The shipped stations are sound, and between them use the whole plant."""

from itertools import combinations, pairwise, permutations

import pytest
import shapely

from signalbox.layout.loading import load_layout
from signalbox.layout.model.lines import Direction, carries_distant, has_distant
from signalbox.layout.model.track import BlockKind, DerailerKind, KeyHolder, Operation, Side, SignalKind, Traffic
from signalbox.layout.siting.warnings import siting_warnings
from signalbox.layout.table.route import Role, RouteKind
from signalbox.shipped import shipped_files

STATIONS = {name: load_layout(name) for name in shipped_files("layouts")}
each_station = pytest.mark.parametrize("station", STATIONS.values(), ids=STATIONS)


def trains(station):
    return [route for route in station.table.routes.values() if route.kind is not RouteKind.SHUNT]


@each_station
def test_it_has_no_siting_warnings_and_a_description_in_both_languages(station):
    assert siting_warnings(station) == []
    assert "" != station.description.it != station.description.en != ""


@each_station
def test_it_is_drawn_level_or_at_45_degrees_with_no_unmarked_crossing(station):
    nodes = station.plan.nodes
    drawn = [[nodes[t.start], *t.via, nodes[t.end]] for t in station.plan.tracks.values()]
    assert all(abs(b[1] - a[1]) in (0, abs(b[0] - a[0])) for line in drawn for a, b in pairwise(line))
    assert shapely.MultiLineString([line for line in drawn if line[0] != line[-1]]).is_simple


@each_station
def test_signals_stand_at_joints_and_points_within_one_circuit(station):
    plan = station.plan
    for signal in plan.signals.values():
        assert all(plan.circuit(edge) != plan.circuit(signal.edge) for edge, _ in plan.behind(signal.edge)), signal.id
    for points in plan.points.values():
        assert len(set(map(plan.circuit, plan.leaving[points.node]))) == 1, points.id


@each_station
def test_no_move_occupies_a_circuit_of_a_train_route_that_it_is_compatible_with(station):
    table = station.table
    for route in trains(station):
        needed = {section.circuit for section in route.sections} | set(route.zone.circuits if route.zone else ())
        for other in table.routes.values():
            if other is not route and other.id not in table.conflicts[route.id] and not other.continues(route):
                assert needed.isdisjoint(section.circuit for section in other.sections), (route.id, other.id)


def chains(station, route):
    """Every way on from a route, by routes that continue one another."""
    yield [route]
    for onward in trains(station):
        next_place = route.line and station.table.lines[route.line].sections[Direction.OUT][-1].next_signal
        if onward.continues(route) or (next_place and onward.signal == next_place):
            yield from ([route, *rest] for rest in chains(station, onward))


@each_station
def test_every_timetabled_train_has_routes_to_its_track_and_away(station):
    table = station.table
    for service in station.plan.timetable:
        assert service.length_m <= station.plan.settings.longest_train_m
        assert service.length_m < sum(t.length_m for t in station.plan.tracks.values() if t.receiving == service.track)
        if service.origin:
            first = table.of_signal[table.lines[service.origin].home]
            assert service.track in {chain[-1].track for route in first for chain in chains(station, route)}
        if service.to:
            first = (route for route in trains(station) if route.origin == service.track)
            assert service.to in {chain[-1].line for route in first for chain in chains(station, route)}


@each_station
def test_the_timetable_spans_an_hour_and_never_has_two_trains_on_a_track(station):
    start, run_in_s = station.plan.settings.start, 240
    stays = [
        (s.track, s.at or start, s.depart or (s.at + run_in_s if s.to else start + 86_400))
        for s in station.plan.timetable
    ]
    assert 45 * 60 <= max(begin for _, begin, _ in stays) - start <= 3600
    for (track, begin, end), (other, other_begin, other_end) in combinations(stays, 2):
        assert track != other or end < other_begin or other_end < begin


@each_station
def test_no_train_is_booked_onto_a_line_that_another_is_still_leaving_by(station):
    for leaving, entering in permutations(station.plan.timetable, 2):
        if leaving.to and leaving.to == entering.origin:
            gone = (leaving.depart or leaving.at + 240) + 180
            assert entering.at > gone or entering.at + 240 <= (leaving.depart or leaving.at), entering.number


def route_features(station):
    signals, settings = station.plan.signals, station.plan.settings
    ends_at = {route.next_signal for route in trains(station)}
    for route in trains(station):
        own, following = (signals[name].kind if name else None for name in (route.signal, route.next_signal))
        if own and own is following:
            yield f"{own} {'in the middle' if route.signal in ends_at and route.origin == route.signal else 'first'}"
        yield from (f"{role} points" for role in Role if route.with_role(role))
        yield from (f"{route.speed_kmh} km/h", f"{route.zone and route.zone.length_m} m zone", route.kind)
        yield from _named(
            common_starter=route.signal_index,
            no_starter=route.signal is None,
            prosecuzione=route.prosecuzione,
            dead_end_platform=route.track and not route.zone,
            converging=route.let_off,
            converging_barred=settings.converging_moves and route.convergence and not route.let_off,
            station_crossing=route.crossings,
            reduced_distance=route.next_signal and not route.speed_kmh and route.length_m < settings.reduced_distance_m,
            short_distance=route.next_signal and route.length_m < settings.short_distance_m,
            flank_of_long_zone=route.zone and route.zone.length_m == 100 and route.with_role(Role.ZONE_FLANK),
            steep_arrival=route.track and _mean_rise(station.plan, route.path) < -15,
        )
    yield from (route.kind for route in station.table.routes.values())
    yield from _named(derogation=settings.converging_min_m < 100, keypad=station.table.uses_keypad)
    yield settings.release


def item_features(station):
    plan = station.plan
    yield from (points.operation for points in plan.points.values())
    yield from (points.key_in for points in plan.points.values() if points.operation is Operation.HAND)
    yield from (derailer.kind for derailer in plan.derailers.values())
    yield from ("single slip" if slip.barred else "double slip" for slip in plan.slips.values())
    yield from _named(diamond=plan.diamonds, crossover=any(len(ends) == 2 for ends in plan.levers.values()))
    for signal in plan.signals.values():
        yield from (signal.kind, signal.side)
        yield from _named(rappel=signal.rappel, imperative=signal.imperative, calling_on=signal.calling_on)


def line_features(station):
    plan, lines = station.plan, station.table.lines.values()
    for line in lines:
        tracks = [other.traffic for other in lines if line.end and other.neighbour == line.neighbour]
        yield line.block
        yield from _named(
            single_line=tracks == [Traffic.BOTH],
            reversible_line=tracks == [Traffic.BOTH] * 2,
            illegal_track=line.illegal,
            several_places=line.end is None,
            limit_level_with_home=line.home is None and line.opposite_home,
        )
        for section in (section for sections in line.sections.values() for section in sections):
            automatic = section.signal and line.block is BlockKind.AUTOMATIC
            yield from _named(
                raccordo=section.points,
                line_crossing=section.signal and section.crossings,
                block_post=section.signal and not automatic,
                two_aspects=automatic and has_distant(plan, section.edges),
                three_aspects=automatic
                and section.next_signal
                and carries_distant(plan, plan.signals[section.signal], section.edges),
            )


def _named(**present):
    return (name.replace("_", " ") for name, found in present.items() if found)


def _mean_rise(plan, path):
    return sum(plan.rise_permille(edge) * plan.length_m([edge]) for edge in path) / plan.length_m(path)


WHOLE_PLANT = {
    *("home first", "home in the middle", "starter first", "starter in the middle", "common starter", "no starter"),
    *("prosecuzione", "dead end platform", "50 m zone", "100 m zone", "flank of long zone", "elastic", "rigid"),
    *("converging", "converging barred", "derogation", "30 km/h", "60 km/h", "100 km/h", "steep arrival", "keypad"),
    *("crossover", "diamond", "single slip", "double slip", "raccordo", "station crossing", "line crossing"),
    *("rappel", "imperative", "calling on", "reduced distance", "short distance", "two aspects", "three aspects"),
    *("single line", "reversible line", "illegal track", "limit level with home", "several places", "block post"),
    *(f"{role} points" for role in Role),
    *(*RouteKind, *Operation, *KeyHolder, *DerailerKind, *SignalKind, *Side, *BlockKind),
}


def test_between_them_the_stations_use_the_whole_plant():
    kinds = (route_features, item_features, line_features)
    used = {feature for station in STATIONS.values() for features in kinds for feature in features(station)}
    assert WHOLE_PLANT - used == set()


def test_the_junction_crosses_the_main_line_joins_into_single_track_and_changes_track_further_on():
    routes = STATIONS["pievelunga"].table.routes
    assert STATIONS["pievelunga"].table.conflicts["3-10"]["4-2"]
    assert (routes["3-10"].line, routes["10-2"].kind) == ("R", RouteKind.TRANSIT)
    assert {route.line for route in routes.values() if route.signal == "5"} == {"E1", "E2"}


def test_the_node_has_eight_tracks_and_forty_points():
    plan = STATIONS["montenovo"].plan
    assert len({track.receiving for track in plan.tracks.values()} - {None}) >= 8
    assert len(plan.points) >= 40


@pytest.mark.parametrize(
    ("station", "train", "independent", "in_the_way"),
    [
        ("borgoalto", "4-II", "m10-asta", "m6-L4"),
        ("portosereno", "1-III", "m8-asta", "m10-L2"),
        ("valdiferro", "2-I", "H2-scalo", "m13-L2"),
        ("montenovo", "4-IV", "m13-fascio2", "m15-L4"),
    ],
)
def test_the_shunting_stations_have_shunts_that_a_train_stops_and_shunts_that_it_does_not(
    station, train, independent, in_the_way
):
    conflicts = STATIONS[station].table.conflicts
    assert train not in conflicts[independent]
    assert train in conflicts[in_the_way]


def test_every_arrival_down_the_grade_falls_more_than_15_per_mille_and_only_a_climbing_one_may_converge():
    station = STATIONS["valdiferro"]
    assert max(_mean_rise(station.plan, route.path) for route in station.table.of_signal["1"]) < -15
    assert [route.id for route in trains(station) if route.let_off] == ["2-I"]
