"""The debrief of an attempt from another day."""

import json
from dataclasses import replace
from random import Random

import pytest
from PySide6.QtWidgets import QDialog

from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.desk.quadro.wording import state_of
from signalbox.gui.help.problem_report import ErrorReportDialog
from signalbox.gui.review.afresh import AfreshDialog
from signalbox.gui.review.playback import Playback
from signalbox.home import home_folder
from signalbox.railway.timings import BEHAVIOUR, TIMINGS
from signalbox.records.attempt_file import read_attempt_file
from signalbox.records.traces import as_json, read_trace, unpacked
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson
from signalbox.training.playing import Player
from signalbox.training.review.replay import play
from signalbox.training.review.timeline import Kind
from signalbox.training.review.tracer import trace_of
from tests.corpus.archives import attempts, file_of, unpack
from tests.gui.review.test_debrief import printed
from tests.records.attempts import HAZARDOUS, WITHOUT_SIGHT, lesson, recorded, without_causes

SAID = {said["name"]: said for said in attempts("0.1.0")}


@pytest.fixture(scope="module")
def course():
    return [load_lesson(name) for name in ("first-arrival", "power-cut")]


def open_debrief(trainee, entry):
    trainee.window.open_debrief(entry)
    trainee.settle()
    return trainee.window.debrief


def pdf_of(trainee, debrief, folder):
    trainee.choose(trainee.open_menu(debrief.save), "PDF")
    trainee.name_file(folder / "report.pdf")
    return printed(folder / "report.pdf")


@pytest.mark.parametrize(
    "name",
    [
        "power-cut",
        "manual-block",
        "level-crossing",
        "route-left-locked",
        "avanzamento",
        "hand-points",
        "lost-detection",
    ],
)
def test_a_trace_shows_on_the_quadro_and_the_banco_what_the_plant_showed(qtbot, name):
    transcript = read_attempt_file(file_of("0.1.0", SAID[f"{name}.slow"]), name).transcript
    live, played = transcript.opened()
    trace = read_trace(json.loads(as_json(trace_of(transcript.replayed()))))
    playback = Playback(live.layout, trace)
    desks = [(Quadro(source), Banco(source, only_watched=True), source) for source in (live.railway, playback)]
    for quadro, banco, _ in desks:
        qtbot.addWidget(quadro)
        qtbot.addWidget(banco)

    def shown(quadro, banco, source):
        quadro.refresh()
        lamps = {(lamp.rect.getRect(), light) for lamp, light in quadro.reading.lights.items()}
        told = [sorted(state_of(source.interlocking, item)) for item in quadro.face.board.areas]
        return lamps, list(quadro.reading.signals.values()), told, [(c.look(), c.explanation()) for c in banco.controls]

    instants = sorted({change.time_ms for change in trace.indications})
    for time_ms in sorted(Random(0).sample(instants, min(len(instants), 40))):
        play(live, played.log, time_ms)
        playback.seek(time_ms)
        assert shown(*desks[1]) == shown(*desks[0])


def test_an_attempt_that_ends_at_the_desk_has_its_trace_kept(trainee, qtbot):
    trainee.open_lesson("first-arrival")
    trainee.arrange("press 1-I")
    trainee.desk.shift.finish()
    store = trainee.window.records.store
    (entry,) = store.entries()
    qtbot.waitUntil(lambda: store.packed_trace(entry.id) is not None)
    assert unpacked(store.packed_trace(entry.id)).journal[-1].words.en == "Press route button 1-I."


def test_the_debrief_and_the_pdf_need_no_engine(trainee, tmp_path, monkeypatch):
    store = trainee.window.records.store
    row = recorded(store, WITHOUT_SIGHT)
    monkeypatch.delitem(TIMINGS, BEHAVIOUR)
    monkeypatch.delattr(Attempt, "__init__")
    debrief = open_debrief(trainee, store.entry(row))
    for index in range(debrief.below.count()):
        trainee.turn_to(debrief.below.widget(index), debrief.below)
    assert debrief.graph.page.graph.actual and "11" in debrief.playback.interlocking.wires.occupied
    assert "cannot play the attempt again" in trainee.reads(trainee.turn_to(debrief.forms, debrief.below))
    report = pdf_of(trainee, debrief, tmp_path)
    assert all(words in report for words in ("without marcia a vista", "Give train 4107 an M.40", "Train graph"))


def test_an_old_pass_whose_replay_departs_shows_no_finding_and_says_so(request, tmp_path, monkeypatch):
    unpack("0.1.0", "records.sqlite", home_folder())
    monkeypatch.setitem(TIMINGS, 1, replace(TIMINGS[1], walk_s=(55, 75)))
    trainee = request.getfixturevalue("trainee")
    store = trainee.window.records.store
    debrief = open_debrief(trainee, entry := store.entry_with_uid(SAID["power-cut.lawful"]["uid"]))
    assert (debrief.outcome.text(), debrief.findings.cards) == ("Passed · 100/100", [])
    assert debrief.warning.isVisible() and "departs from the record" in debrief.warning.text()
    assert Kind.FINDING not in {moment.kind for moment in debrief.recorded.moments()}
    report = pdf_of(trainee, debrief, tmp_path)
    assert "departs from the record" in report and "critical" not in report

    trainee.click(debrief.findings.afresh)
    dialog = trainee.dialog(AfreshDialog)
    assert dialog.heading.text() == "Marked afresh: Not passed · 0/100"
    assert "stands: Passed · 100/100" in trainee.reads(dialog) and "critical" in trainee.reads(dialog)
    dialog.accept()
    assert store.entry(entry.id) == entry


def test_an_honest_file_from_the_first_release_raises_no_doubt(trainee, tmp_path):
    (tmp_path / "hers.attempt").write_bytes(file_of("0.1.0", SAID["power-cut.lawful"]))
    trainee.window.open_file(tmp_path / "hers.attempt")
    debrief = trainee.window.debrief
    assert (debrief.outcome.text(), debrief.notice.property("role")) == ("Passed · 100/100", "done")
    assert "claimed a score of 100" in debrief.findings.remarks.text()


def test_an_attempt_that_could_not_be_judged_says_so_and_offers_the_report(trainee, monkeypatch):
    without_causes(monkeypatch)
    trainee.window.begin(lesson())
    trainee.settle()
    trainee.click(trainee.desk.side.briefing.start)
    Player(trainee.attempt).play_through(HAZARDOUS)
    trainee.desk.shift.finish()
    trainee.settle()
    result = trainee.window.result
    assert result.verdict.text() == "Not judged" and "the program found no cause" in trainee.reads(result)
    trainee.click(result.debrief)
    debrief = trainee.window.debrief
    assert debrief.outcome.text().startswith("Not judged")
    trainee.click(debrief.findings.offer.report)
    dialog = trainee.dialog(QDialog)
    assert isinstance(dialog, ErrorReportDialog) and "m40 4107 pass=1" in dialog.report.toPlainText()
    assert {path.name for path in home_folder().glob("reports/*/*")} >= {"actions.txt", "lesson.toml", "report.txt"}
    dialog.reject()
