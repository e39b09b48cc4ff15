"""The window's small parts. Each keeps its words as data, shows them as plain text and can change language.

"Words" are anything whose `str()` is in the language of the moment. A role picks a style from assets/window.qss.
"""

from collections.abc import Callable, Iterable
from html import escape
from typing import Generic, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QListView,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStyledItemDelegate,
    QTabWidget,
    QWidget,
)

Value = TypeVar("Value")
STRETCH = None
Part = QWidget | QLayout | None


def retranslate_within(root: QWidget) -> None:
    """Nothing is rebuilt, so whatever is half filled in stays."""
    for widget in (root, *root.findChildren(QWidget)):
        if retranslate := getattr(widget, "retranslate", None):
            retranslate()


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            # Only a new style sheet makes Qt work out borders and padding again.
            widget.setStyleSheet(f"/* {role} */")


def size_to_screen(window: QWidget, wanted: QSize) -> None:
    """Smaller on a small screen, so that its frame and title bar still fit."""
    window.resize(wanted.boundedTo(window.screen().availableSize() - QSize(10, 40)))


def literal(words: object) -> str:
    """For buttons, tabs and menus, where a single ampersand would mark a shortcut."""
    return str(words).replace("&", "&&")


def plain_tip(words: object) -> str:
    return f"<qt>{escape(str(words))}</qt>" if str(words) else ""


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin, spacing)


def _box(direction: QBoxLayout.Direction, parts: Iterable[Part], margin: int, spacing: int) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for part in parts:
        if isinstance(part, QWidget):
            box.addWidget(part)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        else:
            box.addStretch(1)
    return box


def framed(layout: QLayout, role: str = "") -> QFrame:
    frame = QFrame()
    set_role(frame, role)
    frame.setLayout(layout)
    return frame


def scrolling(layout: QLayout) -> QScrollArea:
    area, content = QScrollArea(), framed(layout)
    content.setObjectName("scrolled")
    set_role(area, "plain")
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def add_entry(menu: QMenu, words: object, job: Callable[[], object]) -> QAction:
    action = menu.addAction(literal(words))
    action.triggered.connect(lambda: job())
    return action


def add_switch(menu: QMenu, words: object, on: bool, job: Callable[[], object]) -> None:
    action = add_entry(menu, words, job)
    action.setCheckable(True)
    action.setChecked(on)


class Label(QLabel):
    def __init__(self, words: object = "", role: str = "", wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.say(words, role)

    def say(self, words: object, role: str | None = None) -> None:
        self.words = words
        if role is not None:
            set_role(self, role)
        self.retranslate()

    def retranslate(self) -> None:
        self.setText(str(self.words))


class ElidedLabel(Label):
    """One line that takes the room it is given, and ends in an ellipsis if that is too little."""

    def __init__(self, words: object = "", role: str = "") -> None:
        super().__init__(words, role, wrap=False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def retranslate(self) -> None:
        super().retranslate()
        self.setToolTip(plain_tip(self.words))

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, shown)


class Notice(Label):
    """How the last attempt to send something went. It takes no room until then."""

    def __init__(self) -> None:
        super().__init__()
        self.hide()

    def refuse(self, words: object) -> None:
        self.say(words, "refusal")
        self.show()

    def confirm(self, words: object) -> None:
        self.say(words, "done")
        self.show()


class Button(QPushButton):
    def __init__(self, words: object = "", role: str = "", icon: QIcon | None = None, tip: object = "") -> None:
        """A button with an icon and no words is named by its tip."""
        super().__init__()
        self.tip = tip
        self.setAutoDefault(False)
        if icon:
            self.setIcon(icon)
            self.setIconSize(QSize(16, 16))
        self.say(words, role)

    def say(self, words: object, role: str | None = None) -> None:
        self.words = words
        if role is not None:
            set_role(self, role)
        self.retranslate()

    def retranslate(self) -> None:
        self.setText(literal(self.words))
        self.setToolTip(plain_tip(self.tip))
        self.setAccessibleName(str(self.words) or str(self.tip))


class Tick(QCheckBox):
    def __init__(self, words: object) -> None:
        super().__init__()
        self.words = words
        self.retranslate()

    def retranslate(self) -> None:
        self.setText(literal(self.words))


class Choice(QComboBox, Generic[Value]):
    """One of several values. It starts with none chosen, and never chooses for the user."""

    def __init__(self, name: object, options: Iterable[tuple[Value, object]] = (), prompt: bool = True) -> None:
        """With `prompt`, its name shows in it while it is empty."""
        super().__init__()
        self.name, self._prompt = name, prompt
        self.options: list[tuple[Value, object]] = []
        view = QListView()
        self.setView(view)
        self.setItemDelegate(QStyledItemDelegate(view))
        self.setMaxVisibleItems(14)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(3)
        self.retranslate()
        self.offer(options)
        self.currentIndexChanged.connect(self._show_emptiness)
        self._show_emptiness()

    @property
    def value(self) -> Value | None:
        return self.options[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def choose(self, value: Value | None) -> None:
        self.setCurrentIndex(next((index for index, (option, _) in enumerate(self.options) if option == value), -1))

    def offer(self, options: Iterable[tuple[Value, object]]) -> None:
        """What was chosen stays so, if it is still on offer."""
        offered, chosen = list(options), self.value
        if offered != self.options:
            self.blockSignals(True)
            self.clear()
            self.options = offered
            self.addItems([str(words) for _, words in offered])
            self.choose(chosen)
            self.blockSignals(False)
            if self.value != chosen:
                self.currentIndexChanged.emit(-1)

    def retranslate(self) -> None:
        chosen = self.currentIndex()
        self.setAccessibleName(str(self.name))
        self.setPlaceholderText(f"{self.name}…" if self._prompt else " ")
        for index, (_, words) in enumerate(self.options):
            self.setItemText(index, str(words))
        self.setCurrentIndex(chosen)

    def _show_emptiness(self) -> None:
        set_role(self, "empty" if self.currentIndex() < 0 else "")

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 520))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling down a form must not alter what is written on it.
        event.ignore()


class Tabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self._titles: list[object] = []
        self._unread: dict[QWidget, int] = {}
        self.setUsesScrollButtons(False)
        self.setElideMode(Qt.TextElideMode.ElideRight)

    def add(self, page: QWidget, title: object) -> None:
        self._titles.append(title)
        self.addTab(page, literal(title))

    def index_holding(self, part: QWidget) -> int:
        """The tab that is this widget or has it inside; -1 if there is none."""
        return next((i for i in range(self.count()) if (page := self.widget(i)) and page.isAncestorOf(part)), -1)

    def show_unread(self, page: QWidget, count: int) -> None:
        if self._unread.get(page, 0) != count:
            self._unread[page] = count
            self.retranslate()

    def retranslate(self) -> None:
        for index, title in enumerate(self._titles):
            page = self.widget(index)
            count = self._unread.get(page) if page else 0
            self.setTabText(index, literal(f"{title} ({count})" if count else title))


def menu_button(button: Button, fill: Callable[[QMenu], object]) -> Button:
    """The menu is filled each time that it opens, so it is always in the language and state of the moment."""
    menu = QMenu(button)
    menu.aboutToShow.connect(menu.clear)
    menu.aboutToShow.connect(lambda: fill(menu))
    button.setMenu(menu)
    return button
