"""A rallentamento: a speed limit that no signal shows, and that a driver knows only from his M.3."""

from collections.abc import Mapping
from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.layout.model.track import CircuitId


@dataclass(frozen=True, slots=True)
class Slowdown:
    circuit: CircuitId
    kmh: int
    since_ms: int

    @property
    def notice(self) -> Text:
        return text("Rallentamento: {kmh} km/h over circuit {circuit}.", kmh=self.kmh, circuit=self.circuit)

    def is_among(self, told_kmh: Mapping[CircuitId, int]) -> bool:
        """A stricter limit will do."""
        return self.circuit in told_kmh and told_kmh[self.circuit] <= self.kmh
