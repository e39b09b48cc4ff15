import pytest

from signalbox.interlocking.keys import KEYS, targets
from tests.story import Story, station


@pytest.mark.parametrize("key", [key for key, spec in KEYS.items() if spec.sealed])
def test_a_sealed_key_does_nothing_until_its_seal_is_broken(key):
    name = next(name for name in ("campolieto", "borgoalto", "sassoreto") if targets(station(name), key))
    target = targets(station(name), key)[0]
    assert Story(name).play(f"key {key} {target}").refusals == [f"Key {key} {target} is sealed. Break its seal first."]


def test_a_seal_stays_broken_until_maintenance_comes(campolieto):
    assert campolieto.play("unseal Tl 1", "wait 5000", "maintenance", "wait 899").plant.broken_seals == {("Tl", "1")}
    assert campolieto.play("wait 1").plant.broken_seals == set()


def test_tl_needs_the_button_pulled(campolieto):
    campolieto.play("press 1-I", "wait 10", "unseal Tl 1", "key Tl 1", "wait 100")
    assert (campolieto.aspects("1"), len(campolieto.refusals)) == ("G", 1)


def test_tb_locks_the_route_and_leaves_the_signal_at_danger(campolieto):
    assert campolieto.play("fault occupied 11", "press 1-I", "wait 10").locked == set()
    assert campolieto.play("unseal Tb 1", "key Tb 1", "wait 5").locked == {"01", "02"}
    assert campolieto.play("repair occupied 11", "wait 10").aspects("1") == "R"


def test_tm_locks_the_path_that_the_levers_have_set(campolieto):
    campolieto.play("lever 01 R", "wait 5", "key Tm 1", "wait 10", "lever 01 N", "wait 10")
    assert (campolieto.detected("01"), campolieto.aspects("1"), campolieto.locked_circuits) == ("R", "R", {"11", "II"})


@pytest.mark.parametrize(("key", "expected"), [("S 1", "R V"), ("CU", "R R"), ("CU 1", "R R")])
def test_s_and_cu_close_signals_and_keep_the_locking(campolieto, key, expected):
    campolieto.play("press 1-I", "press I-2", "wait 10", f"key {key}", "wait 10")
    assert (campolieto.aspects("1", "Ie"), campolieto.locked) == (expected, {"01", "02"})


@pytest.mark.parametrize("lever_first", [True, False])
def test_tbd_moves_points_under_an_occupied_circuit(campolieto, lever_first):
    campolieto.play("fault occupied 11", "lever 01 R", "wait 10")
    assert campolieto.detected("01") == "N"
    key = ["unseal TbD 01", "key TbD 01"]
    campolieto.play(*(key if lever_first else ["lever 01 auto", *key, "lever 01 R"]), "wait 5")
    assert campolieto.detected("01") == "R"
    assert campolieto.play("lever 01 N", "wait 5").detected("01") == "R"


def test_tcd_moves_points_without_detection(campolieto):
    campolieto.play("fault detection 01", "lever 01 R", "wait 10")
    assert campolieto.railway.field.lie("01") == "N"
    assert campolieto.play("unseal TcD 01", "key TcD 01", "wait 5").railway.field.lie("01") == "R"


def test_no_key_moves_points_that_a_route_has_locked(campolieto):
    campolieto.play("press 1-I", "wait 10", "fault occupied 11", "unseal TbD 01", "key TbD 01", "lever 01 R", "wait 9")
    assert campolieto.detected("01") == "N"


@pytest.mark.parametrize(("fault", "light"), [("stuck 1", "steady"), ("detection 02", "flashing")])
def test_tz_brings_a_train_past_the_signal_on_sight(campolieto, fault, light):
    campolieto.play(f"fault {fault}", "key Tz 1", "press 1-I", "train 1 from W", "wait 200", "key Tz 1")
    assert (campolieto.state["calling_on"], len(campolieto.refusals)) == ({"1": light}, 1)
    assert max(campolieto.speeds("1", 200).values()) == 30
    assert (campolieto.stands_on("1"), campolieto.state["calling_on"]) == ("I", {})


def test_tcl_lets_a_signal_clear_without_its_flank(borgoalto):
    assert borgoalto.play("fault detection S1", "press 1-I", "wait 10").aspects("1") == "R"
    assert borgoalto.play("unseal Tcl S1", "key Tcl S1", "wait 2").aspects("1") == "G"


def test_tld_frees_what_a_circuit_failed_to_release(campolieto):
    campolieto.play("fault no-release 11", "press 1-I", "train 1 from W", "wait 400")
    assert campolieto.locked == {"01"}
    assert campolieto.play("unseal TlD 1", "key TlD 1").state["routes"] == {}


def test_tlbca_resets_a_miscount(campolieto):
    assert campolieto.play("fault miscount E", "press I-2", "wait 10").aspects("Ie") == "R"
    assert campolieto.play("unseal TlBca E", "key TlBca E", "wait 2").aspects("Ie") == "V"


def test_tcpl_lets_a_signal_clear_without_its_crossing(sassoreto):
    assert sassoreto.play("fault barrier PL1", "press 1-I", "wait 60").aspects("1") == "R"
    assert sassoreto.play("unseal TcPL PL1", "key TcPL PL1", "wait 2").aspects("1") == "G"


def test_a_silenced_alarm_rings_again_for_a_new_fault(campolieto):
    plant = campolieto.plant
    campolieto.play("lever 02 R", "wait 2")
    assert not plant.points_alarm
    campolieto.play("fault detection 01", "fault dark 1")
    assert (plant.points_alarm, plant.signal_alarm) == (True, True)
    campolieto.play("key TtD", "key TtS")
    assert (plant.points_alarm, plant.signal_alarm) == (False, False)
    campolieto.play("wait 10", "fault detection 02", "fault dark 2")
    assert (plant.points_alarm, plant.signal_alarm) == (True, True)


@pytest.mark.parametrize("key", ["TbD", "TcD"])
def test_the_desk_can_ask_whether_a_key_is_armed(campolieto, key):
    def armed():
        return [
            (k, lever) for k in ("TbD", "TcD") for lever in ("01", "02") if campolieto.plant.points.is_armed(k, lever)
        ]

    campolieto.play(f"unseal {key} 01", f"key {key} 01", "wait 29.9")
    assert armed() == [(key, "01")]
    campolieto.play("wait 0.1")
    assert armed() == []
    campolieto.play(f"key {key} 01", "lever 01 R")
    assert armed() == []


def test_tld_frees_a_departure_from_a_track_that_has_no_starter():
    story = Story("sassoreto").play("fault no-release 12", "train 1 on II facing iie", "ask-line E 1", "wait 15")
    assert story.play("press II-2", "wait 60", "start 1", "wait 300").plant.routes
    assert (story.play("unseal TlD II", "key TlD II", "finish").plant.routes, story.broken) == ({}, [])
