"""Processes that write to the store in the current data folder. tests/records/test_durability.py runs this.

It forks pairs of writers, so that none waits for its imports. Each pair writes at once, and is killed at a random
moment. It prints the uid of each writer's attempt, and how many actions it had been told were saved.
"""

import json
import os
import random
import signal
import sys
import time
from itertools import count

from signalbox.railway.commands import HandOver
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.training.attempt import Attempt
from tests.records.attempts import lesson


def write_for_ever(uid, pipe):
    store = Store()
    recorder = Recorder(store, store.profile_named("Anna"), Attempt(lesson()), uid=uid)
    for number in count():
        recorder.attempt.advance_to(number)
        recorder.attempt.execute(HandOver(str(number)))
        recorder.save()
        os.write(pipe, b".")
        # Without a pause the other writer would seldom find the lock free.
        time.sleep(0.001)


def start(uid):
    reading, writing = os.pipe()
    if (pid := os.fork()) == 0:
        try:
            write_for_ever(uid, writing)
        except Exception as error:
            print(repr(error), file=sys.stderr)
        finally:
            os._exit(1)
    os.close(writing)
    return pid, os.fdopen(reading, "rb", buffering=0)


def kill_pairs(pairs):
    chance, acknowledged = random.Random(5), {}
    lesson()
    for pair in range(pairs):
        writers = {uid: start(uid) for uid in (f"{pair}a", f"{pair}b")}
        for uid, (_, pipe) in writers.items():
            # One pair in five is killed without waiting, perhaps while it opens the store or recovers it.
            acknowledged[uid] = 0 if pair % 5 == 4 else len(pipe.read(1))
        for uid, (pid, pipe) in writers.items():
            time.sleep(chance.uniform(0, 0.015))
            os.kill(pid, signal.SIGKILL)
            assert os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == -signal.SIGKILL
            with pipe:
                acknowledged[uid] += len(pipe.readall())
    return acknowledged


if __name__ == "__main__":
    print(json.dumps(kill_pairs(int(sys.argv[1]))))
