import pytest

from tests.story import Story


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        ((), "G R R R"),
        (("1-I",), "V G R R"),
        (("1-I", "I-2"), "V V V R"),
        (("1-II",), "G/V R/G R R"),
        (("1-II", "II-2"), "G/V R/G/V R R/V"),
    ],
)
def test_each_signal_announces_the_next(campolieto, routes, expected):
    campolieto.play(*(f"press {route}" for route in routes), "wait 10")
    assert campolieto.aspects("Avv1", "1", "Ie", "IIe") == expected


@pytest.mark.parametrize(("kmh", "expected"), [(30, "G/V"), (60, "Gx/Vx"), (100, "Gx/Vy")])
def test_the_distant_gives_the_speed_of_the_diverging_route(kmh, expected):
    story = Story("campolieto", ('reverse = "w5",', f'reverse = "w5", reverse_kmh = {kmh},'))
    assert story.play("press 1-II", "wait 10").aspects("Avv1") == expected


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("reduced_distance_m = 805", "V G"),
        ("reduced_distance_m = 806", "Gx G"),
        ("short_distance_m = 805", "V G"),
        ("short_distance_m = 806", "V G/G"),
    ],
)
def test_signals_close_together_warn_earlier(setting, expected):
    story = Story("campolieto", ("line_kmh = 100", f"line_kmh = 100\n{setting}"))
    assert story.play("press 1-I", "wait 10").aspects("Avv1", "1") == expected


@pytest.mark.parametrize(("fault", "expected"), [("dark 1", "G dark"), ("stuck 1", "G R"), ("dark Avv1", "dark G")])
def test_a_failed_signal_is_never_announced_clear(campolieto, fault, expected):
    assert campolieto.play("press 1-I", "wait 10", f"fault {fault}").aspects("Avv1", "1") == expected


def test_three_aspect_block_signals_follow_a_train(borgoalto):
    assert borgoalto.aspects("P101", "P103", "P201", "P203") == "V G V V"
    borgoalto.play("press 1-I", "press I-3", "train 1 from W1").until_on("1", "205")
    borgoalto.play("wait 5", "press I-3", "wait 3")
    assert borgoalto.aspects("Ie", "P201", "P203") == "V G R"


def test_two_aspect_block_signals_leave_the_warning_to_their_distants():
    story = Story("pievelunga")
    assert story.aspects("A101", "P101", "Avv1", "1") == "V V G R"


def test_a_block_signal_that_protects_a_crossing_clears_only_for_a_train():
    story = Story("pievelunga")
    assert story.aspects("P301", "P302") == "R R"
    story.play("press 3-10", "wait 40")
    assert (story.aspects("P301", "P302"), story.state["crossings"]["PL1"]["shut"]) == ("V R", True)


def test_the_rappel_repeats_the_speed():
    story = Story("montenovo")
    route = next(r for r in story.attempt.layout.table.routes.values() if r.speed_kmh == 100 and r.signal == "1")
    story.play(f"press {route.id}", "wait 10")
    assert story.plant.signals.indication("1").rappel_bars == 2


def test_the_prosecuzione_takes_a_train_past_its_starter_at_danger():
    story = Story("montenovo").play("press 1-11", "press 11-21", "press 21-I-42", "wait 10")
    route = story.attempt.layout.table.routes["21-I-42"]
    shown = story.plant.signals.indication(route.prosecuzione)
    assert (shown.aspect, shown.prosecuzione) == ("R", True)
    line = next(line.id for line in story.attempt.layout.table.lines.values() if line.home == "1")
    story.play(f"train 1 from {line}", "wait 600")
    assert (story.stands_on("1"), story.locked) == (route.path[-1].track, set())


def test_a_common_starter_moves_only_the_train_that_it_is_clear_for():
    story = Story("valdiferro").play(
        "train 1 on II facing iie", "train 2 on III facing iiie", "press III-2", "wait 600"
    )
    assert (list(story.trains), story.stands_on("1"), story.mishaps, story.locked) == (["1"], "II", [], set())


def test_a_signal_that_stays_clear_is_put_back_with_s(campolieto):
    campolieto.play("fault stays-clear 1", "press 1-I", "train 1 from W").until_on("1", "I")
    assert campolieto.aspects("1") == "G"
    assert campolieto.play("key S 1").aspects("1") == "R"
