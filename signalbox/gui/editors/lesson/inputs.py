"""The shapes of value that a lesson has and a station has not."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLineEdit, QWidget

from signalbox.gui.editors.common.inputs import Bilingual, Input
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import Button, Choice, ElidedLabel, Label, column, framed, row
from signalbox.i18n import LANGUAGES, joined, text

Options = dict[Any, object]


class Offering(Input):
    """It is told what there is to choose from before each value is shown."""

    options: Options


class OneOf(Offering):
    def __init__(self, name: object, blank: object | None) -> None:
        """`blank` is what choosing nothing means, if that is allowed."""
        super().__init__()
        self.choice, self._blank = Choice[Any](name, prompt=False), blank
        self.choice.activated.connect(lambda: self.entered.emit(self.choice.value))
        self._hold(name, self.choice)

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        options = ({} if self._blank is None else {None: self._blank}) | self.options
        self.choice.offer((options if value is None else options | {value: options.get(value, value)}).items())
        self.choice.choose(value)


class Several(Offering):
    """Each on a line of its own, with a list to add another from."""

    def __init__(self, name: object, blank: object, repeats: bool) -> None:
        super().__init__()
        self.another, self._repeats, self._blank = Choice[Any](text("Add")), repeats, Label(blank, "muted")
        self._values: list[Any] = []
        self._lines: list[tuple[QWidget, ElidedLabel]] = []
        self.removers: list[Button] = []
        self._box = column(self._blank, self.another, spacing=1)
        self.setLayout(self._box)
        self._names = {self: name}
        self.retranslate()
        self.setFocusProxy(self.another)
        self.another.activated.connect(lambda: self.entered.emit([*self._values, self.another.value]))

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        self._values = list(value or ())
        while len(self._lines) < len(self._values):
            words, remover = ElidedLabel(), Button(role="flat", icon=icon("close"), tip=text("Remove"))
            remover.setFixedWidth(26)
            remover.clicked.connect(partial(self._remove, len(self._lines)))
            line = framed(row(words, remover, spacing=2))
            self._box.insertWidget(len(self._lines) + 1, line)
            self._lines.append((line, words))
            self.removers.append(remover)
        for index, (holder, words) in enumerate(self._lines):
            holder.setVisible(index < len(self._values))
            if index < len(self._values):
                words.say(self.options.get(self._values[index], self._values[index]))
                self.removers[index].tip = joined((text("Remove"), words.words), ": ")
                self.removers[index].retranslate()
        self._blank.setVisible(not self._values and bool(self._blank.text()))
        self.another.offer(pair for pair in self.options.items() if self._repeats or pair[0] not in self._values)
        self.another.choose(None)
        self.another.setEnabled(bool(self.another.options))

    def _remove(self, index: int) -> None:
        self.entered.emit(self._values[:index] + self._values[index + 1 :] or None)


class TriggerInput(Input):
    """A train, and the signal that it passes."""

    def __init__(self, name: object, usual_signal: Callable[[str], str | None]) -> None:
        super().__init__()
        self.train, self.passes = OneOf(text("Train"), "–"), OneOf(text("Signal"), None)
        self._usual_signal = usual_signal
        self.train.entered.connect(self._enter)
        self.passes.entered.connect(self._enter)
        self._hold(name, self.train, self.passes)

    def show_value(self, value: Any, offered: Sequence[str] | None = None) -> None:
        self.train.show_value(value and value["train"])
        self.passes.show_value(value and value["passes"])
        self.passes.setEnabled(bool(value))

    def _enter(self) -> None:
        train = self.train.choice.value
        self.entered.emit(train and {"train": train, "passes": self.passes.choice.value or self._usual_signal(train)})


class Heading(Bilingual):
    """One line."""

    def __init__(self, name: object) -> None:
        lines = {code: QLineEdit(placeholderText=language) for code, language in LANGUAGES.items()}
        super().__init__(name, lines)
        self.lines = lines
        box = column(spacing=2)
        for code, line in lines.items():
            line.editingFinished.connect(self.finish)
            tag = Label(code, "gloss")
            tag.setFixedWidth(14)
            box.addLayout(row(line, tag))
        self.setLayout(box)
        self.setFocusProxy(lines["it"])
