"""Behaviour changes only under a new version of it, and what was released stays as it was."""

import subprocess
from dataclasses import replace

import pytest

from signalbox import __version__
from signalbox.railway import timings
from signalbox.railway.timings import BEHAVIOUR, TIMINGS
from tests.corpus.archives import FOLDER, recorded_releases
from tests.corpus.releases import (
    altered_timings,
    as_release,
    conduct_of,
    finished_runs,
    misnumbered,
    releases,
    unannounced_departures,
)

NEEDING_THEM = ("trailing-points.lawful", "telephone-block-sending.lawful", "first-shunt.lawful")


def tags():
    try:
        return subprocess.run(["git", "tag"], cwd=FOLDER, capture_output=True, encoding="utf-8").stdout.split()
    except FileNotFoundError:
        return []


def test_every_release_has_its_corpus_and_its_own_version():
    assert [release["version"] for release in releases()] == recorded_releases()


def test_the_versions_follow_those_of_the_last_release():
    assert misnumbered(__version__, releases()[-1], tags()) == []


def test_released_timings_never_change():
    assert [fault for release in releases() for fault in altered_timings(release)] == []


def test_behaviour_departs_from_the_last_release_s_only_under_a_new_version():
    last = releases()[-1]
    assert unannounced_departures(last, finished_runs(last["version"])) == [], "Raise BEHAVIOUR in railway/timings.py."


@pytest.fixture(scope="module")
def old_runs():
    return [(name, transcript) for name, transcript, _ in finished_runs("0.1.0") if name in NEEDING_THEM]


def test_three_timings_changed_on_purpose_fail_the_version_test_and_leave_the_corpus_alone(old_runs, monkeypatch):
    release, before = as_release("9.0.0"), [conduct_of(transcript) for _, transcript in old_runs]
    today = [(name, replace(transcript, behaviour=BEHAVIOUR)) for name, transcript in old_runs]
    runs = [(name, transcript, conduct_of(transcript)) for name, transcript in today]
    assert unannounced_departures(release, runs) == altered_timings(release) == []

    unchanged = TIMINGS[BEHAVIOUR]
    slower = {
        "walk_s": tuple(seconds + 5 for seconds in unchanged.walk_s),
        "reply_s": unchanged.reply_s + 30,
        "between_moves_ms": unchanged.between_moves_ms + 30_000,
    }
    monkeypatch.setitem(TIMINGS, BEHAVIOUR, replace(unchanged, **slower))
    assert len(unannounced_departures(release, runs)) == len(altered_timings(release)) == 3
    assert [conduct_of(transcript) for _, transcript in old_runs] == before
    assert [run["mark"] for run in before] == [[100, True]] * 3
    assert any(conduct_of(transcript)["mark"] != [100, True] for _, transcript in today)

    # Raising the version is not enough: the change belongs in the new version's entry.
    monkeypatch.setattr(timings, "BEHAVIOUR", BEHAVIOUR + 1)
    monkeypatch.setitem(TIMINGS, BEHAVIOUR + 1, TIMINGS[BEHAVIOUR])
    assert len(altered_timings(release)) == 3
    monkeypatch.setitem(TIMINGS, BEHAVIOUR, unchanged)
    assert unannounced_departures(release, runs) == altered_timings(release) == misnumbered("9.1.0", release) == []


def test_a_change_of_marking_alone_fails_it_too(old_runs):
    name, transcript = old_runs[0]
    then = conduct_of(transcript) | {"findings": [["on-sight", "critical", 12]], "mark": [0, False]}
    assert unannounced_departures(as_release("9.0.0"), [(name, transcript, then)]) == [f"{name}: findings, mark"]


@pytest.mark.parametrize(
    ("version", "step", "tagged", "words"),
    [
        ("1.4.0", 0, ["v1.4.0"], None),
        ("1.4.1", 0, [], None),
        ("1.5.0", 1, ["nightly"], None),
        ("1.4.0", 1, [], "needs a new __version__"),
        ("1.5.0", 2, [], "rises by one"),
        ("1.6.0", 1, [], "record the release between"),
        ("1.3.0", 0, [], "cannot follow"),
        ("1.5.0", 1, ["v1.5.0"], "tagged but not recorded"),
    ],
)
def test_a_release_that_was_not_recorded_is_noticed(version, step, tagged, words):
    faults = misnumbered(version, {"version": "1.4.0", "behaviour": BEHAVIOUR - step}, tagged)
    assert [words in fault for fault in faults] == ([True] if words else [])
