"""The `signalbox-gui` launcher: the same commands, in a process for which Windows opens no console."""

import sys
import tempfile
import traceback
from contextlib import ExitStack, redirect_stderr, redirect_stdout

CRASHED = 1
MOST_SHOWN = 2000


def main() -> None:
    """With no console, `sys.stdout` and `sys.stderr` are None. Why the program could not start is shown in a box."""
    if sys.stdout and sys.stderr:
        sys.exit(_run())
    with ExitStack() as stack:
        # Real files, since some libraries ask a stream for its descriptor.
        output, errors = (stack.enter_context(tempfile.TemporaryFile("w+", encoding="utf-8")) for _ in range(2))
        stack.enter_context(redirect_stdout(output))
        stack.enter_context(redirect_stderr(errors))
        status = _run()
        said = errors if status and errors.tell() else output
        said.seek(0)
        if words := said.read().strip():
            from signalbox.gui.app.last_words import show_last_words

            show_last_words(words if len(words) <= MOST_SHOWN else f"…{words[-MOST_SHOWN:]}")
    sys.exit(status)


def _run() -> int | str | None:
    try:
        from signalbox.cli.commands import main as commands

        commands()
    except SystemExit as ended:
        return ended.code
    except Exception:
        traceback.print_exc()
    return CRASHED
