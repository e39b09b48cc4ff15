"""Every shipped lesson: the demonstrator passes it, and no short cut does."""

import re
from dataclasses import replace
from functools import cache

import pytest

from signalbox.i18n import LANGUAGES
from signalbox.interlocking.commands import Unseal, UseKey
from signalbox.interlocking.keys import KEYS, targets
from signalbox.railway.commands import CallMaintenance, Dictate, GiveOrders, RecordSeal, ShuntWord, TellShunter
from signalbox.railway.orders import AUTHORISING, BARE, Leg, Order, OrderKind
from signalbox.railway.script.writing import as_script
from signalbox.rules.catalogue import RULES
from signalbox.shipped import shipped_files, shipped_folder
from signalbox.training.attempt import Attempt
from signalbox.training.course import core_path
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import shipped_lessons
from signalbox.training.playing import Player
from signalbox.training.schema import Chapter
from signalbox.training.variation import varied

COURSE = {lesson.id: lesson for lesson in shipped_lessons()}
ARTICLE = re.compile(r"\b(?:RCT|TU|TU-M|D43) (?:art\. )?\d+(?:\.\d+)*")
MOST_WORDS = 200
PACE_MS = 3000

each_lesson = pytest.mark.parametrize("name", COURSE)


def teaching(*rules):
    return pytest.mark.parametrize("name", [name for name in COURSE if set(rules) & set(COURSE[name].entries.rules)])


def seeds_of(lesson):
    """Two at least, and enough that each item that a fault lists fails in one of them."""
    unseen = {(index, target) for index, fault in enumerate(lesson.entries.faults) for target in fault.target}
    seeds = []
    for seed in range(100):
        struck = {(i, target) for i, f in enumerate(varied(lesson, seed).entries.faults) for target in f.target[:1]}
        if seed < 2 or struck & unseen:
            seeds.append(seed)
            unseen -= struck
    return seeds


@cache
def demonstrated(name, seed=0, pace_ms=0):
    attempt = Attempt(COURSE[name], seed)
    demonstrate(attempt, pace_ms=pace_ms)
    return attempt.log, attempt.result()


def graded(name, log, seed=0):
    player = Player(attempt := Attempt(COURSE[name], seed))
    player.play_through(as_script(log, attempt.end_ms))
    return attempt.result(), [str(refusal.reason) for _, refusal in player.refused]


def marks(result):
    return result.score, result.passed, [str(finding.message) for finding in result.findings], result.accidents


def with_forms(log, rewrite):
    """The log with each form's orders rewritten. A form left with none is not given."""

    def changed(command):
        if isinstance(command, Dictate):
            return Dictate(changed(command.form))
        return replace(command, orders=rewrite(command)) if isinstance(command, GiveOrders) else command

    rewritten = ((ms, changed(command)) for ms, command in log)
    return [(ms, c) for ms, c in rewritten if not isinstance(c, GiveOrders) or c.orders]


def broken(result):
    return {finding.rule.id for finding in result.findings}


@pytest.mark.parametrize(("name", "seed"), [(name, seed) for name in COURSE for seed in seeds_of(COURSE[name])])
def test_the_demonstrator_earns_full_marks_and_so_does_its_script(name, seed):
    log, result = demonstrated(name, seed)
    assert marks(result) == (100, True, [], ())
    assert graded(name, log, seed) == (result, [])


@each_lesson
def test_so_it_does_when_it_takes_its_time(name):
    _, result = demonstrated(name, 7, PACE_MS)
    assert marks(result) == (100, True, [], ())


@each_lesson
def test_doing_nothing_fails(name):
    assert not graded(name, [])[0].passed


@teaching("on-sight")
def test_without_marcia_a_vista_it_is_failed(name):
    log, _ = demonstrated(name)
    cut = with_forms(log, lambda form: tuple(order for order in form.orders if order.kind is not OrderKind.ON_SIGHT))
    result, _ = graded(name, cut)
    assert "on-sight" in broken(result)
    assert not result.passed


@pytest.mark.parametrize(
    "name", [name for name in COURSE if {"shunt-five-minutes", "shunt-resumed"} <= set(COURSE[name].entries.rules)]
)
def test_without_any_one_suspension_it_is_failed(name):
    log, _ = demonstrated(name)
    suspensions = [step for step in log if isinstance(step[1], TellShunter) and step[1].word is ShuntWord.SUSPEND]
    assert suspensions
    for suspension in suspensions:
        result, _ = graded(name, [step for step in log if step is not suspension])
        assert broken(result) & {"shunt-suspended", "shunt-exit-side"}
        assert not result.passed


@each_lesson
def test_a_lesson_that_needs_marcia_a_vista_or_a_suspension_names_the_rule(name):
    commands, rules = [command for _, command in demonstrated(name)[0]], COURSE[name].entries.rules
    on_sight = any(isinstance(c, GiveOrders) and c.values(OrderKind.ON_SIGHT) for c in commands)
    suspends = any(isinstance(c, TellShunter) and c.word is ShuntWord.SUSPEND for c in commands)
    assert (on_sight, suspends) == ("on-sight" in rules, "shunt-resumed" in rules)


@teaching("on-sight", "lock-missing", "link-missing", "dead-end-link")
def test_ticking_every_box_does_not_pass(name):
    plan = COURSE[name].layout.plan

    def every_box(form):
        """What the form rightly said is kept, so that nothing but the extra ticks can fail it."""
        signal = [*form.values(*AUTHORISING), *(signal.id for signal in plan.signals.values() if signal.main)][0]
        blanks = {**dict.fromkeys(AUTHORISING, signal), OrderKind.SIDE: "left", OrderKind.DISPATCH: "1"}
        blanks |= dict.fromkeys(BARE, "")
        return (
            *form.orders,
            *(Order(kind, value) for kind, value in blanks.items() if not form.values(kind)),
            *(Order(OrderKind.ON_SIGHT, leg) for leg in Leg),
            *(Order(OrderKind.CROSSING, crossing) for crossing in plan.crossings),
        )

    assert not graded(name, with_forms(demonstrated(name)[0], every_box))[0].passed


@each_lesson
def test_breaking_every_seal_does_not_pass_even_if_each_is_recorded(name):
    layout = COURSE[name].layout
    keys = [(key, target) for key, spec in KEYS.items() if spec.sealed for target in targets(layout, key)]
    forced = [(0, step(key, target)) for key, target in keys for step in (Unseal, UseKey, RecordSeal)]
    assert not graded(name, [*forced, (0, CallMaintenance()), *demonstrated(name)[0]])[0].passed


@each_lesson
def test_it_is_told_in_both_languages_and_briefly(name):
    entries = COURSE[name].entries
    assert entries.title.it
    assert entries.title.en
    assert entries.summary.it != entries.summary.en
    assert entries.briefing.it != entries.briefing.en
    assert all(30 <= len(getattr(entries.briefing, code).split()) <= MOST_WORDS for code in LANGUAGES)


@each_lesson
def test_both_briefings_give_the_same_articles_and_figures(name):
    briefing = COURSE[name].entries.briefing
    assert set(ARTICLE.findall(briefing.it)) == set(ARTICLE.findall(briefing.en))
    assert set(re.findall(r"\d+", briefing.it)) == set(re.findall(r"\d+", briefing.en))
    assert ("prassi" in briefing.it) == ("practice" in briefing.en)


@each_lesson
def test_rct_5_18_is_cited_only_for_what_it_says(name):
    """A departure at danger takes marcia a vista and the dispatch's number, or the avanzamento or avvio."""
    for code in LANGUAGES:
        claims = re.findall(r"([^.;\n(]*)\(RCT 5\.18", getattr(COURSE[name].entries.briefing, code))
        said = re.compile("marcia a vista|numero del dispaccio|number of the|avanzamento|avvio", re.IGNORECASE)
        assert [claim for claim in claims if not said.search(claim)] == []


@each_lesson
def test_a_lesson_gives_steps_and_articles_and_an_exam_gives_neither(name):
    entries = COURSE[name].entries
    teaches = entries.chapter is not Chapter.EXAMS
    assert ("\n1. " in entries.briefing.en, bool(ARTICLE.search(entries.briefing.en))) == (teaches, teaches)


@each_lesson
def test_it_is_short_and_has_aims(name):
    entries = COURSE[name].entries
    assert 5 <= entries.duration_min <= 20
    assert entries.objectives
    assert entries.rules


def test_the_course_covers_every_rule_chapter_and_station():
    entries = [lesson.entries for lesson in COURSE.values()]
    assert {rule for e in entries if e.chapter is not Chapter.EXAMS for rule in e.rules} == set(RULES)
    assert {e.chapter for e in entries} == set(Chapter) - {Chapter.OWN}
    assert {e.layout for e in entries} == set(shipped_files("layouts"))
    assert len({e.order for e in entries}) == len(entries) >= 34


def test_the_core_path_is_short_and_examines_only_what_it_has_taught():
    core = [lesson.entries for lesson in core_path(COURSE.values())]
    taught = {rule for e in core if e.chapter is not Chapter.EXAMS for rule in e.rules}
    examined = {rule for e in core if e.chapter is Chapter.EXAMS for rule in e.rules}
    assert 20 <= len(core) <= 28
    assert core[0] is next(iter(COURSE.values())).entries
    assert examined
    assert examined <= taught


def test_the_manual_lists_the_course_in_order():
    manual = (shipped_folder("lessons").parent / "docs" / "reference" / "course.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| `([a-z0-9-]+)` \|", manual, re.MULTILINE) == list(COURSE)
    marked = re.findall(r"^\| `([a-z0-9-]+)` \| \*\*", manual, re.MULTILINE)
    assert marked == [lesson.id for lesson in core_path(COURSE.values())]


def test_the_page_on_the_regulations_places_every_rule_and_names_no_other():
    page = (shipped_folder("lessons").parent / "docs" / "reference" / "coverage.md").read_text(encoding="utf-8")
    assert set(re.findall(r"`([a-z-]+)`", page)) == set(RULES)


def test_the_counts_that_the_manual_gives_are_true():
    root = shipped_folder("lessons").parent
    readme, manual = ((root / name).read_text(encoding="utf-8") for name in ("README.md", "docs/reference/course.md"))
    assert re.findall(r"(\d+) lessons", readme + manual) == [str(len(COURSE))] * 2
    assert f"core path of {len(core_path(COURSE.values()))}," in readme
    assert f"- {len(RULES)} rules" in readme
