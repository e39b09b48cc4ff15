from signalbox.gui.desk.scene.works import GangDialog, ObstacleDialog
from signalbox.gui.desk.telephone.works_calls import EmergencyCall, GangCall
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway.commands import GangWord
from signalbox.training.modes import Mode


def test_the_emergency_call_stops_every_train(trainee):
    trainee.practise("campolieto")
    trainee.arrange("train 7 from W", "train 8 on II facing iiw")
    trainee.ring(EmergencyCall)
    assert [train.held for train in trainee.attempt.railway.present] == [True, True]


def test_a_gang_set_from_the_scene_is_granted_by_telephone_and_is_in_the_book(trainee):
    trainee.practise("campolieto")
    desk, railway = trainee.desk, trainee.attempt.railway
    assert not desk.side.telephone.parties[GangCall].isEnabled()
    for kind, item in ((GangDialog, Item(ItemKind.LINE, "E")), (ObstacleDialog, Item(ItemKind.CIRCUIT, "II"))):
        (dialog := kind(desk, railway, desk.shift.execute, item)).open()
        trainee.click(dialog.done_button)
    trainee.ring(GangCall, gang="S1", word=GangWord.GRANT)
    assert [(str(each.what), each.item.id) for each in trainee.attempt.knowledge.blockages] == [
        ("a person", "II"),
        ("gang S1", "E"),
    ]
    assert [str(row[-1]) for row in desk.side.books.dispatches.rows()] == [
        "From Foreman of S1 to Campolieto: Chiedo interruzione linea per Fontanelle (E) per 5 minuti",
        "From Campolieto to Foreman of S1: Concedo interruzione linea per Fontanelle (E) per 5 minuti",
    ]


def test_the_coach_leads_through_the_m3(trainee):
    trainee.open_lesson("rallentamento", mode=Mode.GUIDED)
    attempt = trainee.attempt
    trainee.follow_to_the_end()
    assert [(form.train, form.is_m3) for _, form in attempt.railway.forms] == [("4129", True), ("2211", True)]
    assert attempt.result().score == 100
