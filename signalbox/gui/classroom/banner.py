"""The address and the code: in the console's bar, and large for the projector."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QMenu, QSizePolicy, QWidget

from signalbox.classroom.pairing import shown_code
from signalbox.classroom.transport import NetworkError, local_addresses
from signalbox.gui.classroom.host import Host
from signalbox.gui.kit.dialogs import tell
from signalbox.gui.kit.widgets import STRETCH, Button, Label, add_entry, column, row
from signalbox.i18n import text

ADDRESS, CODE = text("Address"), text("Code")
NOT_OPEN = text("Only this computer can join until you open the class to the local network.")


def _captioned(caption: object, value: Label) -> QBoxLayout:
    return row(Label(caption, "muted", wrap=False), value)


class Banner(QWidget):
    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host = host
        self.address, self.code = Label(role="clock", wrap=False), Label(role="clock", wrap=False)
        self.network = Button()
        self.setLayout(row(_captioned(ADDRESS, self.address), _captioned(CODE, self.code), self.network, spacing=16))
        self.network.clicked.connect(self._toggle)

    def refresh(self) -> None:
        self.address.say(self._host.address)
        self.code.say(shown_code(self._host.roll.code))
        if self._host.listener.open_at:
            self.network.say(text("Close to the network"), "")
        else:
            self.network.say(text("Open to the local network"), "primary")

    def _toggle(self) -> None:
        offered = local_addresses()
        if self._host.listener.open_at:
            self._open_to(None)
        elif not offered:
            words = text("This computer is on no network. Plug in its cable, or join the room's Wi-Fi.")
            tell(self, text("The class was not opened"), words)
        elif len(offered) == 1:
            self._open_to(offered[0][0])
        else:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for address, interface in offered:
                add_entry(menu, f"{address} ({interface})", partial(self._open_to, address))
            menu.popup(self.network.mapToGlobal(QPoint(0, self.network.height())))

    def _open_to(self, address: str | None) -> None:
        try:
            self._host.open_to(address)
        except NetworkError as error:
            tell(self, text("The class was not opened"), error.cause)
        self.refresh()


class Poster(QWidget):
    """To be read from the back of the room."""

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host = host
        self.address, self.code = Label(wrap=False), Label(wrap=False)
        self.count, self.warning = Label(role="heading"), Label(NOT_OPEN, "warning")
        advice = Label(text('Open Signalbox, press "Join a class", and type these and your name.'), "heading")
        lines = advice, Label(ADDRESS, "title"), self.address, Label(CODE, "title"), self.code, self.count, self.warning
        for line in lines:
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
        # Its lettering follows the room that it is given, so it asks for none.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        box = column(STRETCH, *lines, STRETCH, margin=12, spacing=4)
        box.insertSpacing(2, 16)
        self.setLayout(box)

    def resizeEvent(self, event: QResizeEvent) -> None:
        # The longest address, with its port, is twelve times as wide as its letters are high.
        size_px = min(self.height() // 7, self.width() // 13)
        for large in (self.address, self.code):
            large.setStyleSheet(f"font-size: {size_px}px; font-weight: bold")

    def refresh(self) -> None:
        host = self._host
        self.address.say(host.address)
        self.code.say(shown_code(host.roll.code))
        self.count.say(text("Desks that have joined: {count}", count=len(host.console.pupils)))
        self.warning.setVisible(host.listener.open_at is None)
