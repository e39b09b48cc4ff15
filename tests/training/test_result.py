import pytest

from signalbox.rules import conditions
from signalbox.rules.conditions import points
from signalbox.rules.settings import parse_rule_settings
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import load_lesson
from signalbox.training.playing import Player

OVER_AN_OPEN_BLADE = "fault gaping 01\nlever 01 N\nlever 02 N\nwait 200\nm40 4107 pass=1 on-sight=arrival"


def result_of(name, script, **options):
    attempt = Attempt(load_lesson(name), **options)
    Player(attempt).play_through(script)
    attempt.advance_to(attempt.end_ms)
    return attempt.result()


@pytest.mark.parametrize("name", shipped_files("lessons"))
def test_doing_nothing_scores_nothing(name):
    result = result_of(name, "")
    assert (result.score, result.passed, result.unjudged) == (0, False, False)


def test_each_objective_has_its_share_of_the_marks_and_costs_only_at_the_end():
    attempt = Attempt(load_lesson("crossing-trains"))
    while not any(objective.met for objective in attempt.objectives()):
        demonstrate(attempt, attempt.now_ms + 1000)
    assert ([objective.met for objective in attempt.objectives()].count(True), attempt.result().score) == (1, 100)
    attempt.finish()
    assert attempt.result().score == 100 // len(attempt.objectives())


def test_a_hazard_with_no_cause_is_neither_passed_nor_failed(monkeypatch):
    assert [hazard.cause for hazard in result_of("occupied-circuit", OVER_AN_OPEN_BLADE).hazards] == ["points-secured"]
    monkeypatch.setattr(conditions, "OVER_A_ROUTE", [c for c in conditions.OVER_A_ROUTE if c is not points.path_exists])
    result = result_of("occupied-circuit", OVER_AN_OPEN_BLADE)
    assert ([hazard.cause for hazard in result.hazards], result.unjudged, result.passed) == ([None], True, False)


def test_a_rule_that_a_school_has_switched_off_still_explains_its_hazard():
    rules = parse_rule_settings('format = 1\nname = "Scuola"\noff = ["points-secured"]')
    result = result_of("occupied-circuit", OVER_AN_OPEN_BLADE, rules=rules)
    assert [hazard.cause for hazard in result.hazards] == ["points-secured"]
    assert "points-secured" not in [finding.rule.id for finding in result.findings]
