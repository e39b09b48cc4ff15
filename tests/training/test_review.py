import random

import pytest

from signalbox.layout.loading import load_layout
from signalbox.railway.events import TrainLeft, TrainStopped
from signalbox.railway.orders import Order, OrderKind
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.playing import Player
from signalbox.training.review.comparison import Comparison
from signalbox.training.review.planned import planned_paths
from signalbox.training.review.reactions import reactions_ms
from signalbox.training.review.replay import Played, Replay, branch, play, runs_so_far
from signalbox.training.review.runs import on_sight_stretches_ms
from signalbox.training.review.timeline import Kind
from signalbox.training.review.tracer import trace_of
from tests.records.attempts import LAWFUL, PREPARED, WITHOUT_SIGHT, played, state_of

PASS, ON_SIGHT = Order(OrderKind.PASS, "1"), Order(OrderKind.ON_SIGHT, "arrival")


@pytest.fixture(scope="module")
def busy_hour():
    attempt = Attempt(load_layout("campolieto"), with_timetable=True)
    Player(attempt).play_through("at 400 fault detection 01 for=300\nat 1500 fault stuck 1")
    demonstrate(attempt, 3_600_000, pace_ms=3000)
    return attempt


def test_seeking_back_and_forth_shows_what_playing_from_the_start_would(busy_hour):
    replay, chance = Replay(busy_hour), random.Random(1)
    instants = [chance.randrange(busy_hour.now_ms) for _ in range(8)] + [busy_hour.log[9][0], 0]
    for time_ms in (*instants, instants[0], instants[0] + 500):
        assert state_of(replay.seek(time_ms)) == state_of(play(busy_hour.afresh(), busy_hour.log, time_ms))
    assert state_of(replay.seek(10**12)) == state_of(busy_hour)


def test_the_end_of_a_replay_has_the_findings_of_handing_in():
    attempt = played(f"{PREPARED}unseal Tb 1\nfinish")
    replay = Replay(attempt)
    assert "seal-recorded" in [finding.rule.id for finding in attempt.findings]
    assert state_of(replay.seek(replay.end_ms)) == state_of(replay.whole) == state_of(attempt)
    assert replay.seek(replay.end_ms - 1).findings == []


def test_a_branch_stops_short_of_the_mistake_and_can_put_it_right():
    attempt = played(WITHOUT_SIGHT)
    went = Played.of(attempt)
    other = branch(attempt.afresh(), went, attempt.findings[0].time_ms)
    Player(other).play_through(LAWFUL.removeprefix(PREPARED) + "wait 900")
    assert state_of(other) == state_of(played(LAWFUL))
    assert not attempt.result().passed and not branch(attempt.afresh(), went, went.end_ms).finished


def test_the_timeline_has_faults_actions_calls_and_forms_in_order():
    moments = Replay(played(f"m40 4107 pass=1\n{WITHOUT_SIGHT}")).timeline.moments
    assert {moment.kind for moment in moments} == set(Kind) - {Kind.NOTE, Kind.FINDING}
    assert [moment.time_ms for moment in moments] == sorted(moment.time_ms for moment in moments)
    refused, given = (str(moment.words) for moment in moments if moment.kind is Kind.FORM)
    assert "Refused" in refused and "Refused" not in given
    assert moments[0].item.id == "11"


@pytest.mark.parametrize("giving", ["m40 4107 pass=1", "dictate 4107 pass=1\nwait 30\nconfirm 4107"])
def test_her_form_stands_beside_the_right_one(giving):
    (pair,) = Comparison(Replay(played(PREPARED + giving))).forms()
    assert pair.lines() == [(PASS, PASS), (None, ON_SIGHT)]


def test_a_form_for_the_wrong_signal_stands_beside_the_one_that_was_due():
    (pair,) = Comparison(Replay(played(f"{PREPARED}m40 4107 pass=2 on-sight=arrival"))).forms()
    assert pair.lines() == [(None, PASS), (ON_SIGHT, ON_SIGHT), (Order(OrderKind.PASS, "2"), None)]


def test_a_form_that_she_never_gave_and_one_that_was_not_needed():
    (missing,) = Comparison(Replay(played(PREPARED))).forms()
    assert missing.hers is None and PASS in missing.model.orders
    (needless,) = Comparison(Replay(played("repair occupied 11\nwait 30\nm40 4107 pass=1 on-sight=arrival"))).forms()
    assert needless.hers and needless.model is None


def test_her_steps_stand_beside_the_demonstrator_s_each_once_and_in_order():
    attempt, model = played(LAWFUL), played("", to_the_end=False)
    demonstrate(model)
    pairs = Comparison(Replay(attempt)).steps()
    assert [pair.hers for pair in pairs if pair.hers] == attempt.log
    assert [(pair.model[0], pair.model[1].command) for pair in pairs if pair.model] == model.log
    assert {type(pair.hers[1]).__name__ for pair in pairs if pair.same} >= {"PressRoute", "GiveOrders"}


def test_a_train_keeps_to_its_limit_and_marcia_a_vista_is_marked_only_if_it_was_ordered():
    for script, stretches in ((LAWFUL, 1), (WITHOUT_SIGHT, 0)):
        samples = trace_of(played(script)).movements[0].samples
        assert all(sample.kmh <= sample.limit_kmh + 0.1 for sample in samples)
        assert len(on_sight_stretches_ms(samples)) == stretches
        assert {sample.limit_kmh for sample in samples if sample.on_sight} <= {30}


def test_the_graph_agrees_with_the_railway_at_any_instant(busy_hour):
    replay, journeys = Replay(busy_hour), trace_of(busy_hour).movements
    for run in journeys:
        for sample in run.samples[1:-1:15]:
            train = replay.seek(sample.time_ms).railway.trains[run.train]
            assert train.body.speed(sample.time_ms) * 3.6 == pytest.approx(sample.kmh, abs=0.01)
    assert runs_so_far(busy_hour).journeys(busy_hour.now_ms) == list(journeys)


def test_a_well_worked_train_runs_close_to_its_planned_path_and_a_held_one_does_not():
    attempt = Attempt(load_layout("campolieto"), with_timetable=True)
    demonstrate(attempt)
    paths = planned_paths(attempt, runs_so_far(attempt).chainage)
    time_ms, gone = attempt.railway.journal.entries_of(TrainLeft)[0]
    assert paths[gone.train][-1].time_ms == pytest.approx(time_ms, abs=30_000)
    held = played(LAWFUL)
    planned = planned_paths(held, runs_so_far(held).chainage)["4107"]
    assert held.railway.journal.entries_of(TrainStopped)[0][0] > planned[-1].time_ms + 60_000


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_every_timetabled_train_has_a_planned_path(name):
    attempt = Attempt(load_layout(name), with_timetable=True)
    paths = planned_paths(attempt, runs_so_far(attempt).chainage)
    for service in attempt.layout.plan.timetable:
        times_ms = [point.time_ms for point in paths[service.number]]
        assert times_ms == sorted(times_ms) and (len(times_ms) > 1 or not (service.origin or service.to))


def test_a_reaction_runs_from_the_fault_showing_to_her_next_action():
    assert reactions_ms(played("wait 7.5\nfault dark 2\nwait 2\npress 1-I\nwait 3\nlever 01 N")) == [9500]
    assert reactions_ms(played("")) == []
