"""Scripts whose verdict was taken from the regulations before they were played. The verdicts are model-labelled."""

from pathlib import Path

import pytest

from tests.rules.played_cases import play_case

CASES = sorted((Path(__file__).parent / "cases").glob("*/*.txt"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_it_gets_its_verdict_and_each_hazard_has_a_cause(case):
    holds, last = play_case(case)
    assert holds, [(finding["rule"], finding["message"]) for finding in last["findings"]]
    assert [hazard for hazard in last["hazards"] if hazard["cause"] is None] == []
