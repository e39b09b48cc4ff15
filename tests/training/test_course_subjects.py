"""A run that is right in everything but the lesson's own subject does not pass."""

import re

import pytest

from signalbox.rules.catalogue import RULES, Severity
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.playing import Player
from tests.training.procedures import course, reworded, worked

# The lesson; the rule that is broken, or None if only an objective is missed; the words of the briefing's steps that
# change, and what they change to.
IGNORED = [
    ("first-arrival", None, "press 1-I", "press 1-II"),
    ("departure-and-transit", "line-clear", "45: press II-1 | 330: press 1-I; press I-2",
     "320: lever 01 R | 330: m40 4102 depart=IIw on-sight=departure block-clear"),
    ("crossing-trains", "simultaneous", "270: press 2-I", "130: m40 4104 pass=2 on-sight=arrival"),
    ("keeping-time", "not-early", "500: press I-3", "250: press I-3; start 2101"),
    ("change-of-platform", "planned-track", "announce 4201 III; ", ""),
    ("overtaking", None, "press 1-III", "announce 52311 I; press 1-I"),
    ("converging-allowed", "simultaneous", "100: press 1-II",
     "100: lever 01 R; lever 03 N; lever 04 N; lever 02 N; lever S1 N | 220: m40 5503 pass=1 on-sight=arrival"),
    ("converging-forbidden", "simultaneous", "300: press 2-II",
     "100: lever 02 R; lever 04 N; lever 03 N; lever S1 N | 200: m40 5506 pass=2 on-sight=arrival"),
    ("junction", "simultaneous", "260: press 4-2;", "150: m40 2114 pass=4 on-sight=arrival | 260:"),
    ("fifty-metres", "simultaneous", "570: press II-7 | 720: press 2-III",
     "570: lever 02 R; lever 03 N | 600: press II-7 | 605: m40 6422 pass=2 on-sight=arrival"),
    ("prosecuzione", "planned-track", "keypad 21 II-42 | 100:", "press 21-II | 380: press II-42;"),
    ("obstructed-points", "emergency-check", "230: inspect 01 |", ""),
    ("spring-points", "points-secured", "; clamp 02 N", ""),
    ("lock-shown-on-site", "points-secured", "80: inspect 02 |", ""),
    ("failed-fermascambio", "points-secured", "170: clamp 02 N |", ""),
    ("flank-detection", "emergency-check", "80: inspect S1 |", ""),
    ("failed-collegamento", "route-prepared", "40: press 1-I |", ""),
    ("long-exit-zone", "route-prepared", "lever 02 N; lever S1 N | 120: key Tm 1", "lever S1 N"),
    ("permissive-signal", "form-correct", "pass=P201", "depart=P201"),
    ("line-crossing", "crossing-closed", " crossing=PL1", ""),
    ("right-hand-running", None, "III 4", "III 2"),
    ("scarpa-and-sbarra", None, "60: key Fd S2; throw S2 R |", ""),
    ("shunt-resumed", "shunt-resumed", "270: call 2128 | 290:", "120:"),
    ("keypad", None, "keypad 11 21; ", ""),
    ("hand-points", "keys-withdrawn", "press 1-II",
     "barriers PL1 shut; key Fd 03 | 280: m40 6403 pass=1 on-sight=arrival"),
    ("deviatore", "confirmation", "order-signal", "tell-signal"),
    ("apposito-incaricato", "confirmation", '; ask-route "Cabina B" 4-II', ""),
    ("occupied-circuit", "on-sight", " on-sight=arrival", ""),
    ("wagon-on-the-track", "track-clear", "announce 4113 II; press 1-II",
     "lever 01 N; lever 02 N | 200: m40 4113 pass=1 on-sight=arrival"),
    ("changing-a-route", "route-change", "110: look I | 200: pull 2-I | 230:", "90: look I; pull 2-I | 95:"),
    ("immobilised-points", "emergency-check", "30: inspect 02 |", ""),
    ("route-left-locked", "emergency-check", "260:", "135:"),
    ("failed-starter", "on-sight", "key Tz Ie", "m40 4111 depart=Ie block-clear"),
    ("lost-detection", "points-secured", "clamp 01 N", "inspect 01"),
    ("trailing-points", "route-prepared", "inspect 02; ", ""),
    ("missing-fermascambio", "lock-missing", "40: attend 01 |", ""),
    ("missing-collegamento", "link-missing", "220: dictate 607 limit=01a:60 | 240: confirm 607 |", ""),
    ("unlinked-siding", "dead-end-link", "sight-over=31", "limit=31:60"),
    ("line-points", "line-points", "; clamp 31 N | 160: press I-3; press 3-10 | 450: m40 6417 check=31;",
     "| 160: press I-3; press 3-10 | 450:"),
    ("avanzamento", "on-sight", "key Tz 1", "m40 2107 pass=1"),
    ("misread-order", "on-sight", "320: correct 4205 |", ""),
    ("signal-stays-clear", "signal-restored", "160: key S 1 |", ""),
    ("level-crossing", "crossing-closed", "100: guard PL1 |", ""),
    ("power-cut", "points-secured", "clamp 01 N; ", ""),
    ("manual-block", "line-clear", "450: block W ask | 470: press I-1",
     "440: press I-1 | 490: m40 6401 depart=Iw on-sight=departure"),
    ("telephone-block-sending", "line-clear", "80: ask-line E 6407 |", ""),
    ("telephone-block-receiving", "line-clear", "280: arrived", "120: arrived"),
    ("block-failure", "avvio-block", "110: press I-2", "110: press I-2 | 130: key Tz Ie"),
    ("block-failure", "dispatch-number", "dispatch={number} ", ""),
    ("misread-dispatch", "line-clear", "130: ask-line E1 2113 |", ""),
    ("miscount", "emergency-check", "260:", "150:"),
    ("block-section-occupied", "line-clear", "no-line-clear", "block-clear"),
    ("wrong-line-departure", "wrong-line", "ask-wrong-line", "ask-line"),
    ("wrong-line-departure", "form-correct", " red-light", ""),
    ("wrong-line-arrival", "wrong-line", "give-wrong-line", "give-line"),
    ("first-shunt", "shunt-past-signal", "press m8-III", "pass-shunt M1"),
    ("shunt-suspended", "shunt-suspended", "170: suspend M1 |", ""),
    ("shunt-independent", None,
     "80: press 4-II; press II-2 | 100: press m8-III | 180: press m10-asta | 260: press m8-III "
     "| 320: press 1-I; press I-3",
     "30: suspend M1 | 110: press 4-II; press II-2 | 320: press 1-I; press I-3 "
     "| 470: resume M1; press m8-III | 550: press m10-asta | 630: press m8-III"),
    ("shunt-150-metres", None, "230: press 2-III", "100: suspend M1 | 230: press 2-III | 640: resume M1"),
    ("shunt-too-close", "shunt-suspended", "100: suspend M1 |", ""),
    ("shunt-behind-signals", None, "230: press 2-III", "100: suspend M1 | 230: press 2-III | 640: resume M1"),
    ("shunt-behind-signals", None, "230: press 2-III", "100: suspend M2 | 230: press 2-III | 640: resume M2"),
    ("shunt-vigilance", "shunt-suspended", "100: suspend M1 |", ""),
    ("shunt-far-end", "shunt-exit-side", "130: suspend M1 |", ""),
    ("shunt-far-end", "shunt-five-minutes", "130:", "320:"),
    ("shunt-beyond-home", "shunt-beyond-home", "50: hold-trains E |", ""),
    ("shunt-over-crossing", "crossing-closed", "30: barriers PL1 shut |", ""),
    ("dark-shunt-signal", "shunt-past-signal", "; press m8-asta", ""),
    ("trailed-points", "shunt-trailed", "refuse M1", "authorise M1"),
    ("loose-wagons", "shunt-loose", "280: refuse M1 | 320:", "280: authorise M1; press H2-scalo | 450:"),
    ("loose-coaches", "shunt-loose", "40: refuse M1 | 90: refuse M1 | 140:",
     "40: authorise M1; press m13-fascio2 | 200: refuse M1 | 250:"),
    ("shunt-conditions", "shunt-conditions", "220: refuse M1 | 270: refuse M1 | 320:",
     "220: refuse M1 | 270: authorise M1; press m3-IV | 450:"),
    ("fallen-load", "stop-at-once", "95: key CU; pull 1-I |", ""),
    ("person-on-the-line", "stop-at-once", "90: stop-all", "90: key CU"),
    ("gang-on-the-line", "works-protected", "520: press 1-I", "520: press 1-I; press I-2"),
    ("rallentamento", "slowdown-notified", "480: dictate 2211 slow=20:30 | 510: confirm 2211 |", ""),
]  # fmt: skip

# An exam gives no steps, so this much is cut from the demonstrator's script.
CUT = [
    ("exam-crossing-station", "emergency-check", "inspect 01"),
    ("exam-terminus", "points-secured", "clamp 01 N"),
    ("exam-double-line", "signal-restored", "key S 4"),
    ("exam-secondary-line", "crossing-closed", "crossing=PL1"),
    ("exam-junction", "dead-end-link", "m40 6419 sight-over=31"),
    ("exam-goods-yard", "shunt-exit-side", "suspend M1"),
    ("exam-node", "link-missing", "(dictate|confirm) 626.*"),
]

# Slips against the other rules that a lesson teaches.
SLIPS = [
    ("first-arrival", "route-timely", "60:", "360:"),
    ("keeping-time", "signals-at-danger", "40: press 1-I", "40: press 1-I; press 4-II"),
    ("deviatore", "posts-warned", 'warn "Cabina B" 2104; ', ""),
    ("occupied-circuit", "route-prepared", "120: unseal Tb 1; key Tb 1 |", ""),
    ("occupied-circuit", "form-correct", "pass=1", "depart=1"),
    ("occupied-circuit", "form-needless", "pass=1", "pass=1 block-clear"),
    ("occupied-circuit", "seal-recorded", "register seal Tb 1; ", ""),
    ("missing-collegamento", "form-needless", "limit=01a:60", "limit=01a:60 on-sight=arrival limit=05:60"),
    ("shunt-suspended", "shunt-five-minutes", "170:", "330:"),
    ("shunt-suspended", "shunt-resumed", "620:", "470:"),
    ("shunt-over-crossing", "shunt-beyond-home", "90: authorise M1", "125: block W consent; authorise M1"),
]


def each(columns, table):
    return pytest.mark.parametrize(columns, table, ids=[f"{row[0]}:{row[1] or 'objective'}" for row in table])


def assert_failed_on(name, rule, result):
    if rule:
        assert rule in {finding.rule.id for finding in result.findings} & set(course()[name].entries.rules)
    else:
        assert all(finding.severity is Severity.MINOR for finding in result.findings)
        assert not all(objective.met for objective in result.objectives)
    assert not result.passed


@each(("name", "rule", "right", "wrong"), IGNORED)
def test_ignoring_the_subject_of_a_lesson_fails_it(name, rule, right, wrong):
    result, _ = worked(course()[name], reworded(name, right, wrong))
    assert_failed_on(name, rule, result)


@each(("name", "rule", "words"), CUT)
def test_ignoring_the_subject_of_an_exam_fails_it(name, rule, words):
    demonstrate(model := Attempt(course()[name]))
    Player(attempt := model.afresh()).play_through(re.sub(words, "", model.script()))
    assert_failed_on(name, rule, attempt.result())


@each(("name", "rule", "right", "wrong"), SLIPS)
def test_a_slip_breaks_a_rule_that_the_lesson_teaches(name, rule, right, wrong):
    result, _ = worked(course()[name], reworded(name, right, wrong))
    assert rule in course()[name].entries.rules
    assert rule in {finding.rule.id for finding in result.findings}


def test_every_rule_can_be_broken_in_a_lesson_that_teaches_it():
    assert {row[1] for row in (*IGNORED, *SLIPS) if row[1]} == set(RULES)


def test_every_lesson_has_a_subject():
    assert {row[0] for row in (*IGNORED, *CUT)} == set(course())
