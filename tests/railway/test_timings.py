"""A log runs at the timings of its own version, whatever later versions make of them."""

from dataclasses import asdict, replace

import pytest

from signalbox.layout.model import schema
from signalbox.railway.timings import BEHAVIOUR, TIMINGS
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import load_lesson


def journal(lesson, behaviour):
    attempt = Attempt(load_lesson(lesson), behaviour=behaviour)
    demonstrate(attempt)
    return attempt.railway.journal.entries


def test_the_first_version_has_the_timings_that_were_released():
    released = {
        "plant": {"relay_step_ms": 500, "detection_grace_ms": 1000, "key_armed_ms": 30_000},
        "acceleration": 0.6, "least_acceleration": 0.1, "service_braking": 0.6, "least_braking": 0.2,
        "emergency_braking": 1.2, "shunt_kmh": 25, "crossing_kmh": 4, "sight_m": 400, "following_glance_ms": 2000,
        "dwell_ms": 30_000, "change_ends_ms": 60_000, "points_check_ms": 20_000, "driver_patience_ms": 60_000,
        "tempted_ms": 120_000, "copying_s": 12,
        "between_moves_ms": 15_000, "confirm_suspension_ms": 30_000, "shunter_patience_ms": 45_000,
        "walk_s": (50, 70), "clamp_s": 30, "unclamp_s": 20, "throw_s": 10,
        "reply_s": 10, "check_route_s": 30, "work_signal_s": 8, "repair_s": 900, "repair_past_lesson_min": 10,
        "time_to_suspend_ms": 90_000, "time_to_act_ms": 120_000, "time_to_withdraw_s": 60, "person_s_pace_ms": 8000,
    }  # fmt: skip
    assert {name: asdict(TIMINGS[1])[name] for name in released} == released


def test_a_layout_that_leaves_its_own_timings_out_has_those_that_were_released():
    settings = schema.Settings.model_fields
    assert [settings[key].default for key in ("points_run_s", "release_s", "zone_release_s")] == [4, 60, 30]
    assert schema.CrossingEntry.model_fields["closing_s"].default == 30


def test_every_version_up_to_the_present_one_has_its_timings():
    assert list(TIMINGS) == list(range(1, BEHAVIOUR + 1))


@pytest.mark.parametrize(
    ("lesson", "change"),
    [
        ("occupied-circuit", {"walk_s": (55, 75)}),
        ("first-arrival", {"service_braking": 0.5}),
        ("first-shunt", {"shunt_kmh": 20}),
        ("first-shunt", {"plant": replace(TIMINGS[1].plant, relay_step_ms=700)}),
        ("telephone-block-sending", {"reply_s": 15}),
        ("deviatore", {"check_route_s": 35}),
    ],
)
def test_a_changed_timing_moves_its_own_version_and_no_other(monkeypatch, lesson, change):
    first, present = journal(lesson, 1), journal(lesson, BEHAVIOUR)
    monkeypatch.setitem(TIMINGS, BEHAVIOUR, replace(TIMINGS[BEHAVIOUR], **change))
    assert journal(lesson, 1) == first
    assert journal(lesson, BEHAVIOUR) != present


def test_an_attempt_is_of_the_present_version_unless_told_and_starts_afresh_in_its_own():
    lesson = load_lesson("first-arrival")
    assert Attempt(lesson).behaviour == BEHAVIOUR
    for subject in (lesson, lesson.layout):
        again = Attempt(subject, behaviour=1).afresh()
        assert again.behaviour == 1
        assert again.railway.timings is TIMINGS[1]
