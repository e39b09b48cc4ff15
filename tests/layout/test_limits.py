"""Large plans load, and past each stated limit a file is refused by name."""

import tomllib

import pytest

from signalbox.files.errors import InputError
from signalbox.files.syntax import DEEPEST_NESTING, MOST_KEYS
from signalbox.files.toml_file import TomlFile
from signalbox.layout.loading import load_layout, parse_layout
from signalbox.layout.model.limits import MOST_LINE_ENDS
from signalbox.layout.model.schema import MOST_ITEMS
from signalbox.layout.table import protection
from tests.generated import side_by_side
from tests.layout.sketch import sketch


def test_ten_liverpool_streets_side_by_side_load(shared):
    entries = tomllib.loads((shared / "outside" / "liverpool-street.toml").read_text(encoding="utf-8"))
    assert len(parse_layout(side_by_side(entries, 10)).table.routes) == 4730


def test_nesting_may_reach_the_limit_and_not_pass_it():
    assert TomlFile("f", "a = " + "[" * DEEPEST_NESTING + "]" * DEEPEST_NESTING + f" # {'[' * 99}").data
    for deeper in ("a = " + "[" * (DEEPEST_NESTING + 1), "a" + ".a" * 100_000 + " = 1", "[a" + '."a"' * 99 + "]"):
        with pytest.raises(InputError, match="line 2: is nested more than 16 levels deep"):
            TomlFile("f", "\n" + deeper)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a = 1\n" * (MOST_KEYS + 1), "more than 200000 keys"),
        ("[nodes]\n" + "".join(f"n{n} = 0\n" for n in range(MOST_ITEMS + 1)), "nodes: has more than 20000 entries"),
        ("name = 0x" + "f" * 10_000, "line 1: has a number that is too long"),
    ],
    ids=["keys", "items", "digits"],
)
def test_a_flood_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        parse_layout(content)


def test_too_many_line_ends_are_refused():
    with pytest.raises(InputError, match="more than 1000 line ends"):
        sketch(*(f"W{n} 100 E{n}" for n in range(MOST_LINE_ENDS // 2 + 1)))


def test_routes_that_are_few_enough_but_all_conflict_are_refused():
    main = " ".join(f"50 a{n} 50 m{n} 50 b{n}" for n in range(11))
    with pytest.raises(InputError, match="more than 2000000 pairs of routes share track"):
        sketch(f"W 2000 home:1> {main} 100 c I=300 B", *(f"a{n} 110 b{n}" for n in range(11)))


def test_the_search_for_flanks_and_exit_zones_is_bounded(monkeypatch):
    monkeypatch.setattr(protection, "MOST_PROTECTION_STEPS", 10)
    with pytest.raises(InputError, match="too many or too long paths"):
        load_layout("borgoalto")
