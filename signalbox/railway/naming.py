"""Items and keys by the names that they have on the desk. It shows a line by where it goes, and not by its id."""

from signalbox.i18n import Text, text
from signalbox.interlocking.keys import KEYS, Key, Target
from signalbox.layout.documents import line_name
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind


def item_name(layout: Layout, item: Item) -> Text:
    if item.kind is ItemKind.SIGNAL and item.id not in layout.plan.signals:
        # TlD takes a track that has no starter in the place of a signal.
        return text("track {track}", track=item.id)
    return Item(item.kind, line_name(layout, item.id)).label if item.kind is ItemKind.LINE else item.label


def target_name(layout: Layout, key: Key, target: str) -> str:
    return line_name(layout, target) if KEYS[key].target is Target.LINE else target
