"""The selector under a key, which says what the key will act on."""

import math

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.banco.control import Click, Control
from signalbox.gui.desk.quadro.figures import polyline
from signalbox.gui.desk.quadro.reading import Wired
from signalbox.gui.kit.artwork import INK, IVORY, Art, Typeface, disc, draw_art, engrave, lettering_width, pen, rounded
from signalbox.i18n import tr
from signalbox.interlocking.keys import KEYS, Key, Target
from signalbox.layout.model.track import LineId

BROKEN = QColor("#c62a1c")
LIST_MARGIN, LIST_HEADING, CHOICE_HEIGHT = 6, 24, 30


class Selector(Control):
    def __init__(self, railway: Wired, key: Key, targets: list[str]) -> None:
        super().__init__(railway, 66, 19)
        self.key, self.targets = key, targets
        self.target = targets[0]
        self._list: TargetList | None = None
        self.clicked.connect(self._open)

    def name(self) -> str:
        return tr("Selector of key {key}", key=self.key)

    def explanation(self) -> list[str]:
        lines = [
            tr("Set to {target}. Click to choose another, or use the arrow keys.", target=self.naming(self.target))
        ]
        if broken := self._broken():
            lines.append(tr("Broken seals: {targets}.", targets=", ".join(map(self.caption, broken))))
        return lines

    def caption(self, target: str) -> str:
        """A line is known by the number engraved on the quadro, and by where it goes."""
        if KEYS[self.key].target is Target.LINE:
            line = self.plant.layout.table.lines[LineId(target)]
            return f"{line.number} {line.neighbour}"
        return target

    def naming(self, target: str) -> str:
        if KEYS[self.key].target is Target.SIGNAL and target not in self.plant.layout.plan.signals:
            return tr("track {track}", track=target)
        return {
            Target.SIGNAL: tr("signal {name}", name=target),
            Target.LEVER: tr("points {name}", name=target),
            Target.CROSSING: tr("level crossing {name}", name=target),
            Target.LINE: tr("line {name}", name=self.caption(target)),
        }[KEYS[self.key].target]

    def choose(self, target: str) -> None:
        self.target = target
        if self._list:
            self._list.hide()
        self.adjusted.emit()

    def click_toward(self, target: str) -> Click:
        return self._list.choices[target].click_at() if self._list and self._list.isVisible() else self.click_at()

    def look(self) -> object:
        return self.target, self._broken()

    def paint_face(self, painter: QPainter) -> None:
        window = self.face.adjusted(2, 1, -2, -1)
        painter.fillPath(rounded(window, 3), QColor("#2b302e"))
        painter.fillPath(rounded(window.adjusted(1.3, 1.3, -13, -1.3), 2), IVORY)
        engrave(painter, window.adjusted(3, 0, -15, 0), self.caption(self.target), 12)
        x, y = window.right() - 6.5, window.center().y()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(IVORY if len(self.targets) > 1 else QColor("#59605c"))
        painter.drawPolygon(polyline([(x - 3.6, y - 2), (x + 3.6, y - 2), (x, y + 3)]))
        if self._broken():
            painter.fillPath(disc(window.topLeft() + QPointF(2, 3), 3.4), BROKEN)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}
        if step := steps.get(Qt.Key(event.key())):
            self.choose(self.targets[(self.targets.index(self.target) + step) % len(self.targets)])
        else:
            super().keyPressEvent(event)

    def _broken(self) -> list[str]:
        return sorted(target for key, target in self.plant.broken_seals if key is self.key)

    def _open(self) -> None:
        self._list = opened = self._list or TargetList(self)
        screen = self.screen().availableGeometry()
        place = self.mapToGlobal(QPoint(0, self.height()))
        if place.y() + opened.height() > screen.bottom():
            place.setY(max(place.y() - self.height() - opened.height(), screen.top()))
        place.setX(max(min(place.x(), screen.right() - opened.width()), screen.left()))
        opened.move(place)
        for choice in opened.choices.values():
            choice.retranslate()
        opened.show()
        opened.choices[self.target].setFocus()
        self.adjusted.emit()


class TargetSelector(Control):
    """One target in the list, with its own seal."""

    def __init__(self, selector: Selector, target: str, width: float) -> None:
        super().__init__(selector.railway, width, CHOICE_HEIGHT)
        self._selector, self._target = selector, target
        self.clicked.connect(self._choose)

    def name(self) -> str:
        return self._selector.naming(self._target)

    def explanation(self) -> list[str]:
        return [tr("The seal is broken.")] if self.look() else []

    def look(self) -> bool:
        return (self._selector.key, self._target) in self.plant.broken_seals

    def paint_face(self, painter: QPainter) -> None:
        rect, sealed = self.face.adjusted(2, 2, -2, -2), KEYS[self._selector.key].sealed
        painter.setPen(pen(BROKEN if self.look() else INK, 1.6 if self.look() else 0.8))
        painter.setBrush(QColor("#ffe79a") if self._target == self._selector.target else IVORY)
        painter.drawRoundedRect(rect, 3, 3)
        engrave(painter, rect.adjusted(3, 0, -16 if sealed else -3, 0), self._selector.caption(self._target), 13)
        if sealed:
            painter.setClipRect(rect.adjusted(rect.width() - 15, 0, 0, 0))
            art = Art.BROKEN_SEAL if self.look() else Art.WHOLE_SEAL
            draw_art(painter, art, QRectF(rect.right() - 35, rect.top(), 35, 25))
            painter.setClipping(False)

    def _choose(self) -> None:
        self._selector.choose(self._target)


class TargetList(QWidget):
    def __init__(self, selector: Selector) -> None:
        super().__init__(selector, Qt.WindowType.Popup)
        self._key, targets = selector.key, selector.targets
        width = round(min(max(lettering_width(selector.caption(target), 13) for target in targets), 140)) + 36
        columns = max(math.ceil(math.sqrt(len(targets) * CHOICE_HEIGHT * 2 / width)), 1)
        columns = min(columns, len(targets))
        width = max(width, 150 // columns)
        self.choices = {target: TargetSelector(selector, target, width) for target in targets}
        for index, choice in enumerate(self.choices.values()):
            choice.setParent(self)
            choice.move(LIST_MARGIN + index % columns * width, LIST_HEADING + index // columns * CHOICE_HEIGHT)
        rows = math.ceil(len(targets) / columns)
        self.resize(columns * width + 2 * LIST_MARGIN, LIST_HEADING + rows * CHOICE_HEIGHT + LIST_MARGIN)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor("#2b302e"))
            heading = QRectF(LIST_MARGIN, 0, self.width() - 2 * LIST_MARGIN, LIST_HEADING)
            engrave(painter, heading, tr("Key {key} for…", key=self._key), 12, IVORY, Typeface.KEY)
