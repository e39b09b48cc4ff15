"""The emergency keys, their lead seals, and the key locks of hand-worked points."""

from PySide6.QtCore import QPoint, QPointF, QRectF
from PySide6.QtGui import QMouseEvent, QPainter

from signalbox.gui.desk.banco.control import Click, Control, paint_lens, paint_recess, paint_tag
from signalbox.gui.desk.banco.selector import BROKEN, Selector
from signalbox.gui.desk.quadro.reading import RED, WHITE, Wired
from signalbox.gui.desk.quadro.wording import detection
from signalbox.gui.kit.artwork import INK, Art, Light, Typeface, draw_art, engrave, square
from signalbox.i18n import tr
from signalbox.interlocking.commands import DeskCommand, Unseal, UseKey
from signalbox.interlocking.keys import KEYS, Key
from signalbox.layout.model.track import LeverId

LOCK = QRectF(14, 12, 37, 37)
SELECTOR_PLACE = QPointF(2, 48.5)
TURNED_DEGREES = 70
_ARMING = (Key.TBD, Key.TCD)


class KeySwitch(Control):
    """One key of a kind, which acts on whatever its selector is set to."""

    def __init__(self, railway: Wired, key: Key, selector: Selector | None) -> None:
        super().__init__(railway, 70, 69)
        self.key, self._spec, self._selector = key, KEYS[key], selector
        self._inserted_for: str | None = None
        self.clicked.connect(self._work)

    @property
    def target(self) -> str:
        return self._selector.target if self._selector else ""

    @property
    def seal_whole(self) -> bool:
        return self._spec.sealed and (self.key, self.target) not in self.plant.broken_seals

    @property
    def withdrawn(self) -> bool:
        """Tz has no seal. Its guard is a key that has to be put in for each use."""
        return self.key is Key.TZ and self._inserted_for != self.target

    @property
    def armed(self) -> bool:
        """TbD and TcD let the points move once, if that is soon."""
        return self.key in _ARMING and self.plant.points.is_armed(self.key, LeverId(self.target))

    def name(self) -> str:
        if self._selector:
            return tr("Key {key}, {target}", key=self.key, target=self._selector.naming(self.target))
        return tr("Key {key}", key=self.key)

    def explanation(self) -> list[str]:
        lines = [str(self._spec.effect)]
        if self._spec.check:
            lines.append(tr("Check first: {check}", check=self._spec.check))
        if self.armed:
            lines.append(tr("Its lamp is lit: the points can be moved now."))
        if self.seal_whole:
            lines.append(tr("Sealed. One click breaks the seal, and another turns the key."))
        elif self._spec.sealed:
            lines.append(tr("The seal is broken. A click turns the key."))
        elif self.key is Key.TZ:
            lines.append(tr("One click puts the key in, and another turns it."))
        return lines

    def look(self) -> object:
        return self.target, self.seal_whole, self.withdrawn, self.armed

    def paint_face(self, painter: QPainter) -> None:
        broken = self._spec.sealed and not self.seal_whole
        lock = LOCK if self._selector else square(QPointF(self.face.center().x(), 39), 48)
        paint_recess(painter, self.face)
        if self._spec.sealed or self.key is Key.TZ:
            draw_art(painter, Art.LOCK, lock)
            if self.withdrawn:
                painter.fillRect(QRectF(lock.center().x() - 1.2, lock.center().y() - 6, 2.4, 12), "#a9afb1")
            else:
                draw_art(painter, Art.KEY, lock, TURNED_DEGREES if self.isDown() and not self.seal_whole else 0)
        else:
            draw_art(painter, Art.BEZEL, lock)
            cap = Art.TRAIN_BUTTON if self.key in (Key.S, Key.CU) else Art.PLAIN_BUTTON
            draw_art(painter, cap, square(lock.center(), lock.width() * (0.86 if self.isDown() else 1)))
        if self._spec.sealed:
            seal = QRectF(lock.left(), lock.top(), 1.4 * lock.width(), lock.height())
            draw_art(painter, Art.BROKEN_SEAL if broken else Art.WHOLE_SEAL, seal)
        if self.key in _ARMING:
            paint_lens(painter, QPointF(60, 9), 3.4, self.shining(WHITE if self.armed else None))
        engrave(painter, QRectF(0, 1.5, 66, 11), self.key, 12, BROKEN.darker(125) if broken else INK, Typeface.KEY)

    def next_click(self, command: DeskCommand) -> Click | None:
        if not (isinstance(command, Unseal | UseKey) and command.key == self.key):
            return None
        if command.target != self.target:
            fitted = self._selector and command.target in self._selector.targets
            return self._selector.click_toward(command.target) if self._selector and fitted else None
        # With no seal left to break, a click would work the key instead.
        if isinstance(command, Unseal) and not (self.seal_whole or self.withdrawn):
            return None
        return self.click_at(LOCK.center())

    def hitButton(self, pos: QPoint) -> bool:
        """A click that just misses the selector must not break the seal."""
        above_selector = pos.y() * self.face.height() / self.height() < SELECTOR_PLACE.y() - 2
        return super().hitButton(pos) and (above_selector or not self._selector)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Ignored: one careless double click must not both break the seal and turn the key."""

    def _work(self) -> None:
        if self.seal_whole:
            self.commanded.emit(Unseal(self.key, self.target))
        elif self.withdrawn:
            self._inserted_for = self.target
            self.commanded.emit(Unseal(self.key, self.target))
        else:
            self._inserted_for = None
            self.commanded.emit(UseKey(self.key, self.target))


class KeyRelease(Control):
    """Fd: frees the key of hand-worked points. Its lamp is white while the key is held, and red once it is free."""

    def __init__(self, railway: Wired, lever: LeverId) -> None:
        super().__init__(railway, 64, 69)
        self.lever = lever
        self.clicked.connect(self._work)

    def name(self) -> str:
        return tr("Key {key}, {target}", key=Key.FD, target=tr("points {name}", name=self.lever))

    def explanation(self) -> list[str]:
        ends = self.plant.layout.plan.levers[self.lever] if self.plant.wires.powered else ()
        return [str(KEYS[Key.FD].effect), *(f"{end.id}: {detection(self.plant, end.id)}" for end in ends)]

    def look(self) -> tuple[bool, Light | None]:
        released = self.lever in self.plant.points.keys_out
        return released, self.shining(RED if released else WHITE)

    def paint_face(self, painter: QPainter) -> None:
        released, light = self.look()
        paint_recess(painter, self.face)
        paint_tag(painter, QRectF(1.2, 1, self.face.width() - 2.4, 13), f"{Key.FD} {self.lever}")
        lock = square(QPointF(28, 41), 42)
        draw_art(painter, Art.LOCK, lock)
        draw_art(painter, Art.KEY, lock, -90 if released else 0)
        paint_lens(painter, QPointF(54, 23), 4.6, light)

    def next_click(self, command: DeskCommand) -> Click | None:
        return self.click_at() if command == UseKey(Key.FD, self.lever) else None

    def _work(self) -> None:
        self.commanded.emit(UseKey(Key.FD, self.lever))
