"""Seeded: generated stations work, and no run of edits makes a file that says something else."""

import random

import pytest

from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.notation import read_draft
from signalbox.authoring.station.review import RemarkSeverity, review
from signalbox.cli.state import state_json
from signalbox.files.syntax import comments_in
from signalbox.layout.siting.warnings import siting_warnings
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.playing import Player
from tests.generated import Pen, generated_layout, scribble


@pytest.mark.parametrize("seed", range(12))
def test_every_track_of_a_generated_station_can_receive_a_train(seed):
    layout = generated_layout(seed)
    assert siting_warnings(layout) == []
    # Under the other two, a train waits at the next station for the signaller's word.
    unasked = layout.plan.line_ends["W"].block in ("automatic", "axle-counter")
    for track in sorted({track.receiving for track in layout.plan.tracks.values() if track.receiving}):
        player = Player(Attempt(layout))
        player.play_through(f"press 1-{track}\nwait 60")
        assert not player.refused and state_json(player)["signals"]["1"] in ("G", "R/G")
        if unasked:
            player.play_through("train 1 from W\nwait 600")
            assert state_json(player)["trains"]["1"] == {"track": track, "speed_kmh": 0}


@pytest.mark.parametrize("seed", range(16))
def test_after_any_edits_the_file_is_the_drawing_and_undo_brings_back_the_original(seed):
    start = [None, "campolieto", "sassoreto", "portosereno"][seed % 4]
    pen, chance = Pen(start and StationDocument.open(shipped_files("layouts")[start])), random.Random(seed)
    original = pen.text
    for _ in range(40):
        scribble(pen, chance)
    saved = pen.text
    assert saved != original and read_draft(saved).same_station(pen.draft)
    assert set(comments_in(original, whole_lines=True)) <= set(comments_in(saved))
    found = review(pen.draft)
    assert found.layout or not pen.draft.tracks or found.remarks[0].severity is RemarkSeverity.ERROR
    while pen.document.can_undo:
        pen.document.undo()
    assert pen.text == original
