"""How long the trainee took to respond."""

from bisect import bisect_left
from statistics import median_low

from signalbox.railway.commands import SceneCommand
from signalbox.railway.events import Call, FaultShowed
from signalbox.training.attempt import Attempt

# Some news needs no answer, and what she does minutes later is about something else.
LONGEST_REACTION_MS = 300_000


def reactions_ms(attempt: Attempt) -> list[int]:
    """From each fault that showed, or call that rang, to her next action. Those that one action follows are one."""
    acted_ms = [time_ms for time_ms, command in attempt.log if not isinstance(command, SceneCommand)]
    own_doing = set(acted_ms)
    delays_ms: dict[int, int] = {}
    for time_ms, event in attempt.railway.journal.entries:
        prompts = isinstance(event, FaultShowed) or (isinstance(event, Call) and event.incoming and event.rings)
        answer = bisect_left(acted_ms, time_ms)
        if prompts and time_ms not in own_doing and answer < len(acted_ms):
            delay_ms = acted_ms[answer] - time_ms
            if delay_ms <= LONGEST_REACTION_MS:
                delays_ms.setdefault(answer, delay_ms)
    return list(delays_ms.values())


def usual_reaction_ms(attempt: Attempt) -> int | None:
    delays_ms = reactions_ms(attempt)
    return median_low(delays_ms) if delays_ms else None
