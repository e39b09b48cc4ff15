"""A page that is built only when it is first looked at, or asked for."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.kit.widgets import column

Page = TypeVar("Page", bound=QWidget)


class OnFirstShow(QWidget, Generic[Page]):
    def __init__(self, build: Callable[[], Page]) -> None:
        super().__init__()
        self._build = build
        self._begun = False
        self.page: Page | None = None
        self._box = column()
        self.setLayout(self._box)

    def built(self) -> Page:
        if self.page is None:
            self._begun = True
            self.page = self._build()
            self._box.addWidget(self.page)
            self.page.show()
        return self.page

    def showEvent(self, event: QShowEvent) -> None:
        # Building it may wait for slow work, and the window may be hidden and shown meanwhile.
        if not self._begun:
            self.built()
