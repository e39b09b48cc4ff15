"""Attempts to keep and to look back on."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from signalbox.cli.state import state_json
from signalbox.layout.loading import load_layout
from signalbox.records.model import Annotation
from signalbox.records.recorder import Recorder
from signalbox.rules.settings import STANDARD
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import lesson_on
from signalbox.training.playing import Player

LESSON = """
format = 1
layout = "campolieto"
title = { it = "Cdb <b>occupato</b>", en = "An <b>occupied</b> circuit" }
rules = ["on-sight", "route-prepared", "seal-recorded"]
duration_min = 15

[[trains]]
number = "4107"
from = "W"
at = "08:00:10"
track = "I"

[[faults]]
kind = "occupied"
target = "11"

[[objectives]]
kind = "arrive"
train = "4107"
track = "I"
"""
PREPARED = "wait 20\npress 1-I\nlever 01 N\nlever 02 N\nwait 150\n"
PAPERWORK = "wait 5\nregister circuit 11\nmaintenance\n"
LAWFUL = f"{PREPARED}m40 4107 pass=1 on-sight=arrival\n{PAPERWORK}"
WITHOUT_SIGHT = f"{PREPARED}m40 4107 pass=1\n{PAPERWORK}"
# The points are thrown under the train.
HAZARDOUS = "wait 170\nm40 4107 pass=1 on-sight=arrival\nwait 30\nunseal TbD 01\nkey TbD 01\nlever 01 R\nwait 60\n"
AWKWARD_NAMES = ("=1+1", "<b>", "D'Amico", "Niccolò & C.")


@cache
def lesson():
    return lesson_on(load_layout("campolieto"), LESSON, Path("occupied.toml"))


def played(script, to_the_end=True, subject=None, rules=STANDARD):
    attempt = Attempt(subject or lesson(), rules=rules)
    Player(attempt).play_through(script)
    if to_the_end:
        attempt.advance_to(attempt.end_ms or 0)
        attempt.finish()
    return attempt


def recorded(store, script, trainee="Anna", circumstances=None, **how):
    return Recorder(store, store.profile_named(trainee), played(script, **how), circumstances).save()


def without_causes(monkeypatch):
    """As if the assessor had a hole."""
    hazards = Attempt.hazards
    monkeypatch.setattr(Attempt, "hazards", lambda self: tuple(replace(each, cause=None) for each in hazards(self)))


def state_of(attempt):
    """All that can be seen of an attempt: plant, trains and their orders, seals, timers, papers and marks."""
    railway, result = attempt.railway, attempt.result()
    trains = {
        number: (
            train.present and train.body.motion.at(attempt.now_ms),
            sorted(train.driver.may_pass),
            train.driver.orders.at(None),
            train.permission,
        )
        for number, train in railway.trains.items()
    }
    return {
        **state_json(Player(attempt)),
        "orders": trains,
        "seals": sorted(railway.interlocking.broken_seals),
        "timers": (railway.next_event_ms(), railway.interlocking.next_deadline_ms()),
        "journal": list(railway.journal.entries),
        "papers": (list(railway.forms), list(railway.register), list(railway.dispatches)),
        "script": attempt.script(),
        "mark": (result.score, result.passed, attempt.finished),
    }


def remark(store, row, kind, about, words="", author=""):
    """About a finding, or an instant in milliseconds."""
    finding, time_ms = (None, about) if isinstance(about, int) else (about, about.time_ms)
    return store.annotate(row, Annotation(kind, time_ms, words, author, finding))
