"""Makes a corpus with whichever Signalbox is imported: what a school would have on its disks after a term.

records.sqlite        every attempt below, with annotations on some
files/NAME.attempt    each of them, as it would be handed in
class/HOME/           the data folders of a console and three desks, all killed in the middle of a class
manifest.json         what that Signalbox said of each
"""

import io
import json
import tarfile
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from signalbox.classroom.class_records import ClassRecords
from signalbox.classroom.console import Console
from signalbox.classroom.demonstrator_operator import DemonstratorOperator
from signalbox.classroom.desk import Desk
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.in_memory import Patch
from signalbox.classroom.messages import Terms
from signalbox.classroom.roll import ROLL_FILE, Roll
from signalbox.classroom.ticket import Ticket
from signalbox.layout.loading import load_layout
from signalbox.railway.commands import Speak
from signalbox.records.attempt_file import attempt_file
from signalbox.records.model import Annotation, Circumstances, Remark
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.rules.settings import parse_rule_settings
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.drills import generate_drill
from signalbox.training.lesson import load_lesson, shipped_lessons
from signalbox.training.modes import Mode
from signalbox.training.playing import Player
from signalbox.training.review.replay import play

from .conduct import conduct

SCHOOL_RULES = 'format = 1\nname = "Scuola"\n[severities]\non-sight = "serious"\n[figures]\nminor_cost = 10\n'
FREE_PRACTICE = """
fault occupied 11
train 2403 from W length_m=120
press 1-I
wait 300
lever 01 N
lever 02 N
wait 10
m40 2403 pass=1 on-sight=arrival
wait 5
register circuit 11
maintenance
wait 300
"""


def record(archive):
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "files").mkdir()
        with Store(folder / "records.sqlite") as store:
            attempts = [_keep(store, folder, *made) for made in _attempts()]
        manifest = {"attempts": attempts, "class": _hold_a_class(folder / "class")}
        (folder / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")
        _pack(folder, archive)


def _attempts():
    """Each with its name, its kind and its circumstances."""
    for lesson in shipped_lessons():
        lawful, slow = _demonstrated(Attempt(lesson)), _demonstrated(Attempt(lesson, 7), pace_ms=3000)
        mistaken = _mistaken(lawful)
        yield f"{lesson.id}.lawful", "lawful", lawful, Circumstances()
        yield f"{lesson.id}.slow", "lawful", slow, Circumstances(Mode.EXAM)
        yield f"{lesson.id}.mistaken", "mistaken", mistaken, Circumstances(hints=1)
        yield f"{lesson.id}.lawful-half", "lawful-half", _half(lawful), Circumstances(Mode.GUIDED)
        yield f"{lesson.id}.mistaken-half", "mistaken-half", _half(mistaken), Circumstances()
    station = load_layout("campolieto")
    yield (
        "drill",
        "lawful",
        _demonstrated(Attempt(generate_drill(station, station.id, 3).lesson)),
        Circumstances(drill=True),
    )
    timetabled = Attempt(station, with_timetable=True)
    demonstrate(timetabled, 3_600_000)
    timetabled.finish()
    yield "timetable", "lawful", timetabled, Circumstances()
    free = Attempt(station)
    Player(free).play_through(FREE_PRACTICE + "finish")
    yield "free-practice", "other", free, Circumstances()
    schooled = Attempt(station, rules=parse_rule_settings(SCHOOL_RULES))
    Player(schooled).play_through(FREE_PRACTICE.replace(" on-sight=arrival", "") + "finish")
    yield "overruled", "other", schooled, Circumstances(Mode.EXAM, "3A")


def _demonstrated(attempt, pace_ms=0):
    demonstrate(attempt, pace_ms=pace_ms)
    assert attempt.result().passed and not attempt.findings, f"The demonstrator fails {attempt.lesson.id}."
    return attempt


def _mistaken(lawful):
    """Of the ways of leaving out one step, or taking one a minute early, the one that breaks the most rules."""
    log = lawful.log
    slips = [log[:index] + log[index + 1 :] for index in range(len(log))]
    slips += [
        sorted([*rest, (max(time_ms - 60_000, 0), command)], key=lambda step: step[0])
        for rest, (time_ms, command) in zip(slips, log, strict=True)
    ]
    tried = [play(lawful.afresh(), slip, lawful.end_ms) for slip in Random(0).sample(slips, min(len(slips), 30))]
    worst = max(tried, key=lambda run: (len({found.rule.id for found in run.findings}), not run.result().passed))
    assert worst.findings or not worst.result().passed
    return worst


def _half(whole):
    """Left just after its middle action, with whatever that has set going."""
    time_ms = whole.log[len(whole.log) // 2][0] if whole.log else 0
    return play(whole.afresh(), whole.log, min(time_ms + 2500, whole.end_ms - 1))


def _keep(store, folder, name, kind, attempt, circumstances):
    row = Recorder(store, "Anna D'Amico" if "lawful" in kind else "Niccolò", attempt, circumstances).save()
    if name == "overruled":
        key = store.findings(row)[0].key
        store.annotate(row, Annotation(Remark.OVERRULED, key.time_ms, "La linea era disturbata", "Istruttore", key))
        store.annotate(row, Annotation(Remark.BOOKMARK, 5000, "Qui"))
    (folder / "files" / f"{name}.attempt").write_bytes(attempt_file(store, row))
    played = conduct(attempt.afresh(), attempt.log, attempt.now_ms) if attempt.finished else None
    return {"name": name, "kind": kind, "conduct": played, **said_of(store, store.entry(row))}


def said_of(store, entry):
    return {
        "uid": entry.uid,
        "state": entry.state,
        "score": entry.score,
        "passed": entry.passed,
        "reached_ms": entry.reached_ms,
        "actions": len(store.transcript(entry.id).actions),
        "findings": [[*kept.key, kept.severity, kept.message.en, kept.overruled] for kept in store.findings(entry.id)],
    }


def _hold_a_class(folder):
    """All finish one lesson, in which one does nothing. In the next, one desk is cut off and works on unheard."""
    now_s = [0.0]
    roll, store = Roll(title="3A"), Store(folder / "console" / "records.sqlite")
    book = ClassRecords(roll, folder / "console" / "classroom" / "console" / ROLL_FILE, store, lambda: now_s[0])
    console, desks = Console(book), {}
    for name in ("Ada", "Bruno", "Carla"):
        ticket, records = Ticket(host="127.0.0.1", code=roll.code, name=name), Store(folder / name / "records.sqlite")
        operator = DemonstratorOperator(plays=name != "Bruno")
        deskbook = DeskRecords(folder / name / "classroom" / "desks" / ticket.profile, ticket, records)
        patch = Patch(Desk(deskbook, operator, lambda: now_s[0]), console.reception)
        patch.plug_in()
        patch.carry()
        desks[name] = operator, patch, records

    def wait(seconds):
        for _ in range(seconds):
            now_s[0] += 1
            for operator, patch, _ in desks.values():
                operator.elapse(1000)
                patch.desk.tick()
                patch.carry()
            console.reception.tick()
            book.save_all()

    def begin(name):
        for pupil in console.pupils:
            console.assign(pupil, Attempt(load_lesson(name), pupil.seat.number), Terms(mode=Mode.EXAM))
        console.set_pace(console.pupils, running=True, speed=10)

    begin("occupied-circuit")
    wait(125)
    idle = console.pupils[1]
    key, _ = idle.work.findings[0]
    console.annotate(idle, idle.work, Annotation(Remark.OVERRULED, key.time_ms, "Era al telefono", finding=key))
    begin("lost-detection")
    wait(3)
    console.order(console.pupils, Speak("staff", "Siamo pronti"))
    console.send_note(console.pupils, "Con calma")
    wait(3)
    desks["Carla"][1].pull_out()
    wait(16)
    said = {"console": [said_of(store, entry) for entry in store.entries()]}
    for name, (operator, patch, records) in desks.items():
        attempt = operator.exercise.attempt
        patch.desk.keep_up(now=True)
        said[name] = {"work": operator.exercise.uid, "actions": len(attempt.log), "reached_ms": attempt.now_ms}
        patch.desk.book.close()
        records.close()
    store.close()
    return said


def _pack(folder, archive):
    """With no owner and no dates. Files that are alike lie together, which is what keeps it small."""
    with tarfile.open(archive, "w:xz", preset=9) as packed:
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            content, member = path.read_bytes(), tarfile.TarInfo(path.relative_to(folder).as_posix())
            member.size = len(content)
            packed.addfile(member, io.BytesIO(content))
