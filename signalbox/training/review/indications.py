"""What the quadro and the banco showed, as plain data, and a plant that shows it again.

An item has facts, each a word, a number or True. A fact that does not hold is left out, and so is an item with none.
docs/reference/records.md lists them. A name or a word that a later version does not know is passed over.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum
from functools import cache
from typing import NamedTuple, TypeVar

from signalbox.interlocking.aspects import RAPPEL_BARS, Aspect, CallingOn, Indication
from signalbox.interlocking.block import Instrument
from signalbox.interlocking.keys import Key
from signalbox.interlocking.panel import ShownPlant
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import BlockKind, LeverId, LineId, PointsId, Position, RouteId, SignalId

Facts = Mapping[str, bool | int | str]
Shown = Mapping[tuple[str, str], Facts]
"""By each item's kind and id."""
Member = TypeVar("Member", bound=Enum)
Name = TypeVar("Name", bound=str)
_NONE: Facts = {}


class IndicationChange(NamedTuple):
    time_ms: int
    kind: str
    id: str
    facts: Facts
    """All that hold from now on."""


def _word(member: Enum | None) -> str | None:
    if member is None:
        return None
    return member.value if isinstance(member.value, str) else member.name.lower().replace("_", "-")


@cache
def _by_word(kind: type[Enum]) -> dict[object, Enum]:
    return {_word(member): member for member in kind}


def _member(kind: type[Member], word: object) -> Member | None:
    found = _by_word(kind).get(word)
    return found if isinstance(found, kind) else None


def shown_by(plant: ShownPlant) -> Shown:
    items = (
        (kind, name, {fact: value for fact, value in facts.items() if value}) for kind, name, facts in _read(plant)
    )
    return {(kind, name): facts for kind, name, facts in items if facts}


def _read(plant: ShownPlant) -> Iterator[tuple[str, str, Mapping[str, bool | int | str | None]]]:
    plan, wires, points, block, crossings = plant.layout.plan, plant.wires, plant.points, plant.block, plant.crossings
    alarms = {"points-alarm": plant.points_alarm, "signal-alarm": plant.signal_alarm}
    yield "plant", "", {"powered": wires.powered, "motors": wires.motors_running, **alarms}
    for circuit in sorted(wires.occupied):
        yield "circuit", circuit, {"occupied": True}
    for end in plan.switchables:
        lie = points.detected(end)
        faults = {"link-failed": end in wires.link_failed, "silenced": end in plant.silenced_points}
        yield "points", end, {"detected": _word(lie), "lost": not lie and points.has_lost_detection(end), **faults}
    for lever, turned in points.levers.items():
        holder = plant.locking.holder(lever)
        held = {"holds": _word(points.held_by_lever(lever)), "locked-by": holder.route.id if holder else None}
        armed = {key.value: points.is_armed(key, lever) for key in (Key.TBD, Key.TCD)}
        yield "lever", lever, {"turned": _word(turned), "key-out": lever in points.keys_out, **held, **armed}
    for signal in plan.signals:
        lit = plant.signals.indication(signal)
        small = {"calling-on": _word(lit.calling_on), "rappel": lit.rappel_bars, "prosecuzione": lit.prosecuzione}
        rest = {"permissive": lit.permissive, "unlit": signal in wires.unlit}
        yield "signal", signal, {"aspect": _word(lit.aspect), **small, **rest}
    for route, state in plant.routes.items():
        freed = {"released": state.released, "freeing": state.free_at_ms is not None}
        yield "route", route, {"phase": _word(state.phase), "pressed": state.pressed, **freed}
    for crossing in plan.crossings:
        worked = {"waived": crossing in crossings.waived, "lever-shut": crossing in crossings.levers_shut}
        yield "crossing", crossing, {"shut": crossing in wires.shut, "called": crossing in crossings.called, **worked}
    for line in plant.layout.table.lines:
        lamps = {"failed": block.failed(line), "occupied": block.shows_occupied(line)}
        set_for = {"direction": _word(block.direction(line)), "instrument": _word(block.instruments.get(line))}
        yield "line", line, {"announced": block.announced(line), **lamps, **set_for}
    for target in sorted({target for _, target in plant.broken_seals}):
        yield "seals", target, {key.value: (key, target) in plant.broken_seals for key in Key}


class IndicationLog:
    """Only what stands once an instant's last event is over is kept."""

    def __init__(self) -> None:
        self._changes: list[IndicationChange] = []
        self._written: Shown = {}
        self._latest: tuple[int, Shown] = (0, {})

    def look(self, plant: ShownPlant, now_ms: int) -> None:
        if now_ms > self._latest[0]:
            self._changes += self._unwritten()
            self._written = self._latest[1]
        self._latest = now_ms, shown_by(plant)

    def changes(self) -> list[IndicationChange]:
        return self._changes + self._unwritten()

    def _unwritten(self) -> list[IndicationChange]:
        (time_ms, now), before = self._latest, self._written
        changed = [IndicationChange(time_ms, *item, facts) for item, facts in now.items() if before.get(item) != facts]
        return changed + [IndicationChange(time_ms, *item, _NONE) for item in before if item not in now]


class PanelHistory:
    def __init__(self, layout: Layout, changes: Iterable[IndicationChange]) -> None:
        self._layout = layout
        self._items: dict[tuple[str, str], list[IndicationChange]] = {}
        for change in changes:
            self._items.setdefault((change.kind, change.id), []).append(change)

    def at(self, time_ms: int) -> "RecordedPlant":
        """With every action of that instant done."""
        shown = {}
        for item, changes in self._items.items():
            if count := bisect_right(changes, time_ms, key=lambda change: change.time_ms):
                shown[item] = changes[count - 1].facts
        return RecordedPlant(self._layout, shown)


class RecordedPlant:
    """One instant. It is every part of a ShownPlant at once, and works nothing out."""

    def __init__(self, layout: Layout, shown: Shown) -> None:
        self.layout, self._shown = layout, shown
        self.wires = self.points = self.block = self.crossings = self.locking = self.signals = self
        whole, plan = self._facts("plant", ""), layout.plan
        self.powered, self.motors_running = "powered" in whole, _count(whole.get("motors"))
        self.points_alarm, self.signal_alarm = "points-alarm" in whole, "signal-alarm" in whole
        self.occupied = self._having("circuit", plan.circuits, "occupied")
        self.link_failed = self._having("points", plan.switchables, "link-failed")
        self.silenced_points = self._having("points", plan.switchables, "silenced")
        self.keys_out = self._having("lever", plan.levers, "key-out")
        self.unlit = self._having("signal", plan.signals, "unlit")
        self.shut = self._having("crossing", plan.crossings, "shut")
        self.called = self._having("crossing", plan.crossings, "called")
        self.waived = self._having("crossing", plan.crossings, "waived")
        self.levers_shut = self._having("crossing", plan.crossings, "lever-shut")
        self.levers = {lever: _member(Position, self._facts("lever", lever).get("turned")) for lever in plan.levers}
        self.instruments = {
            name: _member(Instrument, self._facts("line", name).get("instrument")) or Instrument.AT_REST
            for name, line in layout.table.lines.items()
            if line.block is BlockKind.MANUAL
        }
        self.broken_seals = {
            (key, target) for (kind, target), facts in shown.items() if kind == "seals" for key in Key if key in facts
        }
        self.routes = {state.route.id: state for state in self._route_states()}

    def detected(self, points: PointsId) -> Position | None:
        return _member(Position, self._facts("points", points).get("detected"))

    def has_lost_detection(self, points: PointsId) -> bool:
        return "lost" in self._facts("points", points)

    def held_by_lever(self, lever: LeverId) -> Position | None:
        return _member(Position, self._facts("lever", lever).get("holds"))

    def is_armed(self, key: Key, lever: LeverId) -> bool:
        return key in self._facts("lever", lever)

    def holder(self, lever: LeverId) -> RouteState | None:
        return self.routes.get(RouteId(str(self._facts("lever", lever).get("locked-by", ""))))

    def from_signal(self, signal: str) -> list[RouteState]:
        return [state for state in self.routes.values() if state.route.signal == signal]

    def indication(self, name: SignalId) -> Indication:
        facts = self._facts("signal", name)
        return Indication(
            _member(Aspect, facts.get("aspect")) or Aspect.DARK,
            _member(CallingOn, facts.get("calling-on")),
            min(_count(facts.get("rappel")), max(RAPPEL_BARS.values())),
            "prosecuzione" in facts,
            "permissive" in facts,
        )

    def failed(self, line: LineId) -> bool:
        return "failed" in self._facts("line", line)

    def direction(self, line: LineId) -> Direction | None:
        return _member(Direction, self._facts("line", line).get("direction"))

    def shows_occupied(self, line: LineId) -> bool:
        return "occupied" in self._facts("line", line)

    def announced(self, line: LineId) -> bool:
        return "announced" in self._facts("line", line)

    def _facts(self, kind: str, name: str) -> Facts:
        return self._shown.get((kind, name), _NONE)

    def _having(self, kind: str, names: Iterable[Name], fact: str) -> set[Name]:
        return {name for name in names if fact in self._facts(kind, name)}

    def _route_states(self) -> Iterator[RouteState]:
        for (kind, name), facts in self._shown.items():
            route = self.layout.table.routes.get(RouteId(name)) if kind == "route" else None
            if route and (phase := _member(Phase, facts.get("phase"))):
                yield RouteState(
                    route,
                    relay_step_ms=0,
                    phase=phase,
                    pressed="pressed" in facts,
                    released=_count(facts.get("released")),
                    free_at_ms=0 if "freeing" in facts else None,
                )


def _count(fact: object) -> int:
    return max(fact, 0) if isinstance(fact, int) else 0
