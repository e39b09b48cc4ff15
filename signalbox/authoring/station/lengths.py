"""Lengths for track that has not been measured. The drawing is not to scale, so they come from what a track is for.

The figures are practice, chosen so that the usual signals meet the siting rules.
"""

from collections import defaultdict
from collections.abc import Iterable

from signalbox.authoring.station.draft import Draft, changed
from signalbox.layout.model.track import MAIN_KINDS, SignalKind

RECEIVING_M = 500
OPEN_LINE_M = 1500
BETWEEN_SIGNALS_M = 1200
PAST_HOME_M, LEAST_PAST_HOME_M = 200, 120
THROAT_M, LEAST_THROAT_M = 100, 50
SIDING_M, TRAP_M, SIDING_LEAD_M = 200, 80, 60


def estimate(draft: Draft) -> None:
    for name, length_m in estimates(draft, draft.estimated).items():
        if name in draft.estimated and draft.tracks[name].length_m != length_m:
            set_length(draft, name, length_m)


def set_length(draft: Draft, name: str, length_m: float) -> None:
    """Level crossings stay where they are drawn."""
    scale = length_m / draft.tracks[name].length_m
    draft.tracks[name] = changed(draft.tracks[name], length_m=length_m)
    for crossing, entry in draft.crossings.items():
        for site in entry.sites:
            if site.track == name and site.at_m is not None:
                draft.move_site(crossing, name, name, min(round(site.at_m * scale), length_m))


def still_estimated(draft: Draft) -> set[str]:
    """Of a file just opened. One whose lengths are mostly not the estimates was measured, coincidences and all."""
    same = {
        name for name, length_m in estimates(draft, draft.tracks).items() if draft.tracks[name].length_m == length_m
    }
    return same if 3 * len(same) > 2 * len(draft.tracks) else set()


def estimates(draft: Draft, tracks: Iterable[str]) -> dict[str, float]:
    """For these tracks, and the others of their stretches. A stretch runs between main signals, junctions and ends."""
    signals: dict[str, list[tuple[SignalKind, str]]] = defaultdict(list)
    for signal in draft.signals.values():
        if signal.kind in (*MAIN_KINDS, SignalKind.DISTANT):
            signals[signal.node].append((signal.kind, signal.into))
    marks = {*signals, *(derailer.node for derailer in draft.derailers.values())}
    found: dict[str, float] = {}
    for name in tracks:
        if name not in found:
            back, first = _run(draft, draft.tracks[name].to, name, marks)
            stretch, last = _run(draft, first, back[-1], marks)
            found |= _stretch_m(draft, stretch, first, last, signals)
    return {name: max(length_m, _clear_m(draft, name)) for name, length_m in found.items()}


def _clear_m(draft: Draft, name: str) -> float:
    """A track at points or a diamond reaches to their traversa limite."""
    track = draft.tracks[name]
    ends = (draft.junctions.get(node) for node in (track.start, track.to))
    return max((draft.entry(ref).clearance_m for ref in ends if ref), default=0)


def _run(draft: Draft, node: str, track: str, marks: set[str]) -> tuple[list[str], str]:
    run = []
    for following, far in draft.onward(node, track):
        if draft.tracks[following].receiving != draft.tracks[track].receiving:
            break
        run.append(following)
        node = far
        if node in marks:
            break
    return run, node


def _stretch_m(
    draft: Draft, stretch: list[str], first: str, last: str, signals: dict[str, list[tuple[SignalKind, str]]]
) -> dict[str, float]:
    def shared(total_m: float, least_m: float) -> dict[str, float]:
        return dict.fromkeys(stretch, float(max(round(total_m / len(stretch)), least_m)))

    if draft.tracks[stretch[0]].receiving:
        return shared(RECEIVING_M, LEAST_THROAT_M)
    sides = ((first, stretch[0], last), (last, stretch[-1], first))
    for node, track, _ in sides:
        if node in draft.ends and draft.ends[node].kind == "line":
            return shared(0, PAST_HOME_M) | {track: OPEN_LINE_M}
    for node, track, other in sides:
        if node in draft.ends:
            trap = len(stretch) == 1 and other in draft.junctions
            return shared(0, SIDING_LEAD_M) | {track: TRAP_M if trap else SIDING_M}
    entering = {kind for node, track, _ in sides for kind, into in signals.get(node, ()) if into == track}
    leaving = {kind for node, track, _ in sides for kind, into in signals.get(node, ()) if into != track}
    if SignalKind.HOME in entering:
        return shared(PAST_HOME_M, LEAST_PAST_HOME_M)
    on_the_line = entering & {SignalKind.DISTANT, SignalKind.BLOCK} or leaving - {SignalKind.STARTER}
    return shared(BETWEEN_SIGNALS_M, PAST_HOME_M) if on_the_line else shared(THROAT_M, LEAST_THROAT_M)
