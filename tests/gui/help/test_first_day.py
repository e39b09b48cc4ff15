import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from signalbox.gui.help.guide_window import HelpWindow
from signalbox.gui.help.guides import Guide, read_guide, sections_of
from signalbox.gui.help.tour import Tour
from signalbox.gui.kit.lamp_shapes import shapes_shown, show_shapes
from signalbox.i18n import set_language
from signalbox.layout.model.items import Item, ItemKind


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
