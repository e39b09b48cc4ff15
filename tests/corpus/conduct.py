"""How an attempt plays out, boiled down, so that two versions of the program can be compared.

It reads only what the commands print as JSON, and leaves all wording out, so code and messages may change freely.
"""

import hashlib
import json

from signalbox.cli.state import result_json, state_json
from signalbox.railway.events import Call
from signalbox.training.playing import Player
from signalbox.training.review.replay import steps

WATCHED = {
    "signals": None,
    "routes": None,
    "calling_on": None,
    "points": ("detected", "locked"),
    "circuits": ("occupied", "locked"),
    "crossings": ("shut",),
    "trains": ("track",),
    "shunts": ("track", "status"),
}


def conduct(fresh, log, until_ms):
    """Play the log on an attempt that has not begun. Any change of the railway's, by a millisecond, shows."""
    player, changes, last = Player(fresh), [], None
    for done in steps(fresh, log, until_ms):
        state = state_json(player)
        seen = {
            part: {name: [item[key] for key in keys] if keys else item for name, item in state[part].items()}
            for part, keys in WATCHED.items()
        }
        if seen != last or done:
            changes.append((fresh.now_ms, seen, bool(done and done[1])))
        last = seen
    fresh.finish()
    result = result_json(player, fresh.result())
    return {
        "railway": _digest(changes),
        "calls": _digest([time_ms for time_ms, _ in fresh.railway.journal.entries_of(Call)]),
        "findings": [[found["rule"], found["severity"], found["time_s"]] for found in result["findings"]],
        "objectives": [aim["met"] or aim["excused"] for aim in result["objectives"]],
        "mark": [result["score"], result["passed"]],
    }


def _digest(data):
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:16]
