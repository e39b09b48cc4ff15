"""Stations that others drew, with the routes that they expect."""

import json

import pytest

from signalbox.layout.loading import load_layout
from signalbox.layout.siting.warnings import siting_warnings
from signalbox.layout.table.route import Role


def test_valmora_has_exactly_the_reference_table_and_no_warnings(shared):
    valmora = load_layout(str(shared / "examples" / "valmora.toml"))
    assert valmora.table.as_json() == json.loads(
        (shared / "examples" / "valmora.table.json").read_text(encoding="utf-8")
    )
    assert siting_warnings(valmora) == []


@pytest.mark.parametrize(("name", "declared_count", "paths"), [("drain", 22, 30), ("liverpool-street", 119, 473)])
def test_the_table_holds_every_route_that_the_authors_declared(shared, name, declared_count, paths):
    layout = load_layout(str(shared / "outside" / f"{name}.toml"))
    declared = json.loads((shared / "outside" / f"{name}.routes.json").read_text(encoding="utf-8"))
    derived = [{"signal": r.signal, "points": r.with_role(Role.RUN_OVER)} for r in layout.table.routes.values()]
    assert (len(declared), len(derived)) == (declared_count, paths)
    assert [route for route in declared if route not in derived] == []
    assert {warning.rule for warning in siting_warnings(layout)} >= {"starter-siting"}
