import pytest

from tests.story import Story

FORM = "m40 1 depart=Ie on-sight=departure"


def ready(*steps):
    return Story("campolieto").play("train 1 on I facing ie", "fault stuck Ie", *steps, "press I-2", "wait 20")


@pytest.mark.parametrize(
    ("scene", "order", "expected"),
    [
        ((), "block-clear", []),
        ((), "", ["form-correct"]),
        ((), "dispatch=12", ["line-clear"]),
        (("fault block E",), "block-clear", ["line-clear"]),
        (("fault block E",), "", ["line-clear"]),
        (("fault block E",), "dispatch=12", ["line-clear"]),
        (("train 2 from E",), "block-clear", ["line-clear"]),
        (("fault block E", "ask-line E 1"), "dispatch={number}", []),
        (("fault block E", "ask-line E 1"), "dispatch=0{number} block-out", []),
        (("fault block E", "ask-line E 1"), "dispatch=999", ["dispatch-number"]),
        (("fault block E", "ask-line E 1"), "", ["dispatch-number"]),
        (("fault block E", "ask-line E 1"), "dispatch={number} block-clear", ["line-clear"]),
        (("train 2 from E", "fault block E", "ask-line E 1"), "dispatch={number}", ["line-clear"]),
    ],
)
def test_line_clear_must_be_had_and_truly_stated(scene, order, expected):
    story = ready(*scene)
    number = story.railway.dispatches[-1].number if story.railway.dispatches else 0
    assert story.play(f"{FORM} {order.format(number=number)}").broken == expected


def test_a_departure_takes_its_own_item():
    assert ready().play("m40 1 pass=Ie on-sight=departure block-clear").broken == ["form-correct"]


@pytest.mark.parametrize(("scene", "expected"), [((), []), (("fault block E", "ask-line E 1"), ["avvio-block"])])
def test_the_avvio_needs_the_electric_block(scene, expected):
    assert ready(*scene).play("key Tz Ie").broken == expected


@pytest.mark.parametrize(("side", "expected"), [("side=left", []), ("", []), ("side=right", ["form-correct"])])
def test_on_double_track_the_form_may_name_the_track_but_not_the_wrong_one(borgoalto, side, expected):
    borgoalto.play("train 1 on I facing ie", "fault stuck Ie", "press I-3", "wait 10", f"{FORM} block-clear {side}")
    assert borgoalto.broken == expected


@pytest.mark.parametrize(("ask", "expected"), [((), ["line-clear"]), (("ask-line E 1", "wait 11"), [])])
def test_under_telephone_block_a_clear_starter_is_no_via_libera(sassoreto, ask, expected):
    assert sassoreto.play("train 1 on I facing ie", *ask, "press I-2", "wait 100").broken == expected


@pytest.mark.parametrize(("pause", "expected"), [(10, ["line-clear"]), (400, [])])
def test_via_libera_is_given_only_once_the_last_train_is_in(sassoreto, pause, expected):
    sassoreto.play("train 1 from E", "train 2 from E", "press 2-I", "give-line E 1", f"wait {pause}", "give-line E 2")
    assert sassoreto.broken == expected


def test_a_conditional_via_libera_counts_once_the_opposing_train_is_in(sassoreto):
    sassoreto.play("train 1 on II facing iie", "train 2 from E", "press 2-I", "give-line E 2", "ask-line E 1 after=2")
    neighbour = sassoreto.play("wait 20").railway.neighbours["E"]
    assert sassoreto.heard[-1].endswith("Giunto vostra stazione treno 2 via libera treno 1")
    assert neighbour.line_clear_for("1") is None
    assert sassoreto.play("wait 400", "press II-2", "wait 60", "start 1", "wait 60").broken == []


@pytest.mark.parametrize(("first", "expected"), [((), ["line-clear"]), (("withdraw 1",), [])])
def test_a_via_libera_is_annulled_only_after_the_order_that_cites_it(first, expected):
    story = ready("fault block E", "ask-line E 1")
    story.play(f"{FORM} dispatch={story.railway.dispatches[-1].number}", *first, "cancel-line E 1")
    assert story.broken == expected


def test_a_track_with_no_starter_takes_its_line_clear_on_a_form_of_its_own():
    story = Story("sassoreto", ('block = "telephone"', 'block = "axle-counter"'))
    story.play("train 1 on II facing iie", "fault occupied 12", "m40 1 on-sight=departure block-clear crossing=PL2")
    assert story.play("start 1").broken == []
