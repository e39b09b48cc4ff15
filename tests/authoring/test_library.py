import io
import zipfile

import pytest

from signalbox.authoring import bundle
from signalbox.authoring.bundle import ImportOutcome, export_bundle, import_files
from signalbox.authoring.lesson.document import LessonDocument
from signalbox.authoring.library import contents
from signalbox.authoring.library.class_list import enrol, read_class_list
from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.library.in_force import put_in_force, rules_in_force
from signalbox.authoring.library.stations import shelved
from signalbox.authoring.rule_settings import save_rule_settings
from signalbox.files.errors import InputError
from signalbox.home import home_folder
from signalbox.layout.loading import load_layout, parse_layout
from signalbox.records.store import Store
from signalbox.rules.settings import STANDARD, load_rule_settings, parse_rule_settings
from signalbox.shipped import shipped_files

CAMPOLIETO = shipped_files("layouts")["campolieto"].read_text(encoding="utf-8")
RULES = '# Agreed in May.\nformat = 1\nname = "Scuola"\n\n[figures]\npass_mark = 80  # not 70\n'


def station(name):
    return CAMPOLIETO.replace('name = "Campolieto"', f'name = "{name}"')


def lesson(layout):
    return f'format = 1\nlayout = "{layout}"  # hers\ntitle = "Prova"\n'


def shelve(shelf, name, content):
    shelf.folder.mkdir(parents=True, exist_ok=True)
    (shelf.folder / name).write_text(content, encoding="utf-8")
    return shelf.folder / name


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def everything():
    return {path.relative_to(home_folder()): path.read_bytes() for path in home_folder().rglob("*.toml")}


@pytest.fixture
def library():
    shelve(LibraryFolder.STATIONS, "mia.toml", station("Mia"))
    shelve(LibraryFolder.LESSONS, "prova.toml", lesson("../layouts/mia.toml"))
    shelve(LibraryFolder.LESSONS, "broken.toml", "title = \n")
    shelve(LibraryFolder.RULES, "scuola.toml", RULES)


def test_her_files_are_listed_and_a_broken_one_with_its_error(library):
    shelve(LibraryFolder.LESSONS, "orphan.toml", lesson("../layouts/gone.toml"))
    (LibraryFolder.STATIONS.folder / "picture.toml").write_bytes(bytes(range(256)))
    good, broken, orphan = contents.own_lessons()
    assert (str(good.title), good.opened.layout.name) == ("Prova", "Mia")
    assert broken.error.mistakes[0].line == 1 and "its station cannot be opened" in str(orphan.error)
    assert [(each.title, bool(each.error)) for each in contents.own_stations()] == [
        ("Mia", False),
        ("picture.toml", True),
    ]
    assert contents.lessons_on(LibraryFolder.STATIONS.folder / "mia.toml") == [good.path]


def test_a_lesson_whose_station_has_gone_opens_to_be_given_another():
    document = LessonDocument.open(shelve(LibraryFolder.LESSONS, "orphan.toml", lesson("../layouts/gone.toml")))
    assert document.review().remarks[0].key == "layout"
    document.adopt(document.on_station(shipped_files("layouts")["campolieto"]))
    assert document.save().read_text(encoding="utf-8") == lesson("campolieto")


def test_a_library_moves_to_another_computer_unchanged(library, tmp_path, monkeypatch):
    (tmp_path / "all.zip").write_bytes(export_bundle())
    before = everything()
    assert {arrival.outcome for arrival in import_files(tmp_path / "all.zip")} == {ImportOutcome.THERE_ALREADY}
    monkeypatch.setenv("SIGNALBOX_HOME", str(tmp_path / "other"))
    assert {arrival.outcome for arrival in import_files(tmp_path / "all.zip")} == {ImportOutcome.ADDED}
    assert everything() == before


def test_a_lesson_is_exported_with_its_station_wherever_that_is(library, tmp_path):
    (tmp_path / "mia.toml").write_text(station("Altrove"), encoding="utf-8")
    path = shelve(LibraryFolder.LESSONS, "far.toml", lesson((tmp_path / "mia.toml").as_posix()))
    with zipfile.ZipFile(io.BytesIO(export_bundle([path]))) as archive:
        assert archive.read("lessons/far.toml").decode() == lesson("../layouts/mia.toml")
        assert archive.read("layouts/mia.toml").decode() == station("Altrove") and len(archive.namelist()) == 2


def test_nothing_is_replaced_and_a_lesson_follows_its_renamed_station(library, tmp_path):
    before = everything()
    members = {"lessons/prova.toml": lesson("../layouts/mia.toml"), "layouts/mia.toml": station("Sua")}
    arrivals = import_files(zipped(tmp_path / "hers.zip", members))
    assert [str(arrival.message) for arrival in arrivals] == [
        "layouts/mia.toml: added as mia-2.toml, since another file has its name.",
        "lessons/prova.toml: added as prova-2.toml, since another file has its name.",
    ]
    assert before.items() <= everything().items()
    assert {e.path.stem: e.opened.layout.name for e in contents.own_lessons() if e.opened} == {
        "prova": "Mia",
        "prova-2": "Sua",
    }


def test_names_in_a_bundle_are_never_paths(tmp_path):
    outside = tmp_path / "outside.toml"
    outside.write_text(station("Fuori"), encoding="utf-8")
    members = {
        "../../up.toml": station("Su"),
        (tmp_path / "absolute.toml").as_posix(): station("Assoluta"),
        "..\\layouts\\CON.toml": station("Con"),
        "layouts/campolieto.toml": station("Finta"),
        "lessons/peek.toml": lesson(outside.as_posix()),
        "lessons/run.py": "print()",
    }
    arrivals = import_files(zipped(tmp_path / "odd.zip", members))
    assert arrivals[-1].outcome is ImportOutcome.PASSED_OVER
    assert {path.name for path in tmp_path.iterdir()} == {"home", "odd.zip", "outside.toml"}
    assert {path.stem for path in LibraryFolder.STATIONS.files()} == {"up", "absolute", "con-2", "campolieto-2"}
    assert (LibraryFolder.LESSONS.folder / "peek.toml").read_text(encoding="utf-8") == lesson("../layouts/outside.toml")


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"layouts/big.toml": " " * (bundle.MOST_UNPACKED_BYTES + 1)}, "unpacks to more than"),
        ({f"{number}.toml": "" for number in range(2001)}, "holds more than 2000 files"),
        ({"letter.docx": "x"}, "holds no station, lesson or rule settings"),
    ],
    ids=["bytes", "files", "nothing"],
)
def test_a_bundle_past_the_limits_is_refused_whole(tmp_path, members, cause):
    with pytest.raises(InputError, match=cause):
        import_files(zipped(tmp_path / "bad.zip", members))
    assert not home_folder().exists()


def test_an_import_that_cannot_be_finished_leaves_nothing(tmp_path):
    home_folder().mkdir()
    LibraryFolder.LESSONS.folder.write_text("a file, where the folder should be", encoding="utf-8")
    with pytest.raises(InputError, match="cannot be written"):
        import_files(zipped(tmp_path / "b.zip", {"a.toml": station("A"), "b.toml": lesson("a.toml")}))
    assert everything() == {}


def test_a_single_lesson_brings_the_station_beside_it(tmp_path):
    (tmp_path / "sua.toml").write_text(station("Sua"), encoding="utf-8")
    (tmp_path / "Una lezione.toml").write_bytes(lesson("sua.toml").encode("utf-16"))
    import_files(tmp_path / "Una lezione.toml")
    assert [(each.path.name, each.opened.layout.name) for each in contents.own_lessons()] == [
        ("una-lezione.toml", "Sua")
    ]


def test_a_station_is_shelved_only_if_no_file_holds_it():
    assert shelved(load_layout("campolieto")) == shipped_files("layouts")["campolieto"]
    drawn = parse_layout(station("Nuova"))
    assert [shelved(drawn), shelved(drawn)] == 2 * LibraryFolder.STATIONS.files()


def test_a_removed_file_can_be_fetched_back(library):
    kept = [contents.put_away(shelve(LibraryFolder.RULES, "scuola.toml", words)) for words in ("one", "two")]
    assert LibraryFolder.RULES.files() == [] and [path.read_text(encoding="utf-8") for path in kept] == ["one", "two"]


def test_settings_in_force_are_never_dropped_silently(library):
    assert rules_in_force() is STANDARD
    put_in_force(LibraryFolder.RULES.folder / "scuola.toml")
    assert rules_in_force().figures.pass_mark == 80
    (LibraryFolder.RULES.folder / "scuola.toml").unlink()
    with pytest.raises(InputError, match="scuola"):
        rules_in_force()
    put_in_force(None)
    assert rules_in_force() is STANDARD


def test_saving_settings_keeps_their_comments(library):
    wanted = RULES.replace("80", "90").replace('"\n', '"\noff = ["route-timely"]\n')
    wanted += '\n[severities]\nseal-recorded = "serious"\n'
    path = save_rule_settings(parse_rule_settings(wanted), LibraryFolder.RULES.folder / "scuola.toml")
    assert path.read_text(encoding="utf-8") == wanted
    assert load_rule_settings(save_rule_settings(load_rule_settings(path))).severities == {"seal-recorded": "serious"}


@pytest.mark.parametrize(
    "content",
    [
        "Nicolò D’Amico\n\n  Maria   Rossi \n",
        "Corso 3B\nN.;COGNOME;Nome;Email\n1;D'Amico;Nicolò;n@example.org\n2;Rossi;Maria;\n",
        "Allievi\nNome\nNicolò D'Amico\nMaria Rossi\n",
        "First name,Surname\nNicolò,D'Amico\nMaria,Rossi\n",
        "Matricola\tNominativo\n7\tNicolò D'Amico\n8\tMaria Rossi\n",
    ],
)
def test_a_class_list_gives_the_same_names(tmp_path, content):
    (tmp_path / "class.csv").write_bytes(content.encode("cp1252"))
    assert read_class_list(tmp_path / "class.csv").names == ["Nicolò D'Amico", "Maria Rossi"]


def test_a_class_list_s_mistakes_are_told_at_once(tmp_path):
    (tmp_path / "class.csv").write_text("Nome;Cognome\nMaria;Rossi\nLuca;\n12;34\nMARIA;ROSSI\n", encoding="utf-8")
    with pytest.raises(InputError) as raised:
        read_class_list(tmp_path / "class.csv")
    assert [mistake.line for mistake in raised.value.mistakes] == [3, 4, 5]
    assert "MARIA ROSSI is on line 2 too" in str(raised.value)


def test_only_newcomers_get_a_profile():
    with Store() as store:
        store.add_profile("Maria Rossi")
        assert enrol(store, ["MARIA ROSSI", "=1+1 <b>"]) == ["=1+1 <b>"]
        assert sorted(profile.name for profile in store.profiles()) == ["=1+1 <b>", "Maria Rossi"]
