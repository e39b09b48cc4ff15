"""Tab goes through a window as it is laid out. Qt would visit last whatever was added last."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QWidget


def tab_within(root: QWidget, forward: bool) -> bool:
    """For `focusNextPrevChild`. False if there is nowhere to go."""
    stops = [stop for stop in _stops(root) if stop.isVisible() and stop.isEnabled()]
    if stops:
        now = next((index for index, stop in enumerate(stops) if stop is root.focusWidget()), -forward)
        reason = Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason
        stops[(now + (1 if forward else -1)) % len(stops)].setFocus(reason)
    return bool(stops)


def _stops(part: QWidget | QLayout) -> Iterator[QWidget]:
    if isinstance(part, QLayout):
        for item in filter(None, map(part.itemAt, range(part.count()))):
            if inner := item.widget() or item.layout():
                yield from _stops(inner)
    elif part.focusPolicy().value & Qt.FocusPolicy.TabFocus.value and not part.focusProxy():
        yield part
    elif layout := part.layout():
        yield from _stops(layout)
    else:
        children = (child for child in part.children() if isinstance(child, QWidget) and not child.isWindow())
        for child in sorted(children, key=lambda child: (child.y(), child.x())):
            yield from _stops(child)
