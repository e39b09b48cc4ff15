import pytest

from signalbox.files.errors import InputError
from signalbox.railway.script.parsing import Parser, parse_script
from signalbox.railway.script.writing import as_line
from tests.story import station


def parse(script):
    return [action for _, action in parse_script(script, "s.txt", station("sassoreto"), ["7", "8"])]


@pytest.mark.parametrize(
    "line",
    [
        "lever 01 auto",
        "barriers PL1 shut",
        "block W ask",
        "key CU",
        "train 9 from W length_m=80.5 kmh=60",
        'train "R 9" on I facing ie length_m=120',
        "fault occupied 11 for=2 every=10",
        "fault vehicle 11 on=11b",
        "fault power",
        "m40 7 depart=Ie on-sight=departure dispatch=12 block-out crossing=PL2",
        """m40 7 "place=Sant'Anna # \\"alta\\" = 1" pass=1""",
        "clamp 01 R",
        "withdraw 7",
        "ask-line E 7 after=8",
        "register seal Tl 1",
        "register circuit 11",
        "register plant",
        "maintenance",
        "dictate 7 pass=1 limit=01:60 version=manual",
        "hold-trains W",
        "when 7 passes Avv1 obstacle lorry 11",
        "gang S1 line W minutes=2.5 late_min=3",
        'gang "Via Roma" circuit I minutes=5',
        "stop-all",
        "at 60 slowdown 11 40",
        "m40 7 slow=11:40",
        'say 7 "ci fermiamo, c\'è un ostacolo"',
        "at 90.5 delay 7 120",
        "when 7 passes Avv1 fault dark 1",
        "shunt M1 on scalo facing s3 vehicles=engine,dead-engine short_m=20",
        "post B agent=incaricato points=01,03 signals=1 warn",
    ],
)
def test_a_command_is_written_as_it_is_read(line):
    assert as_line(*parse(line)) == line


def test_case_spacing_and_decimal_commas_make_no_difference():
    assert parse("  PRESS\t1-i # x\n\nWait 1,5\nKey tl 1\ntrain 9 FROM w length_m = 80") == parse(
        "press 1-I\nwait 1.5\nkey Tl 1\ntrain 9 from W length_m=80"
    )


def test_the_keypad_commands_the_same_route_as_its_button():
    assert parse("keypad 1 II") == parse("press 1-II")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("pres 1-I", 'did you mean "press"'),
        ("press 9-IX", 'route "9-IX" is unknown'),
        ("press", "should give: route"),
        ("press 1-I now", "one word too many"),
        ("wait -1", "must be a number"),
        ("wait nan", "must be a number"),
        ("wait 1,200", "ambiguous"),
        ("m40 99 pass=1", 'train "99" is unknown'),
        ("m40 7 pass", "needs a value"),
        ("m40 7 on-sight=always", "is unknown"),
        ("train 9 from M", 'line end "M" is unknown'),
        ("train 9 on I facing W", "end of the track"),
        ("train 9 from W length_m=0", "must be a number"),
        ("fault occupied 01", 'circuit "01" is unknown'),
        ('press "1-I', "not closed"),
    ],
)
def test_a_mistake_is_given_with_its_file_and_line(line, cause):
    with pytest.raises(InputError) as caught:
        parse(f"show\n{line}")
    assert str(caught.value).startswith("s.txt: line 2: ")
    assert cause in str(caught.value)


def test_every_verb_is_in_the_manual(pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "reference" / "scripts.md").read_text(encoding="utf-8")
    assert [verb for verb in Parser(station("sassoreto")).verbs if f"`{verb}" not in manual] == []
