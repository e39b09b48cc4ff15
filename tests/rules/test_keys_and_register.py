import pytest

from tests.story import Story


@pytest.mark.parametrize(
    ("running_s", "then", "expected"),
    [
        (10, (), []),
        (60, (), ["route-change"]),
        (60, ("withdraw 1",), []),
        (60, ("wait 100",), []),
        (92, ("withdraw 1",), ["route-change"]),
    ],
)
def test_tl_waits_until_the_train_is_sure_to_stop(campolieto, running_s, then, expected):
    campolieto.play("press 1-I", "train 1 from W", f"wait {running_s}", "pull 1-I", *then, "unseal Tl 1", "key Tl 1")
    assert campolieto.broken == expected


@pytest.mark.parametrize(
    ("name", "scene", "key", "check"),
    [
        ("campolieto", ("fault occupied 11",), "TbD 01", "look 11"),
        ("campolieto", ("fault occupied 11",), "TbD 01", "inspect 01"),
        ("campolieto", ("fault detection 01",), "TcD 01", "inspect 01"),
        ("campolieto", ("fault occupied 11", "fault detection 02", "press 1-I"), "Tb 1", "inspect 02"),
        ("borgoalto", ("fault detection S1", "press 1-I"), "Tcl S1", "clamp S1 N"),
        ("sassoreto", ("fault barrier PL1", "press 1-I", "wait 60"), "TcPL PL1", "guard PL1"),
        (
            "campolieto",
            ("train 1 on I facing ie", "press I-2", "wait 400", "fault miscount E"),
            "TlBca E",
            "ask-arrived E 1",
        ),
    ],
)
def test_each_key_has_its_check(name, scene, key, check):
    use = (f"unseal {key}", f"key {key}")
    assert Story(name).play(*scene, *use).broken == ["emergency-check"]
    assert Story(name).play(*scene, check, "wait 110", *use).broken == []


@pytest.mark.parametrize(("running_s", "expected"), [(130, ["emergency-check", "route-change"]), (240, [])])
def test_tld_waits_until_the_whole_train_has_passed(campolieto, running_s, expected):
    campolieto.play("fault no-release 11", "train 1 from W", "press 1-II", f"wait {running_s}")
    assert campolieto.play("unseal TlD 1", "key TlD 1").broken == expected


def test_a_look_goes_stale_once_a_train_has_run_there(campolieto):
    campolieto.play("look 11", "wait 80", "press 1-I", "train 1 from W", "wait 400", "fault occupied 11")
    assert campolieto.play("unseal TbD 01", "key TbD 01").broken == ["emergency-check"]


@pytest.mark.parametrize(
    ("paperwork", "count"),
    [
        ((), 2),
        (("register circuit 11", "maintenance"), 1),
        (("register circuit 11", "register seal Tb 1"), 1),
        (("register circuit 12", "register seal Tb 1", "maintenance"), 1),
        (("maintenance", "register seal Tb 1", "register circuit 11"), 0),
    ],
)
def test_faults_and_seals_are_entered_and_reported_within_ten_minutes(campolieto, paperwork, count):
    campolieto.play("fault occupied 11", "unseal Tb 1", "wait 599", *paperwork)
    assert campolieto.attempt.findings == []
    assert [f.rule.id for f in campolieto.play("wait 2000").attempt.findings] == ["seal-recorded"] * count


def test_a_fault_that_never_showed_need_not_be_entered(campolieto):
    assert campolieto.play("fault stuck 1", "fault obstructed 01", "wait 2000", "finish").attempt.findings == []


def test_the_counter_is_not_reset_in_front_of_a_train_that_is_leaving(campolieto):
    campolieto.play("train 1 on I facing ie", "press I-2").until_on("1", "e4")
    assert campolieto.play("fault miscount E", "unseal TlBca E", "key TlBca E").broken == ["emergency-check"]


def test_a_seal_broken_for_nothing_is_charged_at_the_end(campolieto):
    campolieto.play("fault occupied 11", "unseal Tb 1", "unseal TbD 01", "unseal Tb 2", "unseal TbD 02", "finish")
    charged = [finding for finding in campolieto.attempt.findings if finding.rule.id == "emergency-check"]
    assert [(str(f.message)[:18], f.severity) for f in charged] == [("The seal of TbD 02", "minor")]
