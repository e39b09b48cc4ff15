"""What can be done about one seat, from its tile on the wall."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from signalbox.classroom.console import Console
from signalbox.classroom.pupil import Pupil
from signalbox.gui.kit.dialogs import confirm
from signalbox.gui.kit.widgets import add_entry, literal
from signalbox.i18n import Text, text


def fill_seat_menu(menu: QMenu, window: QWidget, console: Console, pupil: Pupil, name: Callable[[Pupil], str]) -> None:
    def offer(to: QMenu, words: object, warning: Text, job: Callable[[], object]) -> None:
        add_entry(to, words, partial(confirm, window, name(pupil), warning, text("Confirm"), job))

    menu.addAction(literal(name(pupil))).setEnabled(False)
    menu.addSeparator()
    if pupil.hand_raised:
        add_entry(menu, text("Lower the hand"), partial(console.lower_hand, pupil))
    if pupil.owes_work and not pupil.connected:
        warning = text("Whatever the desk has done since it was last heard will not be in your records.")
        offer(menu, text("Mark it as it stands…"), warning, partial(console.mark_as_it_stands, pupil))
    idle = (other for other in console.pupils if other.connected and not other.owes_work)
    spare = [other for other in idle if pupil.could_be_worked_at(other.seat.behaviour)]
    if spare and not pupil.connected:
        moves = menu.addMenu(literal(text("Move this trainee to")))
        for other in spare:
            warning = text("The computer that joined as {name} takes over this seat and its work.", name=name(other))
            offer(moves, name(other), warning, partial(console.hand_over, pupil, other))
    warning = text("Its results stay on record. Change the code too, or it can join again as a new desk.")
    offer(menu, text("Take out of the class…"), warning, partial(console.remove, pupil))
