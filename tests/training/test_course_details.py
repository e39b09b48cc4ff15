"""Each lesson turns on a detail of its scene or station: change that, and the right answer changes."""

from pathlib import Path

import pytest

from signalbox.layout.loading import parse_layout
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import lesson_on
from tests.training.procedures import PROCEDURES, course, reworded, worked

LEVEL = ("gradient_permille = -25", "gradient_permille = -2")
STUCK_STARTER, FAILED_BLOCK = '"stuck"\ntarget = "Ie"', '"block"\ntarget = "E"'
M2_WORKS = 'under_way = true\nmoves = [\n    { to = "scalo"'

# The briefing's steps become wrong. The lesson; words of its file or its station's, and what they change to; and what
# is then wrong: a rule, "refused" or "objective".
STRICTER = [
    ("first-arrival", 'track = "I"', 'track = "II"', "planned-track"),
    ("departure-and-transit", 'at = "08:05"', 'at = "08:00"', "objective"),
    ("crossing-trains", 'at = "08:00:10"', 'at = "08:02"', "refused"),
    ("overtaking", 'track = "III"', 'track = "II"', "planned-track"),
    ("converging-allowed", "converging_moves = true", "converging_moves = false", "refused"),
    ("converging-allowed", '"iw", length_m = 60', '"iw", length_m = 30', "refused"),
    ("fifty-metres", "converging_min_m = 50", "converging_min_m = 100", "refused"),
    ("lock-shown-on-site", "clearance_m = 45, lock_indicator = true", "clearance_m = 45", "points-secured"),
    ("flank-detection", '"detection"', '"gaping"', "emergency-check"),
    ("failed-collegamento", '"link"', '"detection"', "points-secured"),
    ("right-hand-running", 'from = "E1"\nat', 'from = "E2"\nat', "objective"),
    ("junction", 'depart = "08:01"', 'depart = "08:04"', "refused"),
    ("keypad", 'from = "W1"\nat', 'from = "W2"\nat', "objective"),
    ("apposito-incaricato", 'agent = "incaricato"', 'agent = "deviatore"', "confirmation"),
    ("failed-starter", STUCK_STARTER, FAILED_BLOCK, "avvio-block"),
    ("trailing-points", 'toe = "e3", normal = "e4"', 'toe = "e4", normal = "e3"', "points-secured"),
    ("avanzamento", 'node = "h1", into = "11"', 'node = "h1", into = "11", calling_on = false', "refused"),
    ("telephone-block-receiving", "length_m = 50\n", "length_m = 50\nkmh = 40\n", "line-clear"),
    ("first-shunt", "[[objectives]]", '[[faults]]\nkind = "dark"\ntarget = "m8"\n[[objectives]]', "objective"),
    ("shunt-independent", '{ to = "asta" }, { to = "III" }]', '{ to = "26" }, { to = "III" }]', "shunt-suspended"),
    ("shunt-150-metres", "short_m = 40", "short_m = 29", "shunt-suspended"),
    ("shunt-behind-signals", 'conditions = ["high-signals"]', "", "shunt-suspended"),
    ("shunt-behind-signals", M2_WORKS, 'conditions = ["high-signals"]\n' + M2_WORKS, "shunt-suspended"),
    ("shunt-behind-signals", 'm11 = { kind = "shunt", node = "m11", into = "24e" }', "", "shunt-suspended"),
    ("shunt-vigilance", '["no-vigilance", "riding"]', '["no-vigilance"]', "shunt-suspended"),
    ("fallen-load", 'circuit = "I"', 'circuit = "11"', "track-clear"),
    ("person-on-the-line", 'kind = "person"', 'kind = "lorry"', "stop-at-once"),
    ("gang-on-the-line", "late_min = 5", "late_min = 7", "works-protected"),
    ("rallentamento", 'circuit = "20"', 'circuit = "LE"', "slowdown-notified"),
]

# A wrong answer becomes right. The same; then that answer, whole or as a change to the briefing's steps.
LAXER = [
    ("keeping-time", 'depart = "08:09"', 'depart = "08:04"', "not-early",
     ("500: press I-3", "250: press I-3; start 2101")),
    ("change-of-platform", 'track = "II"', 'track = "III"', "planned-track", ("announce 4201 III; ", "")),
    ("converging-forbidden", *LEVEL, "refused", ("300:", "60:")),
    ("prosecuzione", "length_m = 650", "length_m = 400", "planned-track",
     ("keypad 21 II-42 | 100:", "press 21-II | 380: press II-42;")),
    ("spring-points", '"gaping"\ntarget = "02"', '"stuck"\ntarget = "2"', "points-secured", ("; clamp 02 N", "")),
    ("failed-fermascambio", '"lock"', '"detection"', "points-secured", ("170: clamp 02 N |", "")),
    ("long-exit-zone", 'm3 = { kind = "shunt", node = "iie", into = "24a" }',
     'IIe = { kind = "starter", node = "iie", into = "24a" }', "route-prepared",
     ("lever 02 N; lever S1 N | 120: key Tm 1", "lever S1 N")),
    ("permissive-signal", 'target = "203"', 'target = "104"', "objective", "40: press I-3"),
    ("line-crossing", '"barrier"\ntarget = "PL1"', '"stuck"\ntarget = "P301"', "crossing-closed",
     (" crossing=PL1", "")),
    ("scarpa-and-sbarra", 'S2 = { kind = "sbarra", node = "s2", key_in = "trasmettichiave" }', 'S2 = { node = "s2" }',
     "objective", ("60: key Fd S2; throw S2 R |", "")),
    ("shunt-resumed", 'at = "08:01:30"', 'at = "08:11"', "shunt-resumed",
     "40: suspend M1 | 90: resume M1; press m6-L4 | 180: press m4-III | 680: press 4-II"),
    ("hand-points", '"hand", key_in = "unita-bloccabile"', '"electric"', "objective", ("key Fd 01; throw 01 R", "")),
    ("deviatore", 'agent = "deviatore"', 'agent = "incaricato"', "confirmation", ("order-signal", "tell-signal")),
    ("occupied-circuit", '["11", "I", "12"]', '"II"', "objective", "40: press 1-I"),
    ("wagon-on-the-track", '"vehicle"', '"occupied"', "track-clear",
     ("announce 4113 II; press 1-II", "lever 01 N; lever 02 N | 200: m40 4113 pass=1 on-sight=arrival")),
    ("changing-a-route", "kmh = 80", "kmh = 30", "route-change",
     ("110: look I | 200: pull 2-I | 230:", "90: look I; pull 2-I | 95:")),
    ("immobilised-points", 'target = "12"', 'target = "II"', "refused",
     ("30: inspect 02 | 140: unseal TbD 02; key TbD 02;", "140:")),
    ("route-left-locked", '["11", "12", "13"]', '"25"', "objective", ("unseal TlD 1; key TlD 1", "")),
    ("lost-detection", '"gaping"\ntarget = "01"', '"detection"\ntarget = "02"', "points-secured",
     ("clamp 01 N", "inspect 01; inspect 02")),
    ("missing-fermascambio", '"no-lock"', '"no-link"', "lock-missing", ("attend 01", "")),
    ("missing-collegamento", '["01a", "04a", "01b"]', '"05"', "link-missing",
     ("220: dictate 607 limit=01a:60 | 240: confirm 607 |", "")),
    ("unlinked-siding", 'target = "31"', 'target = "03b"', "dead-end-link", ("m40 6415 sight-over=31", "")),
    ("misread-order", 'misreads = ["4205"]', "", "on-sight", ("320: correct 4205 |", "")),
    ("signal-stays-clear", '["1", "4", "Ie", "IIw"]', '"IIIe"', "signal-restored", ("key S 1", "")),
    ("level-crossing", 'target = "PL1"', 'target = "PL2"', "objective", "40: block W consent; press 1-I"),
    ("power-cut", '"power"', '"stuck"\ntarget = "1"', "points-secured", ("clamp 01 N; clamp 02 N", "")),
    ("manual-block", 'block = "manual"', 'block = "axle-counter"', "objective", "50: press 1-I | 470: press I-1"),
    ("telephone-block-sending", 'block = "telephone"', 'block = "axle-counter"', "line-clear",
     "120: press I-2 | 440: press II-2 | 500: start 38707"),
    ("block-failure", FAILED_BLOCK, STUCK_STARTER, "avvio-block", "60: press I-2 | 130: key Tz Ie | 600: press 2-I"),
    ("misread-dispatch", 'misreads = ["E1"]', "", "line-clear", ("130: ask-line E1 2113 |", "")),
    ("miscount", 'target = "E"', 'target = "W"', "objective", ("unseal TlBca E; key TlBca E", "")),
    ("block-section-occupied", '"occupied"\ntarget = "201"', STUCK_STARTER, "line-clear",
     ("no-line-clear", "block-clear")),
    ("shunt-suspended", '{ to = "26" }', '{ to = "asta" }', "shunt-suspended",
     "20: press m10-asta | 90: press m8-III | 440: press 4-II; press II-2 | 620: press m10-asta | 740: press m8-III"),
    ("shunt-too-close", "short_m = 10", "short_m = 30", "shunt-suspended", "230: press 2-III"),
    ("shunt-vigilance", 'conditions = ["no-vigilance"]', "", "shunt-suspended", "230: press 2-III"),
    ("shunt-far-end", *LEVEL, "shunt-exit-side", ("130: suspend M1 |", "")),
    ("shunt-beyond-home", '{ to = "23" }', '{ to = "22" }', "shunt-beyond-home",
     "120: authorise M1; press m15-L2 | 280: press m2-II"),
    ("shunt-over-crossing", "at_m = 100", "at_m = 10", "crossing-closed", ("30: barriers PL1 shut |", "")),
    ("dark-shunt-signal", '["m8", "m3"]', '"m2"', "objective", ("pass-shunt M1", "")),
]  # fmt: skip

# The demonstrator works it otherwise. The same; then words of its script, and how often they come before and after.
OTHERWISE = [
    ("obstructed-points", 'track = "II"', 'track = "I"', "key TcD", 1, 0),
    ("prosecuzione", "length_m = 650", "length_m = 400", "21-II-42", 1, 0),
    ("lock-shown-on-site", '"detection"', '"lock"', "clamp", 0, 1),
    ("flank-detection", 'target = "S1"', 'target = "05"', "key Tcl", 1, 0),
    ("line-points", 'target = "31"', 'target = "11"', "check=", 1, 0),
    ("wrong-line-departure", 'to = "E2"\nlength_m', 'to = "E1"\nlength_m', "ask-wrong-line", 1, 0),
    ("wrong-line-arrival", 'from = "W2"\nat', 'from = "W1"\nat', "give-wrong-line", 1, 0),
    ("trailed-points", 'target = "08"', 'target = "03"', "refuse", 1, 0),
    ("loose-wagons", '["dangerous"]', '["wagon"]', "refuse", 3, 2),
    ("loose-wagons", '["poor-visibility"]', "[]", "refuse", 3, 2),
    ("loose-wagons", '["works"]', "[]", "refuse", 3, 2),
    ("loose-coaches", '"coach", "coach"', '"wagon", "wagon"', "refuse", 2, 0),
    ("shunt-conditions", '"passengers"', '"coach"', "refuse M1\nwait 15\nauthorise M1\npress m8-asta", 1, 0),
    ("shunt-conditions", '["no-beacon"]', '["radio"]', "refuse", 3, 2),
    ("exam-crossing-station", '["11", "I"]', '"II"', "pass=1", 1, 0),
    ("exam-terminus", '["01", "04b"]', '"05a"', "clamp", 1, 0),
    ("exam-double-line", '{ to = "26" }', '{ to = "asta" }', "suspend", 1, 0),
    ("exam-secondary-line", '["PL1", "PL2"]', '"PL2"', "crossing=PL1", 1, 0),
    ("exam-junction", 'target = "31"', 'target = "03b"', "sight-over=", 1, 0),
    ("exam-goods-yard", '["dangerous", "engine"]', '["wagon", "wagon", "engine"]', "refuse", 1, 0),
    ("exam-node", 'target = "27b"', 'target = "26a"', "limit=", 1, 0),
]


def each(columns, table):
    return pytest.mark.parametrize(columns, table, ids=[row[0] for row in table])


def changed(name, old, new):
    lesson = course()[name]
    if old in lesson.content:
        return lesson_on(lesson.layout, lesson.content.replace(old, new), Path(name))
    assert old in lesson.layout.content
    return lesson_on(parse_layout(lesson.layout.content.replace(old, new), name), lesson.content, Path(name))


def faults(result, refused):
    found = {finding.rule.id for finding in result.findings}
    return found | {"refused" for _ in refused} | {"objective" for aim in result.objectives if not aim.met}


def demonstrated(lesson):
    demonstrate(attempt := Attempt(lesson))
    return attempt


@each(("name", "old", "new", "fault"), STRICTER)
def test_with_the_detail_changed_the_briefing_is_wrong(name, old, new, fault):
    lesson = changed(name, old, new)
    assert fault in faults(*worked(lesson, PROCEDURES[name]))
    assert not demonstrated(lesson).findings


@each(("name", "old", "new", "fault", "answer"), LAXER)
def test_with_the_detail_changed_a_wrong_answer_passes(name, old, new, fault, answer):
    procedure = answer if isinstance(answer, str) else reworded(name, *answer)
    assert fault in faults(*worked(course()[name], procedure))
    result, refused = worked(changed(name, old, new), procedure)
    assert fault not in faults(result, refused)
    assert result.passed


@each(("name", "old", "new", "words", "before", "after"), OTHERWISE)
def test_with_the_detail_changed_the_demonstrator_works_otherwise(name, old, new, words, before, after):
    attempts = [demonstrated(lesson) for lesson in (course()[name], changed(name, old, new))]
    assert [attempt.script().count(words) for attempt in attempts] == [before, after]
    assert [attempt.findings for attempt in attempts] == [[], []]


def test_every_lesson_has_a_detail():
    assert {row[0] for row in (*STRICTER, *LAXER, *OTHERWISE)} == set(course())
