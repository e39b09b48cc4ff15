"""Each lesson worked as its briefing says, at a beginner's pace; then again with one slip, which must be found."""

import pytest

from signalbox.rules.catalogue import RULES
from signalbox.training.schema import Chapter
from tests.training.procedures import PROCEDURES, course, reworded, worked

# The lesson, the rule that is broken, the words of its procedure that change, and what they change to.
SLIPS = [
    ("first-arrival", "route-timely", "60:", "360:"),
    ("keeping-time", "not-early", "500: press I-3", "240: press I-3; start 2101"),
    ("keeping-time", "signals-at-danger", "40: press 1-I", "40: press 1-I; press 4-II"),
    ("change-of-platform", "planned-track", "announce 4201 III; ", ""),
    ("converging-forbidden", "simultaneous", "300: press 2-II", "200: m40 5506 pass=2 on-sight=arrival"),
    ("junction", "simultaneous", "260: press 4-2;", "150: m40 2114 pass=4 on-sight=arrival | 260:"),
    ("hand-points", "keys-withdrawn", "press 1-II", "key Fd 03 | 280: m40 6403 pass=1 on-sight=arrival crossing=PL1"),
    ("deviatore", "confirmation", "order-signal", "tell-signal"),
    ("deviatore", "posts-warned", 'warn "Cabina B" 2104; ', ""),
    ("apposito-incaricato", "confirmation", '; ask-route "Cabina B" 4-II', ""),
    ("occupied-circuit", "route-prepared", "120: unseal Tb 1; key Tb 1 |", ""),
    ("occupied-circuit", "on-sight", " on-sight=arrival", ""),
    ("occupied-circuit", "form-correct", "pass=1", "depart=1"),
    ("occupied-circuit", "form-needless", "pass=1", "pass=1 block-clear"),
    ("occupied-circuit", "seal-recorded", "register seal Tb 1; ", ""),
    ("wagon-on-the-track", "track-clear", "announce 4113 II; press 1-II", "m40 4113 pass=1 on-sight=arrival"),
    ("changing-a-route", "route-change", "110: look I | 200: pull 2-I | 230:", "90: look I; pull 2-I | 95:"),
    ("immobilised-points", "emergency-check", "30: inspect 02 |", ""),
    ("route-left-locked", "emergency-check", "260:", "120:"),
    ("lost-detection", "points-secured", "clamp 01 N", "inspect 01"),
    ("trailing-points", "route-prepared", "inspect 02; ", ""),
    ("missing-fermascambio", "lock-missing", "40: attend 01 |", ""),
    ("missing-collegamento", "link-missing", "240: confirm 607", "240: call 607"),
    ("missing-collegamento", "form-needless", "limit=01a:60", "limit=01a:60 on-sight=arrival limit=05:60"),
    ("unlinked-siding", "dead-end-link", "sight-over=31", "limit=31:60"),
    ("line-points", "line-points", "; clamp 31 N | 160: press I-3; press 3-10 | 450: m40 6417 check=31;",
     "| 160: press I-3; press 3-10 | 450:"),
    ("misread-order", "on-sight", "320: correct 4205 |", ""),
    ("signal-stays-clear", "signal-restored", "160: key S 1 |", ""),
    ("level-crossing", "crossing-closed", "100: guard PL1 |", ""),
    ("power-cut", "points-secured", "clamp 01 N; ", ""),
    ("manual-block", "line-clear", "450: block W ask | 470: press I-1",
     "490: press I-1; m40 6401 depart=Iw on-sight=departure"),
    ("telephone-block-sending", "line-clear", "80: ask-line E 6407 |", ""),
    ("telephone-block-receiving", "line-clear", "280: arrived", "120: arrived"),
    ("block-failure", "dispatch-number", "{number}", "1"),
    ("block-failure", "avvio-block", "110: press I-2", "110: press I-2 | 130: key Tz Ie"),
    ("misread-dispatch", "line-clear", "130: ask-line E1 2113 |", ""),
    ("miscount", "emergency-check", "260:", "150:"),
    ("block-section-occupied", "line-clear", "no-line-clear", "block-clear"),
    ("wrong-line-departure", "wrong-line", "ask-wrong-line", "ask-line"),
    ("wrong-line-arrival", "wrong-line", "give-wrong-line", "give-line"),
    ("shunt-suspended", "shunt-suspended", "170: suspend M1 |", ""),
    ("shunt-suspended", "shunt-five-minutes", "170:", "330:"),
    ("shunt-suspended", "shunt-resumed", "620:", "470:"),
    ("shunt-too-close", "shunt-suspended", "100: suspend M1 |", ""),
    ("shunt-vigilance", "shunt-suspended", "suspend M1", "suspend M2"),
    ("shunt-far-end", "shunt-exit-side", "130: suspend M1 |", ""),
    ("shunt-far-end", "shunt-five-minutes", "130:", "320:"),
    ("shunt-beyond-home", "shunt-beyond-home", "50: hold-trains E |", ""),
    ("shunt-over-crossing", "crossing-closed", "30: barriers PL1 shut |", ""),
    ("shunt-over-crossing", "shunt-beyond-home", "90: authorise M1", "125: block W consent; authorise M1"),
    ("dark-shunt-signal", "shunt-past-signal", "; press m8-asta", ""),
    ("trailed-points", "shunt-trailed", "refuse M1", "authorise M1"),
    ("loose-wagons", "shunt-loose", "200: refuse", "200: authorise"),
    ("loose-coaches", "shunt-loose", "40: refuse", "40: authorise"),
    ("shunt-conditions", "shunt-conditions", "220: refuse", "220: authorise"),
]  # fmt: skip


@pytest.mark.parametrize("name", PROCEDURES)
def test_following_the_briefing_earns_full_marks(name):
    result, refused = worked(course()[name], PROCEDURES[name])
    assert ([str(finding.message) for finding in result.findings], refused, result.accidents) == ([], [], ())
    assert (result.score, result.passed) == (100, True)


@pytest.mark.parametrize(("name", "rule", "right", "wrong"), SLIPS, ids=[f"{slip[0]}:{slip[1]}" for slip in SLIPS])
def test_a_slip_breaks_a_rule_that_the_lesson_teaches(name, rule, right, wrong):
    result, _ = worked(course()[name], reworded(name, right, wrong))
    assert rule in course()[name].entries.rules
    assert rule in {finding.rule.id for finding in result.findings}


def test_every_rule_can_be_broken_in_a_lesson_that_teaches_it():
    assert {rule for _, rule, _, _ in SLIPS} == set(RULES)


def test_every_briefing_with_steps_has_been_followed():
    assert set(PROCEDURES) == {name for name, lesson in course().items() if lesson.entries.chapter is not Chapter.EXAMS}
