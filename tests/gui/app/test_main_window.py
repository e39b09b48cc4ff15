import pytest
from PySide6.QtGui import QColor, QPalette, QTextDocument
from PySide6.QtWidgets import QDialog, QPlainTextEdit

from signalbox.gui.desk.telephone.calls import DriverCall
from signalbox.gui.kit.prose import set_markdown
from signalbox.gui.kit.theme import apply_theme
from signalbox.home import home_folder
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway.commands import Word
from signalbox.shipped import shipped_files
from signalbox.training.lesson import shipped_lessons

AWKWARD = "<b>D'Amico & {x}"


def shipped(folder, name):
    return shipped_files(folder)[name].read_text(encoding="utf-8")


def open_file(trainee, path, content):
    path.write_text(content, encoding="utf-8")
    trainee.click(trainee.window.start.open_file)
    trainee.name_file(path)


def test_lessons_are_listed_in_course_order_under_their_chapters(trainee):
    start, course = trainee.window.start, shipped_lessons()
    cards = sorted(start.cards.values(), key=lambda card: card.y())
    assert [card.lesson.id for card in cards] == [lesson.id for lesson in course]
    assert str(course[0].summary) in cards[0].accessibleDescription()
    assert "Normal working" in trainee.reads(start)
    first_of_last = next(card for card in cards if card.lesson.entries.chapter is course[-1].entries.chapter)
    assert first_of_last.visibleRegion().isEmpty()
    start.chapter.setCurrentIndex(start.chapter.count() - 1)
    start.chapter.activated.emit(start.chapter.currentIndex())
    assert not first_of_last.visibleRegion().isEmpty()


def test_the_list_can_be_cut_to_the_core_path_and_stays_so(new_trainee):
    def listed(trainee):
        return [name for name, card in trainee.window.start.cards.items() if card.isVisible()]

    trainee, course = new_trainee(), shipped_lessons()
    core = [lesson.id for lesson in course if lesson.entries.core]
    cards = trainee.window.start.cards
    assert [name for name in listed(trainee) if "Core path" in cards[name].accessibleDescription()] == core
    trainee.window.start.core_only.click()
    later = new_trainee()
    assert listed(trainee) == listed(later) == core
    assert f"Core path: 0 of {len(core)}" in later.reads(later.window.start)
    later.window.start.core_only.click()
    assert len(listed(later)) == len(course)


@pytest.mark.parametrize("with_timetable", [True, False])
def test_free_practice_with_or_without_the_timetable(trainee, with_timetable):
    start = trainee.window.start
    (station,) = (layout for layout, name in start.station.options if name == "Sassoreto")
    trainee.pick(start.station, station)
    assert "trasmettichiave" in start.description.toPlainText()
    if not with_timetable:
        trainee.tick(start.with_timetable)
    trainee.click(start.practise)
    assert (trainee.attempt.layout, bool(trainee.attempt.railway.trains)) == (station, with_timetable)


def test_a_bad_file_is_explained_with_its_place(trainee, tmp_path):
    open_file(trainee, tmp_path / "bad.toml", shipped("layouts", "campolieto").replace('toe = "w3"', 'toe = "w33"'))
    dialog = trainee.dialog(QDialog)
    mistakes = dialog.findChild(QPlainTextEdit).toPlainText()
    assert "bad.toml" in trainee.reads(dialog)
    assert mistakes.startswith("line ") and "w33" in mistakes
    assert trainee.window.start.isVisible()


def test_a_layout_file_joins_the_stations_once(trainee, tmp_path):
    start = trainee.window.start
    shipped_count = start.station.count()
    for _ in range(2):
        open_file(trainee, tmp_path / "mine.toml", shipped("layouts", "campolieto"))
    assert (start.station.count(), start.station.value.id) == (shipped_count + 1, "mine")


def test_a_lesson_file_opens_and_its_words_stay_text(trainee, tmp_path):
    (tmp_path / "mine.toml").write_text(shipped("layouts", "campolieto").replace("Pradello", AWKWARD), encoding="utf-8")
    lesson = shipped("lessons", "occupied-circuit").replace('"campolieto"', '"mine.toml"').replace("4107", "<i>7&")
    open_file(trainee, tmp_path / "lesson.toml", lesson)
    trainee.skip()
    assert f"Train <i>7& is announced from {AWKWARD}." in trainee.desk.bells.news.text()
    assert "&lt;i&gt;7&amp;" in trainee.desk.bells.news.toolTip()
    assert "Driver of <i>7&" in trainee.ring(DriverCall, train="<i>7&", word=Word.CALL).transcript.toPlainText()
    trainee.practise(str(tmp_path / "mine.toml"))
    trainee.choose(trainee.right_click(Item(ItemKind.LINE, "W")), "goods train from <b>D'Amico && {x}")
    assert trainee.last_command.line == "W"


def test_markdown_loads_nothing_and_links_nowhere(qapp):
    document = QTextDocument()
    set_markdown(document, "**Via** ![a](a.png)![a](a.png) [b](b.md) <img src='c.png'>\n\n| x |\n|-|\n| ![d](d.png) |")
    assert "<img" not in document.toHtml() and "href" not in document.toHtml()
    assert "Via" in document.toPlainText() and "<img src='c.png'>" in document.toPlainText()
    assert "font-weight:700" in document.toHtml()


def test_about_states_the_limits(trainee):
    trainee.choose(trainee.open_menu(trainee.window.start.help), "About")
    assert all(words in trainee.dialog().text() for words in ("2001", "ANSF", "not today's RFI", "not certified"))


def test_the_language_follows_the_system_until_one_is_chosen(new_trainee, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "it")
    first = new_trainee()
    assert first.window.start.help.text() == "Guida"
    first.choose(first.open_menu(first.window.start.language), "English")
    assert first.window.start.help.text() == "Help"
    second = new_trainee()
    assert second.window.start.help.text() == "Help"
    second.choose(second.open_menu(second.window.start.language), "system")
    assert second.window.start.help.text() == "Guida"


def test_a_change_of_language_in_mid_attempt_reaches_the_whole_desk(new_trainee):
    def play(trainee):
        trainee.open_lesson("occupied-circuit")
        trainee.skip()
        trainee.arrange("press 1-I", "m40 4107 pass=1", "register circuit 11", "ask-line E 4107")

    def seen(trainee):
        side = trainee.desk.side
        pages = [trainee.reads(trainee.desk) for index in range(side.count()) if trainee.turn_to(side.widget(index))]
        tables = map(trainee.rows, (trainee.desk.trains, side.books.register.table, side.books.dispatches.table))
        return pages, *tables, side.briefing.prose.toPlainText(), side.telephone.transcript.toPlainText()

    switched = new_trainee()
    play(switched)
    switched.window.preferences.choose_language("it")
    italian = new_trainee()
    play(italian)
    assert seen(switched) == seen(italian)


def test_sound_and_size_are_remembered(new_trainee):
    first = new_trainee()
    first.practise("campolieto")
    first.click(first.desk.mute)
    first.window.close()
    assert "geometry" in (home_folder() / "settings.ini").read_text(encoding="utf-8")
    assert new_trainee().window.preferences.sounds.muted


def test_damaged_settings_give_the_defaults(new_trainee):
    home_folder().mkdir()
    (home_folder() / "settings.ini").write_bytes(b"[General]\nlanguage=a,b\ngeometry=7\nmuted=\xff\x00")
    window = new_trainee().window
    assert (window.start.help.text(), window.preferences.sounds.muted) == ("Help", False)


def test_a_file_that_cannot_be_written_is_reported(trainee, tmp_path):
    (tmp_path / "a file").touch()
    trainee.practise("campolieto")
    trainee.choose(trainee.open_menu(trainee.desk.more), "Save the actions")
    (dialog := trainee.dialog(QDialog)).fileSelected.emit(str(tmp_path / "a file" / "mine.txt"))
    dialog.close()
    assert "The file was not saved" in trainee.dialog().text()


def test_the_palette_stays_light_under_a_dark_theme(themed):
    themed.setPalette(QPalette(QColor("#202020")))
    apply_theme(themed)
    palette, role = themed.palette(), QPalette.ColorRole
    assert all(palette.color(ground).lightness() > 200 for ground in (role.Window, role.Base, role.Button))
    assert all(palette.color(ink).lightness() < 60 for ink in (role.WindowText, role.Text, role.ButtonText))
