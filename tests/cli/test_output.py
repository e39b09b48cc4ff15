"""`--output`, for a shell whose `>` cannot be trusted with accents."""

import pytest
from click.testing import CliRunner

from signalbox.cli import main


def signalbox(*arguments, charset="utf-8"):
    return CliRunner(charset=charset).invoke(main, ["--language", "it", *map(str, arguments)], catch_exceptions=False)


@pytest.mark.parametrize(
    "command",
    [
        "demo first-arrival",
        "drill campolieto --seed 1 --difficulty easy",
        "table campolieto",
        "table campolieto --json",
        "report",
        "report --csv",
        "report --json",
    ],
)
def test_the_file_holds_what_would_be_printed_and_nothing_is_printed(tmp_path, command):
    result = signalbox(*command.split(), "--output", tmp_path / "new" / "città.txt")
    assert (result.exit_code, result.stdout) == (0, "")
    printed = signalbox(*command.split()).stdout_bytes
    assert (tmp_path / "new" / "città.txt").read_bytes().splitlines() == printed.splitlines() != []


@pytest.mark.parametrize("form", [[], ["--csv"]])
def test_accents_are_utf_8_whatever_the_console_s_code_page(tmp_path, form):
    signalbox("demo", "first-arrival", "--output", tmp_path / "script.txt")
    signalbox("grade", "first-arrival", tmp_path / "script.txt", "--trainee", "Niccolò")
    signalbox("report", *form, "--output", tmp_path / "report", charset="cp850")
    assert "Niccolò" in (tmp_path / "report").read_text(encoding="utf-8")


def test_a_file_that_cannot_be_written_is_bad_input(tmp_path):
    result = signalbox("demo", "first-arrival", "--output", tmp_path)
    assert (result.exit_code, str(tmp_path) in result.stderr, "non può essere scritto" in result.stderr) == (
        2,
        True,
        True,
    )


def test_a_command_that_fails_leaves_the_old_file(tmp_path):
    (tmp_path / "script.txt").write_bytes(b"wait 1\n")
    assert signalbox("demo", "no-such-lesson", "--output", tmp_path / "script.txt").exit_code == 2
    assert (tmp_path / "script.txt").read_bytes() == b"wait 1\n"
