from signalbox.gui.desk.telephone.yard_calls import ShunterCall
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway.commands import ShuntWord

LESSON = """
format = 1
layout = "borgoalto"
title = { en = "Two requests" }
objectives = [{ kind = "shunt", shunt = "M", requests = [2] }]

[[shunts]]
name = "M"
on = "III"
facing = "iiie"
vehicles = ["dangerous", "engine"]
requests = [
    { moves = [{ to = "asta" }], manner = "loose" },
    { moves = [{ to = "asta", drop = 1 }], conditions = ["riding"] },
]
"""


def test_a_shunting_lesson(trainee, tmp_path, monkeypatch):
    (tmp_path / "yard.toml").write_text(LESSON, encoding="utf-8")
    trainee.window.open_file(tmp_path / "yard.toml")
    desk, telephone, ringed = trainee.desk, trainee.desk.side.telephone, []
    monkeypatch.setattr(desk.quadro, "highlight", ringed.append)
    trainee.click(desk.side.briefing.start)
    assert trainee.rows(desk.shunts) == [["M", "asks for a move", "III", "1 × engine, 1 × wagon of dangerous goods"]]

    trainee.click(desk.bells.answer)
    circuit = trainee.attempt.layout.plan.tracks["asta"].circuit
    assert "dangerous goods. May we go to track asta, loose (a spinta)?" in trainee.reads(telephone.composer)
    assert f"III → asta (circuit {circuit})" in trainee.reads(telephone.composer)
    assert ringed[-1] == [Item(ItemKind.CIRCUIT, "III"), Item(ItemKind.CIRCUIT, circuit)]
    trainee.ring(ShunterCall, word=ShuntWord.REFUSE)

    trainee.skip()
    assert "to leave 1 there? The shunter rides at the head." in trainee.reads(telephone.composer)
    trainee.ring(ShunterCall, word=ShuntWord.AUTHORISE)
    trainee.work("press m10-asta")
    trainee.skip()
    assert [cells[1::2] for cells in trainee.rows(desk.shunts)] == [
        ["no move in hand", "1 × engine"],
        ["left standing", "1 × wagon of dangerous goods"],
    ]
    assert ringed[-1] == []
    trainee.click(desk.shunts.viewport(), desk.shunts.visualRect(desk.shunts.model().index(1, 1)).center())
    assert ringed[-1] == [Item(ItemKind.CIRCUIT, circuit)]
    trainee.click(desk.finish)
    assert (trainee.window.result.verdict.text(), trainee.window.result.score.text()) == ("Passed", "100/100")


def test_a_skip_leaves_time_to_suspend_a_shunt_before_a_train(trainee):
    trainee.practise("borgoalto")
    trainee.arrange("shunt M on III facing iiie", "request M to=asta")
    service = trainee.attempt.layout.plan.timetable[-1]
    trainee.attempt.railway.fleet.book(service)
    trainee.skip()
    assert f"Train {service.number} is on its way here." in trainee.desk.bells.news.text()
    assert trainee.attempt.railway.clock.ms_at(service.at) - trainee.attempt.now_ms == 300_000
