"""What the instructor is likely to want next, for the line under the wall."""

from collections.abc import Sequence

from signalbox.classroom.pupil import Pupil
from signalbox.i18n import Text, text


def next_step(pupils: Sequence[Pupil]) -> Text:
    works = [pupil.work for pupil in pupils if pupil.work]
    going = [work for work in works if not work.over]
    if not any(pupil.connected for pupil in pupils):
        return text('No desk is connected. "Joining" shows the address and the code, for the projector.')
    if not works:
        return text('Press "Assign…" to give the desks their work.')
    if not going:
        return text('The work is handed in. "Results" has the marks, the replays and the exports.')
    if not any(work.task.pace.running for work in going):
        return text('The clocks are stopped, and the trainees can read the briefing. Press "Start".')
    return text("Click a desk to watch it, give it a fault or overrule a finding. Right-click it for more.")
