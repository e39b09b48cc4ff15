from signalbox.gui.office.calls import DriverCall, NeighbourCall, StaffCall
from signalbox.interlocking.keys import KEYS, Key, targets
from signalbox.layout.items import Item, ItemKind
from signalbox.layout.model import Position
from signalbox.railway.commands import (
    ERRAND_PLACES,
    POSITIONED,
    CallMaintenance,
    Errand,
    Formula,
    SendDispatch,
    SendStaff,
    TellDriver,
    Word,
)
from signalbox.railway.dispatches import takes_after
from signalbox.railway.faults import items_of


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
        trainee.ring(NeighbourCall, formula=(formula, False), line="E", train="7")
        assert trainee.last_command == SendDispatch(formula, "E", "7")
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
    assert heard.endswith(f"08:00:10 DM of Fontanelle Dispatch no. {number}: Via libera treno 7")
    assert trainee.rows(trainee.desk.side.book.table)[-1][1:] == [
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
    register = trainee.turn_to(trainee.desk.side.register)
    trainee.click(register.enter)
    assert (trainee.attempt.log, register.notice.text()) == ([], "Still to be chosen: What to enter.")
    trainee.enter("register seal TlBca W")
    assert trainee.rows(register.table) == [["08:00", "Broken seal: key TlBca", "line Pradello"]]
    trainee.click(register.maintenance)
    assert trainee.last_command == CallMaintenance()
    assert "08:15" in register.notice.text()
