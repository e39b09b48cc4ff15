"""How much a plan may ask of the derivation, so that any file is loaded or refused within seconds."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from operator import or_

from signalbox.i18n import Text, text
from signalbox.layout.model.track import Edge, TrackId

MOST_ROUTES = 10_000
MOST_SHARING_PAIRS = 2_000_000
MOST_LINE_ENDS = 1000
MOST_STEPS = 1_000_000
MOST_PROTECTION_STEPS = 1_500_000


class TooManyRoutes(Exception):
    def __init__(self, cause: Text) -> None:
        super().__init__(cause.template)
        self.cause = cause


class Allowance:
    """The steps along the track that a search may still take."""

    def __init__(self, steps: int) -> None:
        self._left = steps

    def spend(self, steps: int = 1) -> None:
        self._left -= steps
        if self._left < 0:
            raise TooManyRoutes(text("the plan has too many or too long paths between its signals; add signals"))


def limit_routes(count: int) -> None:
    if count > MOST_ROUTES:
        raise TooManyRoutes(text("the plan has more than {most} paths between its signals", most=MOST_ROUTES))


def limit_line_ends(count: int) -> None:
    if count > MOST_LINE_ENDS:
        raise TooManyRoutes(text("the plan has more than {most} line ends", most=MOST_LINE_ENDS))


def limit_sharing(paths: Sequence[Sequence[Edge]]) -> None:
    """Each pair of routes over one track is a conflict to list. They are counted as bits, without listing them."""
    users: dict[TrackId, int] = defaultdict(int)
    for index, path in enumerate(paths):
        bit = 1 << index
        for edge in path:
            users[edge.track] |= bit
    sharers = sum(reduce(or_, (users[edge.track] for edge in path)).bit_count() - 1 for path in paths)
    if sharers // 2 > MOST_SHARING_PAIRS:
        raise TooManyRoutes(text("more than {most} pairs of routes share track", most=MOST_SHARING_PAIRS))
