"""A layout means the same however it was typed and saved, and its mistakes are all told at once."""

import re

import pytest

from signalbox.files.errors import InputError
from signalbox.layout.loading import load_layout, parse_layout
from signalbox.shipped import shipped_files

PLAIN = shipped_files("layouts")["campolieto"].read_text(encoding="utf-8").replace("= 105,", "= 105.5,")
PLAIN = PLAIN.replace("line_kmh = 100", "line_kmh = 100\nconverging_moves = true").replace("Pradello", "Arcè")


def meaning(layout):
    return layout.plan.settings.model_dump(), layout.table.as_json()


def mistakes(*changes):
    content = PLAIN
    for old, new in changes:
        assert old in content
        content = content.replace(old, new, 1)
    with pytest.raises(InputError) as raised:
        parse_layout(content, "c.toml")
    return str(raised.value).splitlines()


def line_of(words):
    return PLAIN[: PLAIN.index(words)].count("\n") + 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_layout_saved_by_windows_is_the_same_layout(tmp_path, encoding):
    (tmp_path / "c.toml").write_bytes(PLAIN.replace("\n", "\r\n").encode(encoding))
    assert meaning(load_layout(str(tmp_path / "c.toml"))) == meaning(parse_layout(PLAIN))


@pytest.mark.parametrize(
    ("pattern", "typed"),
    [
        (r"\[tracks\]", "[ TRACKS ]"),
        ("length_m =", "Length_M   ="),
        ('"home"', '" Home "'),
        ('"axle-counter"', '"Axle counter"'),
        ("= true", "= TRUE"),
        ('"hw"', '" hw "'),
        ("\nhw =", '\n" hw" ='),
        (r"105\.5", "105,5"),
        (r"105\.5", '"105,5"'),
        (r'"08:(\d\d)"', r"8.\1"),
        (r'"08:(\d\d)"', r"08.\1"),
        (r'"08:(\d\d)"', r"8:\1"),
        (r'"08:(\d\d)"', r"08:\1:00"),
        (r'circuit = "(\d+)"', r"circuit = \1"),
    ],
)
def test_a_layout_typed_another_way_is_the_same_layout(pattern, typed):
    content, count = re.subn(pattern, typed, PLAIN)
    assert count
    assert meaning(parse_layout(content)) == meaning(parse_layout(PLAIN))


def test_what_is_mended_is_left_alone_in_text_and_comments():
    content = PLAIN.replace('"Campolieto"', '"a = 1,5, b = TRUE" # c = 8:05').replace('"08:02"', "8:02")
    assert parse_layout(content).name == "a = 1,5, b = TRUE"


def test_a_time_keeps_its_last_zero_though_it_is_written_as_a_number():
    assert parse_layout(PLAIN.replace('"08:52"', "8.50")).plan.timetable[-1].at == 8 * 3600 + 50 * 60


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"08:52"', "8.5", '8.5 is ambiguous; write "8:05" or "8:50"'),
        ("= 1500", "= 1.500", "1.500 is ambiguous; write 1500 or 1.5"),
        ("= 1500", "= 1,500", '"1,500" is ambiguous'),
        ("[20, 0]", "[20,5, 0]", "a decimal needs a point"),
        ("[20, 0]", "[20; 0]", "commas, not semicolons"),
        ('"home"', "“home”", "straight quotes"),
        ('"home"', "home", 'text needs quotes, as in "home"'),
        ("format = 1", "```toml", "remove the lines of backticks"),
        ("iie = [", "iiw = [", "given twice"),
        ('"Campolieto"', '"Campo\\nlieto"', "must be on one line"),
        ("clearance_m", "clearence_m", 'key "clearence_m" is unknown; did you mean "clearance_m"?'),
    ],
)
def test_what_cannot_be_read_one_way_is_refused_with_its_line_and_cause(old, new, cause):
    assert [row for row in mistakes((old, new)) if row.startswith(f"c.toml: line {line_of(old)}: ") and cause in row]


def test_ids_that_differ_only_by_spaces_are_not_merged():
    assert 'has "iiw" twice' in mistakes(("iie = [", '"iiw " = [1, 1]\niie = ['))[0]


def test_a_key_of_another_table_is_not_suggested():
    (found,) = mistakes(("clearance_m = 45", 'clearance_m = 45, circuit = "11"'))
    assert found.endswith('key "circuit" is unknown')


def test_mistakes_of_every_depth_are_told_together_in_the_order_of_their_lines():
    changes = [
        ("line_kmh = 100", "line_kmh = 900"),
        ("length_m = 180", "length_m = -180"),
        ('reverse = "e5"', 'reverse = "w1"'),
        ('into = "w2"', 'into = "w22"'),
        ('kind = "starter", node = "iw"', 'kind = "partenza", node = "iw"'),
        ('into = "e4"', 'into = "e1"'),
        ('track = "II"', 'track = "IV"'),
    ]
    lines = [int(re.search(r"line (\d+)", row)[1]) for row in mistakes(*changes)]
    assert [line for line in lines if line != line_of("p02 = [")] == [line_of(old) for old, _ in changes]


def test_several_slips_of_syntax_are_told_together():
    found = mistakes(('"distant"', "distant"), ('"home"', "“home”"), ('"4104"', '"4104'))
    assert [int(re.search(r"line (\d+)", row)[1]) for row in found] == [*map(line_of, ('"dist', '"home', '"4104'))]


@pytest.mark.parametrize(
    "change",
    [("[points]", "[point]"), ('toe = "w3"', 'toe = "w33"'), ('to = "aw"', 'to = "av"'), ('"line"', '"linea"')],
)
def test_one_mistake_does_not_bring_a_train_of_others(change):
    assert len(mistakes(change)) == 1
