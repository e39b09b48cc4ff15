import pytest

from signalbox.files.errors import InputError
from signalbox.training.course import without_core_key
from signalbox.training.lesson import load_lesson, parse_lesson


def test_a_mistyped_key_and_an_unknown_name_are_told_together(tmp_path):
    content = load_lesson("first-arrival").content.replace("duration_min", "duraton_min")
    with pytest.raises(InputError) as caught:
        parse_lesson(content + '\n[[faults]]\nkind = "occupied"\ntarget = "111"\n', tmp_path / "lesson.toml")
    first, second = str(caught.value).splitlines()
    assert ('did you mean "duration_min"' in first, 'circuit "111" is unknown' in second) == (True, True)


def test_the_core_key_is_taken_out_however_it_is_typed_and_nothing_else_is():
    rest = 'briefing = """\ncore = true\n"""\n[[trains]]\nat = "08:05"\n'
    assert without_core_key("Core = TRUE\n" + rest.replace('"08:05"', "08:05")) == rest
    assert without_core_key("") == ""
