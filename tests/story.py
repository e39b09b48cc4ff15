"""Telling a short railway story on the real core."""

from functools import cache

from signalbox.cli.state import state_json
from signalbox.layout.loading import load_layout, parse_layout
from signalbox.layout.model.timetable import Service
from signalbox.railway.events import Accident, Call
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.playing import Player
from tests.layout.sketch import sketch


@cache
def station(name, *changes):
    """A shipped station, with each (old, new) change made to its file."""
    if not changes:
        return load_layout(name)
    content = shipped_files("layouts")[name].read_text(encoding="utf-8")
    for old, new in changes:
        assert old in content
        content = content.replace(old, new)
    return parse_layout(content)


class Story:
    def __init__(self, name, *changes):
        self.attempt = Attempt(station(name, *changes))
        self.railway = self.attempt.railway
        self.plant = self.railway.interlocking
        self.player = Player(self.attempt)

    def book(self, **service):
        """Add a timetabled train, written as a lesson would."""
        assert self.railway.fleet.book(Service.model_validate(service)) is None
        self.railway.settle()
        return self

    def shunt(self, name="M"):
        """Its status, and the track under its head."""
        seen = self.state["shunts"][name]
        return seen["status"], seen["track"]

    def play(self, *lines):
        self.player.play_through("\n".join(lines))
        return self

    def until(self, condition, most_s=1800):
        """Run on, event by event, until the condition holds."""
        end_ms = self.attempt.now_ms + most_s * 1000
        while not condition():
            due_ms = self.railway.next_event_ms()
            assert due_ms is not None and due_ms <= end_ms, "it never happened"
            self.attempt.advance_to(due_ms)
        return self

    def until_on(self, train, track):
        return self.until(lambda: train in self.trains and self.track(train) == track)

    def speeds(self, train, seconds):
        """The top speed reached on each track, sampled every half second."""
        top = {}
        for _ in range(seconds * 2):
            self.attempt.advance_to(self.attempt.now_ms + 500)
            if seen := self.trains.get(train):
                top[seen["track"]] = max(top.get(seen["track"], 0), seen["speed_kmh"])
        return top

    @property
    def state(self):
        return state_json(self.player)

    @property
    def trains(self):
        return self.state["trains"]

    def track(self, train):
        return self.trains[train]["track"]

    def stands_on(self, train):
        return self.track(train) if self.railway.trains[train].body.at_rest else None

    def aspects(self, *signals):
        shown = self.state["signals"]
        return " ".join(shown[signal] for signal in signals)

    def detected(self, points):
        return self.state["points"][points]["detected"]

    @property
    def locked(self):
        return {name for name, points in self.state["points"].items() if points["locked"]}

    @property
    def locked_circuits(self):
        return {name for name, circuit in self.state["circuits"].items() if circuit["locked"]}

    @property
    def refusals(self):
        return [str(refusal.reason) for _, refusal in self.player.refused]

    @property
    def causes(self):
        return [refusal.cause for _, refusal in self.player.refused]

    @property
    def broken(self):
        """The rules broken, apart from the register, which most stories leave unwritten."""
        return [finding.rule.id for finding in self.attempt.findings_so_far() if finding.rule.id != "seal-recorded"]

    @property
    def mishaps(self):
        return [accident.mishap.name for _, accident in self.railway.journal.entries_of(Accident)]

    @property
    def hazards(self):
        return [(traced.hazard.kind, traced.cause) for traced in self.attempt.hazards()]

    @property
    def heard(self):
        return [str(call.words) for _, call in self.railway.journal.entries_of(Call) if call.incoming and call.rings]


class Sketched(Story):
    """On a layout, or on the sketch that these rows and changes make."""

    def __init__(self, *rows, **changes):
        self.attempt = Attempt(sketch(*rows, **changes) if isinstance(rows[0], str) else rows[0])
        self.railway = self.attempt.railway
        self.plant = self.railway.interlocking
        self.player = Player(self.attempt)
