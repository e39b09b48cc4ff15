"""The audit's own workings: what it plays, what it reports, and that its scripts show what it says."""

import json
from functools import partial
from random import Random

import pytest
from click.testing import CliRunner

from signalbox.audit import audit
from signalbox.audit.aim import Aim
from signalbox.audit.careless import SORTS, CarelessTrainee
from signalbox.audit.model import ModelAnswer
from signalbox.audit.playthrough import Playthrough
from signalbox.audit.rounds import Round, RoundPlayer
from signalbox.audit.variations import VARIATIONS, Eccentric
from signalbox.cli import main
from signalbox.railway.script.parsing import Parser
from signalbox.railway.script.writing import as_line
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.playing import Player
from tests.audit import planting
from tests.audit.planting import lesson_named
from tests.story import Story


def run_audit(*words):
    done = CliRunner().invoke(main, ["audit", *words, "--jobs", "1"], catch_exceptions=False)
    return done.exit_code, done.stdout


def graded(tmp_path, script):
    _, _, lesson, _, seed = script.splitlines()[0].split()
    (tmp_path / "found.txt").write_text(script, encoding="utf-8")
    words = ["grade", lesson, str(tmp_path / "found.txt"), "--seed", seed, "--json"]
    return json.loads(CliRunner().invoke(main, words, catch_exceptions=False).stdout)


@pytest.fixture
def played(monkeypatch):
    """Each run's attempt, as it is judged."""
    attempts, judge = [], RoundPlayer._judge
    monkeypatch.setattr(RoundPlayer, "_judge", lambda self, run: attempts.append(run.attempt) or judge(self, run))
    return attempts


def model_of(name, watch=lambda run: None):
    attempt = Attempt(lesson_named(name))
    demonstrate(attempt)
    return ModelAnswer(attempt, watch)


def test_the_careless_trainee_and_her_scene_use_every_verb():
    """`keypad` is read as `press`, and `show` does nothing."""
    unused, chance = set(Parser(lesson_named("deviatore").layout).verbs) - {"keypad", "show"}, Random(0)
    trainees = {name: CarelessTrainee(chance) for name in ("level-crossing", "deviatore", "shunt-over-crossing")}
    for name, trainee in trainees.items():
        model_of(name, trainee.watch_a_model)
    for _ in range(5000):
        trainee = chance.choice(list(trainees.values()))
        run, opening = trainee.set_out()
        before = len(run.attempt.log)
        trainee.gambit(run, Aim(run.railway, chance, opening.mover), chance.choice(SORTS), opening.tried)
        unused -= {as_line(step).split()[0] for _, step in run.attempt.log[before:]} | {"wait", "finish"}
        if not unused:
            break
    assert unused == set()


LESSON_FOR = {
    "call_on": "avanzamento",
    "suspend_needlessly": "first-shunt",
}


@pytest.mark.parametrize("variation", VARIATIONS)
def test_each_variation_finds_something_lawful_to_do_and_loses_nothing(variation):
    model, runs = model_of(LESSON_FOR.get(variation.__name__, "occupied-circuit")), []
    eccentric = Eccentric(model, Random(0), lambda run: runs.append(run) or run)
    for _ in range(40):
        findings, log = variation(eccentric), runs[-1].attempt.log if runs else []
        if findings is not None and log != model.steps[: len(log)]:
            assert findings == []
            return
    pytest.fail("it never varied the model answer")


def test_a_run_that_set_out_from_a_snapshot_is_what_its_script_gives(played):
    lesson = lesson_named("exam-terminus")
    RoundPlayer(partial(Attempt, lesson), Round(3, 0, 60)).play(lambda: False)
    assert len(played) == 60
    for attempt in played[::2]:
        player = Player(Attempt(lesson, 3))
        player.play_through(attempt.script())
        assert [as_line(step) for _, step in player.attempt.log] == [as_line(step) for _, step in attempt.log]
        assert player.attempt.railway.journal.entries == attempt.railway.journal.entries
        assert player.attempt.findings == attempt.findings


def test_a_sound_lesson_exits_with_0_and_empty_lists():
    status, printed = run_audit("first-arrival", "--runs", "31", "--json")
    assert (status, json.loads(printed)) == (0, {"runs": 31, "unexplained": [], "unfair": [], "crashes": []})


def test_an_unexplained_hazard_is_shrunk_to_a_script_that_grade_reproduces(monkeypatch, tmp_path):
    planting.without("shut_for_a_shunt")(monkeypatch)
    status, printed = run_audit("shunt-over-crossing", "--runs", "80", "--seed", "1", "--json")
    scripts = [script for script in json.loads(printed)["unexplained"] if "open-road" in script]
    assert status == 1 and min(len(script.splitlines()) for script in scripts) <= 10
    for script in scripts:
        assert {"kind": "open-road", "cause": None}.items() <= graded(tmp_path, script)["hazards"][-1].items()


def test_an_unfair_finding_is_in_the_grade_of_its_script(monkeypatch, tmp_path):
    planting.a_second_form_comes_too_late(monkeypatch)
    scripts = json.loads(run_audit("level-crossing", "--runs", "300", "--json")[1])["unfair"]
    assert scripts
    for script in scripts:
        rule = script.splitlines()[1].split()[3]
        assert rule in [finding["rule"] for finding in graded(tmp_path, script)["findings"]]


def test_a_crash_is_reported_and_its_script_crashes_too(monkeypatch, tmp_path):
    planting.a_derailment_crashes(monkeypatch)
    scripts = json.loads(run_audit("trailed-points", "--runs", "40", "--json")[1])["crashes"]
    with pytest.raises(ZeroDivisionError):
        graded(tmp_path, scripts[0])


def test_the_report_follows_from_the_seed_however_many_processes_there_are():
    alone, shared, other = (
        audit(lesson_named("lost-detection"), 60, seed, workers=workers) for seed, workers in ((5, 1), (5, 2), (6, 1))
    )
    assert alone == shared != other


def test_an_audit_that_is_stopped_reports_what_it_had_met(monkeypatch):
    planting.a_derailment_crashes(monkeypatch)
    done = []
    lesson = lesson_named("trailed-points")
    report = audit(lesson, 4000, 0, lambda runs, _: done.append(runs), lambda: any(done), workers=1, longest_round=40)
    assert (report.cancelled, report.runs, bool(report.flaws)) == (True, 40, True)
    assert list(report.lines())[-1] == "The audit was stopped before its end."


def test_a_lesson_in_which_nothing_happens_can_be_audited(tmp_path):
    lesson = tmp_path / "empty.toml"
    lesson.write_text('format = 1\nlayout = "campolieto"\ntitle.en = "Empty"\nduration_min = 1\n', encoding="utf-8")
    assert run_audit(str(lesson), "--runs", "40", "--json")[0] == 0


@pytest.mark.parametrize("words", [("no-such-lesson",), ("first-arrival", "--runs", "0")])
def test_bad_input_is_refused(words):
    assert run_audit(*words)[0] == 2


HELD = ("train 1 from W", "wait 200")
ORDER = ("m40 1 pass=1 on-sight=arrival", "wait 100")
LEVERS = ("lever 01 N", "lever 02 N")


@pytest.mark.parametrize(
    ("lines", "blunder"),
    [
        ((*HELD, *LEVERS, *ORDER), None),
        ((*HELD, *ORDER), "points-not-held"),
        ((*HELD, *LEVERS, "m40 1 pass=1", "wait 100"), "not-on-sight"),
        (("fault vehicle I", *HELD, *LEVERS, *ORDER), None),
        (("fault vehicle I", "look I", *HELD, *LEVERS, *ORDER), "onto-vehicles"),
        (("shunt V on e4 facing ie vehicles=wagon short_m=45", *HELD, *LEVERS, *ORDER), "onto-vehicles"),
        (("shunt V on e4 facing ie vehicles=wagon short_m=55", *HELD, *LEVERS, *ORDER), None),
        (("shunt V on w5 facing p01 vehicles=wagon short_m=8", *HELD, *LEVERS, *ORDER), "onto-vehicles"),
    ],
)
def test_only_the_flagrant_case_is_a_blunder(lines, blunder):
    story = Story("campolieto")
    watch = Playthrough(story.attempt).blunders
    story.play(*lines)
    assert (watch.first and watch.first[1]) == blunder
