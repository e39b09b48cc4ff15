"""A form dictated by telephone. It binds only once its read-back is confirmed, and then as it was read back."""

from functools import partial

from signalbox.i18n import joined, text
from signalbox.layout.model.timetable import TrainId
from signalbox.railway.commands import GiveOrders
from signalbox.railway.events import Call
from signalbox.railway.orders import AUTHORISING, HEADING, OrderKind, spoken_order
from signalbox.railway.trains.train import Train
from signalbox.railway.world import World


class Dictations:
    def __init__(self, world: World) -> None:
        self._world = world
        self.dictated: dict[TrainId, GiveOrders] = {}
        self.read_back: dict[TrainId, GiveOrders] = {}

    def dictate(self, train: Train, form: GiveOrders) -> None:
        self.dictated[train.number] = form
        train.on_the_line = True
        self.read_back.pop(train.number, None)
        orders = joined(map(spoken_order, form.orders), "; ")
        words = (
            text("Take down an M.3: {orders}.", orders=orders)
            if form.is_m3
            else text("Take down an M.40: {orders}.", orders=orders)
        )
        self._world.journal.add(Call(train.party, words, incoming=False))
        self._world.clock.after(self._world.timings.copying_s, partial(self._read_back, train, form))

    def forget(self, train: Train) -> None:
        train.on_the_line = False
        self.dictated.pop(train.number, None)
        self.read_back.pop(train.number, None)

    def _read_back(self, train: Train, form: GiveOrders) -> None:
        if self.dictated.get(train.number) is not form:
            return
        orders = list(form.orders)
        if self._world.mishears(train.number):
            # He loses the marcia a vista if there is one, and otherwise the last order that is not the authority.
            kinds = [order.kind for order in orders]
            extras = [index for index, kind in enumerate(kinds) if kind not in (*AUTHORISING, *HEADING)]
            del orders[kinds.index(OrderKind.ON_SIGHT) if OrderKind.ON_SIGHT in kinds else max(extras, default=-1)]
        self.read_back[train.number] = GiveOrders(train.number, tuple(orders))
        train.say(text("I read back: {orders}. Is that right?", orders=joined(map(spoken_order, orders), "; ")))
