import io

import openpyxl
import pytest
from PySide6.QtCore import QBuffer, QPoint, QPointF, QTime
from PySide6.QtPdf import QPdfDocument

from signalbox.classroom.pupil import Attention
from signalbox.files.errors import InputError
from signalbox.gui.classroom import banner
from signalbox.gui.classroom.assigning import WorkKind
from signalbox.gui.classroom.host import Host
from signalbox.gui.classroom.projector import Projector
from signalbox.gui.classroom.rulings import RulingsDialog
from signalbox.gui.classroom.timing import OrderTime
from signalbox.gui.desk.scene.people import SpeakDialog
from signalbox.gui.desk.scene.works import GangDialog, ObstacleDialog, SlowdownDialog
from signalbox.gui.kit.widgets import retranslate_within
from signalbox.i18n import set_language
from signalbox.layout.loading import load_layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway.script.writing import as_line
from signalbox.records.model import Remark
from signalbox.training.modes import Mode
from tests.classroom.school import command
from tests.gui.conftest import SMALL_SCREEN

POINTS = Item(ItemKind.POINTS, "01")


def lines(desk):
    return [as_line(action) for _, action in desk.exercise.attempt.log]


def blunder(instructor, desk):
    attempt = desk.exercise.attempt
    attempt.advance_to(240_000)
    attempt.execute(command(attempt, f"m40 {next(iter(attempt.railway.trains))} pass=1"))
    instructor.until(lambda: instructor.pupils[desk.ticket.seat - 1].work.findings)


def test_forty_desks_fit_a_small_screen_in_italian(instructor):
    set_language("it")
    window = instructor.window
    retranslate_within(window)
    for number in range(40):
        window.host.book.add_seat(f"Maria Cristina Dell'Acqua {number}", str(number), f"{number:032}")
    instructor.click(window.to_wall)
    room, tiles = window.wall.viewport().rect(), list(window.wall.tiles.values())
    assert all(room.contains(tile.geometry()) for tile in tiles) and len(tiles) == 40
    instructor.tick_tile(instructor.pupils[0])
    instructor.assign("exam-node")
    instructor.enlarge(instructor.pupils[0]).timing.when.choose(OrderTime.PASSING)
    instructor.settle()
    assert window.size().toTuple() == SMALL_SCREEN and window.minimumSizeHint().width() <= SMALL_SCREEN[0]


def test_the_class_is_opened_on_the_address_that_she_chooses(instructor, monkeypatch):
    window, bound = instructor.window, []
    monkeypatch.setattr(banner, "local_addresses", lambda: [("192.0.2.1", "cable"), ("192.0.2.2", "radio")])
    monkeypatch.setattr(window.host.listener, "open_to", bound.append)
    assert window.banner.address.text().startswith("127.0.0.1:") and window.poster.warning.isVisible()
    instructor.click(window.banner.network)
    instructor.choose(instructor.menu, "radio")
    assert bound == ["192.0.2.2"]
    monkeypatch.setattr(banner, "local_addresses", list)
    instructor.click(window.banner.network)
    assert "on no network" in instructor.dialog().text()


def test_work_goes_to_one_a_group_or_all_with_one_seed_or_several(instructor):
    desks = instructor.admit("Ada", "Bea", "Bea")
    instructor.open_assigning().seed.setText("5")
    instructor.hand_out(start=False)
    assert [(desk.exercise.attempt.seed, desk.held) for desk in desks] == [(5, True)] * 3

    for pupil in instructor.pupils[1:]:
        instructor.tick_tile(pupil)
    instructor.choose(instructor.open_menu(instructor.controls.whom), "group")
    instructor.reply("R&D")
    instructor.choose(instructor.open_menu(instructor.controls.whom), "Everyone")
    instructor.choose(instructor.open_menu(instructor.controls.whom), "R&&D (2)")
    instructor.open_assigning().same_seed.choose(False)
    instructor.hand_out()
    assert [(desk.exercise.attempt.seed, desk.held) for desk in desks] == [(5, True), (7, False), (8, False)]

    instructor.enlarge(instructor.pupils[0])
    instructor.click(instructor.controls.speeds[5])
    instructor.click(instructor.controls.message)
    instructor.reply("<b>Only you</b>")
    instructor.carry()
    assert [(desk.exercise.speed, desk.ticket.notes) for desk in desks] == [(5, ["<b>Only you</b>"]), (1, []), (1, [])]


def test_drills_are_made_on_her_own_station_and_a_bad_file_is_explained(instructor, tmp_path):
    desks = instructor.admit("Ada", "Bea")
    (tmp_path / "bad.toml").write_text("format = 1", encoding="utf-8")
    (tmp_path / "mine.toml").write_text(load_layout("campolieto").content.replace("Campolieto", "Mia"), "utf-8")
    dialog = instructor.open_assigning()
    dialog.open_file(tmp_path / "mine.toml")
    (tmp_path / "mine.toml").unlink()
    dialog.kind.choose(WorkKind.DRILL)
    dialog.same_seed.choose(False)
    instructor.hand_out()
    first, second = (desk.exercise.attempt for desk in desks)
    assert first.layout.name == second.layout.name == "Mia" and first.lesson.content != second.lesson.content
    instructor.open_assigning().open_file(tmp_path / "bad.toml")
    assert "cannot be opened" in instructor.reads(dialog)


def test_a_fault_comes_now_at_a_time_or_when_a_train_passes_and_is_repaired(instructor):
    (ada,) = instructor.admit("Ada")
    instructor.assign("first-arrival")
    timing = instructor.enlarge(instructor.pupils[0]).timing
    instructor.click_item(POINTS, "Lasting fault", "blades are sound")
    instructor.until(lambda: instructor.pupils[0].work.attempt.log)
    instructor.click_item(POINTS, "Repair: No detection")
    timing.when.choose(OrderTime.AT)
    timing.time.setTime(QTime(7, 59))
    instructor.click_item(POINTS, "Lasting fault", "Trailed")
    assert "has gone by" in instructor.window.closeup.outcome.text()
    timing.time.setTime(QTime(8, 2))
    instructor.click_item(Item(ItemKind.SIGNAL, "2"), "Lasting fault", "Dark")
    timing.when.choose(OrderTime.PASSING)
    timing.train.setCurrentIndex(0)
    timing.signal.choose("1")
    instructor.click_item(Item(ItemKind.SIGNAL, "2"), "Repair", "Dark")
    instructor.carry()
    put_off = ["at 120 fault dark 2", f"when {timing.train.value} passes 1 repair dark 2"]
    assert lines(ada) == ["fault detection 01", "repair detection 01", *put_off]


def test_she_sends_an_obstacle_a_gang_and_a_rallentamento(instructor):
    (ada,) = instructor.admit("Ada")
    instructor.assign("first-arrival")
    instructor.enlarge(instructor.pupils[0])
    for words, kind in (("an obstacle", ObstacleDialog), ("this circuit", GangDialog), ("Impose", SlowdownDialog)):
        instructor.click_item(Item(ItemKind.CIRCUIT, "II"), words)
        instructor.click(instructor.dialog(kind).done_button)
    instructor.carry()
    assert lines(ada) == ["obstacle person II", "gang S1 circuit II minutes=5", "slowdown II 30"]


def test_she_speaks_as_maintenance_to_every_desk_at_the_same_station(instructor):
    desks = instructor.admit("Ada", "Bea", "Cia")
    instructor.assign("first-arrival")
    instructor.tick_tile(instructor.pupils[2])
    instructor.assign("overtaking")
    instructor.tick_tile(instructor.pupils[2])
    closeup = instructor.enlarge(instructor.pupils[0])
    instructor.tick(closeup.also)
    instructor.click(closeup.speak)
    dialog = instructor.dialog(SpeakDialog)
    dialog.party.choose("maintenance")
    instructor.write(dialog.words, "On our way")
    instructor.click(dialog.done_button)
    instructor.turn_to(closeup.log, closeup.side)
    instructor.until(lambda: instructor.rows(closeup.log))
    assert [lines(desk) for desk in desks] == [['say maintenance "On our way"']] * 2 + [[]]
    assert "Maintenance: On our way" in [words for _, words in instructor.rows(closeup.log)]


def test_a_bookmark_is_on_the_replay_which_can_hide_the_name(instructor):
    (ada,) = instructor.admit("Ada Rossi")
    instructor.assign("lost-detection")
    blunder(instructor, ada)
    closeup = instructor.enlarge(instructor.pupils[0])
    instructor.click(closeup.bookmark)
    instructor.reply("Here")
    for hidden in (False, True):
        instructor.window.hide_names.setChecked(hidden)
        instructor.click(closeup.replay)
        projector = instructor.dialog(Projector)
        (mark,) = projector.debrief.recorded.annotations
        assert (mark.kind, mark.time_ms, mark.words) == (Remark.BOOKMARK, 240_000, "Here")
        for shown in (projector, closeup):
            assert ("Rossi" in instructor.reads(shown)) is not hidden
        projector.close()
        instructor.settle()


def test_results_are_mapped_overruled_afterwards_and_exported_as_text(instructor):
    ada, _ = instructor.admit("=1+1", "<b>D'Amico")
    instructor.assign("lost-detection")
    blunder(instructor, ada)
    instructor.assign("first-arrival", Mode.EXAM, start=False)
    instructor.until(lambda: all(len(pupil.works) == 1 for pupil in instructor.pupils))
    instructor.click(instructor.window.to_results)
    results = instructor.window.results
    assert [row[:2] + row[4:5] for row in instructor.rows(results.table)[:2]] == [
        ["1", "=1+1", "0"],
        ["1", "=1+1", "100"],
    ]
    assert results.heat_map.describe(QPointF(0.5, 0.5)).endswith("Times missed: 1.")
    assert results.heat_map.describe(QPointF(1.5, 0.5)).endswith("Times missed: 0.")
    assert (results.heat_map.image.image[0, 0] != results.heat_map.image.image[0, 1]).any()

    instructor.click(results.rulings)
    dialog = instructor.dialog(RulingsDialog)
    for card in dialog.cards:
        card.overrule.click()
        instructor.reply("My own slip")
    dialog.accept()
    instructor.click(instructor.window.to_results)
    assert instructor.rows(results.table)[0][4:] == ["0", "Not passed: objective missed", ""]
    assert not results.heat_map.heat.missed

    assert "'=1+1;lost-detection;0" in results.content("csv").decode("utf-8-sig")
    cell = openpyxl.load_workbook(io.BytesIO(results.content("xlsx"))).worksheets[0]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    buffer, pdf = QBuffer(), QPdfDocument()
    buffer.setData(results.content("pdf"))
    buffer.open(QBuffer.OpenModeFlag.ReadOnly)
    pdf.load(buffer)
    printed = " ".join(" ".join(pdf.getAllText(page).text() for page in range(pdf.pageCount())).split())
    assert all(words in printed for words in ("<b>D'Amico", "My own slip", "Heat map"))
    instructor.tick(instructor.window.hide_names)
    assert "Amico" not in results.content("csv").decode() + str(instructor.rows(results.table))


def test_a_hand_shows_everywhere_and_a_desk_can_be_taken_out(instructor):
    ada, bea = instructor.admit("Ada", "Bea")
    window, (first, second) = instructor.window, instructor.pupils
    ada.raise_hand(True)
    instructor.until(lambda: window.wall.tiles[first].summary.attention == (Attention.HAND,))
    colours = [window.wall.tiles[pupil].grab().toImage().pixelColor(30, 3) for pupil in (first, second)]
    assert colours[0] != colours[1] and window.calls.text() == "Hand raised: 1"
    window.wall.menu_wanted.emit(second, QPoint())
    instructor.choose(instructor.menu, "Take out")
    instructor.answer("Confirm")
    instructor.until(lambda: bea.shut_out)
    assert list(window.wall.tiles) == [first]


def test_a_class_is_taken_up_again_on_loopback_until_it_is_closed(new_instructor):
    first = new_instructor()
    first.admit("Ada")
    first.assign("first-arrival")
    first.window.host.roll.was_open = True
    first.window.host.book.save_roll()
    with pytest.raises(InputError, match="in use"):
        Host(port=0)
    first.window.close()

    second = new_instructor()
    host = second.window.host
    assert (host.roll.code, host.listener.port) == (first.window.host.roll.code, first.window.host.roll.port)
    assert host.listener.open_at is None and "Open it to the local network again" in second.window.notice.text()
    assert second.pupils[0].work.attempt.lesson.id == "first-arrival"
    second.choose(second.open_menu(second.window.more), "Close the class")
    assert "not connected" in second.dialog().text()
    second.answer("Close the class")
    second.until(lambda: host.stopped)
    assert new_instructor().pupils == []


def test_the_console_says_what_comes_next_and_why_an_attempt_with_no_finding_did_not_pass(instructor):
    window = instructor.window
    assert "No desk is connected" in window.next_step.text()
    (ada,) = instructor.admit("Ada")
    assert "Assign" in window.next_step.text()
    instructor.click(window.to_results)
    instructor.assign("first-arrival", start=False)
    assert window.wall.isVisible() and 'Press "Start"' in window.next_step.text()
    instructor.click(instructor.controls.start)
    instructor.carry()
    ada.exercise.attempt.advance_to(1000)
    window.console.end(instructor.pupils)
    instructor.until(lambda: instructor.pupils[0].work.closed)
    assert "Results" in window.next_step.text()
    assert instructor.enlarge(instructor.pupils[0]).findings.objectives.final
    instructor.click(window.to_results)
    assert instructor.rows(window.results.table)[0][4:6] == ["0", "Not passed: objective missed"]


def test_an_enlarged_desk_fits_a_full_hd_screen_at_twice_the_scale(instructor):
    set_language("it")
    retranslate_within(instructor.window)
    instructor.admit("Ada", "Bea")
    instructor.assign("first-arrival")
    instructor.enlarge(instructor.pupils[0]).timing.when.choose(OrderTime.PASSING)
    instructor.settle()
    least = instructor.window.minimumSizeHint()
    assert least.width() <= 960 and least.height() <= 510
