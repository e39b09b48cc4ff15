import json

import pytest
from click.testing import CliRunner

from signalbox.cli import main
from signalbox.files.errors import InputError
from signalbox.shipped import shipped_files
from signalbox.training.drafting import topics_for
from signalbox.training.drills import drafts, generate_drill
from signalbox.training.topics import Difficulty, Topic
from tests.story import station


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_demonstrator_and_assessor_agree_on_every_first_draft(name):
    for seed, topic in enumerate(topics_for(station(name))):
        result = next(drafts(station(name), name, seed, topic, list(Difficulty)[seed % 3])).result
        assert ([str(finding.message) for finding in result.findings], result.accidents) == ([], ())


@pytest.mark.parametrize("seed", [527, 821])
def test_a_shunt_in_one_train_s_way_is_not_resumed_within_five_minutes_of_the_next(seed):
    result = next(drafts(station("montenovo"), "montenovo", seed, None, Difficulty.HARD)).result
    assert result.passed and not result.findings


def test_the_departure_of_the_train_ahead_does_not_take_over_an_exit_zone():
    result = next(drafts(station("borgoalto"), "borgoalto", 700553, None, Difficulty.HARD)).result
    assert result.passed and not result.findings


def test_no_via_libera_is_given_against_a_train_that_is_running_through_on_the_same_track():
    assert next(drafts(station("sassoreto"), "sassoreto", 900821, None, Difficulty.HARD)).result.passed


def test_a_train_keeps_its_track_when_an_obstacle_lies_only_on_its_way_out():
    assert not next(drafts(station("montenovo"), "montenovo", 10, Topic.WORKS, Difficulty.MEDIUM)).result.findings


def test_a_seed_always_gives_the_same_drill_and_another_seed_another():
    first, again, other = (generate_drill(station("campolieto"), "campolieto", seed).content for seed in (1, 1, 2))
    assert first == again != other


def test_a_topic_that_a_station_lacks_is_refused():
    with pytest.raises(InputError, match="no drill on this topic"):
        generate_drill(station("campolieto"), "campolieto", 0, Topic.CROSSINGS)


def test_a_printed_drill_is_passed_by_its_printed_demonstration_and_failed_by_doing_nothing(tmp_path):
    def signalbox(*arguments):
        return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False).stdout

    drill, script, nothing = (tmp_path / name for name in ("drill.toml", "script.txt", "nothing.txt"))
    drill.write_text(signalbox("drill", "borgoalto", "--seed", 3, "--topic", "shunting"), encoding="utf-8")
    script.write_text(signalbox("demo", drill, "--seed", 5), encoding="utf-8")
    nothing.write_text("", encoding="utf-8")
    results = [json.loads(signalbox("grade", drill, path, "--seed", 5, "--json")) for path in (script, nothing)]
    assert (results[0]["score"], results[0]["passed"], results[1]["passed"]) == (100, True, False)
