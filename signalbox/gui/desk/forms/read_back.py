"""A driver's read-back of a dictated form. Comparing it with the form is the trainee's job, so nothing is marked."""

from PySide6.QtWidgets import QFrame

from signalbox.gui.kit.widgets import Label, column, set_role
from signalbox.i18n import joined, text
from signalbox.layout.model.timetable import TrainId
from signalbox.railway.commands import NO_TRAIN, GiveOrders
from signalbox.railway.orders import spoken_order
from signalbox.railway.railway import Railway


def _spoken(form: GiveOrders) -> object:
    return joined(map(spoken_order, form.orders), "; ")


class ReadBack(QFrame):
    def __init__(self, railway: Railway, with_dictation: bool = True) -> None:
        """`with_dictation` is for where the form itself is not in view."""
        super().__init__()
        self._dictations = railway.fleet.dictations
        self.dictated, self.heard = Label(role="muted"), Label()
        set_role(self, "card")
        self.setLayout(column(self.dictated, self.heard, margin=8, spacing=4))
        self.dictated.setVisible(with_dictation)
        self.hide()

    def present(self, train: TrainId | None) -> None:
        dictated, heard = (
            forms.get(train or NO_TRAIN) for forms in (self._dictations.dictated, self._dictations.read_back)
        )
        self.setHidden(dictated is None)
        if dictated:
            self.dictated.say(text("You dictated: {orders}.", orders=_spoken(dictated)))
        if heard:
            self.heard.say(text("The driver reads back: {orders}.", orders=_spoken(heard)))
        else:
            self.heard.say(text("The driver is taking it down. It binds only once you confirm his read-back."))
