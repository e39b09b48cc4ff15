"""Each condition is taken out of the assessor in turn, and each kind of wrong marking planted. The audit finds it."""

import os
from pathlib import Path

import pytest

from signalbox.rules import conditions
from tests.audit import planting

OWN_LESSONS = Path(__file__).parent / "lessons"
LESSON_FOR = {
    "path_exists": "lost-detection",
    "path_is_unchangeable": "occupied-circuit",
    "marcia_a_vista": "level-crossing",
    "path_is_clear": "wagon-on-the-track",
    "holder_is_first": "keeping-time",
    "with_other_trains": "converging-forbidden",
    "via_libera": "telephone-block-sending",
    "block_section": "converging-forbidden",
    "right_way": "first-arrival",
    "shut_for_a_train": "level-crossing",
    "points_have_safeguards": "missing-fermascambio",
    "shunt_with_trains": "shunt-suspended",
    "shunt_with_shunts": "shunt-conditions",
    "shut_for_a_shunt": "shunt-over-crossing",
    "protected_from_the_line": "shunt-beyond-home",
    "not_back_over_trailed_points": "trailed-points",
    "may_run_loose": "loose-coaches",
    "has_its_conditions": "shunt-conditions",
    "nothing_in_a_train_s_way": "gang-on-the-line",
    "nothing_in_a_shunt_s_way": "first-shunt",
    "told_of_slowdowns": "rallentamento",
    # No shipped lesson has the scene for these two.
    "signal_cleared_afresh": str(OWN_LESSONS / "two-groups.toml"),
    "still_in_front_of_a_shunt": str(OWN_LESSONS / "no-shunt-signals.toml"),
}
KINDS = [
    (planting.judged_only_when_given, "shunt-over-crossing", "unexplained"),
    (planting.resume_is_not_judged, "shunt-suspended", "unexplained"),
    (planting.a_word_is_not_judged, "first-arrival", "unexplained"),
    (planting.avanzamento_is_not_judged, "failed-starter", "unexplained"),
    (planting.the_extent_is_only_the_path, "occupied-circuit", "unexplained"),
    (planting.grace_for_what_she_broke_herself, "occupied-circuit", "unexplained"),
    (planting.a_clamp_once_on_is_on_for_good, "lost-detection", "unexplained"),
    (planting.the_driver_forgets_an_early_order, "line-points", "unexplained"),
    (planting.a_second_form_comes_too_late, "level-crossing", "unfair"),
    (planting.a_hazard_fails_nobody, "level-crossing", "unexplained"),
    (planting.any_hazard_is_a_hidden_fault, "shunt-over-crossing", "unexplained"),
    (planting.a_derailment_crashes, "trailed-points", "crashes"),
]


LONG_SEARCHES = {"with_other_trains", "the_extent_is_only_the_path", "the_driver_forgets_an_early_order"}


def search(name, lesson, plant):
    if name in LONG_SEARCHES and not os.environ.get("SIGNALBOX_LONG_SEARCHES"):
        pytest.skip("it takes about a thousand runs: set SIGNALBOX_LONG_SEARCHES=1")
    flaw, runs = planting.found(lesson, plant)
    print(f"{name}: {runs} runs")
    return flaw and flaw.symptom.kind


def test_every_condition_is_accounted_for():
    names = {condition.__name__ for condition in (*conditions.OVER_A_ROUTE, *conditions.OVER_A_SHUNT)}
    assert names == LESSON_FOR.keys()


@pytest.mark.parametrize(("condition", "lesson"), LESSON_FOR.items(), ids=LESSON_FOR)
def test_a_condition_that_is_taken_out_is_missed(condition, lesson):
    assert search(condition, lesson, planting.without(condition)) == "unexplained"


@pytest.mark.parametrize(("plant", "lesson", "kind"), KINDS)
def test_a_planted_fault_is_found(plant, lesson, kind):
    assert search(plant.__name__, lesson, plant) == kind
