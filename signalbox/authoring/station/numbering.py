"""Names as an Italian plan has them (practice). Odd trains run from left to right, so the left side has odd numbers."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count
from statistics import fmean
from string import ascii_lowercase

from signalbox.authoring.station.draft import Draft, Ref, changed
from signalbox.authoring.station.renaming import rename
from signalbox.authoring.station.sheet import heading
from signalbox.layout.model.track import MAIN_KINDS, SignalKind

# Leaves room for a suffix within the longest id.
LONGEST_STEM = 70
_ROMAN = {"M": 1000, "CM": 900, "D": 500, "CD": 400, "C": 100, "XC": 90, "L": 50, "XL": 40, "X": 10, "IX": 9, "V": 5}
_SIGNAL_SERIES = {
    SignalKind.HOME: ("", 1),
    SignalKind.DISTANT: ("Avv", 1),
    SignalKind.BLOCK: ("P", 101),
    SignalKind.SHUNT: ("m", 1),
    SignalKind.HIGH_SHUNT: ("H", 1),
    SignalKind.END_BOARD: ("T", 1),
    SignalKind.SHUNT_LIMIT: ("L", 1),
}


def number(draft: Draft) -> None:
    """Name everything that is still unnamed, from the outside of the station inward."""
    circuits = {track.circuit for track in draft.tracks.values()}
    draft.unnamed = {ref for ref in draft.unnamed if ref.table != "circuits" or ref.name in circuits}
    if not draft.unnamed:
        return
    numbering = _Numbering(draft)
    numbering.line_ends()
    numbering.tracks()
    numbering.circuits(circuits)
    numbering.points()
    numbering.fittings()
    numbering.signals()


def renumber(draft: Draft) -> None:
    """Hand the names of signals, points, fittings and circuits back to the numbering."""
    for table in ("signals", "points", "diamonds", "derailers", "crossings"):
        for name in draft.table(table):
            if Ref(table, name) not in draft.unnamed:
                draft.origins.setdefault(Ref(table, name), name)
                draft.unnamed.add(Ref(table, name))
    draft.spent = set()
    draft.unnamed |= {Ref("circuits", track.circuit) for track in draft.tracks.values()}


def is_internal(track: str) -> bool:
    return re.fullmatch(r"t\d+", track) is not None


def free_receiving_name(taken: Iterable[str | None]) -> str:
    used = set(taken)
    return next(name for name in map(_roman, count(1)) if name not in used)


def middle_x(draft: Draft) -> float:
    berths = [draft.nodes[node][0] for t in draft.tracks.values() if t.receiving for node in (t.start, t.to)]
    xs = berths or [x for x, _ in draft.nodes.values()] or [0]
    return (min(xs) + max(xs)) / 2


def _roman(value: int) -> str:
    written = ""
    for letters, worth in (_ROMAN | {"IV": 4, "I": 1}).items():
        times, value = divmod(value, worth)
        written += letters * times
    return written


def _series(stem: str, first: int = 1, step: int = 1, width: int = 1) -> Iterator[str]:
    return (f"{stem}{value:0{width}}" for value in count(first, step))


def _variants(stem: str) -> Iterator[str]:
    stem = stem[:LONGEST_STEM]
    return chain([stem], _series(stem + "." * stem[-1].isdigit(), 2))


def _take(candidates: Iterable[str], taken: set[str]) -> str:
    name = next(name for name in candidates if name not in taken)
    taken.add(name)
    return name


class _Numbering:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._middle = middle_x(draft)

    def line_ends(self) -> None:
        draft = self._draft
        ends = [node for node in self._unnamed("nodes") if node in draft.ends and draft.ends[node].kind == "line"]
        ends.sort(key=lambda node: draft.nodes[node][1])
        self._name("nodes", ends, lambda node: _variants("E" if self._east(draft.nodes[node][0]) else "W"))

    def tracks(self) -> None:
        """A siding's name is that of the shunt routes into it, and so is read on the desk."""
        draft = self._draft

        def candidates(name: str) -> Iterator[str]:
            if berth := draft.tracks[name].receiving:
                return _variants(berth)
            return _series("tronco" if draft.buffers_of(name) else "t")

        misnamed = [
            name
            for name in self._unnamed("tracks")
            if draft.tracks[name].receiving or draft.buffers_of(name) or not is_internal(name)
        ]
        self._name("tracks", misnamed, candidates)

    def circuits(self, circuits: set[str]) -> None:
        draft = self._draft
        nodes: dict[str, list[str]] = defaultdict(list)
        berths = {}
        for track in draft.tracks.values():
            if Ref("circuits", track.circuit) in draft.unnamed:
                nodes[track.circuit] += (track.start, track.to)
                if track.receiving:
                    berths[track.circuit] = track.receiving
        xs = {circuit: fmean(draft.nodes[node][0] for node in ends) for circuit, ends in nodes.items()}

        def candidates(circuit: str) -> Iterator[str]:
            lines = [node for node in nodes[circuit] if node in draft.ends and draft.ends[node].kind == "line"]
            if circuit in berths or (lines and not draft.junctions.keys() & nodes[circuit]):
                return _variants(berths.get(circuit) or f"L{lines[0]}")
            return (f"{tens}{units}" for tens in count(1 + self._east(xs[circuit]), 2) for units in range(1, 10))

        taken = (circuits - nodes.keys()) | draft.spent
        order = sorted(nodes, key=lambda circuit: (circuit not in berths, -abs(xs[circuit] - self._middle)))
        rename(draft, "circuits", {circuit: _take(candidates(circuit), taken) for circuit in order})

    def points(self) -> None:
        """Those on one lever take its number and a letter. A slip is numbered among them."""
        draft = self._draft
        groups: dict[Ref, list[Ref]] = defaultdict(list)
        for ref in sorted(draft.junctions.values(), key=self._outermost):
            if ref.table == "points":
                groups[Ref("levers", draft.points[ref.name].lever or ref.name)].append(ref)
            elif draft.diamonds[ref.name].slip:
                groups[ref].append(ref)
        free = {key: refs for key, refs in groups.items() if draft.unnamed.issuperset(refs)}
        fixed = [name for key, refs in groups.items() if key not in free for _, name in (key, *refs)]
        fixed += [*draft.derailers, *(name for name, diamond in draft.diamonds.items() if not diamond.slip)]
        taken = {name.rstrip(ascii_lowercase) for name in fixed}
        names: dict[str, dict[str, str]] = {"levers": {}, "points": {}, "diamonds": {}}
        for key, refs in free.items():
            lever = _take(_series("", 1 + self._east(self._x(refs[0])), 2, width=2), taken)
            names[key.table][key.name] = lever
            letters = chain(ascii_lowercase, _series("z")) if len(refs) > 1 else [""]
            for ref, letter in zip(refs, letters, strict=False):
                names[ref.table][ref.name] = lever + letter
            if len(refs) == 1 and key.table == "levers" and draft.points[refs[0].name].lever:
                draft.points[refs[0].name] = changed(draft.points[refs[0].name], lever=None)
        for table, mapping in names.items():
            rename(draft, table, mapping)

    def fittings(self) -> None:
        draft = self._draft
        plain = [name for name in self._unnamed("diamonds") if not draft.diamonds[name].slip]
        self._name("diamonds", plain, lambda _: _series("X"))
        self._name("crossings", self._unnamed("crossings"), lambda _: _series("PL"))
        levers = {item.lever for item in (*draft.points.values(), *draft.derailers.values())}
        derailers = [name for name in self._unnamed("derailers") if name not in levers]
        self._name(
            "derailers", derailers, lambda _: (n for n in _series("S") if n not in draft.points and n not in levers)
        )

    def signals(self) -> None:
        draft = self._draft
        # A distant is named after its main signal, so it waits for it.
        for distants in (False, True):
            names = [n for n in self._unnamed("signals") if (draft.signals[n].kind is SignalKind.DISTANT) == distants]
            self._name("signals", sorted(names, key=lambda n: self._outermost(Ref("signals", n))), self._signal_names)

    def _signal_names(self, name: str) -> Iterator[str]:
        draft, signal = self._draft, self._draft.signals[name]
        eastward = heading(draft, signal.node, signal.into)[0] >= 0
        if signal.kind is SignalKind.STARTER:
            before = draft.other_arm(signal.node, signal.into)
            behind = (draft.tracks[track].receiving for track, _ in draft.onward(signal.node, before)) if before else ()
            return _variants(next(filter(None, behind), "P")[: LONGEST_STEM - 1] + ("e" if eastward else "w"))
        if signal.kind is SignalKind.DISTANT:
            for track, node in draft.onward(signal.node, signal.into):
                for main in draft.signals_at(node):
                    if draft.signals[main].kind in MAIN_KINDS and draft.signals[main].into != track:
                        return _variants(f"Avv{main}")
        stem, first = _SIGNAL_SERIES[signal.kind]
        lines = {end.number for end in draft.ends.values()}
        return (name for name in _series(stem, first + (not eastward), 2) if name not in lines)

    def _name(self, table: str, names: list[str], candidates: Callable[[str], Iterable[str]]) -> None:
        taken = set(self._draft.table(table)) - set(names)
        rename(self._draft, table, {name: _take(candidates(name), taken) for name in names})

    def _unnamed(self, table: str) -> list[str]:
        return [name for name in self._draft.table(table) if Ref(table, name) in self._draft.unnamed]

    def _east(self, x: float) -> bool:
        return x > self._middle

    def _x(self, ref: Ref) -> float:
        return self._draft.nodes[self._draft.node_of(ref) or ""][0]

    def _outermost(self, ref: Ref) -> tuple[float, float]:
        x, y = self._draft.nodes[self._draft.node_of(ref) or ""]
        return -abs(x - self._middle), y
