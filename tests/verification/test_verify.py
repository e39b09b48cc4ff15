import json
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest
from click.testing import CliRunner

from signalbox.cli import main
from signalbox.i18n import set_language
from signalbox.interlocking.commands import PressRoute, WorkInstrument
from signalbox.interlocking.locking import Locking
from signalbox.layout.loading import load_layout
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.shipped import shipped_files
from signalbox.verification import explorer, jobs, programme, verify
from signalbox.verification.explorer import Explorer, Trace
from signalbox.verification.field import ModelField
from signalbox.verification.moves import Moves, TrainMove
from signalbox.verification.programme import Planner, ProgrammePart
from signalbox.verification.replay import Actor
from signalbox.verification.staging import Scene, Staging
from signalbox.verification.survey import Survey
from tests.layout.sketch import sketch
from tests.story import station
from tests.verification import sabotage


def planned(layout, routes=None, full=False):
    survey = Survey(layout)
    return survey, Planner(survey, routes or list(layout.table.routes), full, lambda: False).programme()


def explore(survey, scene):
    return Explorer(Staging(survey, scene)).explore(jobs.MOST_STATES_IN_A_SCENE, lambda: False)


def test_a_whole_station_is_safe_in_spawned_processes_called_from_a_thread():
    seen = []
    with ThreadPoolExecutor() as thread:
        report = thread.submit(verify, station("campolieto"), lambda *step: seen.append(step), workers=2).result()
    assert (report.violations, report.complete, report.cancelled) == ([], True, False)
    assert all(tally.states > tally.planned > 0 for tally in report.parts.values())
    assert (seen[0][0], seen[-1][0], seen) == (0, seen[-1][1], sorted(seen))


def test_the_report_does_not_depend_on_the_number_of_processes():
    alone, shared = (verify(station("campolieto"), routes=["I-2"], workers=count).as_json() for count in (1, 2))
    assert alone == shared


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_a_sample_of_each_shipped_station_s_scenes_is_safe(name):
    """The benchmark explores them all."""
    survey, scenes = planned(station(name))
    rng = Random(name)
    sample = rng.sample(scenes.scenes[ProgrammePart.ROUTES], 7) + rng.sample(scenes.scenes[ProgrammePart.PAIRS], 10)
    for scene in sample + rng.sample(scenes.scenes[ProgrammePart.ROUTE_FAULTS], 1):
        found = explore(survey, scene)
        assert (scene.routes, found.finished, found.traces) == (scene.routes, True, [])


def test_an_exit_zone_that_changes_hands_at_valmora_is_safe(shared):
    survey = Survey(load_layout(str(shared / "examples" / "valmora.toml")))
    found = explore(survey, Scene(("1-II", "II-2"), (Fault(FaultKind.OCCUPIED, "12"),), prompt=True))
    assert (found.finished, found.traces) == (True, [])


def test_a_plan_with_no_line_and_no_home_signal_is_explored(shared):
    layout = load_layout(str(shared / "outside" / "drain.toml"))
    report = verify(layout, workers=1, most_states=1)
    assert (report.violations, report.parts[ProgrammePart.ROUTES].finished) == ([], len(layout.table.routes))


def test_a_plan_with_no_routes_has_nothing_to_explore():
    report = verify(sketch("W 2000 E"))
    assert (report.states, report.complete, report.covered) == (0, True, [])


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_every_pair_that_conflicts_or_continues_is_in_the_programme(name):
    table = station(name).table
    pairs = {frozenset(scene.routes) for scene in planned(station(name))[1].scenes[ProgrammePart.PAIRS]}
    routes = table.routes.values()
    linked = {
        frozenset((a.id, b.id)) for a in routes for b in routes if b.id in table.conflicts[a.id] or a.continues(b)
    }
    assert linked and linked <= pairs


def test_a_full_run_strikes_every_pair_with_every_fault_of_either_route():
    _, standard = planned(station("campolieto"))
    _, full = planned(station("campolieto"), full=True)
    alone = {scene.routes[0]: set(scene.faults) for scene in full.scenes[ProgrammePart.ROUTE_FAULTS]}
    for pair in (scene.routes for scene in standard.scenes[ProgrammePart.PAIRS]):
        scenes = [
            scene for scene in full.scenes[ProgrammePart.PAIR_FAULTS] if scene.routes == pair and not scene.prompt
        ]
        assert {fault for scene in scenes for fault in scene.faults} == alone[pair[0]] | alone[pair[1]]


def test_letting_unread_faults_wait_loses_no_state_of_the_plant(monkeypatch):
    def plant_states():
        survey, scenes = planned(station("sassoreto"), ["II-2"])
        search = Explorer(Staging(survey, scenes.scenes[ProgrammePart.ROUTE_FAULTS][0]))
        states = search.explore(jobs.MOST_STATES_IN_A_SCENE, lambda: False).states
        return states, {(panel.snapshot, truth.trains, bool(panel.clear)) for panel, truth in search._came_from}

    fewer, reached = plant_states()
    monkeypatch.setattr(explorer, "is_heard", lambda *_: True)
    more, all_there_are = plant_states()
    assert fewer < more
    assert reached == all_there_are


def test_a_route_that_only_a_fault_lets_in_is_followed_up_with_that_fault(monkeypatch):
    real = Locking.conflict
    monkeypatch.setattr(
        Locking,
        "conflict",
        lambda self, route: None if any(s.closed for s in self.routes.values()) else real(self, route),
    )
    survey, scenes = planned(station("campolieto"), ["1-I", "2-I"])
    assert explore(survey, scenes.scenes[ProgrammePart.PAIRS][0]).finished
    ((rival, fault),) = explore(survey, scenes.scenes[ProgrammePart.ROUTE_FAULTS][0]).admitted
    assert (rival, fault.kind) == ("2-I", FaultKind.POWER)
    assert explore(survey, Scene(("1-I", rival), (fault,))).traces


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_the_stand_in_field_puts_on_the_wires_what_the_full_railway_does(name):
    survey, rng = Survey(station(name)), Random(name)
    for route in rng.sample(list(survey.layout.table.routes), 4):
        staging = Staging(survey, Scene((route,), prompt=True, brief=True, long_trains=rng.random() < 0.5))
        field = ModelField(staging)
        moves, start = Moves(staging, field), field.start()
        state, steps = start, []
        while not any(train and train.stage >= len(staging.journeys[0].stages) // 2 for train in state[1].trains):
            is_set = staging.comes_for[0] in state[0].inviting or any(state[1].trains)
            wanted = TrainMove if is_set else PressRoute | WorkInstrument
            onward = (step for step in moves.sound(*state) if isinstance(step[0], wanted) and step[1] != state)
            steps.append(moves.urgent(*state) or next(onward))
            state = steps[-1][1]
            assert len(steps) < 100
        actor = Actor(staging, None, late=False)
        actor.act_out(Trace(None, start, tuple(steps)))
        assert actor.witness.panel.wires == state[0].wires
        assert (actor.witness.panel.holding, actor.witness.breach) == (state[0].holding, None)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_cancelled_run_says_what_it_had_finished(workers):
    seen = []
    report = verify(station("borgoalto"), lambda *step: seen.append(step), lambda: len(seen) > 1, workers=workers)
    assert (report.cancelled, report.complete, report.parts[ProgrammePart.ROUTES].finished) == (True, False, 34)
    assert "The run was cancelled." in map(str, report.not_covered)
    assert str(report.verdict).endswith("but the run is incomplete.")


def test_a_run_cancelled_before_it_starts_is_not_complete():
    report = verify(station("campolieto"), cancelled=lambda: True)
    assert (report.cancelled, report.complete, report.states) == (True, False, 0)


@pytest.mark.parametrize(
    ("owner", "bound", "said"),
    [(jobs, "MOST_STATES_IN_A_SCENE", "too many states"), (programme, "MOST_PAIRS", "Pairs of routes after the first")],
)
def test_a_bound_that_is_reached_is_reported(monkeypatch, owner, bound, said):
    monkeypatch.setattr(owner, bound, 0)
    report = verify(station("campolieto"), routes=["I-1", "I-2"], workers=1, most_states=500)
    assert not report.complete
    assert any(said in str(line) for line in report.not_covered)


def test_the_run_stops_at_its_bound_of_violations(monkeypatch):
    report = verify(sabotage.approach_locking(monkeypatch), workers=1, most_violations=3)
    assert len({violation.breach for violation in report.violations}) == 3
    assert "The run stopped at its bound of violations: 3." in map(str, report.not_covered)


def test_points_with_no_link_to_the_signals_are_named_as_not_covered():
    layout = station(
        "campolieto", ('reverse = "w5", clearance_m = 45', 'reverse = "w5", clearance_m = 45, interlocked = false')
    )
    report = verify(layout, routes=["II-1"], workers=1)
    assert report.violations == []
    assert "Points with no collegamento di sicurezza: 01." in map(str, report.not_covered)


def command(*words):
    return CliRunner().invoke(main, [*words, "--jobs", "1"])


def test_the_command_prints_json_with_its_coverage():
    result = command("verify", "campolieto", "--route", "i-2", "--json")
    printed = json.loads(result.stdout)
    assert (result.exit_code, printed["violations"], printed["complete"]) == (0, [], True)
    assert printed["states"] == sum(part["states"] for part in printed["parts"].values()) > 1000
    assert any("stays-clear and no-link" in line for line in printed["not_covered"])
    assert "Routes that were not asked for: 7." in printed["not_covered"]


def test_the_command_speaks_italian():
    result = command("--language", "it", "verify", "campolieto", "--most-states", "1")
    set_language(None)
    assert result.stdout.splitlines()[-1].startswith("Campolieto: Nessuna violazione")
    assert "La verifica si è fermata al limite di stati: 1." in result.stdout


@pytest.mark.parametrize(
    ("words", "said"), [(("nowhere.toml",), "nowhere.toml"), (("campolieto", "--route", "9-9"), "9-9")]
)
def test_bad_input_is_an_error_with_status_two(words, said):
    result = command("verify", *words)
    assert (result.exit_code, result.stdout) == (2, "")
    assert said in result.stderr


def test_a_script_that_cannot_be_saved_is_still_printed(monkeypatch, tmp_path):
    sabotage.block_consent(monkeypatch)
    result = command("verify", "sassoreto", "--route", "I-1", "--json", "--script", str(tmp_path))
    assert (result.exit_code, "could not be written" in result.stderr) == (1, True)
    assert "press I-1" in json.loads(result.stdout)["violations"][0]["script"]
