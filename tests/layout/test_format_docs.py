"""docs/reference/layout-format.md keeps up with the format."""

import re
from pathlib import Path

from signalbox.layout.loading import parse_layout
from signalbox.layout.model import schema
from signalbox.layout.siting.warnings import RULES, siting_warnings

PAGE = (Path(__file__).parents[2] / "docs" / "reference" / "layout-format.md").read_text(encoding="utf-8")


def test_the_example_is_a_sound_station():
    example = parse_layout(re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1])
    assert set(example.table.routes) == {"1-I", "1-II", "I-1", "II-1"}
    assert siting_warnings(example) == []


def test_every_key_and_warning_is_described():
    tables = [table for table in vars(schema).values() if hasattr(table, "model_fields")]
    keys = {field.alias or name for table in tables for name, field in table.model_fields.items()}
    assert {*keys, *RULES} - set(re.findall(r"`\[*([\w-]+)\]*`", PAGE)) == set()
