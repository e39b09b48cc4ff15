"""Plays generated drills on every shipped station, and counts where demonstrator and assessor disagree.

Each drill is judged as first drafted, before `signalbox drill` would throw a bad one away.
Usage: python -m tests.benchmarks drills [COUNT]
"""

import sys
from collections import Counter
from functools import cache
from multiprocessing import Pool

from signalbox.layout.loading import load_layout
from signalbox.shipped import shipped_files
from signalbox.training.drills import drafts
from signalbox.training.topics import Difficulty

STATIONS = list(shipped_files("layouts"))
station = cache(load_layout)


def play(seed: int) -> tuple[str, str]:
    name, difficulty = STATIONS[seed % len(STATIONS)], list(Difficulty)[seed % len(Difficulty)]
    result = next(drafts(station(name), name, seed, None, difficulty)).result
    trouble = [str(finding.message) for finding in result.findings] + [
        str(event.message) for _, event in result.accidents
    ]
    outcome = "disagreed" if trouble else "passed" if result.passed else "unfinished"
    return outcome, f"{name} --seed {seed} --difficulty {difficulty}: {outcome} {' '.join(trouble)}"


def main() -> int:
    outcomes: Counter[str] = Counter()
    with Pool() as pool:
        for outcome, line in pool.imap(play, range(int(sys.argv[1]) if sys.argv[1:] else 1000), chunksize=10):
            outcomes[outcome] += 1
            if outcome != "passed":
                print(line)
    print(", ".join(f"{outcomes[outcome]} {outcome}" for outcome in ("passed", "unfinished", "disagreed")))
    return int(outcomes["disagreed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
