"""Audits every shipped lesson, and drills on generated stations, and says how fast that went.

Usage: python -m tests.benchmarks audit [--runs N] [--seed N] [--jobs N] [--folder FOLDER] [LESSON...]

Each distinct flaw is written to FOLDER/KIND-WHAT/VERBS/LESSON.txt, so that like lies with like.
"""

import re
import sys
import time
from collections import Counter, defaultdict
from itertools import count
from pathlib import Path
from typing import NamedTuple

import click

from signalbox.audit import AuditReport, audit
from signalbox.files.errors import InputError
from signalbox.shipped import shipped_files
from signalbox.training.drills import generate_drill
from signalbox.training.lesson import load_lesson
from signalbox.training.topics import Difficulty
from signalbox.workers import shared_out, worker_count
from tests.generated import generated_layout

DRILL_EVERY = 4


class Sitting(NamedTuple):
    lesson: str | None
    """None for a drill, on the generated station of the same seed."""
    runs: int
    seed: int
    most_shrunk: int


class Sat(NamedTuple):
    report: AuditReport
    files: dict[str, str]
    """What `grade` needs, beside the script."""
    processor_s: float


def drill(seed):
    station, name = generated_layout(seed), f"generated-{seed}.toml"
    try:
        made = generate_drill(station, name, seed, None, list(Difficulty)[seed % len(Difficulty)])
    except InputError:
        return drill(seed + 1)
    return made.lesson, {name: station.content, f"{made.lesson.id}.toml": made.content}


def sit(sitting):
    lesson, files = (load_lesson(sitting.lesson), {}) if sitting.lesson else drill(sitting.seed)
    began = time.process_time()
    report = audit(lesson, sitting.runs, sitting.seed, workers=1, most_shrunk=sitting.most_shrunk)
    return Sat(report, files, time.process_time() - began)


def engage(cancelled):
    return sit


def sittings(lessons, with_drills, runs, each, seed, most_shrunk):
    """The lessons in turn, from a place that depends on the seed. No two sittings have a variation in common."""
    turn = count(seed * 7)
    for index in range(-(-runs // each)):
        lesson = None if with_drills and index % DRILL_EVERY == DRILL_EVERY - 1 else lessons[next(turn) % len(lessons)]
        rounds = 2 * -(-each // 1000)
        yield Sitting(lesson, min(each, runs - index * each), seed * 100_000 + index * rounds, most_shrunk)


def write(folder, sat):
    for flaw in sat.report.flaws:
        place = folder / f"{flaw.symptom.kind}-{flaw.symptom.what}" / re.sub(r"[^\w+-]", "-", "+".join(flaw.how))[:120]
        place.mkdir(parents=True, exist_ok=True)
        script = flaw.script(sat.report.lesson + ".toml" * bool(sat.files))
        for name, content in {f"{sat.report.lesson}-{flaw.seed}.txt": script, **sat.files}.items():
            (place / name).write_text(content, encoding="utf-8")


@click.command()
@click.argument("lessons", nargs=-1)
@click.option("--runs", type=click.IntRange(min=1), default=20_000, show_default=True)
@click.option("--each", type=click.IntRange(min=1), help="Runs to a sitting; by default enough to reach every lesson.")
@click.option("--seed", type=int, default=0)
@click.option("--jobs", type=click.IntRange(min=1), default=2, show_default=True)
@click.option("--shrink", type=click.IntRange(min=0), default=6, show_default=True, help="At most, in each sitting.")
@click.option("--folder", type=click.Path(path_type=Path), help="Write the scripts here, as they are found.")
def main(lessons, runs, each, seed, jobs, shrink, folder):
    names = list(lessons or shipped_files("lessons"))
    turns = len(names) if lessons else -(-len(names) * DRILL_EVERY // (DRILL_EVERY - 1))
    planned = list(sittings(names, not lessons, runs, each or min(1000, -(-runs // turns)), seed, shrink))
    groups, totals, variations, began = defaultdict(Counter), Counter(), Counter(), time.perf_counter()
    with shared_out(engage, worker_count(jobs, len(planned)), lambda: False) as run:
        for sat in run(planned):
            report = sat.report
            totals.update(runs=report.runs, hazards=report.hazards, left=report.not_shrunk, seconds=sat.processor_s)
            variations += report.variations
            for flaw in report.flaws:
                groups[f"{flaw.symptom.kind} {flaw.symptom.what}"][" + ".join(flaw.how)] += 1
            if folder:
                write(folder, sat)
            each_ms = 1000 * sat.processor_s / report.runs
            print(f"{totals['runs']:7} {report.lesson:28} {each_ms:3.0f} ms  {report.summary}", file=sys.stderr)
    for symptom, ways in sorted(groups.items()):
        print(f"{symptom}: {ways.total()}", *(f"  {times:4} {how}" for how, times in ways.most_common()), sep="\n")
    print(f"Runs: {totals['runs']:,}, with a hazard {totals['hazards']:,}, lawful variations {variations.total():,}")
    print("  " + ", ".join(f"{name} {times}" for name, times in sorted(variations.items())))
    print(f"Flaws: {sum(ways.total() for ways in groups.values())}; suspects not looked into: {totals['left']}")
    print(f"Runs a second, on {jobs} processes: {totals['runs'] / (time.perf_counter() - began):.0f}")
    print(f"Processor time a run, shrinking included: {1000 * totals['seconds'] / totals['runs']:.1f} ms")
    sys.exit(bool(groups or totals["left"]))


if __name__ == "__main__":
    main()
