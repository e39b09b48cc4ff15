"""For each rule, a run that breaks it and a lawful near miss. Both share a scene; `*` stands where they differ."""

import pytest

from signalbox.rules.catalogue import RULES
from tests.story import Story

HELD = "fault stuck 1; train 1 from W; wait 200"
READY = "train 1 on I facing ie; fault stuck Ie; press I-2; wait 5"
IN = "m40 1 pass=1 on-sight=arrival"
OUT = "m40 1 depart=Ie on-sight=departure"
WRONG = "wrong-line stop-on-arrival stop-at-first-points red-light"
SCALO = "shunt M on scalo facing m9; request M to=I to=scalo; authorise M"

CASES = {
    "route-prepared": ("campolieto", f"{HELD}; lever 01 N; *; {IN}", "", "lever 02 N"),
    "on-sight": ("campolieto", f"{HELD}; press 1-I; wait 5; *", "m40 1 pass=1", IN),
    "track-clear": (
        "campolieto",
        f"{HELD}; *; lever 01 N; lever 02 N; {IN}",
        "shunt W on I facing ie vehicles=wagon",
        "shunt W on II facing iie vehicles=wagon",
    ),
    "simultaneous": (
        "campolieto",
        "fault stuck 2; train 1 from E; lever 02 N; m40 1 pass=2 on-sight=arrival; *; press II-1; wait 10",
        "",
        "wait 400",
    ),
    "line-clear": ("campolieto", f"{READY}; *; {OUT} block-clear", "fault block E", "fault block W"),
    "dispatch-number": (
        "campolieto",
        f"{READY}; fault block E; ask-line E 1; wait 11; *",
        OUT,
        f"{OUT} dispatch=NUMBER",
    ),
    "avvio-block": ("campolieto", f"{READY}; *; key Tz Ie", "fault miscount E", ""),
    "form-correct": ("campolieto", f"{HELD}; press 1-I; wait 5; *", f"{IN} version=automatic", f"{IN} version=manual"),
    "form-needless": ("campolieto", f"{HELD}; press 1-I; wait 5; *", f"{IN} limit=01:60", f"{IN} note=attenzione"),
    "points-secured": (
        "campolieto",
        f"{HELD}; fault detection 01; press 1-I; *; wait 110; {IN}",
        "inspect 01",
        "clamp 01 N",
    ),
    "lock-missing": (
        "campolieto",
        "fault no-lock 01; train 1 from W; press 1-I; m40 1 limit=01:60; *; wait 200",
        "",
        "attend 01",
    ),
    "link-missing": (
        "campolieto",
        "fault no-link 01; train 1 from W; press 1-I; *; wait 200",
        "m40 1 limit=01:61",
        "m40 1 limit=01:60",
    ),
    "dead-end-link": (
        "pievelunga",
        "fault no-link 31; train 1 on 202 facing h3; *; press 3-10; wait 100",
        "m40 1 limit=31:60",
        "m40 1 sight-over=31",
    ),
    "line-points": (
        "pievelunga",
        "fault detection 31; train 1 on 202 facing h3; press 3-10; wait 40; *; "
        "m40 1 pass=3 on-sight=arrival block-clear; wait 60",
        "",
        "m40 1 check=31",
    ),
    "crossing-closed": (
        "sassoreto",
        "shunt M on I facing ie; request M to=12b short_m=110; *; authorise M; wait 100",
        "",
        "barriers PL2 shut; wait 41",
    ),
    "route-change": (
        "campolieto",
        "press 1-I; train 1 from W; wait 70; pull 1-I; *; unseal Tl 1; key Tl 1",
        "",
        "wait 60",
    ),
    "emergency-check": ("campolieto", "fault occupied 11; *; wait 80; unseal TbD 01; key TbD 01", "look 12", "look 11"),
    "seal-recorded": ("campolieto", "unseal Tl 1; maintenance; *; wait 600", "", "register seal Tl 1"),
    "signal-restored": (
        "campolieto",
        "fault stays-clear 1; press 1-I; train 1 from W; wait 130; register signal 1; maintenance; *; wait 60",
        "",
        "key S 1",
    ),
    "signals-at-danger": ("campolieto", "press 1-I; *; pull 1-I", "wait 303", "wait 300"),
    "confirmation": ("campolieto", "post B points=02; ask-route B 1-I; *; press 1-I", "wait 29", "wait 30"),
    "keys-withdrawn": (
        "sassoreto",
        "train 1 on I facing iw; fault stuck Iw; block W ask; key Fd 01; *; "
        "m40 1 depart=Iw on-sight=departure block-clear crossing=PL1",
        "",
        "key Fd 01",
    ),
    "posts-warned": ("campolieto", "post B warn; train 1 from W; press 1-I; *; wait 200", "", "warn B 1"),
    "planned-track": ("campolieto", "BOOKED; *; press 1-II; wait 300", "", "announce 1 II"),
    "route-timely": ("campolieto", "BOOKED; *; press 1-I", "wait 310", "wait 290"),
    "not-early": ("campolieto", "BOOKED; press 1-I; press I-2; wait 300; *; wait 600", "start 1", ""),
    "wrong-line": (
        "borgoalto",
        "train 1 on II facing iie; lever 04 N; lever 02 N; lever 01 N; *; wait 11; "
        f"m40 1 depart=IIe on-sight=departure {WRONG} dispatch=NUMBER; wait 600",
        "",
        "ask-wrong-line E2 1",
    ),
    "shunt-suspended": ("borgoalto", f"{SCALO}; suspend M; *; press 1-I", "wait 29", "wait 30"),
    "shunt-five-minutes": (
        "borgoalto",
        f"LATER; {SCALO}; *; suspend M; wait 31; press 1-I; wait 600",
        "wait 400",
        "wait 200",
    ),
    "shunt-resumed": (
        "borgoalto",
        f"LATER; {SCALO}; suspend M; wait 540; *; resume M",
        "wait 100",
        "wait 170",
    ),
    "shunt-exit-side": (
        "valdiferro",
        "shunt M on asta facing n2; request M to=scalo; authorise M; *",
        "press 1-I",
        "press 2-I",
    ),
    "shunt-beyond-home": (
        "campolieto",
        "shunt M on I facing ie; request M to=e2; agent-ahead M; *; wait 11; authorise M; wait 100",
        "",
        "hold-trains E",
    ),
    "shunt-past-signal": (
        "borgoalto",
        "fault dark m10; shunt M on III facing iiie; request M to=asta; authorise M; wait 5; *; pass-shunt M",
        "",
        "lever 04 N",
    ),
    "shunt-trailed": (
        "borgoalto",
        "shunt M on 14b facing iw vehicles=engine,wagon short_m=65; fault trailed 05; *; authorise M",
        "request M to=12",
        "request M to=I",
    ),
    "shunt-loose": (
        "borgoalto",
        "*; request M to=asta manner=loose; authorise M",
        "shunt M on III facing iiie vehicles=dangerous,engine",
        "shunt M on III facing iiie vehicles=wagon,engine",
    ),
    "shunt-conditions": (
        "borgoalto",
        "shunt M on III facing iiie vehicles=engine,passengers; *; authorise M",
        "request M to=asta with=no-brake",
        "request M to=asta with=radio",
    ),
    "stop-at-once": (
        "campolieto",
        "train 1 on I facing ie; press I-2; wait 30; obstacle person LE; *; wait 60",
        "wait 61; stop 1",
        "wait 59; stop 1",
    ),
    "slowdown-notified": (
        "campolieto",
        "slowdown 20 60; train 1 on I facing ie; wait 70; *; press I-2; wait 200",
        "m40 1 slow=20:70",
        "m40 1 slow=20:60",
    ),
    "works-protected": ("campolieto", "gang S line E; *; grant-works S", "line-blocked W", "line-blocked E"),
}


def findings(name, scene, variant):
    story = Story(name)
    for line in "; ".join(variant if line == "*" else line for line in scene.split("; ")).split("; "):
        if line == "BOOKED":
            story.book(number="1", track="I", depart="08:10", to="E", **{"from": "W"})
        elif line == "LATER":
            story.book(number="1", at="08:09", track="I", **{"from": "W1"})
        else:
            numbers = [dispatch.number for dispatch in story.railway.dispatches]
            story.play(line.replace("NUMBER", str(numbers[-1] if numbers else 1)))
    assert story.refusals == []
    return [
        finding.rule.id
        for finding in story.attempt.findings_so_far()
        if finding.rule.id != "seal-recorded" or "unseal Tl 1; m" in scene
    ]


@pytest.mark.parametrize("rule", RULES)
def test_breaking_the_rule_gets_its_finding_and_no_other(rule):
    name, scene, wrong, _ = CASES[rule]
    assert findings(name, scene, wrong) == [rule]


@pytest.mark.parametrize("rule", RULES)
def test_the_lawful_near_miss_gets_none(rule):
    name, scene, _, right = CASES[rule]
    assert findings(name, scene, right) == []


def test_every_rule_of_the_rulebook_is_marked_with_its_severity(shared):
    text = (shared / "rulebook.md").read_text(encoding="utf-8").split("## 4.")[1].split("## 5.")[0]
    rows = [[cell.strip(" `") for cell in row.split("|")[1:3]] for row in text.splitlines() if row.startswith("| `")]
    assert rows
    assert [RULES[rule].severity for rule, _ in rows] == [
        severity.replace("see below", "minor") for _, severity in rows
    ]


def test_the_manual_lists_each_rule_as_it_is_taught(pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "reference" / "rules.md").read_text(encoding="utf-8")
    assert [r.id for r in RULES.values() if f"| `{r.id}` | {r.severity} | {r.source} | {r.duty} |" not in manual] == []
