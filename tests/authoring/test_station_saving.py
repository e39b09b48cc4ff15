"""Saving changes what she changed, and nothing else."""

import difflib
import tomllib

import pytest
import tomlkit

from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.changing import add_train, set_id
from signalbox.authoring.station.document import StationDocument, templates
from signalbox.authoring.station.draft import SETTINGS, Ref
from signalbox.authoring.station.notation import read_draft
from signalbox.authoring.station.recovery import STATION_RECOVERY
from signalbox.authoring.station.removing import remove
from signalbox.files.errors import InputError
from signalbox.layout.loading import load_layout
from signalbox.shipped import shipped_files
from tests.generated import Pen
from tests.layout.sketch import as_toml

SHIPPED = shipped_files("layouts")["campolieto"]
HAND_WRITTEN = (
    SHIPPED.read_text(encoding="utf-8")
    .replace('into = "w3" }', 'into = "w3" }  # rebuilt in 1998')
    .replace("length_m = 180,", "LENGTH_M = 180.0,")
    .replace('[[timetable]]\nnumber = "2203"', '# The express\n[[timetable]]\nnumber = "2203"')
)


def opened(content=HAND_WRITTEN):
    return Pen(StationDocument(content.encode()))


def differences(pen):
    return [row for row in difflib.ndiff(HAND_WRITTEN.splitlines(), pen.text.splitlines()) if row[0] in "+-"]


@pytest.mark.parametrize("path", [*shipped_files("layouts").values(), *templates()], ids=lambda path: path.stem)
def test_every_shipped_layout_survives_load_and_save_byte_for_byte(path):
    original, pen = path.read_bytes(), Pen(StationDocument.open(path))
    assert pen.document.save().read_bytes() == original
    # With an edit, it goes through the rewriting and not round it.
    name = pen.draft.settings.name
    saved = pen.set(*SETTINGS, name="Altra").document.save()
    assert saved.read_bytes() == original.replace(f'name = "{name}"'.encode(), b'name = "Altra"')
    assert saved.parent == LibraryFolder.STATIONS.folder and saved.stem not in shipped_files("layouts")
    assert path.read_bytes() == original


def test_an_edit_changes_its_own_line_and_keeps_the_comment_and_the_spelling():
    pen = opened().do(set_id, Ref("signals", "1"), "1 bis").set("signals", "1 bis", side="right")
    assert differences(pen.set("tracks", "w3", gradient_permille="2,5")) == [
        '- w3 = { from = "hw", to = "p01", LENGTH_M = 180.0, circuit = "11" }',
        '+ w3 = { from = "hw", to = "p01", LENGTH_M = 180.0, circuit = "11", gradient_permille = 2.5 }',
        '- 1 = { kind = "home", node = "hw", into = "w3" }  # rebuilt in 1998',
        '+ "1 bis" = { kind = "home", node = "hw", into = "w3", side = "right" }  # rebuilt in 1998',
    ]


def test_a_comment_stays_above_its_train_when_the_one_before_goes():
    pen = opened().do(remove, [Ref("timetable", "1")]).do(add_train).set("timetable", "0", kmh="90")
    assert 'to = "E"\nkmh = 90\n\n' in pen.text and '"08:13"' not in pen.text
    assert '# The express\n[[timetable]]\nnumber = "2203"' in pen.text


def scattered():
    entries = tomllib.loads(HAND_WRITTEN)
    rows = [f"nodes.{name} = {place} # node {name}" for name, place in entries.pop("nodes").items()]
    return "\n".join([*rows[:3], as_toml(entries), *rows[3:]])


@pytest.mark.parametrize(
    "content",
    [HAND_WRITTEN, tomlkit.dumps(tomllib.loads(HAND_WRITTEN)).replace("\n[", "\n# next\n["), scattered()],
    ids=["inline", "a table each", "scattered"],
)
def test_any_style_of_file_can_be_edited_and_keeps_its_comments(content):
    pen = opened(content).track((11, 3), (24, 6)).do(remove, [Ref("signals", "Iw"), Ref("timetable", "0")])
    pen.do(set_id, Ref("nodes", "ie"), "i e").set(*SETTINGS, description={"it": 'Due\n"""righe\\', "en": ""})
    assert read_draft(pen.text).same_station(pen.draft)
    assert pen.text.count("#") == content.count("#")


def test_a_file_from_windows_is_kept_as_it_is_until_it_is_changed(tmp_path):
    raw = HAND_WRITTEN.replace('"08:02"', "8:02").replace("\n", "\r\n").encode("utf-16")
    (path := tmp_path / "hers.toml").write_bytes(raw)
    pen = Pen(StationDocument.open(path))
    assert pen.document.save() == path and path.read_bytes() == raw
    pen.set(*SETTINGS, name="Città").document.save()
    assert load_layout(str(path)).name == "Città" and path.read_bytes().count(b"\r\n") == HAND_WRITTEN.count("\n")


def test_a_shipped_file_is_never_the_target(tmp_path):
    document = StationDocument.open(SHIPPED)
    with pytest.raises(Refused, match="belongs to Signalbox"):
        document.save(SHIPPED.parent / ".." / "layouts" / SHIPPED.name)


@pytest.mark.parametrize(
    ("name", "stem"), [("../../Sant'Agata è", "sant-agata-e"), ("CON", "con-2"), ("駅", "stazione")]
)
def test_her_station_gets_a_file_of_its_own_in_her_folder(name, stem):
    first, second = (Pen().set(*SETTINGS, name=name).document.save() for _ in range(2))
    assert first == LibraryFolder.STATIONS.folder / f"{stem}.toml" and second != first
    assert StationDocument.open(first).draft.settings.name == name


def test_a_failed_save_says_why_and_the_work_stays(tmp_path):
    (tmp_path / "file").write_text("", encoding="utf-8")
    document = opened().set(*SETTINGS, name="Mia").document
    with pytest.raises(Refused, match="was not saved"):
        document.save(tmp_path / "file" / "mia.toml")
    assert document.modified and document.path is None


def test_a_file_that_lacks_a_buffer_opens_and_one_that_cannot_be_drawn_gives_its_mistakes():
    pen = opened(HAND_WRITTEN.replace("\nE = { kind", "\n# E = { kind")).set(*SETTINGS, name="Mia")
    assert pen.draft.ends["E"].kind == "buffer"
    with pytest.raises(InputError, match=r"line \d+: points.01: needs 3 different tracks"):
        opened(HAND_WRITTEN.replace('toe = "w3"', 'toe = "e3"'))


def test_recovered_work_goes_on_as_it_would_have(tmp_path):
    pen = opened().do(set_id, Ref("signals", "1"), "11").track((11, 3), (24, 6))
    STATION_RECOVERY.keep(pen.document, tmp_path / "kept.json")
    assert (
        Pen(STATION_RECOVERY.recover(tmp_path / "kept.json")).signal("shunt", (17, 6)).text
        == pen.signal("shunt", (17, 6)).text
    )
    (tmp_path / "kept.json").write_text('{"name": ', encoding="utf-8")
    with pytest.raises(InputError, match="is damaged"):
        STATION_RECOVERY.recover(tmp_path / "kept.json")
