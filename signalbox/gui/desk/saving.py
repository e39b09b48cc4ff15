"""An attempt's title, and the saving of its actions, which the desk and the screens after it all offer."""

from PySide6.QtWidgets import QWidget

from signalbox.gui.kit.dialogs import save_as
from signalbox.i18n import text
from signalbox.records.transcript import Transcript
from signalbox.training.attempt import Attempt

SAVE_SCRIPT = text("Save the actions as a script…")
SAVE_LESSON = text("Save as a lesson…")


def title_of(attempt: Attempt) -> object:
    return attempt.lesson.title if attempt.lesson else text("Free practice at {station}", station=attempt.layout.name)


def save_script(parent: QWidget, transcript: Transcript) -> None:
    setup = transcript.setup
    # A script replays only with the seed that it was made on.
    heading = f"# --seed {setup.seed}\n" if setup.lesson else ""
    save_as(parent, setup.lesson_id or setup.layout_id, "txt", lambda: (heading + transcript.script()).encode())
