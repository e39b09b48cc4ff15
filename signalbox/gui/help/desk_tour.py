"""What the tour says of each part of the desk."""

from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from signalbox.gui.help.tour import Stop
from signalbox.i18n import text


class DeskParts(NamedTuple):
    quadro: QWidget
    banco: QWidget
    guide: QWidget
    bells: QWidget
    side: QWidget
    clock: QWidget


def desk_stops(parts: DeskParts) -> list[Stop]:
    quadro = text(
        "The station from above, as the plant knows it. A white strip is a locked path, and a red one shows occupied. "
        "Rest the pointer on anything to read its state. Click a signal to see it as the driver does."
    )
    banco = text(
        "A route is named origin-end: 1-II leads from signal 1 to track II. Click its button to command it, and "
        "right-click to cancel; a large station has a keypad instead. The sealed keys on the left are for faults."
    )
    guide = text(
        "This strip says what to do next. Here you can ask why a signal will not clear, and, except in an exam, "
        "have a hint or be shown."
    )
    bells = text(
        "A bell lights when a train is announced, the telephone rings or something fails. The news is beside it."
    )
    side = text(
        "The briefing says what you must achieve. The other tabs hold the telephone, the M.40 pad for orders to "
        "drivers, and the books."
    )
    clock = text("You can stop the clock to think, speed it up, or skip ahead to the next happening.")
    return [
        Stop(parts.quadro, text("The quadro luminoso"), quadro),
        Stop(parts.banco, text("The banco"), banco),
        Stop(parts.guide, text("When you are in doubt"), guide),
        Stop(parts.bells, text("The bells"), bells),
        Stop(parts.side, text("Papers and telephone"), side),
        Stop(parts.clock, text("The clock"), clock),
    ]
