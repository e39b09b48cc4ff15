"""The row of tools, in the order in which a station is drawn."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton

from signalbox.authoring.station import placing
from signalbox.authoring.station.signalling import add_usual_signals
from signalbox.gui.editors.station import wording
from signalbox.gui.editors.station.canvas import Canvas
from signalbox.gui.editors.station.open_station import OpenStation
from signalbox.gui.editors.station.tools import PlacingTool, RoadTool, SelectTool, SignalTool, Tool, TrackTool
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import literal, plain_tip
from signalbox.i18n import joined, text, tr
from signalbox.layout.model.track import SignalKind

_COMMON_SIGNALS = (SignalKind.HOME, SignalKind.STARTER, SignalKind.DISTANT)
_SHORT_NAMES = {SignalKind.HOME: text("Home"), SignalKind.STARTER: text("Starter"), SignalKind.DISTANT: text("Distant")}


class Toolbox(QToolBar):
    taken = Signal()

    def __init__(self, opened: OpenStation, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.choices: dict[str, QAction] = {}
        self._group = QActionGroup(self)
        self._worded: dict[QAction, tuple[object, object]] = {}
        """The name and the tip of each."""
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        self.setIconSize(QSize(20, 20))
        self._add("select", text("Select"), SelectTool(opened))
        self._add("track", text("Track"), TrackTool(opened))
        hint = text("Click a loose end to make it the line to another station; click again for a buffer.")
        self._add("line-end", text("Line end"), PlacingTool(opened, placing.place_line_end, hint))
        hint = text("Click a track where trains stop. It becomes a receiving track, with a platform.")
        self._add("platform", text("Platform"), PlacingTool(opened, placing.place_platform, hint))
        self.addSeparator()
        self.usual_signals = self.addAction(icon("draw-usual-signals"), "")
        hint = text("Add the home signals, distants and starters that are missing.")
        self._worded[self.usual_signals] = text("Usual signals"), hint
        self.usual_signals.triggered.connect(lambda: opened.edit(add_usual_signals))
        for kind in _COMMON_SIGNALS:
            self._add(kind, _SHORT_NAMES[kind], SignalTool(opened, kind))
        self._add_other_signals(opened)
        self.addSeparator()
        hint = text("Click where one track circuit ends and the next begins. Signals get a joint by themselves.")
        self._add("joint", text("Joint"), PlacingTool(opened, placing.place_joint, hint))
        hint = text("Click on a siding, clear of its points.")
        self._add("derailer", text("Derailer"), PlacingTool(opened, placing.place_derailer, hint))
        self._add("crossing", text("Level crossing"), RoadTool(opened))
        self.retranslate()

    def retranslate(self) -> None:
        self._others.setText(tr("Other signals"))
        for action, (words, tip) in self._worded.items():
            action.setText(literal(words))
            action.setToolTip(plain_tip(tip))

    def choose(self, name: str) -> None:
        self.choices[name].trigger()

    def lend(self, tool: Tool) -> None:
        """Put a tool that has no button in her hand."""
        self.choose("select")
        self._take(tool)

    def _add(self, name: str, words: object, tool: Tool) -> None:
        action = self._choice(name, words, tool)
        action.setIcon(icon(f"draw-{name}"))
        digit = str(sum(not each.icon().isNull() for each in self.choices.values()) % 10)
        action.setShortcut(QKeySequence(digit))
        self._worded[action] = words, joined((tool.hint, f"({digit})"), " ")
        self.addAction(action)

    def _choice(self, name: str, words: object, tool: Tool) -> QAction:
        self.choices[name] = action = QAction(self._group, checkable=True)
        self._worded[action] = words, tool.hint
        action.triggered.connect(partial(self._take, tool))
        return action

    def _add_other_signals(self, opened: OpenStation) -> None:
        menu, self._others = QMenu(self), QToolButton()
        for kind in SignalKind:
            if kind not in _COMMON_SIGNALS:
                menu.addAction(self._choice(kind, wording.keyword(kind), SignalTool(opened, kind)))
        self._others.setMenu(menu)
        self._others.setIcon(icon("draw-other-signal"))
        self._others.setToolButtonStyle(self.toolButtonStyle())
        self._others.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._others.setCheckable(True)
        self.addWidget(self._others)

    def _take(self, tool: Tool, _checked: bool = True) -> None:
        self._others.setChecked(self._group.checkedAction() in self._others.menu().actions())
        self._canvas.setFocus()
        self._canvas.take(tool)
        self.taken.emit()
