"""A timetable from a spreadsheet, in the words that its author uses for stations, tracks and times."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from signalbox.authoring.lesson.changing import built, put
from signalbox.authoring.lesson.keys import Written, written
from signalbox.authoring.lesson.times import fitted_to_the_trains, long_enough, seconds_in, times_of
from signalbox.authoring.lesson.ways import berth, line_ends, receiving_tracks
from signalbox.authoring.refusal import Refused
from signalbox.files.errors import MOST_SHOWN, unknown
from signalbox.files.fields import SECONDS_A_DAY, BadValue
from signalbox.files.spreadsheet import as_csv
from signalbox.files.tabular import Row, Tabulated, folded, read_table
from signalbox.i18n import Text, joined, language, text
from signalbox.layout.loading import Layout
from signalbox.layout.model.timetable import Service
from signalbox.layout.model.track import TrackId, Traffic
from signalbox.railway.clock import clock_face
from signalbox.railway.events import TrainStopped
from signalbox.railway.script.words import known
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.schema import LessonFile

MOST_TRAINS = 1000
LONGEST_APPROACH_MIN = 30

# The usual Italian heading comes first, and the usual English one second.
COLUMNS = {
    "number": (
        "Treno",
        "Train",
        "Numero",
        "Number",
        "Numero treno",
        "N. treno",
        "Nr. treno",
        "Train number",
        "Train no.",
    ),
    "from": ("Da", "From", "Provenienza", "Proveniente da", "Origine", "Origin"),
    "at": ("Annuncio", "Announced", "At", "Ora", "Orario", "Time", "Ora annuncio", "Annunciato", "Ingresso", "Enters"),
    "arrives": (
        "Arrivo",
        "Arrival",
        "Arrives",
        "Arr.",
        "Ora arrivo",
        "Ora di arrivo",
        "Orario di arrivo",
        "Arrival time",
    ),
    "track": ("Binario", "Track", "Bin.", "Platform", "Binario previsto", "Planned track"),
    "depart": (
        *("Partenza", "Departure", "Depart", "Departs", "Leaves", "Part.", "Dep."),
        *("Ora partenza", "Ora di partenza", "Orario di partenza", "Departure time"),
    ),
    "to": ("Per", "To", "A", "Destinazione", "Diretto a", "Verso", "Destination"),
    "length_m": ("Lunghezza", "Length", "length_m", "Lunghezza m", "Lungh."),
    "kmh": ("Velocità", "Speed", "km/h", "Velocità massima", "Velocità km/h", "Vel. max", "Top speed"),
    "recovers_min": ("Recupero", "Recovers", "recovers_min", "Minuti di recupero", "May make up"),
    "on": ("Fermo su", "Stands on", "On"),
    "facing": ("Rivolto a", "Facing"),
}
_NOTHING = re.compile(r"[-–—/.=]+")
_UNIT = re.compile(r"(?<=\d)\s*(m|metri|km/?h|min)\.?$", re.IGNORECASE)
_TRACK_WORD = re.compile(r"^(binario|bin\.?|track|platform)\s*|[°º]$", re.IGNORECASE)
_DATE = re.compile(r"^\d{1,4}[/.-]\d{1,2}[/.-]\d{2,4}[ T]+(?=\d)")
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


class Timetable(NamedTuple):
    trains: list[Service]
    notes: list[Text]


def read_timetable(path: Path, layout: Layout) -> Timetable:
    """Raises InputError."""
    table, trains = read_table(path, COLUMNS), []
    if "number" not in table.headings:
        table.complain(None, "", text('has no column "Treno" or "Train"'))
    elif len(table.rows) > MOST_TRAINS:
        table.complain(None, "", text("has more than {most} rows", most=MOST_TRAINS))
    elif not (table.rows or table.mistakes):
        table.complain(None, "", text("has nothing below its headings"))
    else:
        trains = _trains(table, layout)
    table.stop_if_mistaken()
    return Timetable(trains, table.notes)


def with_timetable(lesson: LessonFile, trains: Sequence[Service]) -> LessonFile:
    """Trains of the same number are replaced, and the lesson's hours are made to hold them all. Raises Refused."""
    new = {train.number: train for train in trains}
    lesson = put(lesson, ("trains",), [*(new.pop(train.number, train) for train in lesson.trains), *new.values()])
    times = [time_s for _, _, time_s in times_of(lesson, "trains")]
    begins_in_time = all(seconds_in(lesson, time_s) or time_s == lesson.start for time_s in times)
    soon = min((seconds_in(lesson, time_s) for time_s in times), default=0) < lesson.duration_min * 60
    return long_enough(lesson) if begins_in_time and soon else fitted_to_the_trains(lesson)


def timetable_csv(trains: Iterable[Service]) -> bytes:
    """As `read_timetable` takes it back."""
    keys = [key for key in COLUMNS if key != "arrives"]
    headings = [COLUMNS[key][language() != "it"] for key in keys]
    return as_csv([headings, *(list(map(written(train).get, keys)) for train in trains)])


def _trains(table: Tabulated, layout: Layout) -> list[Service]:
    trains, lines = [], dict[str, int]()
    for row in table.rows:
        cells = {key: cell for key, cell in row.cells.items() if not _NOTHING.fullmatch(cell)}
        number = _train_number(cells.get("number", ""))
        if number and (first := lines.setdefault(number, row.number)) != row.number:
            table.complain(row.number, "number", text("train {train} is on line {line} too", train=number, line=first))
        if train := _train(table, Row(row.number, cells), layout):
            trains.append(train)
    return trains


def _train(table: Tabulated, row: Row, layout: Layout) -> Service | None:
    mistakes, keys = len(table.mistakes), Written()
    readers: dict[str, Callable[[str], str | None]] = {
        **dict.fromkeys(("at", "arrives", "depart"), _time),
        **dict.fromkeys(("length_m", "kmh", "recovers_min"), _figure),
        "number": _train_number,
        "from": partial(_line_end, layout, Traffic.OUT),
        "to": partial(_line_end, layout, Traffic.IN),
        "track": partial(_track, layout),
        "on": lambda cell: known(text("track"), cell, layout.plan.tracks),
    }
    for key, cell in row.cells.items():
        try:
            keys[key] = readers.get(key, str)(cell)
            built(Service, {"number": "1", "at" if key == "arrives" else key: keys[key]})
        except BadValue as error:
            table.complain(row.number, key, error.cause)
        except Refused as refusal:
            table.complain(row.number, key, refusal.reason)
    if "number" not in keys:
        table.complain(row.number, "number", text("is missing"))
    if len(table.mistakes) > mistakes:
        return None
    try:
        return _placed(table, layout, keys)
    except BadValue as error:
        table.complain(row.number, "", error.cause)
        return None


def _placed(table: Tabulated, layout: Layout, keys: Written) -> Service:
    arrives = keys.pop("arrives", None)
    if keys.get("from") and keys.get("on"):
        raise BadValue(text("a train either comes from a line or stands in the station, not both"))
    if keys.get("on"):
        track = layout.plan.tracks[TrackId(keys["on"])]
        keys["facing"] = known(text("end of the track"), keys.get("facing", ""), (track.start, track.end))
    elif not keys.get("from"):
        edge = berth(layout, keys["track"], keys.get("to")) if keys.get("track") and "depart" in keys else None
        if edge is None or arrives or "at" in keys:
            raise BadValue(text("say where the train comes from; or, if it starts here, only its track and departure"))
        keys |= {"on": edge.track, "facing": edge.end}
    elif "facing" in keys:
        raise BadValue(text("a train either comes from a line or stands in the station, not both"))
    elif "at" not in keys and (due := arrives or keys.get("depart")):
        due_s = built(Service, {"number": "1", "at": due}).at or 0
        plain = built(Service, {key: keys.get(key) for key in ("from", "track", "length_m", "kmh")} | {"number": "1"})
        keys["at"] = clock_face(due_s - _running_s(layout, plain) - (0 if arrives else 60), seconds=True)
        note = text("Each train enters the line in time to be here when the timetable says.")
        table.notes += [note] * (note not in table.notes)
    return built(Service, keys)


@lru_cache(maxsize=1024)
def _running_s(layout: Layout, train: Service) -> int:
    """From its line end to a stand, with its route set in time."""
    attempt = Attempt(layout)
    attempt.railway.fleet.book(train)
    for minute in range(1, LONGEST_APPROACH_MIN + 1):
        demonstrate(attempt, minute * 60_000)
        for time_ms, _ in attempt.railway.journal.entries_of(TrainStopped):
            return -(-time_ms // 1000)
    raise BadValue(text("no way was found to bring this train to a stand; give the time at which it is announced"))


def _train_number(cell: str) -> str:
    """A column that was formatted as figures gives 4107,00."""
    return re.sub(r"^(\d+)[.,]00?$", r"\1", cell)


def _figure(cell: str) -> str:
    figure = _UNIT.sub("", unicodedata.normalize("NFKC", cell))
    figure = figure.replace(" ", "") if re.fullmatch(r"\d{1,3} \d{3}([.,]\d+)?", figure) else figure
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", figure):
        whole, fraction = re.sub("[.,]", "", figure), f"{float(figure.replace(',', '.')):.2f}".rstrip("0").rstrip(".")
        raise BadValue(
            text("{value} is ambiguous; write {whole} or {fraction}", value=cell, whole=whole, fraction=fraction)
        )
    if not re.fullmatch(r"-?\d*[.,]?\d+", figure):
        raise BadValue(text('"{value}" is not a number', value=cell[:80]))
    return figure


def _time(cell: str) -> str:
    """The schema then judges it."""
    if re.fullmatch(r"0[.,]\d{4,}", cell):
        # A spreadsheet keeps a time as a fraction of the day.
        return clock_face(round(float(cell.replace(",", ".")) * SECONDS_A_DAY), seconds=True)
    time = re.sub(r"^ore\s*|\s+", "", _DATE.sub("", cell).lower())
    time = re.sub(r"^(\d{1,2})h?(\d\d)$", r"\1:\2", re.sub(r"(?<=:\d\d:\d\d)[.,]0+$", "", time))
    if found := re.fullmatch(r"(1[0-2]|0?[1-9])([:.][\d:.]+?)([ap])\.?m\.?", time):
        time = f"{int(found[1]) % 12 + 12 * (found[3] == 'p')}{found[2]}"
    if not re.fullmatch(r"([01]?\d|2[0-4])[:.,][0-5]\d?([:.][0-5]\d)?", time):
        raise BadValue(text('"{value}" is not a time of day, such as 08:05', value=cell[:80]))
    return re.sub("^24", "00", time)


def _line_end(layout: Layout, barred: Traffic, cell: str) -> str | None:
    """By its id, its number or the next station's name. None if it is this station itself."""
    lines, wanted = line_ends(layout), folded(cell)
    found = (
        [line for line in lines if line.id == cell]
        or [line for line in lines if wanted in (folded(line.id), folded(f"{line.neighbour} {line.id}"))]
        or [line for line in lines if wanted in (folded(line.neighbour), folded(line.number))]
    )
    # Of a double line's two tracks, it is the one that is run this way.
    found = [
        line for line in found if line.traffic is not barred and not (barred is Traffic.IN and line.illegal)
    ] or found
    if len(found) > 1:
        ends = joined(line.id for line in found)
        raise BadValue(text('"{value}" is reached by several line ends; write one of: {ends}', value=cell, ends=ends))
    if found or wanted == folded(layout.name):
        return found[0].id if found else None
    names = dict.fromkeys(line.neighbour for line in lines)
    raise BadValue(_not_among(text("next station"), cell, names))


def _track(layout: Layout, cell: str) -> str:
    tracks, bare = receiving_tracks(layout), _TRACK_WORD.sub("", cell)
    roman = "X" * (int(bare) // 10) + _ROMAN_UNITS[int(bare) % 10] if re.fullmatch("[0-3]?[0-9]", bare) else bare
    for spelling in (cell, bare, roman):
        found = [name for name in tracks if name == spelling] or [n for n in tracks if n.lower() == spelling.lower()]
        if len(found) == 1:
            return found[0]
    raise BadValue(_not_among(text("receiving track"), cell, tracks))


def _not_among(what: Text, cell: str, names: Iterable[str]) -> Text:
    listed = list(names)[:MOST_SHOWN]
    return text("{unknown} (here: {names})", unknown=unknown(what, cell, listed), names=joined(listed))
