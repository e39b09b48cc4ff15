"""The one benchmark command.

python -m tests.benchmarks [LARGE_LAYOUT]     every row of the speed table
python -m tests.benchmarks NAME [ARGUMENTS]   one of the modules beside this one
"""

import pkgutil
import subprocess
import sys
from pathlib import Path

import click

from signalbox.files.errors import InputError
from signalbox.files.reading import find_file
from tests.benchmarks import simulation, window

NAMES = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.name[0] != "_"]


@click.command(context_settings={"allow_interspersed_args": False}, epilog=f"NAME is one of: {', '.join(NAMES)}.")
@click.argument("subject", metavar="[LARGE_LAYOUT | NAME]", default=window.LARGEST_SHIPPED)
@click.argument("arguments", nargs=-1)
def main(subject: str, arguments: tuple[str, ...]) -> None:
    """Print the speed table, with its desk rows measured on LARGE_LAYOUT; or run the benchmark called NAME."""
    if subject in NAMES:
        sys.exit(subprocess.call([sys.executable, "-m", f"tests.benchmarks.{subject}", *arguments]))
    try:
        path = find_file(subject, "layouts")
    except InputError as error:
        raise click.UsageError(str(error)) from error
    simulation.main()
    window.report(path)


if __name__ == "__main__":
    main()
