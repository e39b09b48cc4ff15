from types import SimpleNamespace

import pytest

from signalbox.layout.loading import load_layout
from signalbox.training.course import lesson_after
from signalbox.training.drafting import topics_for
from signalbox.training.review.mastery import Trial, mastery_of, next_lesson, revision, weakest
from signalbox.training.topics import RULES_OF, Topic

COURSE = [SimpleNamespace(id=name, entries=SimpleNamespace(core=name.isupper())) for name in "abc"]
WITH_CORE = [SimpleNamespace(id=name, entries=SimpleNamespace(core=name.isupper())) for name in "aBcDe"]


def kept(*rules):
    return Trial("campolieto", rules, ())


def missed(*rules, at="campolieto"):
    return Trial(at, (), rules)


def weak(*trials):
    return [known.rule.id for known in weakest(mastery_of(trials).values())]


@pytest.fixture(scope="module")
def stations():
    return [load_layout(name) for name in ("borgoalto", "campolieto", "sassoreto")]


def test_a_rule_is_mastered_by_keeping_it_twice_and_lost_by_missing_it():
    history = [kept("on-sight"), kept("on-sight"), missed("on-sight")]
    assert [mastery_of(history[:count])["on-sight"].mastered for count in (1, 2, 3)] == [False, True, False]


def test_the_most_recent_miss_comes_first_unless_another_is_more_frequent():
    assert weak(missed("on-sight"), missed("line-clear")) == ["line-clear", "on-sight"]
    assert weak(missed("on-sight"), missed("on-sight"), missed("line-clear")) == ["on-sight", "line-clear"]


def test_a_miss_is_pressing_until_it_is_made_good():
    assert weak(missed("on-sight"), kept("on-sight"), *[kept("line-clear")] * 9000) == ["on-sight"]
    assert weak(missed("on-sight"), kept("on-sight"), kept("on-sight")) == []


def test_a_rule_that_no_longer_exists_is_passed_over():
    assert weak(missed("abolished"), kept("abolished")) == []


@pytest.mark.parametrize(
    ("passed", "latest", "expected"), [("", "", "a"), ("a", "a", "b"), ("", "b", "b"), ("b", "b", "c"), ("c", "c", "a")]
)
def test_the_next_lesson_goes_on_from_where_she_is(passed, latest, expected):
    assert next_lesson(COURSE, passed, latest).id == expected


@pytest.mark.parametrize(
    ("passed", "latest", "expected"),
    [("", "", "B"), ("B", "B", "D"), ("B", "c", "c"), ("De", "e", "B"), ("BD", "D", "e"), ("BDe", "e", "a")],
)
def test_the_core_path_comes_before_the_rest(passed, latest, expected):
    assert next_lesson(WITH_CORE, passed, latest).id == expected


def test_a_result_leads_along_the_core_path_only_from_a_lesson_on_it():
    following = [lesson_after(WITH_CORE, name) for name in "aBcDe?"]
    assert [lesson and lesson.id for lesson in following] == ["B", "D", "D", "e", None, None]


def test_a_drill_is_on_the_missed_rule_at_the_station_where_she_missed_it(stations):
    proposal = revision(mastery_of([missed("points-secured", at="sassoreto")]).values(), [], stations)
    assert (proposal.topic, proposal.layout.id) == (Topic.POINTS, "sassoreto")
    assert revision(mastery_of([kept("points-secured")]).values(), [], stations) is None


def test_a_drill_moves_to_a_station_that_has_what_it_needs(stations):
    proposal = revision(mastery_of([missed("crossing-closed", at="gone")]).values(), [], stations)
    assert proposal.topic is Topic.CROSSINGS and Topic.CROSSINGS in topics_for(proposal.layout)


def test_a_rule_with_no_drill_sends_her_back_to_its_lesson(stations, monkeypatch):
    monkeypatch.setitem(RULES_OF, Topic.CROSSINGS, ())
    lesson = SimpleNamespace(entries=SimpleNamespace(rules=["crossing-closed"]), layout=stations[0])
    assert revision(mastery_of([missed("crossing-closed")]).values(), [lesson], stations).lesson is lesson
