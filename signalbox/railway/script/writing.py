"""From commands to the lines that parse back to them."""

import re
from collections.abc import Iterable

from signalbox.interlocking.commands import (
    PressRoute,
    PullRoute,
    TurnCrossingLever,
    TurnLever,
    Unseal,
    UseKey,
    WorkInstrument,
)
from signalbox.railway.commands import (
    AnnounceTrack,
    CallMaintenance,
    Command,
    DelayTrain,
    Dictate,
    EnterTrain,
    GiveOrders,
    HandOver,
    ImposeSlowdown,
    InjectFault,
    Later,
    Misread,
    OpenCabin,
    PlaceObstacle,
    PlaceShunt,
    PlaceTrain,
    RecordFault,
    RecordSeal,
    RepairFault,
    RequestShunt,
    SendDispatch,
    SendGang,
    SendStaff,
    Speak,
    StopEverything,
    TellCabin,
    TellDriver,
    TellGang,
    TellShunter,
)
from signalbox.railway.script.cabin_verbs import cabin_words
from signalbox.railway.script.shunt_verbs import shunt_words
from signalbox.railway.script.works_verbs import works_words


def as_script(actions: Iterable[tuple[int, Command]], end_ms: int = 0) -> str:
    """Timed commands as a script that reproduces them to the millisecond."""
    return script_of(((time_ms, as_line(command)) for time_ms, command in actions), end_ms)


def script_of(timed_lines: Iterable[tuple[int, str]], end_ms: int) -> str:
    lines, now_ms = [], 0
    for time_ms, line in [*timed_lines, (end_ms, "")]:
        if time_ms > now_ms:
            lines.append(f"wait {_seconds(time_ms - now_ms)}")
            now_ms = time_ms
        if line:
            lines.append(line)
    return "".join(f"{line}\n" for line in lines)


def as_line(command: Command) -> str:
    return " ".join(_quoted(word) for word in _words(command) if word)


def _seconds(time_ms: int) -> str:
    return f"{time_ms / 1000:.3f}".rstrip("0").rstrip(".")


def _quoted(word: str) -> str:
    if not re.search(r'[\s"#\\]', word):
        return word
    return '"' + re.sub(r'(["\\])', r"\\\1", re.sub(r"\s", " ", word)) + '"'


def _option(name: str, value: float | str | None) -> str:
    return (
        "" if value is None else f"{name}={value}".removesuffix(".0") if isinstance(value, float) else f"{name}={value}"
    )


def _words(command: Command) -> tuple[str | None, ...]:
    match command:
        case PressRoute(route):
            return "press", route
        case PullRoute(route):
            return "pull", route
        case TurnLever(lever, position):
            return "lever", lever, position or "auto"
        case TurnCrossingLever(crossing, shut):
            return "barriers", crossing, "shut" if shut else "auto"
        case Unseal(key, target):
            return "unseal", key, target
        case UseKey(key, target):
            return "key", key, target
        case WorkInstrument(line, handle):
            return "block", line, handle
        case EnterTrain(train, line, length_m, kmh):
            return "train", train, "from", line, _option("length_m", length_m), _option("kmh", kmh)
        case PlaceTrain(train, track, facing, length_m):
            return "train", train, "on", track, "facing", facing, _option("length_m", length_m)
        case InjectFault(fault, for_s, every_s, on):
            return "fault", *fault, _option("for", for_s), _option("every", every_s), _option("on", on)
        case RepairFault(fault):
            return "repair", *fault
        case GiveOrders(train, orders):
            return "m40", train, *(f"{kind}={value}" if value else kind for kind, value in orders)
        case Dictate(form):
            return "dictate", *_words(form)[1:]
        case AnnounceTrack(train, receiving):
            return "announce", train, receiving
        case HandOver(note):
            return "handover", note or " "
        case Speak(party, said):
            return "say", party, said or " "
        case DelayTrain(train, delay_s):
            return "delay", train, str(delay_s).removesuffix(".0")
        case Later(staging, None, awaited, signal):
            return "when", awaited, "passes", signal, *_words(staging)
        case Later(staging, at_ms):
            return "at", _seconds(at_ms or 0), *_words(staging)
        case Misread(party):
            return "misread", party
        case PlaceShunt() | RequestShunt() | TellShunter():
            return shunt_words(command)
        case OpenCabin() | TellCabin():
            return cabin_words(command)
        case PlaceObstacle() | ImposeSlowdown() | SendGang() | TellGang() | StopEverything():
            return works_words(command)
        case TellDriver(train, word):
            return word, train
        case SendStaff(errand, target, position):
            return errand, target, position
        case SendDispatch(formula, line, train, after):
            return formula, line, train, _option("after", after)
        case CallMaintenance():
            return ("maintenance",)
        case RecordSeal(key, target):
            return "register", "seal", key, target
        case RecordFault(item):
            return "register", *item
