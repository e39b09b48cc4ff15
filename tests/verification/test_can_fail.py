"""Each safeguard is taken out in turn. The verifier must miss none, and its script must show the harm."""

import json

import pytest
from click.testing import CliRunner

from signalbox.cli import main
from signalbox.verification import verify
from tests.layout import odd_stations as odd
from tests.verification import sabotage

CASES = [
    (sabotage.head_on_conflict, "1-I 2-I", "conflict"),
    (sabotage.diamond_conflict, "1-2 3-4", "conflict"),
    (sabotage.convergence, "2-I II-1", "convergence"),
    (sabotage.flank, "4-II", "flank"),
    (sabotage.exit_zone_points, "1-II", "exit-zone"),
    (sabotage.exit_zone_circuit, "1-I", "exit-zone"),
    (sabotage.exit_zone_until_the_train_stands, "1-I", "points-locked"),
    (sabotage.points_run_over, "1-II", "points"),
    (sabotage.approach_locking, "1-I", "route-held"),
    (sabotage.approach_locking_in_a_transit, "1-I I-2", "route-held"),
    (sabotage.approach_locking_of_a_shunt, "m9-I", "route-held"),
    (sabotage.delay_of_tl, "1-I", "route-held"),
    (sabotage.occupied_points_lock, "1-I", "occupied-points"),
    (sabotage.route_locking_of_points, "1-I", "points-locked"),
    (sabotage.key_lock_of_hand_points, "1-I", "points-locked"),
    (sabotage.release_sequence, "1-I", "route-held"),
    (sabotage.train_puts_the_signal_back, "I-2", "command"),
    (sabotage.continuous_proving, "I-2", "points"),
    (sabotage.track_circuits, "I-2", "track-clear"),
    (sabotage.points_detection, "1-I", "points"),
    (sabotage.crossing_proved, "1-I", "crossing"),
    (sabotage.block_direction, "2-I I-2", "block-direction"),
    (sabotage.block_section, "I-2", "track-clear"),
    (sabotage.block_consent, "I-1", "block"),
    (sabotage.block_failure, "I-2", "block"),
    (sabotage.barriers_under_vehicles, "1-I", "occupied-crossing"),
    (sabotage.further_track_of_a_road, "4-3", "crossing"),
    (sabotage.one_lever_for_a_road, "1-2", "crossing"),
    (sabotage.shared_circuit_conflict, "1-2 4-3", "shared-circuit"),
    (sabotage.joint_outside_the_traversa_limite, "1-I", "fouling"),
    (sabotage.approach_locking_between_places, "I-A2 B1-II", "route-held"),
    (sabotage.flank_of_a_scissors, "1-4", "flank"),
]


@pytest.mark.parametrize(("remove", "routes", "guarantee"), CASES, ids=[case[0].__name__ for case in CASES])
def test_a_missing_safeguard_is_caught_and_repeated_on_the_full_railway(monkeypatch, remove, routes, guarantee):
    report = verify(remove(monkeypatch), routes=routes.split(), workers=1, most_violations=1)
    assert [(found.breach.guarantee, found.replays) for found in report.violations] == [(guarantee, True)]
    assert not report.complete


@pytest.mark.parametrize(
    ("station", "routes"),
    [
        (odd.road_over_two_tracks, "1-2 4-3"),
        (lambda: odd.crossover(shared=True), "1-2 4-3"),
        (odd.two_platforms, "1-I"),
        (odd.two_places, "I-A2 B1-II"),
        (odd.single_line_between_places, "A2-I B1-II"),
    ],
)
def test_the_odd_stations_are_sound_with_their_safeguards(station, routes):
    report = verify(station(), routes=routes.split(), workers=1)
    assert (report.violations, report.complete) == ([], True)


@pytest.fixture
def played(tmp_path):
    """Verify by the command, then give its script, and any more lines, to `signalbox run`."""

    def play(station, routes, *more):
        script = tmp_path / "violation.txt"
        chosen = [word for route in routes.split() for word in ("--route", route)]
        verified = CliRunner().invoke(
            main, ["verify", station, *chosen, "--first", "--jobs", "1", "--script", str(script)]
        )
        assert verified.exit_code == 1
        assert "show" in verified.stdout
        script.write_text(script.read_text(encoding="utf-8") + "\n".join(more), encoding="utf-8")
        run = CliRunner().invoke(main, ["run", station, str(script), "--json"])
        return [json.loads(line) for line in run.stdout.splitlines()]

    return play


def test_the_script_for_a_missing_conflict_ends_with_opposing_signals_clear(monkeypatch, played):
    sabotage.head_on_conflict(monkeypatch)
    (state,) = played("campolieto", "1-I 2-I")
    assert (state["signals"]["1"], state["signals"]["2"], state["refused"]) == ("G", "G", [])


def test_the_script_for_missing_approach_locking_frees_points_before_a_train_that_cannot_stop(monkeypatch, played):
    sabotage.approach_locking(monkeypatch)
    state, later = played("campolieto", "1-I", "wait 40", "show")
    assert (state["points"]["01"]["locked"], state["trains"]["9901"]["track"]) == (False, "w2")
    assert later["trains"]["9901"]["track"] == "w3"


def test_the_script_for_a_missing_lock_under_vehicles_moves_occupied_points(monkeypatch, played):
    sabotage.occupied_points_lock(monkeypatch)
    (state,) = played("campolieto", "I-2")
    assert (state["circuits"]["12"]["occupied"], state["points"]["02"]["detected"]) == (True, None)


def test_the_script_for_a_missing_sequence_check_frees_a_route_by_a_flicker(monkeypatch, played):
    sabotage.release_sequence(monkeypatch)
    (state,) = played("campolieto", "1-I")
    assert (state["circuits"]["11"], state["trains"]["9901"]["track"]) == ({"occupied": False, "locked": False}, "w2")
    assert state["trains"]["9901"]["speed_kmh"] > 60


def test_the_script_for_a_missing_block_direction_clears_a_starter_at_an_oncoming_train(monkeypatch, played):
    sabotage.block_direction(monkeypatch)
    (state,) = played("valdiferro", "2-I I-2")
    assert (state["signals"]["Ie"], state["trains"]["9901"]["track"]) == ("V", "LE")
