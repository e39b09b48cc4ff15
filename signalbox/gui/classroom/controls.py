"""The buttons that set, start, stop and speak to desks: the enlarged one, the ticked ones, or all."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from signalbox.classroom.handout import Handout
from signalbox.classroom.limits import LONGEST_NAME
from signalbox.classroom.pupil import Pupil
from signalbox.gui.classroom.asking import Question
from signalbox.gui.classroom.assigning import AssignDialog
from signalbox.gui.classroom.host import Host
from signalbox.gui.classroom.wall import Wall
from signalbox.gui.desk.attempt.shift import SPEEDS
from signalbox.gui.kit.dialogs import confirm
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import Button, Label, add_entry, menu_button, row, set_role
from signalbox.i18n import Text, text


class Controls(QWidget):
    assigned = Signal()

    def __init__(self, host: Host, wall: Wall) -> None:
        super().__init__()
        self._host, self._console, self._wall = host, host.console, wall
        self.enlarged: Pupil | None = None
        self.dialog: AssignDialog | None = None
        self._assignees: list[Pupil] = []
        self.whom = menu_button(
            Button(icon=icon("drop"), tip=text("Tick desks on the wall, or choose a group")), self._fill
        )
        self.assign = Button(text("Assign…"))
        self.start, self.pause = Button(text("Start"), icon=icon("play")), Button(text("Pause"), icon=icon("pause"))
        self.speeds = {speed: Button(f"{speed}×", "tight", tip=text("Speed of the clock")) for speed in SPEEDS}
        self.end, self.message = Button(text("End")), Button(text("Message…"))
        self.whom.setMinimumWidth(130)
        set_role(self, "tight")
        speeds = row(*self.speeds.values(), spacing=2)
        buttons = self.whom, self.assign, self.start, self.pause, speeds, self.end, self.message
        self.setLayout(row(Label(text("For"), "muted", wrap=False), *buttons, spacing=3))
        for speed, button in self.speeds.items():
            button.setCheckable(True)
            button.clicked.connect(partial(self._pace, speed=speed))
        self.assign.clicked.connect(self._ask_what)
        self.start.clicked.connect(partial(self._pace, running=True))
        self.pause.clicked.connect(partial(self._pace, running=False))
        self.end.clicked.connect(self._end)
        self.message.clicked.connect(self._write)
        wall.toggled.connect(self.refresh)

    @property
    def on_the_wall(self) -> list[Pupil]:
        return self._wall.ticked or list(self._console.pupils)

    @property
    def targets(self) -> list[Pupil]:
        return [self.enlarged] if self.enlarged else self.on_the_wall

    def refresh(self) -> None:
        paces = [work.task.pace for pupil in self.targets if (work := pupil.work) and not work.over]
        self.whom.say(self._whom())
        self.whom.setEnabled(self.enlarged is None)
        self.assign.say(text("Assign…"), "primary" if self.targets and not paces else "")
        for button in (self.assign, self.message):
            button.setEnabled(bool(self.targets))
        self.start.setEnabled(bool(paces))
        self.start.say(text("Start"), "answer" if any(not pace.running for pace in paces) else "")
        self.pause.setEnabled(any(pace.running for pace in paces))
        self.end.setEnabled(bool(paces))
        for speed, button in self.speeds.items():
            button.setEnabled(bool(paces))
            button.setChecked({pace.speed for pace in paces} == {speed})

    def _whom(self) -> Text:
        if self.enlarged:
            return text("Desk {number}", number=self.enlarged.seat.number)
        if ticked := self._wall.ticked:
            return text("Ticked ({count})", count=len(ticked))
        return text("Everyone ({count})", count=len(self._console.pupils))

    def _fill(self, menu: QMenu) -> None:
        pupils, tick = self._console.pupils, self._wall.tick_only
        add_entry(menu, text("Everyone ({count})", count=len(pupils)), partial(tick, []))
        idle = [pupil for pupil in pupils if pupil.work is None or pupil.work.over]
        add_entry(menu, text("Those with no work ({count})", count=len(idle)), partial(tick, idle)).setEnabled(
            bool(idle)
        )
        for group in sorted({pupil.seat.group for pupil in pupils} - {""}):
            members = [pupil for pupil in pupils if pupil.seat.group == group]
            add_entry(menu, f"{group} ({len(members)})", partial(tick, members))
        menu.addSeparator()
        add_entry(menu, text("Make the ticked desks a group…"), self._name_group).setEnabled(bool(self._wall.ticked))

    def _name_group(self) -> None:
        about = text("Give the group a name. With none, these desks are in no group.")
        name = partial(self._console.set_group, self._wall.ticked)
        Question(self, text("Group"), about, name, may_be_blank=True, longest=LONGEST_NAME).open()

    def _ask_what(self) -> None:
        if self.dialog is None:
            self.dialog = AssignDialog(self)
            self.dialog.chosen.connect(self._hand_out)
        self._assignees = self.targets
        works = (pupil.work for pupil in self._assignees)
        self.dialog.ask(self._whom(), sum(bool(work and work.begun and not work.over) for work in works))

    def _hand_out(self, handout: Handout, start: bool) -> None:
        self._host.hand_out(self._assignees, handout, start)
        self.assigned.emit()

    def _pace(self, *_: object, running: bool | None = None, speed: int | None = None) -> None:
        self._console.set_pace(self.targets, running, speed)
        self.refresh()

    def _end(self) -> None:
        heading, words = text("End the work of: {whom}", whom=self._whom()), text("It is marked as it stands.")
        confirm(self, heading, words, text("End"), partial(self._console.end, self.targets))

    def _write(self) -> None:
        heading = text("Message to: {whom}", whom=self._whom())
        about = text("It is shown above the desk, and is not part of the attempt.")
        Question(self, heading, about, partial(self._console.send_note, self.targets)).open()
