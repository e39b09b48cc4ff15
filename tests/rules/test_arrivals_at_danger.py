import pytest

from tests.story import Story

LEVERS = ("lever 01 N", "lever 02 N")
TB = ("press 1-I", "unseal Tb 1", "key Tb 1")
FORM = "m40 1 pass=1 on-sight=arrival"


def held_by(*faults, name="campolieto", end="W"):
    return Story(name).play(*(f"fault {fault}" for fault in faults), f"train 1 from {end}", "wait 200")


@pytest.mark.parametrize(
    "steps",
    [
        (*LEVERS, FORM),
        (*TB, FORM),
        ("press 1-I", *LEVERS, FORM),
        (*LEVERS, "key Tm 1", FORM),
        (*TB, "key Tz 1"),
        ("look 11", "wait 80", *TB, FORM),
        (*LEVERS, "m40 1 on-sight=arrival", "m40 1 pass=1"),
        ("clamp 01 N", "clamp 02 N", "wait 110", FORM),
        ("lever 01 N", "press I-2", "wait 5", FORM),
        ("look 11", "wait 80", "unseal TbD 01", "key TbD 01", "lever 01 R", "lever 02 R", "wait 5", FORM),
        (*LEVERS, f"{FORM} place=campolieto"),
        (*LEVERS, FORM, "withdraw 1", "lever 02 auto", *LEVERS, FORM),
    ],
)
def test_every_lawful_way_in_earns_no_finding(steps):
    story = held_by("occupied 11").play(*steps, "wait 200")
    assert (story.broken, story.mishaps, story.track("1") in ("I", "II", "e1", "e2")) == ([], [], True)


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ((FORM,), ["route-prepared"]),
        (("press 1-I", FORM), ["route-prepared"]),
        (("lever 01 N", FORM), ["route-prepared"]),
        (("lever 01 N", "lever 02 R", "wait 5", FORM), ["route-prepared"]),
        (("lever 02 R", "wait 5", *LEVERS, FORM), ["route-prepared"]),
        ((*LEVERS, "m40 1 pass=1"), ["on-sight"]),
        ((*LEVERS, "m40 1 pass=1", "m40 1 pass=1"), ["on-sight"]),
        ((*LEVERS, "m40 1 pass=1 on-sight=departure"), ["on-sight"]),
        ((*LEVERS, "m40 1 pass=2 on-sight=arrival"), ["form-correct"]),
        ((*LEVERS, "m40 1 pass=Avv1 on-sight=arrival"), ["form-correct"]),
        ((*LEVERS, "m40 1 depart=1 on-sight=arrival"), ["form-correct"]),
        ((*LEVERS, f"{FORM} place=Pradello"), ["form-correct"]),
        ((*LEVERS, f"{FORM} block-clear"), ["form-needless"]),
        ((*LEVERS, f"{FORM} block-clear block-out"), ["line-clear", "form-needless"]),
        ((*LEVERS, f"{FORM} dispatch=7"), ["line-clear", "form-needless"]),
        ((*LEVERS, f"{FORM} on-sight=departure"), ["form-needless"]),
        (("train 2 on I facing ie", *LEVERS, FORM), ["track-clear"]),
        (("fault vehicle I", "look I", "wait 80", *LEVERS, FORM), ["track-clear"]),
        ((*LEVERS, FORM, "wait 5", "lever 02 auto"), ["route-change"]),
        ((*TB, FORM, "pull 1-I"), ["route-change"]),
        (("unseal TbD 01", "key TbD 01"), ["emergency-check"]),
        (("key Tm 1",), ["emergency-check"]),
    ],
)
def test_each_mistake_is_charged_once_under_its_own_rule(steps, expected):
    assert held_by("occupied 11").play(*steps, "wait 200").broken == expected


def test_the_flank_must_be_held_too():
    path = ("lever 01 N", "lever 05 N", "lever 02 N")
    assert held_by("occupied 11", name="borgoalto", end="W1").play(*path, FORM).broken == ["route-prepared"]
    assert held_by("occupied 11", name="borgoalto", end="W1").play(*path, "lever S1 N", FORM).broken == []


def test_levers_may_be_centred_behind_the_train():
    story = held_by("occupied 11").play(*LEVERS, FORM).until_on("1", "I").play("lever 01 auto")
    assert story.until(lambda: story.stands_on("1")).play("lever 02 auto").broken == []


def test_a_form_is_needless_at_a_signal_that_is_clear_or_could_be():
    assert held_by().play(*LEVERS, FORM).broken == ["form-needless"]
    assert Story("campolieto").play("press 1-I", "train 1 from W", "wait 9", FORM).broken == ["form-needless"]


@pytest.mark.parametrize(
    ("points", "steps", "expected"),
    [
        ("01", (), ["points-secured"]),
        ("01", ("inspect 01", "wait 80"), ["points-secured"]),
        ("01", ("clamp 01 N", "wait 30"), ["points-secured"]),
        ("01", ("clamp 01 N", "wait 110"), []),
        ("02", (), ["route-prepared"]),
        ("02", ("inspect 02", "wait 80"), []),
    ],
)
def test_facing_points_without_detection_need_a_clamp_and_others_a_look(points, steps, expected):
    assert held_by(f"detection {points}").play("press 1-I", "wait 5", *steps, FORM).broken == expected


def test_a_machine_that_shows_its_lock_stands_in_for_the_clamp():
    story = Story("campolieto", ('reverse = "w5",', 'reverse = "w5", lock_indicator = true,'))
    assert story.play("fault detection 01", "train 1 from W", *LEVERS, "inspect 01", "wait 80", FORM).broken == []


@pytest.mark.parametrize(("pause", "expected"), [(0, ["simultaneous"]), (200, [])])
def test_a_converging_arrival_waits_until_the_first_train_stands(pause, expected):
    story = held_by("stuck 1").play("train 2 from E", "wait 200", "lever 01 N", "lever 02 N", FORM, f"wait {pause}")
    story.play("lever 02 R", "wait 5", "fault stuck 2", "m40 2 pass=2 on-sight=arrival")
    assert [rule for rule in story.broken if rule == "simultaneous"] == expected


def test_signalling_a_move_against_an_order_is_simultaneous_too():
    story = Story("campolieto").play("fault stuck 2", "train 1 from E", "lever 02 N", "m40 1 pass=2 on-sight=arrival")
    assert story.play("press II-1", "wait 10").broken == ["simultaneous"]


@pytest.mark.parametrize(
    ("steps", "order", "expected"),
    [
        ((), "", ["crossing-closed"]),
        ((), "crossing=PL1", []),
        (("barriers PL1 shut", "wait 31"), "", []),
        (("guard PL1", "wait 80"), "", []),
    ],
)
def test_a_crossing_is_proved_shut_or_ordered_on_sight(sassoreto, steps, order, expected):
    sassoreto.play("fault stuck 1", "train 1 from W", "block W consent", "wait 200", *steps, f"{FORM} {order}")
    assert sassoreto.broken == expected


def test_the_plant_s_own_release_of_the_exit_zone_is_no_route_change():
    assert held_by("vehicle I").play(*TB, FORM, "wait 400").broken == []


def test_a_clamp_stays_on_until_the_train_has_passed():
    story = held_by("gaping 01").play(*LEVERS, "clamp 01 N", "wait 110", "unclamp 01", "wait 65", FORM, "wait 100")
    assert (story.broken, story.mishaps) == (["points-secured"], ["DERAILED"])


@pytest.mark.parametrize(("then", "expected"), [((), ["points-secured"]), (("withdraw 1",), [])])
def test_an_order_is_withdrawn_when_its_points_lose_detection(campolieto, then, expected):
    campolieto.play("fault stuck 1", "train 1 from W", *LEVERS, FORM, "fault detection 01", "wait 59", *then, "wait 9")
    assert campolieto.broken == expected


@pytest.mark.parametrize("closing", ["pull 1-I", "key S 1", "key CU", "unseal Tb 1\nkey Tb 1"])
@pytest.mark.parametrize(
    ("news", "expected", "cause"),
    [((), ["route-change"], "route-change"), (('say staff "A lorry is on the line"',), [], "hidden-fault")],
)
def test_a_signal_is_put_back_in_the_driver_s_face_only_for_a_reason(campolieto, closing, news, expected, cause):
    campolieto.play("press 1-I", "train 1 from W", "wait 93", *news, closing, "wait 60")
    assert (campolieto.broken, campolieto.hazards) == (expected, [("signal-at-danger", cause)])


def test_no_line_clear_is_marcia_a_vista_at_a_block_signal(borgoalto):
    assert borgoalto.play("fault dark P101", "train 1 from W1", "wait 99", "m40 1 pass=P101 no-line-clear").broken == []


@pytest.mark.parametrize(("levers", "expected"), [((), ["route-prepared"]), (("lever 04 N",), [])])
def test_a_train_started_from_a_siding_needs_its_points_held(borgoalto, levers, expected):
    assert borgoalto.play("train 1 on asta facing m8", *levers, "start 1").broken == expected


@pytest.mark.parametrize(("clamp", "broken"), [((), ["points-secured"]), (("clamp 01 N",), [])])
def test_a_clear_signal_does_not_vouch_for_unlinked_points_without_detection(clamp, broken):
    story = held_by("no-link 01", "detection 01").play(*clamp, "m40 1 limit=01:60", "wait 110", "press 1-I", "wait 60")
    assert story.broken == broken


def test_nor_does_a_clear_shunt_signal():
    story = Story("borgoalto").play("fault no-link 04b", "fault detection 04b", "shunt M on III facing iiie")
    assert story.play("request M to=asta under-way", "press m10-asta", "wait 99").broken == ["points-secured"]


def test_a_loss_of_detection_that_leaves_no_time_to_put_the_signal_back_is_not_charged():
    story = held_by("no-link 01").play("m40 1 limit=01:60", "press 1-I", "wait 3", "fault detection 01", "wait 60")
    assert story.broken == []
