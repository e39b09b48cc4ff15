"""The buttons that zoom a quadro."""

from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import Button
from signalbox.i18n import text

STEP = 1.5


def zoom_buttons(quadro: Quadro, tone: Tone = Tone.INK) -> list[Button]:
    out = Button(role="flat", icon=icon("zoom-out", tone), tip=text("Zoom out"))
    closer = Button(role="flat", icon=icon("zoom-in", tone), tip=text("Zoom in; then drag the quadro to move it"))
    whole = Button(role="flat", icon=icon("fit", tone), tip=text("Show the whole station"))
    out.clicked.connect(lambda: quadro.zoom_by(1 / STEP))
    closer.clicked.connect(lambda: quadro.zoom_by(STEP))
    whole.clicked.connect(lambda: quadro.fit())
    return [out, closer, whole]
