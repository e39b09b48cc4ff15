from signalbox.railway.causes import NoRoomForVehicles
from signalbox.railway.commands import PlaceShunt
from signalbox.railway.shunt_schema import ShuntEntry
from tests.story import Story


def vehicles(story):
    return sorted((rake.head.edge.track, " ".join(kinds)) for rake, kinds in story.railway.gang.yard.vehicles.items())


def test_a_shunt_waits_for_its_answer_and_then_for_its_signal(borgoalto):
    borgoalto.play("shunt M on III facing iiie", "request M to=asta", "press m10-asta", "wait 100", "pull m10-asta")
    assert borgoalto.shunt() == ("asking", "III")
    assert borgoalto.play("authorise M", "wait 100").shunt() == ("working", "III")
    assert "waiting at shunt signal m10" in borgoalto.heard[-1]
    speeds = [
        borgoalto.play("press m10-asta" * (not step), "wait 1").state["shunts"]["M"]["speed_kmh"] for step in range(60)
    ]
    assert 20 < max(speeds) <= 30
    assert (borgoalto.shunt(), borgoalto.state["routes"]) == (("idle", "asta"), {})


def test_wagons_are_coupled_moved_and_stay_where_they_are_left(borgoalto):
    borgoalto.play("shunt M on asta facing m8", "shunt W on III facing iiie vehicles=wagon,coach")
    borgoalto.play("request M to=III couple to=asta drop=1", "authorise M", "press m8-III", "wait 150")
    assert vehicles(borgoalto) == [("III", "coach wagon engine")]
    borgoalto.play("press m10-asta", "wait 2000")
    assert vehicles(borgoalto) == [("asta", "coach"), ("asta", "wagon engine")]
    assert (borgoalto.mishaps, borgoalto.state["circuits"]["III"]["occupied"]) == ([], False)


def test_in_a_loose_move_the_wagons_go_and_the_engine_stays(borgoalto):
    borgoalto.play("shunt M on III facing iiie vehicles=wagon,engine", "request M to=asta manner=loose", "authorise M")
    borgoalto.play("press m10-asta", "wait 200")
    assert (vehicles(borgoalto), borgoalto.shunt()) == ([("III", "engine"), ("asta", "wagon")], ("idle", "III"))


def test_with_no_shunt_signals_the_shunter_waits_for_every_set_of_points(campolieto):
    campolieto.play("shunt M on II facing iie", "request M to=e3", "authorise M", "wait 100")
    assert (campolieto.shunt(), campolieto.state["circuits"]["12"]["occupied"]) == (("working", "II"), False)
    assert campolieto.play("lever 02 R", "wait 100").shunt() == ("idle", "e3")


def test_a_signal_that_is_clear_for_a_train_does_not_move_a_shunt(borgoalto):
    borgoalto.play("shunt M on II facing iie", "request M to=26", "authorise M", "press II-3", "wait 100")
    assert borgoalto.shunt() == ("working", "II")


def test_a_suspension_is_confirmed_only_after_the_run_is_over(borgoalto):
    borgoalto.play("shunt M on III facing iiie", "request M to=asta to=III", "authorise M", "press m10-asta", "wait 10")
    borgoalto.play("suspend M").until(lambda: borgoalto.railway.shunts["M"].rake.at_rest)
    assert borgoalto.play("press m8-III", "wait 29.9").shunt() == ("suspending", "asta")
    assert borgoalto.play("wait 200").shunt() == ("suspended", "asta")
    assert borgoalto.play("resume M", "wait 100").shunt() == ("idle", "III")


def test_a_move_that_cannot_be_made_is_not_asked_for(campolieto):
    assert campolieto.play("shunt M on II facing iie", "request M to=I", "wait 1").shunt() == ("idle", "II")
    assert "cannot reach it" in campolieto.heard[-1]


def test_setting_back_over_trailed_points_derails():
    def after_trailing():
        story = Story("borgoalto").play(
            "shunt M on 12 facing m1 vehicles=engine" + ",wagon" * 9, "lever 05 R", "wait 5"
        )
        return story.play("request M to=I", "authorise M", "pass-shunt M", "wait 100")

    assert "setting back" in after_trailing().heard[-1]
    back = after_trailing().play("authorise M", "wait 60")
    assert (back.mishaps, back.broken) == (["TRAILED", "DERAILED"], ["shunt-past-signal", "shunt-trailed"])
    on = after_trailing().play("refuse M", "wait 20", "authorise M", "wait 100")
    assert (on.mishaps, on.broken, on.shunt()) == (["TRAILED"], ["shunt-past-signal"], ("idle", "I"))


def test_a_loose_move_that_is_called_off_leaves_its_wagons_and_goes_back_to_its_engine(borgoalto):
    borgoalto.play("shunt M on III facing iiie vehicles=wagon,engine", "request M to=asta manner=loose", "authorise M")
    borgoalto.play("suspend M", "wait 90", "refuse M", "request M to=I", "wait 20")
    shunt = borgoalto.railway.shunts["M"]
    assert (borgoalto.railway.gang.yard.vehicles[shunt.rake], borgoalto.refusals) == (["engine"], [])


def test_a_shunt_cannot_be_placed_inside_a_slip():
    story = Story("portosereno")
    link = story.railway.layout.plan.slips["04"].link
    refusal = story.attempt.execute(PlaceShunt(ShuntEntry(name="M", on=link, facing=link)))
    assert isinstance(refusal.cause, NoRoomForVehicles)
