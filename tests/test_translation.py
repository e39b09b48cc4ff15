from string import Formatter

import polib
import pytest
from babel.messages.extract import extract_from_dir

import signalbox
from signalbox.i18n import Prose, joined, set_language, system_language, text
from signalbox.shipped import shipped_folder


@pytest.fixture(scope="module")
def templates():
    return {found[2] for found in extract_from_dir(signalbox.__path__[0], keywords={"text": None, "tr": None})}


@pytest.fixture(scope="module")
def italian():
    files = (shipped_folder("assets") / "locale" / "it").glob("*.po")
    return [(entry.msgid, entry.msgstr) for file in files for entry in polib.pofile(str(file))]


def blanks(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_every_message_has_its_italian(templates, italian):
    assert templates - {english for english, translated in italian if translated} == set()


def test_no_translation_is_left_over(templates, italian):
    assert {english for english, _ in italian} - templates == set()


def test_translations_keep_their_blanks(italian):
    assert [english for english, translated in italian if blanks(english) != blanks(translated)] == []


def test_a_message_has_one_translation(italian):
    chosen = dict(italian)
    assert [english for english, translated in italian if chosen[english] != translated] == []


def test_every_translation_is_used_and_can_be_filled_in(italian):
    for english, translated in italian:
        values = dict.fromkeys(blanks(english), 1)
        assert text(english, **values).rendered("it") == translated.format(**values)


def test_a_message_follows_a_later_change_of_language():
    message = text("line {line}", line=4)
    assert str(message) == "line 4"
    set_language("it")
    assert str(message) == "riga 4"


def test_a_message_in_a_given_language_is_so_all_the_way_down():
    inner = joined([text("line {line}", line=1), Prose(it="due", en="two")])
    assert text("line {line}", line=inner).rendered("it") == "riga riga 1, due"


def test_braces_in_a_value_stay_text():
    assert str(text("line {line}", line="{0}")) == "line {0}"


def test_prose_falls_back_to_the_language_it_has():
    assert str(Prose(it="solo italiano")) == "solo italiano"


@pytest.mark.parametrize(("setting", "expected"), [("it_IT.UTF-8", "it"), ("it_CH", "it"), ("de_DE", "en")])
def test_the_system_language_is_followed(monkeypatch, setting, expected):
    monkeypatch.setenv("LANGUAGE", setting)
    assert system_language() == expected
