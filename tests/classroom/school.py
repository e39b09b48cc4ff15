"""A console and its desks in one process, on a clock that only the test moves."""

import json
from functools import cache

from signalbox.classroom.class_records import ClassRecords
from signalbox.classroom.console import Console
from signalbox.classroom.demonstrator_operator import DemonstratorOperator
from signalbox.classroom.desk import Desk
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.in_memory import Patch
from signalbox.classroom.keeping import recall
from signalbox.classroom.messages import Terms
from signalbox.classroom.pairing import new_identity
from signalbox.classroom.roll import Roll
from signalbox.classroom.ticket import TICKET_FILE, Ticket
from signalbox.railway.script.parsing import Parser
from signalbox.records.store import Store
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson

PROGRAM = "1.0"
identity = cache(new_identity)
lesson = cache(load_lesson)


def command(attempt, line):
    railway = attempt.railway
    return Parser(attempt.layout, railway.trains, railway.shunts).parse(line)


class Learner:
    def __init__(self, school, folder, ticket, address, program, plays):
        self.school, self.folder, self.address, self.program = school, folder, address, program
        self.records = school.open_store(folder.with_suffix(".sqlite"))
        self.operator = DemonstratorOperator(plays)
        self.desk = Desk(DeskRecords(folder, ticket, self.records), self.operator, school.clock, program)
        self.patch = Patch(self.desk, school.console.reception, address)

    @property
    def attempt(self):
        return self.desk.exercise.attempt

    @property
    def pupil(self):
        (found,) = (pupil for pupil in self.school.console.pupils if pupil.seat.number == self.desk.ticket.seat)
        return found

    @property
    def work(self):
        return self.pupil.work

    @property
    def refusal(self):
        return self.desk.refused and self.desk.refused.reason

    def connect(self, fingerprint=None):
        self.patch.reception = self.school.console.reception
        self.patch.plug_in(fingerprint)
        self.patch.carry()
        return self

    def do(self, *lines):
        for line in lines:
            self.attempt.execute(command(self.attempt, line))
            self.desk.keep_up()

    def send(self, **message):
        """As a desk that has been tampered with would."""
        self.patch.up.send(json.dumps(message))
        self.patch.carry()

    def kill_and_restart(self):
        self.patch.pull_out()
        self.desk.book.close()
        self.operator = DemonstratorOperator(self.operator.plays)
        book = DeskRecords(self.folder, recall(self.folder / TICKET_FILE, Ticket), self.records)
        self.desk = Desk(book, self.operator, self.school.clock, self.program)
        self.patch = Patch(self.desk, self.school.console.reception, self.address)
        self.desk.resume()


class School:
    def __init__(self, folder):
        self.folder, self.now_s, self.learners, self._stores = folder, 1000.0, [], []
        self._open(Roll(identity=identity()))

    def clock(self):
        return self.now_s

    def open_store(self, path):
        self._stores.append(Store(path))
        return self._stores[-1]

    def close(self):
        for learner in self.learners:
            learner.desk.book.close()
        for store in self._stores:
            store.close()

    def _open(self, roll):
        self.store = self.open_store(self.folder / "instructor.sqlite")
        self.book = ClassRecords(roll, self.folder / "class.json", self.store, self.clock)
        self.console = Console(self.book, PROGRAM)

    def learner(self, name="Ada", code=None, address="desk", program=PROGRAM, plays=False, **details):
        ticket = Ticket(host="console", code=code or self.book.roll.code, name=name, **details)
        self.learners.append(Learner(self, self.folder / f"desk{len(self.learners)}", ticket, address, program, plays))
        return self.learners[-1]

    def join(self, *arguments, **details):
        return self.learner(*arguments, **details).connect()

    def assign(self, learner, name="first-arrival", seed=0, start=True, **terms):
        work = self.console.assign(learner.pupil, Attempt(lesson(name), seed), Terms(**terms))
        if start:
            self.console.set_pace([learner.pupil], running=True, speed=10)
        self.settle()
        return work

    def order(self, learner, line):
        assert not self.console.order([learner.pupil], command(learner.work.attempt, line))

    def settle(self):
        for learner in self.learners:
            learner.patch.carry()
        self.book.catch_up(1)
        while self.book.save_one():
            pass
        for learner in self.learners:
            learner.patch.carry()

    def wait(self, seconds):
        """Of the wall clock."""
        for _ in range(seconds):
            self.now_s += 1
            for learner in self.learners:
                learner.operator.elapse(1000)
                learner.desk.tick()
            self.console.reception.tick()
            self.settle()

    def kill_and_restart_console(self):
        for learner in self.learners:
            learner.patch.pull_out()
        self._open(recall(self.folder / "class.json", Roll))
