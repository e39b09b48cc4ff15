import random
import re

import pytest

from signalbox.authoring.lesson import adding
from signalbox.authoring.lesson.changing import move, remove, set_keys
from signalbox.authoring.lesson.document import LessonDocument, read_entries
from signalbox.authoring.lesson.keys import entries_under, written
from signalbox.authoring.lesson.recovery import LESSON_RECOVERY
from signalbox.authoring.lesson.rewriting import as_text
from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.refusal import Refused
from signalbox.files.errors import InputError
from signalbox.files.syntax import comments_in
from signalbox.shipped import shipped_files
from signalbox.training.lesson import load_lesson

BY_HAND = '''\
# Written for the evening class.
Format = 1
layout = "campolieto"   # the small one
title.it = "Prova"
duration_min = 15  # short

[briefing]
it = """
[[trains]]
# not a comment
"""

# The stopping train.
[[trains]]
number = 4107  # as in the public timetable
from = "W"
at = 8:01

# The goods.
[[trains]]
number = "5000"
from = "E"

# Trouble.
[[faults]]
kind = "Occupied"
target = "11"
[faults.when]
train = "4107"  # the first
passes = "1"

[[shunts]]
name = "M1"
on = "{track}"
facing = "{node}"
# To and fro.
[[shunts.requests]]
moves = [
  { to = "{track}" },  # out
]
'''


@pytest.fixture
def by_hand(tmp_path):
    track = next(track for track in load_lesson("first-arrival").layout.plan.tracks.values() if track.receiving)
    path = tmp_path / "prova.toml"
    path.write_text(BY_HAND.replace("{track}", track.id).replace("{node}", track.end), encoding="utf-8")
    return LessonDocument.open(path)


def changed_lines(document):
    before, after = document.original.decode().splitlines(), document.content().decode().splitlines()
    return [line for line in before if line not in after], [line for line in after if line not in before]


@pytest.mark.parametrize("name", shipped_files("lessons"))
def test_a_shipped_lesson_survives_loading_and_saving(name):
    original = shipped_files("lessons")[name]
    document = LessonDocument.open(original)
    assert document.path is None and document.review().lesson
    assert document.save().read_bytes() == original.read_bytes()
    assert document.path.parent == LibraryFolder.LESSONS.folder and document.path.stem not in shipped_files("lessons")
    assert written(read_entries(as_text(written(document.entries)))) == written(document.entries)
    document.adopt(set_keys(document.entries, (), duration_min=719))
    assert changed_lines(document)[1] == ["duration_min = 719"] and len(changed_lines(document)[0]) <= 1


def test_an_edit_touches_only_its_own_line(by_hand):
    by_hand.adopt(set_keys(by_hand.entries, ("trains", 0), number="4109", track="I"))
    by_hand.adopt(set_keys(by_hand.entries, ("faults", 0), when={"train": "4109", "passes": "1"}))
    assert changed_lines(by_hand) == (
        ["number = 4107  # as in the public timetable", "at = 8:01", 'train = "4107"  # the first'],
        ['number = "4109"  # as in the public timetable', 'at = "8:01"', 'track = "I"', 'train = "4109"  # the first'],
    )


def test_a_new_train_goes_after_the_others_and_above_the_next_comment(by_hand):
    by_hand.adopt(adding.append(by_hand.entries, ("trains",), {"number": "7", "from": "W"})[0])
    assert 'from = "E"\n\n[[trains]]\nnumber = "7"\nfrom = "W"\n\n# Trouble.\n' in by_hand.content().decode()


@pytest.mark.parametrize("seed", range(12))
def test_any_run_of_edits_is_saved_truly_and_loses_no_comment(by_hand, seed):
    rng, layout = random.Random(seed), by_hand.layout
    for _ in range(8):
        lesson = by_hand.entries
        places = [place for table in ("trains", "faults", "shunts") for place in entries_under(lesson, (table,))]
        place = rng.choice(places or [None])
        try:
            match rng.randrange(6) if place else 0:
                case 0:
                    adders = adding.add_train, adding.add_fault, adding.add_shunt, adding.add_post, adding.add_objective
                    lesson = rng.choice(adders)(lesson, layout)[0]
                case 1:
                    lesson = remove(lesson, place)
                case 2:
                    lesson = move(lesson, place, rng.choice((-1, 1)))
                case 3:
                    lesson = adding.duplicate(lesson, place)[0]
                case _:
                    words = rng.choice(["", 'a """ \\ b\n[x]\n# y\n', "<b>è&", {"en": "one\ntwo"}])
                    lesson = set_keys(lesson, (), **{rng.choice(["title", "summary", "briefing"]): words})
        except Refused:
            continue
        by_hand.adopt(lesson)
        content = by_hand.content().decode()
        assert written(read_entries(content)) == written(lesson)
        assert sorted(comments_in(content)) == sorted(comments_in(by_hand.original.decode()))
        assert content.startswith("# Written for the evening class.\nFormat = 1\n")


def test_windows_line_ends_are_kept(tmp_path):
    path = tmp_path / "lesson.toml"
    path.write_bytes(shipped_files("lessons")["first-arrival"].read_bytes().replace(b"\n", b"\r\n"))
    document = LessonDocument.open(path)
    document.adopt(set_keys(document.entries, (), pass_mark=81))
    assert not re.search(b"[^\r]\n", document.save().read_bytes()) and load_lesson(str(path)).entries.pass_mark == 81


def test_a_lesson_saved_elsewhere_still_finds_her_station(tmp_path):
    station = LibraryFolder.STATIONS.folder / "mine.toml"
    station.parent.mkdir(parents=True)
    station.write_bytes(shipped_files("layouts")["campolieto"].read_bytes())
    document = LessonDocument.blank(station)
    assert document.entries.layout == "../layouts/mine.toml"
    for path in (None, tmp_path / "far" / "away" / "copy.toml"):
        assert load_lesson(str(document.save(path))).layout.id == "mine"


def test_the_shipped_folder_is_never_written_to(by_hand):
    with pytest.raises(Refused):
        by_hand.save(shipped_files("lessons")["first-arrival"])


def test_unsaved_work_is_recovered_as_one_edit(by_hand, tmp_path):
    by_hand.adopt(adding.add_train(by_hand.entries, by_hand.layout)[0])
    LESSON_RECOVERY.keep(by_hand, tmp_path / "kept.json")
    again = LESSON_RECOVERY.recover(tmp_path / "kept.json")
    assert (again.path, again.modified, again.content()) == (by_hand.path, True, by_hand.content())
    again.undo()
    assert again.content() == by_hand.original
    (tmp_path / "kept.json").write_text("{", encoding="utf-8")
    with pytest.raises(InputError, match="is damaged"):
        LESSON_RECOVERY.recover(tmp_path / "kept.json")
