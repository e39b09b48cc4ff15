import json

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtPdf import QPdfDocument
from PySide6.QtWidgets import QAbstractButton, QDialog, QPlainTextEdit

from signalbox.gui.review import playback
from signalbox.gui.review.recorded_attempt import RecordedAttempt
from signalbox.i18n import set_language
from signalbox.layout.loading import load_layout
from signalbox.records.attempt_file import attempt_file
from signalbox.records.model import Remark
from signalbox.records.progress import Progress
from signalbox.training.lesson import load_lesson
from signalbox.training.review.timeline import Kind
from tests.records.attempts import LAWFUL, WITHOUT_SIGHT, lesson, recorded, remark

FORM_MS = 170_000


@pytest.fixture(scope="module")
def course():
    """A short one, since each window makes a card for every lesson."""
    return [load_lesson(name) for name in ("first-arrival", "occupied-circuit")]


@pytest.fixture
def store(trainee, monkeypatch):
    monkeypatch.setattr(playback, "TICK_MS", 10**9)
    return trainee.window.records.store


def debrief_of(trainee, store, script, **how):
    trainee.window.open_debrief(store.entry(recorded(store, script, "<b>D'Amico", **how)))
    trainee.settle()
    return trainee.window.debrief


@pytest.fixture
def debrief(trainee, store):
    return debrief_of(trainee, store, WITHOUT_SIGHT)


def printed(path):
    document = QPdfDocument()
    document.load(str(path))
    return " ".join(" ".join(document.getAllText(page).text().split()) for page in range(document.pageCount()))


def test_a_finding_explains_itself_and_a_click_puts_the_panel_back_to_its_instant(trainee, debrief):
    (card,) = debrief.findings.cards
    rule, at_the_finding = card.finding.rule, debrief.quadro.reading
    assert all(str(part) in trainee.reads(card) for part in (card.finding.message, rule.duty, rule.reason, "RCT 5.4"))
    scrubber = debrief.transport.scrubber
    trainee.click(scrubber, QPoint(round(scrubber.x_of(600_000)), 10))
    assert debrief.playback.time_ms == pytest.approx(600_000, abs=2000) and debrief.quadro.reading != at_the_finding
    trainee.click(card, QPoint(5, 5))
    assert debrief.transport.face.text() == "08:02:50" and debrief.quadro.reading == at_the_finding


def test_it_plays_at_any_speed_stops_at_the_end_and_steps_by_key(trainee, debrief, qtbot):
    transport = debrief.transport
    transport.speed.setValue(0.3)
    trainee.click(transport.play)
    debrief.playback.elapse(1000)
    assert debrief.playback.playing and debrief.playback.time_ms == FORM_MS + 300
    transport.speed.setValue(400)
    debrief.playback.elapse(5000)
    assert not debrief.playback.playing and transport.face.text() == "08:15:00"
    for key in (Qt.Key.Key_Home, Qt.Key.Key_PageDown, Qt.Key.Key_Left):
        qtbot.keyClick(transport.scrubber, key)
    assert debrief.playback.time_ms == 29_000


def test_the_timeline_is_filtered_and_clicked(trainee, debrief):
    timeline = trainee.turn_to(debrief.timeline, debrief.side)
    assert timeline.moments[timeline.list.currentRow()].kind is Kind.FINDING
    for kind in set(Kind) - {Kind.ACTION}:
        trainee.tick(timeline.kinds[kind])
    first = timeline.list.item(0)
    trainee.click(timeline.list.viewport(), timeline.list.visualItemRect(first).center())
    assert (first.text(), debrief.playback.time_ms) == ("08:00:20  Press route button 1-I.", 20_000)


def test_her_form_and_her_steps_stand_beside_the_demonstrator_s(trainee, debrief):
    forms = trainee.reads(trainee.turn_to(debrief.forms, debrief.below))
    assert (forms.count("No. 2: pass signal 1"), forms.count("No. 3: marcia a vista")) == (2, 1)
    table = trainee.turn_to(debrief.steps, debrief.below).page.table
    (index,) = (index for index, row in enumerate(trainee.rows(table)) if "button 1-I" in row[1])
    assert trainee.rows(table)[index][3] == "Press route button 1-I."
    table.selectRow(index)
    assert debrief.playback.time_ms == 20_000


def test_the_speed_chart_marks_marcia_a_vista_and_a_click_on_it_seeks(trainee, store):
    debrief = debrief_of(trainee, store, LAWFUL)
    chart = trainee.turn_to(debrief.speeds, debrief.below).page.chart
    (stretch,) = chart.stretches
    from_s, to_s = stretch.getRegion()
    assert max(kmh for time_s, kmh in zip(*chart.speed.getData(), strict=True) if from_s <= time_s <= to_s) < 30.1
    trainee.click(chart)
    assert chart.cursor_line.value() == debrief.playback.time_ms / 1000 > 10


def test_trying_again_from_a_finding_is_practice_that_counts_for_no_pass(trainee, debrief, store):
    trainee.click(debrief.branch)
    assert (trainee.attempt.now_ms, trainee.attempt.findings, trainee.desk.shift.running) == (FORM_MS, [], False)
    trainee.arrange("m40 4107 pass=1 on-sight=arrival", "register circuit 11", "maintenance")
    trainee.click(trainee.desk.clock.play)
    trainee.wait_until(lambda: trainee.attempt.objectives()[0].met)
    trainee.click(trainee.desk.finish)
    first, branch = store.entries()
    assert (first.score, branch.score, branch.passed, branch.circumstances.branched_from) == (0, 100, True, first.uid)
    assert not Progress([first, branch]).standing(lesson()).passed


def test_annotations_show_on_screen_and_in_the_pdf_as_text(trainee, debrief, store, tmp_path):
    shown = debrief.recorded
    remark(store, shown.row, Remark.OVERRULED, shown.keys[0], "<i>=1+1", "Istruttrice")
    remark(store, shown.row, Remark.BOOKMARK, 5000)
    debrief.reread()
    trainee.settle()
    assert debrief.outcome.text() == "Passed · 100/100" and debrief.findings.cards[0].severity.text() == "overruled"
    assert "Overruled: <i>=1+1 (Istruttrice)" in trainee.reads(debrief.findings)
    trainee.choose(trainee.open_menu(debrief.save), "PDF")
    trainee.name_file(tmp_path / "report.pdf")
    wanted = ("<b>D'Amico", "An <b>occupied</b>", "<i>=1+1", "the score was 0", "RCT 5.4", "No. 3", "Train graph")
    assert [words for words in wanted if words not in printed(tmp_path / "report.pdf")] == []
    hidden = RecordedAttempt(store, shown.row, anonymous=True)
    assert "Amico" not in str(hidden.who_and_when) and "Istruttrice" not in str(hidden.notes_on(0)[0])


def test_a_handed_in_file_is_marked_again_and_kept_only_when_asked(trainee, debrief, store, tmp_path):
    path = tmp_path / "hers.attempt"
    trainee.choose(trainee.open_menu(debrief.save), "instructor")
    trainee.name_file(path)
    store.delete_profile(store.profiles()[0])
    trainee.choose(trainee.open_menu(debrief.save), "instructor")
    assert "no longer in the records" in debrief.notice.text()
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"score": 100}), encoding="utf-8")
    trainee.click(debrief.back)
    trainee.click(trainee.window.start.open_file)
    trainee.name_file(path)
    opened = trainee.window.debrief
    assert opened.outcome.text() == "Not passed · 0/100" and "claimed a score of 100" in opened.notice.text()
    assert store.entries() == []
    trainee.click(opened.keep)
    assert [(entry.trainee, entry.score) for entry in store.entries()] == [("<b>D'Amico", 0)]


def test_an_easier_lesson_under_a_shipped_name_is_pointed_out(trainee, store, tmp_path):
    content = json.loads(attempt_file(store, recorded(store, LAWFUL))) | {"lesson_id": "occupied-circuit"}
    (tmp_path / "hers.attempt").write_text(json.dumps(content), encoding="utf-8")
    trainee.window.open_file(tmp_path / "hers.attempt")
    assert "not the same as this course's" in trainee.window.debrief.notice.text()


def test_a_broken_file_is_explained(trainee, tmp_path):
    (tmp_path / "hers.attempt").write_text("{", encoding="utf-8")
    trainee.window.open_file(tmp_path / "hers.attempt")
    assert "not a Signalbox attempt" in trainee.dialog(QDialog).findChild(QPlainTextEdit).toPlainText()


@pytest.mark.parametrize("script", ["maintenance", "train 1 from W\npress 1-I\nwait 200\nm40 1 pass=2"])
def test_every_page_fits_a_small_screen_in_italian_even_with_nothing_to_show(trainee, store, script):
    set_language("it")
    debrief = debrief_of(trainee, store, script, subject=load_layout("campolieto"))
    for tabs in (debrief.below, debrief.side):
        for index in range(tabs.count()):
            trainee.turn_to(tabs.widget(index), tabs)
            assert trainee.window.size().toTuple() == (1366, 700) and debrief.quadro.height() > 200
    for button in debrief.findChildren(QAbstractButton):
        if button.isVisible():
            assert debrief.rect().contains(QRect(button.mapTo(debrief, QPoint()), button.size()))
