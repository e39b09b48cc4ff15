import json

import pytest
from click.testing import CliRunner

from signalbox.cli import main
from signalbox.shipped import shipped_files

LAWFUL = "wait 20\npress 1-I\nlever 01 N\nlever 02 N\nwait 150\nm40 4107 pass=1 on-sight=arrival\n"
PAPERWORK = "register circuit 11\nmaintenance\n"


def signalbox(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def printed(*arguments):
    result = signalbox(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.fixture
def script(tmp_path):
    def write(content, encoding="utf-8"):
        (tmp_path / "script.txt").write_bytes(content.encode(encoding))
        return tmp_path / "script.txt"

    return write


def test_the_example_table_is_derived_exactly(shared):
    expected = json.loads((shared / "examples" / "valmora.table.json").read_text(encoding="utf-8"))
    assert printed("table", shared / "examples" / "valmora.toml") == [expected]


def test_the_example_transit(shared):
    first, second, last = printed("run", shared / "examples" / "valmora.toml", shared / "examples" / "transit.txt")
    assert [first["signals"][name] for name in ("1", "Avv1")] == ["G", "V"]
    assert first["points"]["01"] == first["points"]["02"] == {"detected": "N", "locked": True}
    assert [second["signals"][name] for name in ("1", "Avv1", "Ie")] == ["V"] * 3
    assert (last["trains"], last["findings"], last["refused"], last["time_s"]) == ({}, [], [], 620)
    assert not any(item["locked"] for item in [*last["points"].values(), *last["circuits"].values()])


def test_the_example_occupied_circuit(shared):
    examples = shared / "examples"
    held, home = printed("run", examples / "valmora.toml", examples / "occupied-circuit.txt")
    assert (held["signals"]["1"], held["trains"]) == ("R", {"2403": {"track": "w2", "speed_kmh": 0}})
    assert home["trains"] == {"2403": {"track": "I", "speed_kmh": 0}}
    assert ({finding["severity"] for finding in home["findings"]}, home["refused"]) == ({"minor"}, [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_refusal_is_listed_with_its_line(script, encoding):
    (state,) = printed("run", "campolieto", script("# perché\r\npress 1-I\r\npress 2-I\r\nshow\r\n", encoding))
    assert [refusal["line"] for refusal in state["refused"]] == [3]


@pytest.mark.parametrize(
    ("content", "score", "passed", "rules"),
    [
        (LAWFUL + PAPERWORK, 100, True, []),
        (LAWFUL, 95, True, ["seal-recorded"]),
        (LAWFUL.replace(" on-sight=arrival", "") + PAPERWORK, 0, False, ["on-sight"]),
        (PAPERWORK, 0, False, []),
        (LAWFUL + PAPERWORK + "finish", 0, False, []),
    ],
)
def test_grade(script, content, score, passed, rules):
    (result,) = printed("grade", "occupied-circuit", script(content))
    assert (result["score"], result["passed"], [f["rule"] for f in result["findings"]]) == (score, passed, rules)


def test_a_finding_is_printed_with_its_article_in_the_chosen_language(script):
    path = script(LAWFUL.replace(" on-sight=arrival", ""))
    assert "5.18, and practice): Train 4107 was authorised" in signalbox("grade", "occupied-circuit", path).stdout
    assert "Il treno 4107" in signalbox("--language", "it", "grade", "occupied-circuit", path).stdout


def test_the_shipped_files_are_listed_and_valid():
    (layouts,), (lessons,) = printed("layouts"), printed("lessons")
    assert {row["id"] for row in layouts} == set(shipped_files("layouts")) >= {row["layout"] for row in lessons}
    assert {row["id"] for row in lessons} == set(shipped_files("lessons"))
    assert [row["core"] for row in lessons if row["id"] in ("first-arrival", "overtaking")] == [True, False]
    assert [printed("check", row["id"]) for row in (*layouts, lessons[0])] == [[{"warnings": []}]] * (len(layouts) + 1)


def test_the_table_for_a_person():
    assert "Zona di uscita: 50 m  02 N" in signalbox("table", "campolieto").stdout


def test_bad_input_exits_with_2_before_anything_runs(script):
    result = signalbox("run", "campolieto", script("show\npress 1-X\njump"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert [row.split(": ")[1] for row in result.stderr.splitlines()] == ["line 2", "line 3"]


@pytest.mark.parametrize("arguments", [("table", "nowhere"), ("run", "campolieto", "nowhere"), ("check", ".")])
def test_a_missing_file_is_named(arguments):
    result = signalbox(*arguments)
    assert (result.exit_code, result.stderr.split(":")[0]) == (2, arguments[-1])


def test_a_report_names_the_rule_settings_used(script, tmp_path):
    (tmp_path / "rules.toml").write_text('format = 1\nname = "Scuola"\noff = ["seal-recorded"]', encoding="utf-8")
    printed("grade", "occupied-circuit", script(LAWFUL), "--trainee", "Ada", "--rules", tmp_path / "rules.toml")
    assert [(row["score"], row["rule_settings"]) for row in printed("report")[0]] == [(100, "Scuola")]
