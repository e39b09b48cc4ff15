"""A console of the first release, with no window. It runs on that release's code, and so uses its names."""

import json

from PySide6.QtCore import QCoreApplication, QTimer
from signalbox.classroom.classbook import Classbook

from signalbox.classroom.console import Console
from signalbox.classroom.messages import Terms
from signalbox.classroom.roll import Roll
from signalbox.classroom.transport import Listener
from signalbox.home import home_folder
from signalbox.railway.commands import Speak
from signalbox.records.model import Annotation, Remark
from signalbox.records.store import Store
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson

application = QCoreApplication([])
console = Console(Classbook(Roll(), home_folder() / "class.json", Store()), "0.1.0")
listener = Listener(console.reception)
listener.listen(0)
print(json.dumps({"event": "listening", "port": listener.port, "code": console.roll.code}), flush=True)


def teach():
    for pupil in console.pupils:
        if (work := pupil.work) is None:
            console.assign(pupil, Attempt(load_lesson("lost-detection")), Terms())
            console.set_pace([pupil], running=True, speed=20)
            console.order([pupil], Speak("staff", "once"))
        elif work.closed and not work.annotations:
            key, _ = work.findings[0]
            console.annotate(pupil, work, Annotation(Remark.OVERRULED, key.time_ms, "Not hers", finding=key))
            told = {"event": "marked", "script": work.attempt.script(), "score": work.score}
            print(json.dumps(told), flush=True)


timer = QTimer(interval=50)
timer.timeout.connect(teach)
timer.start()
QTimer.singleShot(300_000, application.quit)
application.exec()
