"""A console with no window, which sets one lesson and one order for whoever joins. It can be killed and run again."""

import json
import sys

from PySide6.QtCore import QCoreApplication, QTimer

from signalbox.classroom.class_records import ClassRecords
from signalbox.classroom.console import Console
from signalbox.classroom.keeping import recall
from signalbox.classroom.messages import Terms
from signalbox.classroom.roll import Roll
from signalbox.classroom.transport import Listener
from signalbox.home import home_folder
from signalbox.railway.commands import Speak
from signalbox.records.store import Store
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson

application, path = QCoreApplication([]), home_folder() / "class.json"
console = Console(ClassRecords(recall(path, Roll) or Roll(), path, Store()))
listener = Listener(console.reception)
listener.listen(console.roll.port or 0)
console.roll.port = listener.port
console.book.save_roll()
print(json.dumps({"event": "listening", "port": listener.port, "code": console.roll.code}), flush=True)


def teach():
    for pupil in console.pupils:
        if pupil.work is None:
            console.assign(pupil, Attempt(load_lesson("lost-detection")), Terms())
            console.set_pace([pupil], running=True, speed=5)
            console.order([pupil], Speak("staff", "once"))
        elif "--end" in sys.argv and pupil.connected:
            console.end([pupil])
        print(json.dumps({"event": "seen", "actions": len(pupil.work.attempt.log), "closed": pupil.work.closed}))
    sys.stdout.flush()


timer = QTimer(interval=100)
timer.timeout.connect(teach)
timer.start()
QTimer.singleShot(300_000, application.quit)
application.exec()
