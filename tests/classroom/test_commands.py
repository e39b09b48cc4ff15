import pytest
from click.testing import CliRunner

from signalbox.cli import main


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("127.0", "AAAAAA", "Ada"), "four numbers"),
        (("127.0.0.1", "A", "Ada"), "six letters"),
        (("127.0.0.1", "AAAAAA", " "), "A name has"),
    ],
)
def test_an_understudy_s_bad_arguments_are_explained(arguments, cause):
    outcome = CliRunner().invoke(main, ["understudy", *arguments])
    assert outcome.exit_code == 2 and cause in outcome.stderr
