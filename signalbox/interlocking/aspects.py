"""What signals can show. R is red, G giallo, V verde; x flashes, and y flashes in turn with x."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto


class Aspect(StrEnum):
    R = "R"
    V = "V"
    G = "G"
    GX = "Gx"
    G_G = "G/G"
    G_V = "G/V"
    GX_VX = "Gx/Vx"
    GX_VY = "Gx/Vy"
    R_V = "R/V"
    R_G = "R/G"
    R_GX = "R/Gx"
    R_G_G = "R/G/G"
    R_G_V = "R/G/V"
    R_GX_VX = "R/Gx/Vx"
    R_GX_VY = "R/Gx/Vy"
    DARK = "dark"
    SHUNT_STOP = "stop"
    SHUNT_PROCEED = "proceed"

    @property
    def proceed(self) -> bool:
        return self not in _AT_DANGER

    @property
    def lights(self) -> list[str]:
        """Of a main or distant signal, from the top: each a colour's letter, with x or y if it flashes."""
        return [] if self is Aspect.DARK else self.value.split("/")

    @property
    def under_red(self) -> "Aspect":
        """The same warning, on a route of reduced speed."""
        return Aspect(f"R/{self.value}")


_AT_DANGER = frozenset({Aspect.R, Aspect.DARK, Aspect.SHUNT_STOP})
ANNOUNCING_KMH = {30: Aspect.G_V, 60: Aspect.GX_VX, 100: Aspect.GX_VY}
RAPPEL_BARS = {60: 1, 100: 2}


class CallingOn(Enum):
    """The avanzamento of a home signal, or the avvio of a starter."""

    STEADY = auto()
    FLASHING = auto()


@dataclass(frozen=True, slots=True)
class Indication:
    """All that a driver can read from one signal."""

    aspect: Aspect
    calling_on: CallingOn | None = None
    rappel_bars: int = 0
    prosecuzione: bool = False
    permissive: bool = False
