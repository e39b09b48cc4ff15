"""How fast the railway runs with no window and the assessor on, and how that scales."""

import gc
import time
import tomllib
import tracemalloc
from typing import Any

import tomlkit

from signalbox.layout.loading import Layout, load_layout, parse_layout
from signalbox.training.attempt import Attempt
from signalbox.training.playing import Player

HOURS = 10
NAMING_KEYS = {"from", "to", "circuit", "toe", "normal", "reverse", "node", "into", "receiving"}


def traffic(hours: int, copies: int = 1) -> str:
    """Six trains an hour over Campolieto's 6.5 km, three each way; every other one stops in the loop."""
    lines = []
    for index in range(6 * hours):
        tag = f"x{index % copies}" if copies > 1 else ""
        end, home, onward = ("W", "1", "2") if index % 2 else ("E", "2", "1")
        track = "II" if index % 4 < 2 else "I"
        lines += [f"train {index} from {end}{tag}", f"press {home}{tag}-{track}{tag}"]
        lines += [f"wait {240 if track == 'II' else 10}", f"press {track}{tag}-{onward}{tag}"]
        lines += [f"wait {360 if track == 'II' else 590}"]
    return "\n".join(lines)


def side_by_side(layout: Layout, copies: int) -> Layout:
    data = tomllib.loads(layout.content)
    merged: dict[str, Any] = {"format": 1, "name": layout.name}
    for table in ("tracks", "points", "signals", "ends"):
        merged[table] = {
            f"{name}x{copy}": {k: f"{v}x{copy}" if k in NAMING_KEYS else v for k, v in entry.items() if k != "via"}
            for copy in range(copies)
            for name, entry in data[table].items()
        }
    merged["nodes"] = {
        f"{n}x{copy}": [x, y + 10 * copy] for copy in range(copies) for n, (x, y) in data["nodes"].items()
    }
    return parse_layout(tomlkit.dumps(merged))


def run(layout: Layout, script: str) -> Attempt:
    player = Player(Attempt(layout))
    player.play_through(script)
    attempt = player.attempt
    assert not (player.refused or attempt.findings or attempt.railway.traffic.rakes)
    return attempt


def seconds(layout: Layout, script: str) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        run(layout, script)
        times.append(time.process_time() - start)
    return min(times)


def kept_kb(layout: Layout, script: str) -> float:
    tracemalloc.start()
    attempt = run(layout, script)
    gc.collect()
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return kept / 1000 / len(attempt.railway.trains)


def main() -> None:
    layout = load_layout("campolieto")
    base = seconds(layout, traffic(HOURS))
    print(f"Simulated seconds per second, 39 train-km an hour: {HOURS * 3600 / base:,.0f}")
    print(f"Ten times the duration: {seconds(layout, traffic(10 * HOURS)) / base:.1f} times the time")
    print(f"Ten times the station: {seconds(side_by_side(layout, 10), traffic(HOURS, 10)) / base:.1f} times the time")
    print(f"Memory kept for each train that has run, log included: {kept_kb(layout, traffic(HOURS)):.1f} kB")


if __name__ == "__main__":
    main()
