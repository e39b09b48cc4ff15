"""What another post answers for, as the telephone and the handover both say it."""

from signalbox.i18n import joined, text
from signalbox.railway.cabin_schema import CabinEntry


def duties_of(post: CabinEntry) -> object:
    duties = (
        (post.points, text("It answers for points {points}.", points=joined(post.points))),
        (post.signals, text("It works signals {signals}.", signals=joined(post.signals))),
        (post.consent, text("It has an electric consent.")),
        (post.warn, text("It is listed to be warned of trains.")),
    )
    return joined((words for holds, words in duties if holds), " ")
