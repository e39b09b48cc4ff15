"""Playing an action script on an attempt."""

from collections.abc import Iterator

from signalbox.interlocking.commands import Refusal
from signalbox.railway.script.parsing import Finish, ScriptWait, Show, parse_script
from signalbox.training.attempt import Attempt


class Player:
    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.refused: list[tuple[int, Refusal]] = []
        """With the line of each."""

    def play(self, script: str, source: str = "script") -> Iterator[None]:
        """Run the script, pausing at each `show`. Raises InputError before anything runs."""
        attempt, railway = self.attempt, self.attempt.railway
        for line, action in parse_script(
            script, source, attempt.layout, railway.trains, railway.shunts, railway.cabins, railway.gangs
        ):
            if isinstance(action, Show):
                yield
            elif isinstance(action, ScriptWait):
                attempt.advance_to(attempt.now_ms + action.delay_ms)
            elif isinstance(action, Finish):
                attempt.finish()
            elif refusal := attempt.execute(action):
                self.refused.append((line, refusal))

    def play_through(self, script: str, source: str = "script") -> None:
        for _ in self.play(script, source):
            pass
