import pytest

from signalbox.gui.desk.forms.m40_items import ITEMS, Edition
from signalbox.railway.orders import Order, OrderKind
from signalbox.training.attempt import Attempt
from signalbox.training.playing import Player


@pytest.fixture
def pad(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.skip()
    trainee.skip()
    pad = trainee.turn_to(trainee.desk.side.pad)
    assert pad.sheet is None and "Toward Pradello, Fontanelle: M.40 D.L." in trainee.reads(pad)
    trainee.pick(pad.leaf, Edition.MANUAL)
    return pad


def test_a_form_starts_empty_and_gives_nothing_away(pad):
    sheet = pad.sheet
    assert (sheet.place.value, sheet.train.value, sheet.ticked.text()) == (None, None, "")
    assert not any(line.tick.isChecked() or any(c.value for c in line.choices) for line in sheet.lines.values())
    assert [name for name, _ in sheet.place.options] == ["Campolieto", "Fontanelle", "Pradello"]
    signals = [name for name, _ in sheet.lines[OrderKind.PASS].choices[0].options]
    assert signals == ["1", "2", "Ie", "Iw", "IIe", "IIw"]


@pytest.mark.parametrize(
    ("edition", "rest"),
    [(Edition.MANUAL, [9, 11, 12, 13, 14, 15, 16]), (Edition.AUTOMATIC, [8, 9, 15, 16, 17, 18, 19, 22])],
)
def test_items_have_the_numbers_of_the_printed_form(trainee, pad, edition, rest):
    trainee.pick(pad.leaf, edition)
    numbers = {kind.value: line.number for kind, line in pad.sheet.lines.items()}
    printed = {"depart": 1, "pass": 2, "on-sight": 3, "side": 4, "imperative": 5, "block-clear": 6, "dispatch": 7}
    later = ["block-out", "wrong-line", "stop-on-arrival", "stop-at-first-points", "red-light", "crossing", "note"]
    later = ["no-line-clear", *later] if edition is Edition.AUTOMATIC else later
    assert numbers == printed | dict(zip(later, rest, strict=True))


def test_every_kind_of_order_can_be_given(trainee):
    trainee.practise("sassoreto")
    trainee.arrange("train 1 on I facing ie")
    orders = "depart=1 pass=1 pass=2 on-sight=arrival on-sight=departure side=left imperative=2 block-clear"
    orders += " dispatch=42 no-line-clear block-out wrong-line stop-on-arrival stop-at-first-points red-light"
    orders += " crossing=PL1 crossing=PL2"
    trainee.give_form("Sassoreto", "1", *orders.split(), edition=Edition.AUTOMATIC)
    assert trainee.last_command == trainee.command(f"m40 1 place=Sassoreto version=automatic {orders}")
    free = "limit=01:60 limit=02:60 sight-over=01 check=02"
    note = "note=<b>D'Amico #1"
    trainee.give_form("Sassoreto", "1", *free.split(), note, edition=Edition.FREE)
    assert trainee.last_command == trainee.command(f'm40 1 place=Sassoreto {free} "{note}"')
    trainee.give_form("Sassoreto", "1", "slow=11:40", edition=Edition.M3)
    assert trainee.last_command == trainee.command("m40 1 place=Sassoreto slow=11:40")
    assert {order.kind for _, form in trainee.attempt.railway.forms for order in form.orders} == set(OrderKind)
    replay = Attempt(trainee.attempt.layout)
    Player(replay).play_through(trainee.attempt.script())
    assert replay.railway.forms == trainee.attempt.railway.forms


def test_the_form_for_another_kind_of_block_is_marked(trainee, pad):
    trainee.give_form("Campolieto", "4107", "pass=1", "on-sight=arrival", edition=Edition.AUTOMATIC)
    assert "form-correct" in [finding.rule.id for finding in trainee.attempt.findings]


@pytest.mark.parametrize("kmh", ["0", "301"])
def test_an_impossible_speed_is_not_sent(trainee, pad, kmh):
    trainee.give_form("Campolieto", "4107", f"limit=01:{kmh}", edition=Edition.FREE)
    assert (trainee.attempt.log, pad.notice.text()) == ([], "A speed is from 4 to 300 km/h.")


@pytest.mark.parametrize("caught", [True, False])
def test_a_misread_read_back_is_for_the_trainee_to_catch(trainee, pad, caught):
    trainee.arrange("press 1-I", "misread 4107")
    trainee.work("unseal Tb 1", "key Tb 1")
    trainee.fill_form("Campolieto", "4107", "pass=1", "on-sight=arrival")
    trainee.click(pad.dictate)
    assert not pad.confirm.isVisible()
    trainee.skip()
    heard = pad.read_back.heard.text()
    assert heard.endswith("pass signal 1 at danger.") and "marcia a vista" not in heard
    assert pad.sheet.ticked.text() == "2, 3" and not pad.notice.isVisible()
    if caught:
        trainee.click(pad.correct)
        trainee.skip()
        assert "marcia a vista" in pad.read_back.heard.text()
    trainee.click(pad.confirm)
    assert [finding.rule.id for finding in trainee.attempt.findings_so_far()] == ([] if caught else ["on-sight"])
    assert "has the form" in pad.notice.text()


def test_the_heading_lists_the_ticked_numbers(trainee, pad):
    sheet = trainee.fill_form("Campolieto", "4107", "on-sight=arrival", "pass=1")
    assert (sheet.ticked.text(), sheet.time.text()) == ("2, 3", "08:03")


def test_a_tick_with_an_empty_blank_is_not_sent_and_nothing_is_lost(trainee, pad):
    sheet = trainee.fill_form("Campolieto", "4107", "dispatch=17", "pass")
    trainee.click(pad.hand_over)
    assert (trainee.attempt.log, pad.notice.text()) == ([], "Item 2 is ticked, but its blank is empty.")
    trainee.pick(sheet.lines[OrderKind.PASS].choices[0], "1")
    trainee.click(pad.hand_over)
    assert trainee.last_command == trainee.command("m40 4107 place=Campolieto version=manual pass=1 dispatch=17")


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
    trainee.pick(pad.leaf, Edition.MANUAL)
    assert pad.sheet.train.value is None
    trainee.pick(pad.sheet.place, "Pradello")
    trainee.pick(pad.leaf, 0)
    assert pad.sheet.form() == given
    trainee.click(pad.sheet.lines[OrderKind.BLOCK_CLEAR])
    assert pad.sheet.form() == given and not pad.hand_over.isVisible()
    trainee.pick(pad.leaf, Edition.MANUAL)
    assert pad.sheet.isVisible() and pad.sheet.place.value == "Pradello"


def test_changing_language_keeps_the_form_and_drops_its_gloss(trainee, pad):
    sheet = trainee.fill_form("Campolieto", "4107", "pass=1", "dispatch=17")
    written, items = sheet.form(), [item for item in ITEMS if Edition.MANUAL in item.numbers]
    assert all(item.gloss in trainee.reads(sheet) for item in items)
    trainee.choose(trainee.open_menu(trainee.desk.more), "Italiano")
    assert (sheet.form(), pad.hand_over.text()) == (written, "Consegna")
    assert not any(item.gloss in trainee.reads(sheet) for item in items)
    assert all(item.words in trainee.reads(sheet) for item in items)
    assert sheet.lines[OrderKind.DEPART].choices[0].value is None


def test_a_form_is_handed_only_to_a_train_that_stands(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.skip()
    trainee.fill_form("Campolieto", "4107", "pass=1")
    pad = trainee.desk.side.pad
    assert (pad.hand_over.isEnabled(), pad.dictate.isEnabled(), pad.on_the_move.isVisible()) == (False, True, True)
    trainee.skip()
    assert (pad.hand_over.isEnabled(), pad.on_the_move.isVisible()) == (True, False)


def test_a_half_filled_form_is_there_again_when_the_attempt_is_resumed(trainee, pad):
    def leave_and_resume():
        trainee.click(trainee.desk.home)
        trainee.click(trainee.window.start.what_next.resume)
        trainee.arrange("press 1-I", "pull 1-I")
        return trainee.turn_to(trainee.desk.side.pad)

    written = trainee.fill_form("Campolieto", "4107", "pass=1", "pass=2", "dispatch=17", "on-sight").draft()
    trainee.arrange("press 1-I", "pull 1-I")
    pad = leave_and_resume()
    assert pad.sheet.draft() == written
    trainee.click(pad.discard)
    assert leave_and_resume().sheet is None


def test_tab_goes_through_the_sheet_before_its_buttons(pad):
    stops = [pad.print]
    while stops[-1] is not pad.hand_over:
        stops.append(stops[-1].nextInFocusChain())
    blanks = list(pad.sheet.blanks())
    assert [stop for stop in stops if stop in blanks] == blanks
