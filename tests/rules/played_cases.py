"""Playing a script whose heading names its station or lesson, and says what must hold of the result."""

import re
from functools import cache

from signalbox.cli.state import result_json, state_json
from signalbox.layout.loading import load_layout
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson
from signalbox.training.playing import Player

GRAVITY = ["minor", "serious", "critical"]
_layout, _lesson = cache(load_layout), cache(load_lesson)


def play_case(path):
    """Whether its expectation holds, and the last state or the result."""
    script = path.read_text(encoding="utf-8")
    heading = dict(re.findall(r"^# ([a-z ]+): (.*)$", script, re.M))
    name, _, seed = (heading.get("layout") or heading["lesson"]).partition(" seed ")
    subject = str(path.parent / name) if name.endswith(".toml") else name
    player = Player(Attempt((_lesson if "lesson" in heading else _layout)(subject), int(seed or 0)))
    shows = [state_json(player) for _ in player.play(script)]
    if "lesson" in heading:
        player.attempt.advance_to(player.attempt.end_ms)
    last = result_json(player, player.attempt.result()) if "lesson" in heading else shows[-1]

    def charged(rules=None, at_least="minor"):
        grave = [f["rule"] for f in last["findings"] if GRAVITY.index(f["severity"]) >= GRAVITY.index(at_least)]
        return any(rules is None or rule in rules.split() for rule in grave)

    names = {
        "last": last,
        "shows": shows,
        "charged": charged,
        "clean": not charged(at_least="serious") and not last["accidents"],
        "passed": last.get("passed"),
        "refused": bool(last["refused"]),
    }
    return eval(heading["expect"], names), last
