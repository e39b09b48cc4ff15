"""What a seed changes in a lesson, so that its answers cannot be learnt by heart. Seed 0 changes nothing."""

import re
from dataclasses import replace
from random import Random
from typing import TypeVar

from signalbox.files.fields import SECONDS_A_DAY, ProseTable, Table
from signalbox.railway.clock import clock_face
from signalbox.training.lesson import Lesson

Entry = TypeVar("Entry", bound=Table)


def varied(lesson: Lesson, seed: int) -> Lesson:
    """Train numbers, the time of day, each train's time and, where a fault lists several, the item that fails."""
    if seed == 0:
        return lesson
    rng, entries = Random(seed), lesson.entries
    # An even step keeps odd trains odd, and so running the same way.
    step = 2 * rng.randint(1, 49)
    numbers: dict[str, str] = {
        t.number: str(int(t.number) + step) for t in entries.trains if re.fullmatch(r"[1-9][0-9]{2,8}", t.number)
    }
    later_s = 60 * rng.randrange(0, 12 * 60, 5)

    def moved(entry: Entry, **changes: object) -> Entry:
        for key in ("start", "at", "depart", "by"):
            if isinstance(time_s := changes.get(key, getattr(entry, key, None)), int):
                changes[key] = (time_s + later_s) % SECONDS_A_DAY
        for key in ("number", "train"):
            if getattr(entry, key, None) in numbers:
                changes[key] = numbers[getattr(entry, key)]
        return entry.model_copy(update=changes)

    def reworded(found: re.Match[str]) -> str:
        if found[1]:
            return clock_face(int(found[1]) * 3600 + int(found[2]) * 60 + later_s)
        return numbers.get(found[0], found[0])

    def retold(prose: ProseTable) -> ProseTable:
        words = r"\b([01]\d|2[0-3]):([0-5]\d)\b|\b\d{3,9}\b(?! ?(?:m|km/h)\b)"
        return prose.model_copy(update={code: re.sub(words, reworded, getattr(prose, code)) for code in ("it", "en")})

    return replace(
        lesson,
        entries=moved(
            entries,
            summary=retold(entries.summary),
            briefing=retold(entries.briefing),
            trains=[
                moved(t, at=None if t.at is None else t.at + rng.randint(0, entries.jitter_s)) for t in entries.trains
            ],
            faults=[
                moved(f, target=(rng.choice(f.target),) if f.target else (), when=f.when and moved(f.when))
                for f in entries.faults
            ],
            obstacles=[moved(o, when=o.when and moved(o.when)) for o in entries.obstacles],
            slowdowns=[moved(slowdown) for slowdown in entries.slowdowns],
            gangs=[moved(gang) for gang in entries.gangs],
            shunts=[moved(s, requests=tuple(map(moved, s.requests))) for s in entries.shunts],
            objectives=[moved(objective) for objective in entries.objectives],
            misreads=[numbers.get(party, party) for party in entries.misreads],
        ),
    )
