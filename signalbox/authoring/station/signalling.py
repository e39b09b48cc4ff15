"""The signals that nearly every station has, placed in one step (practice)."""

from signalbox.authoring.station.circuits import CLEAR_OF_POINTS
from signalbox.authoring.station.draft import Draft, Refused
from signalbox.authoring.station.placing import add_signal, is_taken, node_along, takes_arrivals
from signalbox.i18n import text
from signalbox.layout.geometry.shapes import length_of
from signalbox.layout.model import MAIN_KINDS, SignalKind

DISTANT_BEFORE_HOME = 5
"""On the grid."""


def add_usual_signals(draft: Draft) -> None:
    """A starter at each open end of a receiving track; a home and its distant on each line that trains arrive by."""
    before = len(draft.signals)
    for node, arms in list(draft.arms.items()):
        berths = [arm for arm in arms if draft.tracks[arm].receiving]
        into = draft.other_arm(node, berths[0]) if len(berths) == 1 else None
        if into and not is_taken(draft, SignalKind.STARTER, node, into) and _leads_on(draft, node, into):
            add_signal(draft, SignalKind.STARTER, node, into)
    for node, end in list(draft.ends.items()):
        if end.kind == "line" and takes_arrivals(draft, node):
            _protect(draft, node)
    if len(draft.signals) == before:
        raise Refused(text("There are none to add. Mark the line ends and the platforms first."))
    draft.selection = []


def _leads_on(draft: Draft, node: str, track: str) -> bool:
    *_, (_, last) = draft.onward(node, track)
    return last not in draft.ends or draft.ends[last].kind == "line"


def _protect(draft: Draft, end: str) -> None:
    drawn = 0.0
    for track, node in draft.onward(end, draft.arms[end][0]):
        if draft.tracks[track].receiving:
            break
        drawn += length_of(draft.line(track))
        if any(
            s.kind in MAIN_KINDS and s.into != track for s in map(draft.signals.__getitem__, draft.signals_at(node))
        ):
            return
    else:
        if node not in draft.junctions:
            return
    home_at = max(drawn - CLEAR_OF_POINTS, drawn * 2 / 3)
    for kind, at in ((SignalKind.HOME, home_at), (SignalKind.DISTANT, max(home_at - DISTANT_BEFORE_HOME, home_at / 3))):
        node = node_along(draft, end, draft.arms[end][0], round(at) if drawn >= 6 else at)
        before = next((track for track, far in draft.onward(end, draft.arms[end][0]) if far == node), None)
        into = draft.other_arm(node, before) if before else None
        if into and not is_taken(draft, kind, node, into):
            add_signal(draft, kind, node, into)
