import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QSplitter

from signalbox.gui.app.error_report import ErrorReporter
from signalbox.gui.app.startup_window import StartupWindow
from signalbox.gui.help.guide_window import HelpWindow
from signalbox.gui.help.guides import Guide, read_guide, sections_of
from signalbox.gui.help.tour import Tour
from signalbox.gui.home.syllabus import read_syllabus
from signalbox.gui.kit import background
from signalbox.gui.kit.lamp_shapes import shapes_shown, show_shapes
from signalbox.home import home_folder
from signalbox.i18n import set_language
from signalbox.layout.model.items import Item, ItemKind
from signalbox.shipped import shipped_files


def filled(qtbot, file=None, meanwhile=lambda loading: None):
    frame = StartupWindow(file=file)
    qtbot.addWidget(frame)
    frame.show()
    meanwhile(frame.loading)
    qtbot.waitUntil(lambda: frame.main is not None, timeout=60_000)
    return frame


def test_the_first_window_needs_none_of_the_slow_libraries():
    code = "import sys, signalbox.gui.app.startup_window, signalbox.gui.app.error_report; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, encoding="utf-8", check=True
    ).stdout.split()
    assert not {"pydantic", "numpy", "shapely", "pyqtgraph", "sqlite_utils", "signalbox.railway"} & set(loaded)


def test_the_first_lines_of_the_lessons_say_what_the_whole_files_do(course):
    assert [(each.id, each.title, each.station) for each in read_syllabus()] == [
        (lesson.id, lesson.title, lesson.layout.name) for lesson in course
    ]


def test_a_lesson_chosen_before_the_course_is_read_opens_once_it_is(themed, qtbot, course):
    frame = filled(
        qtbot, meanwhile=lambda loading: qtbot.mouseClick(loading.cards[course[1].id], Qt.MouseButton.LeftButton)
    )
    assert frame.attempt().lesson.id == course[1].id and frame.main.desk.isVisible()


def test_a_station_opens_straight_on_its_desk_and_leaving_leads_to_the_start_screen(themed, qtbot, course):
    window = filled(qtbot, shipped_files("layouts")["campolieto"]).main
    assert window.desk.isVisible() and window.desk.shift.attempt.with_timetable
    window.desk.home.click()
    assert window.start.isVisible() and len(window.start.cards) == len(course)


def test_a_file_with_a_mistake_opens_on_the_start_screen_which_names_it(themed, qtbot, tmp_path):
    (tmp_path / "bad.toml").write_text("format = 1\nname = Halt", encoding="utf-8")
    window = filled(qtbot, tmp_path / "bad.toml").main
    assert window.start.isVisible() and "line 2" in window.findChild(QPlainTextEdit).toPlainText()


@pytest.mark.parametrize("guide", Guide)
def test_each_guide_has_the_same_sections_in_italian(guide):
    english = read_guide(guide)
    set_language("it")
    assert len(read_guide(guide)) == len(english) > 3 and read_guide(guide) != english


def test_a_comment_in_a_code_block_is_not_a_heading():
    assert [section.title for section in sections_of("# A\n```\n# b\n```\n## C\n### d")] == ["A", "C"]


def test_help_is_searched_and_follows_the_language(trainee):
    trainee.choose(trainee.open_menu(trainee.window.start.help), "Trainee's guide")
    window = trainee.dialog(HelpWindow)
    trainee.write(window.query, "shift+f10")
    assert window.contents.count() == 1 and "Page Down" in window.page.toPlainText()
    window.query.clear()
    trainee.window.preferences.choose_language("it")
    assert window.contents.item(0).text() == "Guida dell'allievo"


def test_the_tour_is_offered_once_holds_the_clock_and_leaves_each_part_in_view(trainee):
    trainee.practise("campolieto")
    trainee.click(trainee.desk.tour_offer.accept)
    tour, titles = trainee.dialog(Tour), set()
    for _ in range(6):
        assert not trainee.desk.shift.running
        assert tour.rect().contains(tour.card.geometry()) and not tour.card.geometry().intersects(tour.lit)
        titles.add(tour.title.text())
        trainee.click(tour.onward)
    assert len(titles) == 6 and trainee.desk.shift.running and not trainee.dialog(Tour)
    trainee.practise("campolieto")
    assert trainee.desk.tour_offer.isHidden()
    trainee.choose(trainee.open_menu(trainee.desk.more), "Tour of the desk")
    trainee.qtbot.keyClick(trainee.dialog(Tour).onward, Qt.Key.Key_Escape)
    assert not trainee.dialog(Tour)


def test_the_shapes_the_dividers_and_the_second_window_are_there_next_day(new_trainee):
    def across(desk):
        return next(found for found in desk.findChildren(QSplitter) if found.indexOf(desk.side) >= 0)

    first = new_trainee()
    first.practise("campolieto")
    for entry in ("Shapes on the lamps", "Quadro in its own window"):
        first.choose(first.open_menu(first.desk.more), entry)
    across(first.desk).moveSplitter(800, 1)
    width = first.desk.side.width()
    first.window.close()
    assert not first.desk.arrangement.apart.isVisible()
    show_shapes(False)
    second = new_trainee()
    second.practise("campolieto")
    desk, shaped = second.desk, shapes_shown()
    show_shapes(False)
    assert shaped and desk.side.width() == pytest.approx(width, abs=4) and width > 500
    assert desk.quadro.window() is desk.arrangement.apart
    assert second.right_click(Item(ItemKind.SIGNAL, "1")).close()
    second.click(desk.arrangement.apart.back)
    assert desk.quadro.window() is second.window and desk.quadro.isVisible() and desk.quadro.height() > 200


def test_an_unexpected_error_saves_the_attempt_and_is_reported_once(trainee, monkeypatch):
    def fail():
        raise RuntimeError("<b>broken</b>")

    trainee.open_lesson("first-arrival")
    trainee.work("press 1-I")
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    # Even the records fail.
    mishaps = ErrorReporter(trainee.window, lambda: trainee.attempt, fail)
    mishaps.install()
    for _ in range(3):
        QTimer.singleShot(0, fail)
    trainee.settle()
    (folder,) = (home_folder() / "reports").iterdir()
    assert (
        "press 1-I" in (folder / "actions.txt").read_text(encoding="utf-8")
        and str(folder) in mishaps.dialog.outcome.text()
    )
    trainee.click(mishaps.dialog.copy)
    assert "RuntimeError: <b>broken</b>" in QApplication.clipboard().text()


def test_slow_work_shows_a_box_while_the_window_goes_on(trainee, monkeypatch):
    monkeypatch.setattr(background, "BOX_AFTER_MS", 0)
    seen = threading.Event()
    looking = QTimer(trainee.window, interval=5)
    looking.timeout.connect(lambda: trainee.dialog(background.BusyBox) and seen.set())
    looking.start()
    assert background.wait_for(trainee.window, "Working", lambda: seen.wait(20))
    assert not trainee.dialog(background.BusyBox)
    with pytest.raises(ZeroDivisionError):
        background.wait_for(trainee.window, "Working", lambda: 1 / 0)
