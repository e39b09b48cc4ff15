"""The steps of each briefing, at a beginner's pace, and a way to work a lesson by them."""

from functools import cache

from signalbox.training.attempt import Attempt
from signalbox.training.lesson import shipped_lessons
from signalbox.training.playing import Player

# "SECONDS: line; line", with bars between the moments. {number} is that of the last dispatch received.
PROCEDURES = {
    "first-arrival": "60: press 1-I",
    "departure-and-transit": "45: press II-1 | 330: press 1-I; press I-2",
    "crossing-trains": "40: press 1-II | 270: press 2-I | 400: press II-2; press I-1",
    "keeping-time": "40: press 1-I | 500: press I-3 | 750: press 4-II",
    "change-of-platform": "40: press I-2 | 200: announce 4201 III; press 1-III",
    "overtaking": "40: press 1-III | 320: press 1-I; press I-3 | 590: press III-3",
    "converging-allowed": "60: press 2-I | 100: press 1-II",
    "converging-forbidden": "40: press 1-I | 300: press 2-II",
    "fifty-metres": """40: press 6-4 | 110: press 4-2 | 190: press 2-II | 235: press III-7 | 420: press 10-2
        | 570: press II-7 | 720: press 2-III""",
    "prosecuzione": """60: keypad 1 11; keypad 11 21; keypad 21 II-42 | 100: keypad 42 2
        | 420: keypad III 31; keypad 31 41; keypad 41 3""",
    "obstructed-points": """70: press 1-II | 90: key TtD; clamp 01 R | 210: announce 4121 I; pull 1-II; press 1-I
        | 230: inspect 01 | 320: unseal TcD 01; key TcD 01
        | 500: register points 01; register seal TcD 01; maintenance""",
    "spring-points": """40: ask-line E 38709 | 70: press II-2 | 130: start 38709 | 260: key TtD; clamp 02 N
        | 450: give-line E 6408; press 2-I | 620: m40 6408 pass=2 on-sight=arrival
        | 800: arrived E 6408; register points 02; maintenance""",
    "lock-shown-on-site": """40: key TtD; press 6-4; press 4-2; press 2-II | 80: inspect 02
        | 320: m40 2120 pass=2 on-sight=arrival | 500: register points 02; maintenance""",
    "failed-fermascambio": """40: key TtD; press 6-4; press 4-2; press 2-II | 80: inspect 02 | 170: clamp 02 N
        | 340: m40 2122 pass=2 on-sight=arrival | 500: register points 02; maintenance""",
    "flank-detection": """50: key TtD; press 1-I | 80: inspect S1 | 180: unseal Tcl S1; key Tcl S1
        | 400: register points S1; register seal Tcl S1; maintenance""",
    "failed-collegamento": """40: press 1-I | 220: m40 4123 pass=1 on-sight=arrival
        | 400: register points 01; maintenance""",
    "long-exit-zone": """40: key TtS; lever 01 R; lever 03 N | 80: lever 04 N; lever 02 N; lever S1 N | 120: key Tm 1
        | 280: m40 5507 pass=1 on-sight=arrival | 500: register signal 1; maintenance""",
    "permissive-signal": """40: press I-3 | 260: m40 2125 pass=P201 on-sight=departure
        | 400: register circuit 203; maintenance""",
    "line-crossing": """40: press I-3; press 3-10 | 430: m40 6419 pass=P301 on-sight=departure crossing=PL1
        | 550: register crossing PL1; maintenance""",
    "right-hand-running": "80: keypad III 4 | 240: keypad 2 IV",
    "scarpa-and-sbarra": """40: authorise M1 | 60: key Fd S2; throw S2 R | 170: press H2-magazzino
        | 330: press m9-m11; press m11-Pe; press m13-asta""",
    "shunt-resumed": """40: suspend M1 | 270: call 2128 | 290: resume M1; press m6-L4 | 390: press m4-III
        | 500: press 4-II""",
    "junction": "40: press I-3; press 3-10; press 6-4 | 260: press 4-2; press 2-II",
    "keypad": "70: keypad 1 11; keypad 11 21; keypad 21 II | 260: keypad 4 IV | 460: keypad II 42; keypad 42 2",
    "hand-points": "20: key Fd 01; throw 01 R | 130: block W consent; press 1-II | 340: block W release",
    "deviatore": """70: warn "Cabina B" 2104; ask-route "Cabina B" 4-II | 120: order-signal "Cabina B" 4-II
        | 290: warn "Cabina B" 2103; ask-route "Cabina B" I-3 | 350: order-signal "Cabina B" I-3""",
    "apposito-incaricato": """70: warn "Cabina B" 2106; ask-route "Cabina B" 4-II | 120: tell-signal "Cabina B" 4-II
        | 290: warn "Cabina B" 2105; ask-route "Cabina B" I-3 | 350: tell-signal "Cabina B" I-3""",
    "occupied-circuit": """40: press 1-I | 120: unseal Tb 1; key Tb 1 | 300: m40 4107 pass=1 on-sight=arrival
        | 500: register circuit 11; register seal Tb 1; maintenance""",
    "wagon-on-the-track": "30: look I | 150: announce 4113 II; press 1-II | 300: register circuit I; maintenance",
    "changing-a-route": """40: press 2-I | 110: look I | 200: pull 2-I | 230: call 4114; unseal Tl 2; key Tl 2
        | 320: announce 4114 II; press 2-II | 450: register circuit I; register seal Tl 2; maintenance""",
    "immobilised-points": """30: inspect 02 | 140: unseal TbD 02; key TbD 02; lever 02 R
        | 200: press 2-II; unseal Tb 2; key Tb 2 | 400: m40 4116 pass=2 on-sight=arrival
        | 600: register circuit 12; register seal TbD 02; register seal Tb 2; maintenance""",
    "route-left-locked": """40: press 1-I; press I-3 | 260: unseal TlD 1; key TlD 1 | 330: press 1-III
        | 550: register circuit 11; register seal TlD 1; maintenance""",
    "lost-detection": """30: key TtD; press 1-I | 80: clamp 01 N | 350: m40 4109 pass=1 on-sight=arrival
        | 500: register points 01; maintenance""",
    "trailing-points": """30: key TtD; press I-2 | 60: inspect 02; lever 02 N
        | 320: m40 4115 depart=Ie on-sight=departure block-clear | 500: register points 02; maintenance""",
    "missing-fermascambio": """40: attend 01 | 260: dictate 2205 limit=01:60 | 280: confirm 2205; press 1-I; press I-2
        | 520: press 2-I; press I-1 | 700: register points 01; maintenance""",
    "missing-collegamento": """220: dictate 607 limit=01a:60 | 240: confirm 607
        | 245: press 1-I; press I-3; press 4-II; press II-2
        | 500: register points 01a; maintenance""",
    "unlinked-siding": """200: m40 6415 sight-over=31 | 220: press I-3; press 3-10
        | 500: register points 31; maintenance""",
    "line-points": """30: key TtD; clamp 31 N | 160: press I-3; press 3-10
        | 450: m40 6417 check=31; m40 6417 pass=3 on-sight=departure block-clear
        | 600: register points 31; maintenance""",
    "failed-starter": "40: press I-2 | 120: key Tz Ie | 200: register signal Ie; maintenance",
    "avanzamento": "40: press 1-I | 130: press 4-II | 180: key Tz 1 | 400: register signal 1; maintenance",
    "misread-order": """30: key TtS; press 1-II | 280: dictate 4205 pass=1 on-sight=arrival | 320: correct 4205
        | 360: confirm 4205 | 550: register signal 1; maintenance""",
    "signal-stays-clear": """40: press 1-I; press I-3 | 160: key S 1 | 200: press 4-II; press II-2
        | 400: register signal 1; maintenance""",
    "level-crossing": """40: block W consent; press 1-I | 100: guard PL1 | 200: unseal TcPL PL1; key TcPL PL1
        | 330: block W release; unguard PL1; register crossing PL1; register seal TcPL PL1; maintenance""",
    "power-cut": """30: press 1-I | 120: clamp 01 N; clamp 02 N | 420: m40 4117 pass=1 on-sight=arrival
        | 600: register plant; maintenance""",
    "manual-block": "50: block W consent; press 1-I | 250: block W release | 450: block W ask | 470: press I-1",
    "telephone-block-sending": """80: ask-line E 6407 | 120: press I-2 | 400: ask-line E 38707 | 440: press II-2
        | 500: start 38707""",
    "telephone-block-receiving": """70: give-line E 6402; press 2-I | 110: block W ask; press I-1
        | 280: arrived E 6402 | 320: give-line E 6404; press 2-I | 520: arrived E 6404""",
    "block-failure": """60: ask-line E 4119 | 110: press I-2
        | 330: m40 4119 depart=Ie on-sight=departure dispatch={number} block-out | 400: register line E; maintenance
        | 600: give-line E 4120; press 2-I | 800: arrived E 4120""",
    "misread-dispatch": """60: ask-line E1 2113 | 130: ask-line E1 2113 | 170: press I-3
        | 400: m40 2113 depart=Ie on-sight=departure side=left dispatch={number} block-out version=automatic
        | 500: register line E1; maintenance""",
    "miscount": """40: press I-2 | 260: unseal TlBca E; key TlBca E | 340: press II-2
        | 500: register line E; register seal TlBca E; maintenance""",
    "block-section-occupied": """60: press I-3 | 320: m40 2115 depart=Ie on-sight=departure side=left no-line-clear
        | 500: register circuit 201; maintenance""",
    "wrong-line-departure": """60: ask-wrong-line E2 2117 | 120: lever 04 N; lever 02 N
        | 420: m40 2117 depart=IIe on-sight=departure side=right dispatch={number} wrong-line stop-on-arrival
        stop-at-first-points red-light""",
    "wrong-line-arrival": """60: lever 01 N; lever 03 N | 100: give-wrong-line W2 2119
        | 370: m40 2119 on-sight=arrival | 385: start 2119 | 600: arrived W2 2119""",
    "first-shunt": "40: authorise M1 | 60: press m8-III | 160: press m10-asta",
    "shunt-suspended": """20: press m10-asta | 90: press m8-III | 170: suspend M1 | 440: press 4-II; press II-2
        | 620: resume M1; press m10-L4 | 740: press m4-III""",
    "shunt-independent": """20: press m10-asta | 80: press 4-II; press II-2 | 100: press m8-III | 180: press m10-asta
        | 260: press m8-III | 320: press 1-I; press I-3""",
    "shunt-150-metres": "230: press 2-III",
    "shunt-too-close": "100: suspend M1 | 230: press 2-III | 640: resume M1",
    "shunt-behind-signals": "230: press 2-III",
    "shunt-vigilance": "100: suspend M1 | 230: press 2-III | 640: resume M1",
    "shunt-far-end": """20: press H2-scalo | 130: suspend M1 | 380: press 1-I
        | 620: resume M1; press m7-m11; press m11-Pe; press m13-asta | 760: press H2-scalo""",
    "shunt-beyond-home": """50: hold-trains E | 90: agent-ahead M1 | 120: authorise M1; press m15-L2
        | 280: press m2-II | 440: release-trains E""",
    "shunt-over-crossing": """30: barriers PL1 shut | 70: agent-ahead M1 | 90: authorise M1
        | 190: key Fd 01; throw 01 R | 400: barriers PL1 auto; key Fd 01; throw 01 N
        | 560: block W consent; press 1-I | 780: block W release""",
    "dark-shunt-signal": """30: key TtS; authorise M1; press m8-asta | 100: pass-shunt M1 | 220: press m3-IV
        | 350: register signal m8; maintenance""",
    "trailed-points": """50: key TtD; refuse M1 | 100: authorise M1; press m11-Pe; press m13-asta
        | 250: register points 08; maintenance""",
    "loose-wagons": """40: authorise M1; press H2-scalo | 200: refuse M1 | 240: refuse M1 | 280: refuse M1
        | 320: authorise M1; press H2-scalo""",
    "loose-coaches": "40: refuse M1 | 90: refuse M1 | 140: authorise M1; press m13-fascio2",
    "shunt-conditions": """40: refuse M1 | 90: authorise M1; press m8-asta | 220: refuse M1 | 270: refuse M1
        | 320: authorise M1; press m3-IV""",
    "fallen-load": """30: press 1-I | 95: key CU; pull 1-I | 260: unseal Tl 1; key Tl 1; clear-away I
        | 330: announce 4121 II; press 1-II; register seal Tl 1; maintenance""",
    "person-on-the-line": """30: press I-2 | 90: stop-all | 110: line-blocked E; clear-away LE
        | 290: go-on 4123; line-free E | 480: press 2-I""",
    "gang-on-the-line": """30: press I-2 | 230: line-blocked E; grant-works S1 | 520: press 1-I
        | 740: line-free E; press I-2""",
    "rallentamento": """50: m40 4129 slow=20:30; press I-2 | 480: dictate 2211 slow=20:30 | 510: confirm 2211
        | 520: press 1-I; press I-2""",
}


@cache
def course():
    return {lesson.id: lesson for lesson in shipped_lessons()}


def reworded(name, right, wrong):
    """The lesson's procedure, with the first of these words changed."""
    procedure = " ".join(PROCEDURES[name].split())
    assert right in procedure
    return procedure.replace(right, wrong, 1)


def played(lesson, procedure):
    player = Player(attempt := Attempt(lesson))
    for moment in " ".join(procedure.split()).split("|"):
        seconds, _, lines = moment.partition(":")
        attempt.advance_to(int(seconds) * 1000)
        received = [dispatch.number for dispatch in attempt.railway.dispatches if not dispatch.sent]
        player.play_through(lines.replace(";", "\n").format(number=received[-1] if received else None))
    attempt.advance_to(attempt.end_ms)
    return player


def worked(lesson, procedure):
    """The result, and the reason for each refusal."""
    player = played(lesson, procedure)
    return player.attempt.result(), [str(refusal.reason) for _, refusal in player.refused]
