import datetime
from pathlib import Path

import pytest
from openpyxl import Workbook

from signalbox.authoring.lesson.adding import propose_objectives
from signalbox.authoring.lesson.document import LessonDocument
from signalbox.authoring.lesson.keys import written
from signalbox.authoring.lesson.review import review
from signalbox.authoring.lesson.timetable import read_timetable, timetable_csv, with_timetable
from signalbox.files.errors import InputError
from signalbox.i18n import set_language
from signalbox.layout.loading import load_layout
from signalbox.railway.events import TrainStopped
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate

LAYOUT = load_layout("campolieto")
WEST, EAST = (LAYOUT.plan.line_ends[end].to for end in "WE")
TRAIN = {"number": "4107", "from": "W", "at": "08:05", "track": "II", "depart": "08:10", "to": "E", "length_m": 95.5}


@pytest.fixture
def read(tmp_path):
    def read(content, layout=LAYOUT):
        (tmp_path / "orario.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_timetable(tmp_path / "orario.csv", layout).trains

    return read


def blank():
    return LessonDocument.blank(shipped_files("layouts")["campolieto"]).entries


@pytest.mark.parametrize(
    "row",
    [
        "4107;W;08:05;II;08:10;E;95.5",
        f"4107 ; {WEST.upper()} ; 8.05 ; 2 ; 8,10 ; {EAST.lower()} ; 95,5 m",
        f"4107;w;08:05:00;bin. ii;20/12/2026 08:10;{EAST} (E);95,50",
        "4107,0;W;8:05 AM;2°;0810;E;95,5",
        "4107;W;0,336805556;Binario II;ore 8h10;E;95,5",
    ],
)
@pytest.mark.parametrize(
    "headings", ["Treno;Da;Annuncio;Binario;Partenza;Per;Lunghezza (m)", "number;from;at;track;depart;to;length_m"]
)
def test_a_train_is_the_same_however_it_is_written(read, headings, row):
    assert list(map(written, read(f"{headings}\n{row}\n"))) == [TRAIN]


def test_real_time_cells_are_read(tmp_path):
    book = Workbook()
    book.active.append(["Train", "From", "Time", "Platform", "Departure", "Destination", "Length"])
    book.active.append([4107, WEST, datetime.time(8, 5), 2, 8.1, EAST, 95.5])
    book.active["E2"].number_format = "0.00"
    book.save(tmp_path / "orario.xlsx")
    assert list(map(written, read_timetable(tmp_path / "orario.xlsx", LAYOUT).trains)) == [TRAIN]


def test_a_timetable_of_arrivals_is_kept_to_the_second(read):
    rows = f"4107;{WEST};14:30;2;14:32;{EAST}\n4108;{EAST};14:45;1;-;Campolieto\n4109;;;2;14:50;{EAST}\n"
    trains = read("Treno;Provenienza;Arrivo;Binario;Partenza;Destinazione\n" + rows)
    assert (trains[1].to, trains[2].origin, LAYOUT.plan.tracks[trains[2].on].receiving) == (None, None, "II")
    attempt = Attempt(review(propose_objectives(with_timetable(blank(), trains[:2])), LAYOUT).lesson)
    demonstrate(attempt)
    stops = attempt.railway.journal.entries_of(TrainStopped)
    assert [attempt.railway.clock.time_of_day(time_ms + 999) for time_ms, _ in stops] == ["14:30:00", "14:45:00"]
    assert attempt.result().passed
    starting = Attempt(review(propose_objectives(with_timetable(blank(), trains[2:])), LAYOUT).lesson)
    demonstrate(starting)
    assert starting.railway.trains["4109"].left_by == "E"


def test_every_mistake_is_told_with_its_row_its_column_and_a_way_out(read):
    rows = [f"1;{WEST[:-1]};8.5;7;;", "2;W;25:00;I;1.200;", "1;W;;;;", ";W;;;;", "5;;;;;E"]
    with pytest.raises(InputError) as raised:
        read("Orario\nTreno;Da;Ora;Binario;Lunghezza;Per\n" + "\n".join(rows))
    told = [(mistake.line, mistake.key, str(mistake.cause)) for mistake in raised.value.mistakes]
    expected = [
        (3, "Da", f'did you mean "{WEST}"?'),
        (3, "Ora", 'ambiguous; write "8:05" or "8:50"'),
        (3, "Binario", "(here: I, II"),
        (4, "Ora", '"25:00" is not a time of day'),
        (4, "Lunghezza", "ambiguous; write 1200 or 1.2"),
        (5, "Treno", "on line 3 too"),
        (6, "Treno", "is missing"),
        (7, "", "say where the train comes from"),
    ]
    assert [each[:2] for each in told] == [each[:2] for each in expected]
    assert all(words in cause for (_, _, cause), (_, _, words) in zip(told, expected, strict=True))


@pytest.mark.parametrize("code", ["it", "en"])
@pytest.mark.parametrize("station", shipped_files("layouts"))
def test_an_exported_timetable_comes_back_the_same(read, station, code):
    set_language(code)
    layout = load_layout(station)
    assert tuple(read(timetable_csv(layout.plan.timetable), layout)) == layout.plan.timetable


def test_the_name_of_a_station_on_a_double_line_means_the_track_that_is_run_that_way(read):
    outcomes = set()
    for layout in map(load_layout, shipped_files("layouts")):
        lines = [line for line in layout.table.lines.values() if line.end]
        for name in {line.neighbour for line in lines if sum(o.neighbour == line.neighbour for o in lines) > 1}:
            inward = [line.id for line in lines if line.neighbour == name and line.traffic != "out"]
            outcomes.add(len(inward))
            if len(inward) == 1:
                assert read(f"Treno;Da\n1;{name}", layout)[0].origin == inward[0]
            else:
                with pytest.raises(InputError, match=f"several line ends; write one of: {', '.join(inward)}"):
                    read(f"Treno;Da\n1;{name}", layout)
    assert 1 in outcomes


def test_importing_again_replaces_trains_by_number_and_runs_through_midnight(read):
    lesson = with_timetable(blank(), read("Treno;Da;Ora\n1;W;23:55\n2;E;00:10\n"))
    assert (written(lesson)["start"], lesson.duration_min) == ("23:54", 26)
    lesson = with_timetable(lesson, read("Treno;Da;Ora\n3;W;00:30\n1;W;23:58\n"))
    assert [(train.number, written(train)["at"]) for train in lesson.trains] == [
        ("1", "23:58"),
        ("2", "00:10"),
        ("3", "00:30"),
    ]
    assert (written(lesson)["start"], lesson.duration_min) == ("23:54", 46)


def test_a_missing_file_is_an_error():
    with pytest.raises(InputError, match="cannot be read"):
        read_timetable(Path("absent.csv"), LAYOUT)
