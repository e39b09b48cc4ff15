"""Lines of script as the commands of one attempt."""

from collections.abc import Iterable

from signalbox.files.fields import BadValue
from signalbox.i18n import text
from signalbox.railway.commands import Command, SceneCommand
from signalbox.railway.script.parsing import Finish, Parser, ScriptWait, Show
from signalbox.railway.script.writing import as_line
from signalbox.training.attempt import Attempt


class Reader:
    """It remembers the trains and shunts that its lines have named, though they may not have come yet."""

    def __init__(self, attempt: Attempt, orders: Iterable[str] = ()) -> None:
        railway = attempt.railway
        self._parser = Parser(attempt.layout, railway.trains, railway.shunts, railway.cabins, railway.gangs)
        for line in (*map(as_line, orders_in(attempt)), *orders):
            self.read(line)

    def read(self, line: str) -> Command:
        """Raises BadValue."""
        action = self._parser.parse(line)
        if action is None or isinstance(action, ScriptWait | Show | Finish):
            raise BadValue(text("is not an action"))
        return action


def orders_in(attempt: Attempt) -> list[SceneCommand]:
    return [command for _, command in attempt.log if isinstance(command, SceneCommand)]
