"""The verbs that set the scene: trains, faults, and putting them off."""

from collections.abc import Callable, Mapping

from signalbox.files.fields import BadValue
from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.timetable import DEFAULT_TRAIN_M, FASTEST_KMH, LONGEST_TRAIN_M, TrainId
from signalbox.layout.model.track import LineId, TrackId
from signalbox.railway.commands import (
    INSTRUCTOR,
    MAINTENANCE,
    STAFF,
    Command,
    DelayTrain,
    EnterTrain,
    InjectFault,
    Later,
    Misread,
    PlaceTrain,
    RepairFault,
    Speak,
    Staging,
)
from signalbox.railway.field.faults import FAULTS, Fault, FaultKind, fault_targets
from signalbox.railway.script.words import ITEM_NOUNS, LONGEST_WAIT_S, Words, known, number


class SceneVerbs:
    def __init__(self, layout: Layout, trains: set[str], all_verbs: Mapping[str, Callable[[Words], object]]) -> None:
        """New trains are added to `trains`."""
        self._layout = layout
        self._plan = layout.plan
        self._trains = trains
        self._all_verbs = all_verbs
        self.verbs: dict[str, Callable[[Words], Command]] = {
            "train": self._new_train,
            "fault": self._inject,
            "repair": lambda words: RepairFault(self._fault(words)),
            "misread": lambda words: Misread(words.name(text("party"), {*trains, *self._plan.line_ends, STAFF})),
            "say": self._speak,
            "delay": lambda words: DelayTrain(self._train(words), number(words.take(text("seconds")), 1, 86_400)),
            "at": self._at,
            "when": self._when,
        }

    def _train(self, words: Words) -> TrainId:
        return TrainId(words.name(text("train"), self._trains))

    def _new_train(self, words: Words) -> EnterTrain | PlaceTrain:
        train = TrainId(words.new_name(text("train")))
        self._trains.add(train)
        if words.name(text("word"), ("from", "on")) == "from":
            line = LineId(words.name(text("line end"), self._plan.line_ends))
            options = words.options("length_m", "kmh")
            kmh = number(options["kmh"], 1, FASTEST_KMH) if "kmh" in options else None
            return EnterTrain(train, line, _length_m(options), kmh)
        return PlaceTrain(train, *words.standing_place(self._plan), _length_m(words.options("length_m")))

    def _speak(self, words: Words) -> Speak:
        party = words.name(text("party"), {*self._trains, *self._plan.line_ends, STAFF, MAINTENANCE, INSTRUCTOR})
        return Speak(party, words.take(text("note")))

    def _at(self, words: Words) -> Later:
        at_ms = round(number(words.take(text("seconds")), 0, LONGEST_WAIT_S) * 1000)
        return Later(self._staging(words), at_ms)

    def _when(self, words: Words) -> Later:
        train = self._train(words)
        words.name(text("word"), ("passes",))
        signal = words.name(text("signal"), self._plan.signals)
        return Later(self._staging(words), None, train, signal)

    def _staging(self, words: Words) -> Staging:
        verb = words.name(text("verb"), self._all_verbs)
        action = None if verb in ("at", "when") else self._all_verbs[verb](words)
        if not isinstance(action, Staging):
            raise BadValue(text("only what sets the scene can be put off"))
        return action

    def _fault(self, words: Words) -> Fault:
        kind = words.choice(text("fault"), FaultKind)
        if FAULTS[kind].strikes is ItemKind.PLANT:
            return Fault(kind, "")
        return Fault(kind, words.name(ITEM_NOUNS[FAULTS[kind].strikes], fault_targets(self._layout, kind)))

    def _inject(self, words: Words) -> InjectFault:
        fault = self._fault(words)
        if fault.kind is FaultKind.VEHICLE:
            tracks = [name for name, track in self._plan.tracks.items() if track.circuit == fault.target]
            on = words.options("on").get("on")
            return InjectFault(fault, track=None if on is None else TrackId(known(text("track"), on, tracks)))
        options = words.options("for", "every")
        for_s = number(options["for"], 0.1, 86_400) if "for" in options else None
        if "every" not in options:
            return InjectFault(fault, for_s)
        for_s = for_s or 2
        return InjectFault(fault, for_s, number(options["every"], for_s + 1, 86_400))


def _length_m(options: dict[str, str]) -> float:
    return number(options["length_m"], 1, LONGEST_TRAIN_M) if "length_m" in options else DEFAULT_TRAIN_M
