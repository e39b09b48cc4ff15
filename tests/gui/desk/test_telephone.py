from signalbox.gui.desk.telephone.calls import DriverCall, NeighbourCall, StaffCall
from signalbox.gui.desk.telephone.yard_calls import CabinCall, ShunterCall
from signalbox.gui.kit.sounds import Sound
from signalbox.interlocking.keys import KEYS, Key, targets
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import Position
from signalbox.railway.commands import (
    ERRAND_PLACES,
    POSITIONED,
    CabinWord,
    CallMaintenance,
    Errand,
    Formula,
    SendDispatch,
    SendStaff,
    ShuntWord,
    TellCabin,
    TellDriver,
    TellShunter,
    Word,
)
from signalbox.railway.field.faults import items_of
from signalbox.railway.people.dispatches import takes_after, takes_train


def test_every_word_can_be_said_to_a_driver(trainee):
    trainee.practise("campolieto")
    trainee.arrange("train 7 on I facing ie")
    for word in Word:
        trainee.ring(DriverCall, train="7", word=word)
        assert trainee.last_command == TellDriver("7", word)


def test_staff_can_be_sent_on_every_errand(trainee):
    trainee.practise("sassoreto")
    for errand in Errand:
        item = Item(ERRAND_PLACES[errand], items_of(trainee.attempt.layout, ERRAND_PLACES[errand])[0])
        position = {"position": Position.REVERSE} if errand in POSITIONED else {}
        trainee.ring(StaffCall, errand=errand, target=item, **position)
        assert trainee.last_command == SendStaff(errand, item.id, *position.values())


def test_every_formula_can_be_sent(trainee):
    trainee.practise("campolieto")
    trainee.arrange("train 7 on I facing ie", "train 8 from E")
    for formula in Formula:
        train = {"train": "7"} if takes_train(formula) else {}
        trainee.ring(NeighbourCall, formula=(formula, False), line="E", **train)
        assert trainee.last_command == SendDispatch(formula, "E", **train)
        if takes_after(formula):
            trainee.ring(NeighbourCall, formula=(formula, True), line="E", train="7", after="8")
            assert trainee.last_command == SendDispatch(formula, "E", "7", "8")


def test_a_dispatch_is_previewed_in_italian_and_written_in_the_book_with_its_answer(trainee):
    trainee.practise("campolieto")
    trainee.arrange("train 7 on I facing ie")
    telephone = trainee.ring(NeighbourCall, formula=(Formula.ASK_LINE, False), train="7")
    assert (telephone.notice.text(), len(trainee.attempt.log)) == ("Still to be chosen: Station.", 1)
    assert "«Chiedo inviare treno 7»\nMay I send train 7?" in trainee.reads(telephone)
    trainee.ring(NeighbourCall, line="E")
    trainee.skip()
    number = str(trainee.attempt.railway.dispatches[-1].number)
    heard = " ".join(telephone.transcript.toPlainText().split())
    assert heard.endswith(
        f"08:00:10 DM of Fontanelle Dispatch no. {number}: Via libera treno 7 Line clear for train 7."
    )
    assert trainee.rows(trainee.desk.side.books.dispatches.table)[-1][1:] == [
        "2",
        number,
        "From Fontanelle to Campolieto: Via libera treno 7",
    ]


def test_a_refused_call_says_why_and_keeps_its_choices(trainee):
    trainee.open_lesson("occupied-circuit")
    telephone = trainee.ring(DriverCall, train="4107", word=Word.CALL)
    assert telephone.notice.isVisible() and "not in this station's reach" in telephone.notice.text()
    assert telephone.composer.command() == TellDriver("4107", Word.CALL)


def test_the_transcript_follows_a_change_of_language(trainee):
    trainee.practise("campolieto")
    trainee.arrange("look 11")
    trainee.window.preferences.choose_language("it")
    assert trainee.desk.side.telephone.transcript.toPlainText().count("Tu → ") == 1


def test_every_fault_and_seal_can_be_entered_in_the_register(trainee):
    entered = set()
    for station in ("valdiferro", "sassoreto"):
        trainee.practise(station)
        layout = trainee.attempt.layout
        faults = {kind: f"register {kind} {name}" for kind in ItemKind for name in items_of(layout, kind)}
        seals = {key: f"register seal {key} {name}" for key in Key if KEYS[key].sealed for name in targets(layout, key)}
        for subject, line in (faults | seals).items():
            if subject not in entered:
                trainee.enter(line)
                assert trainee.last_command == trainee.command(line)
                entered.add(subject)
    assert entered == {*ItemKind, *(key for key in Key if KEYS[key].sealed)}


def test_the_register_lists_its_entries_and_calls_maintenance(trainee):
    trainee.practise("campolieto")
    register = trainee.turn_to(trainee.desk.side.books.register)
    trainee.click(register.enter)
    assert (trainee.attempt.log, register.notice.text()) == ([], "Still to be chosen: What to enter.")
    trainee.enter("register seal TlBca W")
    assert trainee.rows(register.table) == [["08:00", "Broken seal: key TlBca", "line Pradello"]]
    trainee.click(register.maintenance)
    assert trainee.last_command == CallMaintenance()
    assert "08:15" in register.notice.text()


def test_every_word_can_be_said_to_a_shunter(trainee):
    trainee.practise("borgoalto")
    assert not trainee.desk.side.telephone.parties[ShunterCall].isEnabled()
    trainee.arrange("shunt M on III facing iiie")
    for word in ShuntWord:
        trainee.ring(ShunterCall, shunt="M", word=word)
        assert trainee.last_command == TellShunter("M", word)


def test_every_word_can_be_said_to_another_post_and_its_dispatches_are_in_the_book(trainee):
    trainee.practise("campolieto")
    trainee.arrange("post B points=01 signals=1 warn", "train 7 from W")
    for word in CabinWord:
        subject = {"train": "7"} if word is CabinWord.WARN else {"route": "1-I"}
        telephone = trainee.ring(CabinCall, post="B", word=word, **subject)
        assert trainee.last_command == TellCabin("B", word, *subject.values())
    trainee.pick(telephone.composer.post, "B")
    assert "It answers for points 01. It works signals 1." in trainee.reads(telephone)
    trainee.wait(40)
    assert [cells[-1] for cells in trainee.rows(trainee.desk.side.books.dispatches.table)] == [
        "From Campolieto to B: Disponete a via libera il segnale per itinerario 1-I",
        "From B to Campolieto: Itinerario 1-I predisposto e libero",
    ]


def test_an_acknowledgement_does_not_ring_but_a_report_does_until_it_is_answered(trainee):
    trainee.practise("campolieto")
    desk, rung = trainee.desk, []
    trainee.window.preferences.sounds.rang.connect(rung.append)
    trainee.arrange("train 7 on I facing ie", "ask-line E 7")
    assert (rung, desk.bells.answer.isVisible()) == ([], False)
    trainee.skip()
    assert rung == [Sound.TELEPHONE]
    trainee.click(desk.bells.answer)
    composer = desk.side.telephone.composer
    assert composer.isVisible() and (type(composer), composer.line.value) == (NeighbourCall, "E")
    assert not desk.bells.answer.isVisible()


def test_telephone_block_from_its_failure_to_its_restoration(trainee):
    trainee.practise("campolieto")
    trainee.arrange("fault block E", "train 7 on I facing ie", "train 8 from E")
    railway = trainee.attempt.railway
    trainee.enter("register line E")
    trainee.ring(NeighbourCall, formula=(Formula.ASK_LINE, False), line="E", train="7")
    trainee.wait(15)
    (number,) = (
        row[2] for row in trainee.rows(trainee.desk.side.books.dispatches.table) if "Via libera treno 7" in row[3]
    )
    trainee.work("press I-2")
    trainee.wait(10)
    trainee.give_form("Campolieto", "7", "depart=Ie", "on-sight=departure", f"dispatch={number}", "block-out")
    trainee.click(trainee.turn_to(trainee.desk.side.books.register).maintenance)
    trainee.wait_until(lambda: railway.trains["7"].left_by)
    trainee.wait(20)
    trainee.ring(NeighbourCall, formula=(Formula.GIVE_LINE, False), line="E", train="8")
    trainee.work("press 2-II")
    trainee.wait_until(lambda: railway.trains["8"].called_at)
    trainee.ring(NeighbourCall, formula=(Formula.ARRIVED, False), line="E", train="8")
    trainee.wait_until(lambda: not railway.neighbours["E"].by_telephone)
    trainee.wait(20)
    assert trainee.attempt.findings == []
    assert "Cessa il blocco telefonico" in trainee.rows(trainee.desk.side.books.dispatches.table)[-1][3]


def test_answering_puts_the_keyboard_on_the_reply(trainee):
    trainee.open_lesson("telephone-block-receiving")
    trainee.skip()
    trainee.click(trainee.desk.bells.answer)
    assert trainee.window.focusWidget() is trainee.desk.side.telephone.composer.formula
