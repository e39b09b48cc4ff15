"""The verbs for the station's other posts, read and written."""

from collections.abc import Callable, Iterable
from functools import partial

from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.layout.wrong_line import wrong_line_routes
from signalbox.railway.cabin_schema import Agent, CabinEntry
from signalbox.railway.commands import CabinWord, Command, OpenCabin, TellCabin
from signalbox.railway.script.words import Words, known, listed


class CabinVerbs:
    def __init__(self, layout: Layout, cabins: Iterable[str], train: Callable[[Words], str]) -> None:
        self._layout = layout
        self._cabins = set(cabins)
        self._train = train
        self.verbs: dict[str, Callable[[Words], Command]] = {
            "post": self._open,
            **{word: partial(self._tell, word) for word in CabinWord},
        }

    def _open(self, words: Words) -> OpenCabin:
        name, plan = words.new_name(text("post")), self._layout.plan
        self._cabins.add(name)
        options = words.options("agent", "points", "signals", "consent", "warn")
        return OpenCabin(
            CabinEntry(
                name=name,
                agent=known(text("word"), options.get("agent", Agent.DEVIATORE), list(Agent)),
                points=listed(text("points"), options.get("points", ""), plan.switchables),
                signals=listed(text("signal"), options.get("signals", ""), plan.signals),
                consent="consent" in options,
                warn="warn" in options,
            )
        )

    def _tell(self, word: CabinWord, words: Words) -> TellCabin:
        cabin = words.name(text("post"), self._cabins)
        if word is CabinWord.WARN:
            return TellCabin(cabin, word, self._train(words))
        routes = [*self._layout.table.routes, *(route.id for route in wrong_line_routes(self._layout))]
        return TellCabin(cabin, word, words.name(text("route"), routes))


def cabin_words(command: OpenCabin | TellCabin) -> tuple[str, ...]:
    if isinstance(command, TellCabin):
        return command.word, command.cabin, command.subject
    entry = command.entry
    return (
        "post",
        entry.name,
        f"agent={entry.agent}",
        f"points={','.join(entry.points)}" * bool(entry.points),
        f"signals={','.join(entry.signals)}" * bool(entry.signals),
        "consent" * entry.consent,
        "warn" * entry.warn,
    )
