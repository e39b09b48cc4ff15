"""Desks in processes of their own, for a console that the test has started on loopback."""

import json
import os
import subprocess
import sys

PATIENCE_MS = 90_000


class Process:
    def __init__(self, home, *arguments):
        home.mkdir(parents=True, exist_ok=True)
        self._output = home / f"output-{len(list(home.glob('output-*')))}"
        with self._output.open("w", encoding="utf-8") as output:
            self.process = subprocess.Popen(
                [sys.executable, *map(str, arguments)],
                stdin=subprocess.PIPE,
                stdout=output,
                encoding="utf-8",
                env=os.environ | {"SIGNALBOX_HOME": str(home), "PYTHONPATH": os.pathsep.join(sys.path)},
            )

    def events(self, kind):
        *whole, _ = self._output.read_text(encoding="utf-8").split("\n")
        return [event for event in map(json.loads, whole) if event["event"] == kind]

    def kill(self):
        self.process.kill()
        self.process.communicate()


def understudy(home, port, code, name, *options):
    start = "from signalbox.cli.classroom import understudy; understudy()"
    return Process(home, "-c", start, f"127.0.0.1:{port}", code, name, "--minutes", 5, *options)
