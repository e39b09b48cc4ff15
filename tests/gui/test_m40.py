import pytest

from signalbox.gui.office.m40_items import ITEMS
from signalbox.railway.orders import Order, OrderKind


@pytest.fixture
def pad(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.skip()
    return trainee.turn_to(trainee.desk.side.pad)


def test_a_form_starts_empty_and_gives_nothing_away(pad):
    sheet = pad.sheet
    assert (sheet.place.value, sheet.train.value, sheet.ticked.text()) == (None, None, "")
    assert not any(line.tick.isChecked() or any(c.value for c in line.choices) for line in sheet.lines.values())
    assert [name for name, _ in sheet.place.options] == ["Campolieto", "Fontanelle", "Pradello"]
    signals = [name for name, _ in sheet.lines[OrderKind.PASS].choices[0].options]
    assert signals == ["1", "2", "Ie", "Iw", "IIe", "IIw"]


@pytest.mark.parametrize(("station", "crossing"), [("campolieto", 15), ("borgoalto", 19)])
def test_items_have_the_numbers_of_the_printed_form(trainee, station, crossing):
    trainee.practise(station)
    numbers = {kind.value: line.number for kind, line in trainee.desk.side.pad.sheet.lines.items()}
    printed = {"depart": 1, "pass": 2, "on-sight": 3, "side": 4, "imperative": 5, "block-clear": 6, "dispatch": 7}
    assert numbers.items() >= (printed | {"block-out": 9, "crossing": crossing}).items()


def test_every_kind_of_order_can_be_given(trainee):
    trainee.practise("sassoreto")
    trainee.arrange("train 1 from E")
    trainee.arrange("give-line E 1")
    orders = "depart=1 pass=1 pass=2 on-sight=arrival on-sight=departure side=left imperative=2 block-clear"
    orders += " dispatch=42 block-out crossing=PL1 crossing=PL2"
    trainee.give_form("Sassoreto", "1", *orders.split())
    assert trainee.last_command == trainee.command(f"m40 1 place=Sassoreto {orders}")
    assert {order.kind for order in trainee.last_command.orders} == set(OrderKind)


def test_the_heading_lists_the_ticked_numbers(trainee, pad):
    sheet = trainee.fill_form("Campolieto", "4107", "on-sight=arrival", "pass=1")
    assert (sheet.ticked.text(), sheet.time.text()) == ("2, 3", "08:00")


def test_a_tick_with_an_empty_blank_is_not_sent_and_nothing_is_lost(trainee, pad):
    sheet = trainee.fill_form("Campolieto", "4107", "dispatch=17", "pass")
    trainee.click(pad.hand_over)
    assert (trainee.attempt.log, pad.notice.text()) == ([], "Item 2 is ticked, but its blank is empty.")
    trainee.pick(sheet.lines[OrderKind.PASS].choices[0], "1")
    trainee.click(pad.hand_over)
    assert trainee.last_command == trainee.command("m40 4107 place=Campolieto pass=1 dispatch=17")


def test_a_form_needs_its_heading_and_an_item(trainee, pad):
    for fill, complaint in (
        (lambda: None, "Fill in the station"),
        (lambda: trainee.pick(pad.sheet.place, "Pradello"), "Fill in the train"),
        (lambda: trainee.pick(pad.sheet.train, "4107"), "Tick at least one item"),
    ):
        fill()
        trainee.click(pad.hand_over)
        assert pad.notice.isVisible() and complaint in pad.notice.text()
    assert trainee.attempt.log == []


def test_writing_in_an_item_ticks_it_and_unticking_leaves_it_out(trainee, pad):
    line = trainee.fill_form("Campolieto", "4107", "pass=1").lines[OrderKind.ON_SIGHT]
    trainee.pick(line.choices[0], "arrival")
    assert Order(OrderKind.ON_SIGHT, "arrival") in pad.sheet.form().orders
    trainee.click(line)
    assert line.tick.isChecked()
    trainee.tick(line.tick)
    assert pad.sheet.form().values(OrderKind.ON_SIGHT) == []


def test_a_form_that_cannot_reach_its_driver_stays_as_written(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.give_form("Campolieto", "4107", "pass=1")
    pad = trainee.desk.side.pad
    assert "not in this station's reach" in pad.notice.text()
    assert pad.sheet.form() == trainee.last_command


def test_a_form_given_can_be_read_but_not_changed_and_the_next_is_kept_meanwhile(trainee, pad):
    trainee.give_form("Campolieto", "4107", "pass=1", "pass=2", "dispatch=17")
    given = trainee.last_command
    assert pad.sheet.train.value is None
    trainee.pick(pad.sheet.place, "Pradello")
    trainee.pick(pad.leaf, 0)
    assert pad.copy.form() == given
    trainee.click(pad.copy.lines[OrderKind.BLOCK_CLEAR])
    assert pad.copy.form() == given and not pad.hand_over.isVisible()
    trainee.pick(pad.leaf, -1)
    assert pad.sheet.isVisible() and pad.sheet.place.value == "Pradello"


def test_changing_language_keeps_the_form_and_drops_its_gloss(trainee, pad):
    sheet = trainee.fill_form("Campolieto", "4107", "pass=1", "dispatch=17")
    written = sheet.form()
    assert all(item.gloss in trainee.reads(sheet) for item in ITEMS)
    trainee.choose(trainee.open_menu(trainee.desk.more), "Italiano")
    assert (sheet.form(), pad.hand_over.text()) == (written, "Consegna al macchinista")
    assert not any(item.gloss in trainee.reads(sheet) for item in ITEMS)
    assert all(item.words in trainee.reads(sheet) for item in ITEMS)
    assert sheet.lines[OrderKind.DEPART].choices[0].value is None
