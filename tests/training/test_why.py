import pytest

from signalbox.training.why import why_not_clear


@pytest.mark.parametrize(("signal", "route", "departure"), [("Ie", "I-2", True), ("1", "1-I", False)])
def test_the_way_past_a_failed_starter_includes_via_libera(campolieto, signal, route, departure):
    (reason,) = why_not_clear(campolieto.play(f"fault stuck {signal}", f"press {route}", "wait 10").plant)
    assert ("via libera" in str(reason.advice)) is departure
