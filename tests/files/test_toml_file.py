import pytest

from signalbox.files.errors import MOST_SHOWN, InputError
from signalbox.files.fields import Name, Number, ProseTable, Table, TimeOfDay
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import Prose, set_language


class Wagon(Table):
    length_m: Number = 10


class Note(Table):
    name: Name = "nota"
    at: TimeOfDay = 0
    length_m: Number = 0
    words: ProseTable | None = None
    wagons: tuple[Wagon, ...] = ()


def parse(content):
    return TomlFile("nota.toml", content).parse(Note, newest_format=1)


def complaint(content):
    with pytest.raises(InputError) as raised:
        parse(content)
    return str(raised.value)


@pytest.mark.parametrize("written", ["12.5", '"12.5"', '" 12,5"'])
def test_a_decimal_may_have_a_point_or_a_comma(written):
    assert parse(f"length_m = {written}").length_m == 12.5


@pytest.mark.parametrize("written", ["1,200", "1.200"])
def test_a_mark_that_could_be_for_thousands_is_not_guessed_at(written):
    assert f'line 1: length_m: "{written}" is ambiguous' in complaint(f'length_m = "{written}"')


@pytest.mark.parametrize("written", ["true", "inf", "nan", '"lungo"', "[1]"])
def test_what_is_no_number_is_refused(written):
    assert complaint(f"length_m = {written}") == "nota.toml: line 1: length_m: must be a number"


@pytest.mark.parametrize(
    "written", ['"08:05"', '"8.05"', '"08:05:00"', "08:05:00", "8.05", "08.05", "8:05", "08:05 # x", "8,05"]
)
def test_a_time_of_day_is_read_as_people_write_it(written):
    assert parse(f"at = {written}").at == 8 * 3600 + 5 * 60


@pytest.mark.parametrize("written", ['"24:00"', '"08:60"', "805", "8.75"])
def test_what_is_no_time_of_day_is_refused(written):
    assert "must be a time of day" in complaint(f"at = {written}")


def test_prose_is_one_string_or_one_for_each_language():
    assert parse('words = "ciao"').words.prose() == Prose("ciao", "ciao")
    assert parse('words = { it = "ciao ", EN = "hello" }').words.prose() == Prose("ciao", "hello")


def test_a_key_given_twice_in_different_case_is_refused():
    assert "the same key twice" in complaint('name = "a"\nNAME = "b"')


def test_a_mistake_in_a_repeated_table_is_traced_to_its_own_line():
    content = "[[wagons]]\nlength_m = 1\n\n[[wagons]]\nlength_m = true"
    assert complaint(content) == "nota.toml: line 5: wagons.2.length_m: must be a number"


def test_text_that_looks_like_keys_does_not_mislead_the_search_for_a_line():
    content = 'words = """\n[Nota]\nat = the station\n"""\nat = 5'
    assert "line 5: at:" in complaint(content)


def test_a_mistake_in_a_list_of_inline_tables_is_traced_to_the_list():
    assert "line 2: wagons.2.length_m" in complaint('name = "a"\nwagons = [\n{},\n{ length_m = true },\n]')


def test_a_newer_format_is_named_before_its_unknown_keys():
    assert complaint("Format = 2\nnovelty = 1") == "nota.toml: line 1: format: format 2 needs a newer Signalbox"


def test_deep_nesting_is_bad_input():
    assert complaint("name = " + "[" * 5000).startswith("nota.toml: ")


def test_a_flood_of_mistakes_is_cut_short():
    rows = complaint("\n".join(f"key{n} = 1" for n in range(MOST_SHOWN + 5))).splitlines()
    assert (len(rows), rows[-1]) == (MOST_SHOWN + 1, "and 5 more")


def test_a_mistake_is_told_in_the_display_language():
    set_language("it")
    assert complaint("length_m = true") == "nota.toml: riga 1: length_m: deve essere un numero"
