"""Bad input, described by file, place and cause."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from signalbox.i18n import Text, text, tr

MOST_SHOWN = 30


@dataclass(frozen=True, slots=True)
class Mistake:
    cause: Text
    line: int | None = None
    key: str = ""
    path: tuple[str | int, ...] = ()
    """The key in its parts, for an editor to find the item by."""


class InputError(Exception):
    """Every mistake found in one file."""

    def __init__(self, source: str, *mistakes: Mistake) -> None:
        super().__init__(source, *mistakes)
        self.source = source
        self.mistakes = mistakes

    def __str__(self) -> str:
        rows = []
        for mistake in self.mistakes[:MOST_SHOWN]:
            line = tr("line {line}", line=mistake.line) if mistake.line else ""
            rows.append(": ".join(filter(None, (self.source, line, mistake.key, str(mistake.cause)))))
        if len(self.mistakes) > MOST_SHOWN:
            rows.append(tr("and {count} more", count=len(self.mistakes) - MOST_SHOWN))
        return "\n".join(rows)


def unknown(what: Text, name: str, known: Iterable[str]) -> Text:
    """Say that a name is not among the known ones, and suggest the nearest."""
    by_lower = {candidate.lower(): candidate for candidate in known}
    shown = name[:80]
    near = get_close_matches(shown.lower(), list(by_lower)[:2000], n=1)
    if near:
        return text('{what} "{name}" is unknown; did you mean "{near}"?', what=what, name=shown, near=by_lower[near[0]])
    return text('{what} "{name}" is unknown', what=what, name=shown)
