"""A run's state and result, as JSON and as lines for a person."""

from collections.abc import Iterator
from typing import Any

from signalbox.i18n import tr
from signalbox.railway.events import Accident
from signalbox.railway.field.motion import KMH
from signalbox.rules.findings import Finding
from signalbox.training.causes import TracedHazard, spoken_cause
from signalbox.training.playing import Player
from signalbox.training.result import SCENE_CHANGED, UNJUDGED, Result


def _seconds(time_ms: int) -> float:
    return time_ms // 1000 if time_ms % 1000 == 0 else time_ms / 1000


def _finding(finding: Finding) -> dict[str, Any]:
    return {
        "rule": finding.rule.id,
        "severity": finding.severity,
        "time_s": _seconds(finding.time_ms),
        "message": str(finding.message),
        "source": str(finding.rule.source),
    }


def _accident(time_ms: int, accident: Accident) -> dict[str, Any]:
    kind = accident.mishap.name.lower().replace("_", "-")
    return {"kind": kind, "train": accident.train, "time_s": _seconds(time_ms), "message": str(accident.message)}


def _hazard(traced: TracedHazard) -> dict[str, Any]:
    hazard = traced.hazard
    return {
        "kind": hazard.kind,
        "time_s": _seconds(traced.time_ms),
        "cause": traced.cause,
        "message": str(hazard.message),
    }


def _refused(player: Player) -> list[dict[str, Any]]:
    return [{"line": line, "reason": str(refusal.reason)} for line, refusal in player.refused]


def state_json(player: Player) -> dict[str, Any]:
    railway = player.attempt.railway
    plant, plan = railway.interlocking, railway.layout.plan
    locked = plant.locking.locked_circuits()
    return {
        "time_s": _seconds(railway.now_ms),
        "signals": plant.signals.aspects(),
        "points": {
            name: {"detected": plant.points.detected(name), "locked": plant.locking.points_locked(name)}
            for name in plan.switchables
        },
        "circuits": {
            name: {"occupied": name in plant.wires.occupied, "locked": name in locked} for name in plan.circuits
        },
        "trains": {
            number: {"track": train.body.head.edge.track, "speed_kmh": round(train.body.speed(railway.now_ms) / KMH, 1)}
            for number, train in railway.trains.items()
            if train.present
        },
        "findings": [_finding(finding) for finding in player.attempt.findings_so_far()],
        "shunts": {
            name: {
                "track": shunt.rake.head.edge.track,
                "speed_kmh": round(shunt.rake.speed(railway.now_ms) / KMH, 1),
                "status": shunt.status.name.lower(),
            }
            for name, shunt in railway.shunts.items()
        },
        "refused": _refused(player),
        "routes": {name: state.phase.name.lower().replace("_", "-") for name, state in plant.routes.items()},
        "calling_on": {name: lit.name.lower() for name in plan.signals if (lit := plant.signals.calling_on(name))},
        "crossings": {name: {"shut": name in plant.wires.shut} for name in plan.crossings},
        "dispatches": [
            {"line": dispatch.line, "sent": dispatch.sent, "number": dispatch.number, "text": dispatch.words}
            for dispatch in railway.dispatches
        ],
        "accidents": [_accident(*entry) for entry in railway.journal.entries_of(Accident)],
        "hazards": [_hazard(traced) for traced in player.attempt.hazards()],
    }


def state_lines(state: dict[str, Any]) -> Iterator[str]:
    def row(label: str, items: list[str]) -> str:
        return f"  {label}: {', '.join(items) or '-'}"

    yield tr("At {seconds} s", seconds=state["time_s"])
    yield row(tr("Signals"), [f"{name} {aspect}" for name, aspect in state["signals"].items()])
    yield row(tr("Points"), [f"{name} {points['detected'] or '?'}" for name, points in state["points"].items()])
    yield row(tr("Locked points"), [name for name, points in state["points"].items() if points["locked"]])
    yield row(tr("Occupied circuits"), [name for name, circuit in state["circuits"].items() if circuit["occupied"]])
    yield row(tr("Locked circuits"), [name for name, circuit in state["circuits"].items() if circuit["locked"]])
    yield row(
        tr("Trains"),
        [f"{number} {train['track']} {train['speed_kmh']} km/h" for number, train in state["trains"].items()],
    )
    yield from _remarks(state)


def result_json(player: Player, result: Result) -> dict[str, Any]:
    return {
        "score": result.score,
        "passed": result.passed,
        "unjudged": result.unjudged,
        "scene_changed": result.scene_changed,
        "rules": str(player.attempt.rules.label),
        "findings": [_finding(finding) for finding in result.findings],
        "objectives": [
            {"text": str(objective.description), "met": objective.met, "excused": objective.excused}
            for objective in result.objectives
        ],
        "accidents": [_accident(*entry) for entry in result.accidents],
        "hazards": [_hazard(traced) for traced in result.hazards],
        "refused": _refused(player),
    }


def result_lines(result: dict[str, Any]) -> Iterator[str]:
    if result["unjudged"]:
        yield str(UNJUDGED)
    elif result["passed"]:
        yield tr("Passed, with {score}/100", score=result["score"])
    else:
        yield tr("Not passed: {score}/100", score=result["score"])
    if result["scene_changed"]:
        yield f"  {SCENE_CHANGED}"
    for objective in result["objectives"]:
        yield f"  [{'x' if objective['met'] else '-' if objective['excused'] else ' '}] {objective['text']}"
    yield from _remarks(result)


def _remarks(report: dict[str, Any]) -> Iterator[str]:
    for finding in report["findings"]:
        yield "  {time_s} s  {rule} ({severity}; {source}): {message}".format(**finding)
    for hazard in report["hazards"]:
        yield "  {time_s} s  {message} ({why})".format(why=spoken_cause(hazard["cause"]), **hazard)
    for accident in report["accidents"]:
        yield "  {time_s} s  {message}".format(**accident)
    for refusal in report["refused"]:
        yield "  " + tr("Line {line} was refused: {reason}", **refusal)
