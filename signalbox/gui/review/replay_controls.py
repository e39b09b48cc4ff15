"""The controls of a replay: play, speed, and a scrubber that marks what happened when."""

from collections.abc import Sequence

from PySide6.QtCore import QLocale, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QDoubleSpinBox, QSizePolicy, QWidget

from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import Button, Label, plain_tip, row
from signalbox.gui.review.playback import Playback
from signalbox.i18n import language, text, tr
from signalbox.training.review.timeline import Kind, Moment

COLOURS = {
    Kind.FAULT: "#c97a00",
    Kind.TRAIN: Tone.FAINT.value,
    Kind.CALL: "#7a3b8f",
    Kind.ACTION: Tone.ACCENT.value,
    Kind.FORM: Tone.GOOD.value,
    Kind.NOTE: Tone.INK.value,
    Kind.FINDING: Tone.BAD.value,
}
EDGE_PX = 8
_STEPS_MS = {
    Qt.Key.Key_Left: -1000,
    Qt.Key.Key_Right: 1000,
    Qt.Key.Key_PageUp: -30_000,
    Qt.Key.Key_PageDown: 30_000,
}


class Scrubber(QWidget):
    """What happened to her is marked above the line, and what she did below it."""

    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self.moments: Sequence[Moment] = ()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.retranslate()

    def sizeHint(self) -> QSize:
        return QSize(300, 34)

    def retranslate(self) -> None:
        self.setAccessibleName(tr("Instant of the replay"))
        self.setToolTip(plain_tip(tr("Drag it, or use the arrows, Page Up and Page Down.")))

    def x_of(self, time_ms: int) -> float:
        return EDGE_PX + (self.width() - 2 * EDGE_PX) * time_ms / max(self._playback.trace.end_ms, 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        middle, now_x = self.height() / 2, self.x_of(self._playback.time_ms)
        with QPainter(self) as painter:
            painter.fillRect(QRectF(EDGE_PX, middle - 2, self.width() - 2 * EDGE_PX, 4), QColor(Tone.RULE))
            painter.fillRect(QRectF(EDGE_PX, middle - 2, now_x - EDGE_PX, 4), QColor(Tone.MUTED))
            for moment in sorted(self.moments, key=lambda moment: list(Kind).index(moment.kind)):
                top = middle + 4 if moment.kind in (Kind.ACTION, Kind.FORM) else middle - 13
                tall = QRectF(self.x_of(moment.time_ms) - 1.5, 1, 3, self.height() - 2)
                short = QRectF(self.x_of(moment.time_ms) - 1, top, 2, 9)
                painter.fillRect(tall if moment.kind is Kind.FINDING else short, QColor(COLOURS[moment.kind]))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(Tone.ACCENT), 2))
            painter.setBrush(QColor(Tone.AMBER if self.hasFocus() else Tone.WHITE))
            painter.drawEllipse(QPointF(now_x, middle), 6, 6)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        share = (event.position().x() - EDGE_PX) / max(self.width() - 2 * EDGE_PX, 1)
        self._playback.seek(round(share * self._playback.trace.end_ms))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        playback, key = self._playback, Qt.Key(event.key())
        if key in _STEPS_MS:
            playback.seek(playback.time_ms + _STEPS_MS[key])
        elif key in (Qt.Key.Key_Home, Qt.Key.Key_End):
            playback.seek(0 if key == Qt.Key.Key_Home else playback.trace.end_ms)
        else:
            super().keyPressEvent(event)


class ReplayControls(QWidget):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self.play = Button(tip=text("Play or pause the replay (F5)"))
        self.face = Label(role="heading", wrap=False)
        self.scrubber = Scrubber(playback)
        self.speed = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=500, suffix="×", value=playback.speed)
        self.face.setMinimumWidth(76)
        self.setLayout(row(self.play, self.speed, self.face, self.scrubber, margin=4, spacing=8))
        self.play.clicked.connect(self._toggle)
        self.speed.valueChanged.connect(self._set_speed)
        playback.moved.connect(self._refresh)
        self.retranslate()
        self._refresh()

    def retranslate(self) -> None:
        self.speed.setLocale(QLocale(language()))
        self.speed.setAccessibleName(tr("Speed of the replay"))
        self.speed.setToolTip(plain_tip(tr("Speed of the replay")))

    def _toggle(self) -> None:
        if self._playback.playing:
            self._playback.pause()
        else:
            self._playback.play()

    def _set_speed(self, speed: float) -> None:
        self._playback.speed = speed

    def _refresh(self) -> None:
        playback = self._playback
        self.play.setIcon(icon("pause" if playback.playing else "play"))
        self.face.say(playback.clock.time_of_day(playback.time_ms))
        self.scrubber.update()
