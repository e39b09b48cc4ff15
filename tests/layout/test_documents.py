from signalbox.layout.documents import conflict_matrix, control_table, key_schedule, timetable
from signalbox.layout.loading import load_layout
from signalbox.layout.model.ordering import in_natural_order


def records(document):
    words = ([str(cell).replace("\u00a0", " ") for cell in cells] for cells in (document.headings, *document.rows))
    headings, *rows = words
    return [dict(zip(headings, cells, strict=True)) for cells in rows]


def test_a_row_of_the_control_table():
    (row,) = (row for row in records(control_table(load_layout("campolieto"))) if row["Route"] == "1-II")
    wanted = {"Signal": "1", "km/h": "30", "Points run over": "01 R", "Circuits": "11, II"}
    assert row.items() >= (wanted | {"Zona di uscita (m)": "50", "In the zona di uscita": "02 R"}).items()


def test_a_manovra_is_never_shown_faster_than_30():
    rows = records(control_table(load_layout("borgoalto")))
    assert {row["km/h"] for row in rows if row["Kind"] == "manovra"} == {"30"}


def test_the_matrix_marks_exactly_the_conflicts():
    layout = load_layout("borgoalto")
    for row in records(conflict_matrix(layout)):
        route = row.pop("Route")
        assert {other for other, mark in row.items() if mark} - {route} == set(layout.table.conflicts[route])


def test_the_prospetto_lists_each_key_with_its_position_and_holder():
    rows = [list(row.values()) for row in records(key_schedule(load_layout("sassoreto")))]
    assert [row[1:] for row in rows if row[0] == "1-II"] == [
        ["01", "R", "Points run over", "unità bloccabile"],
        ["03", "N", "Points run over", "trasmettichiave"],
        ["S3", "N", "Flank points", "trasmettichiave"],
    ]
    assert ["2-I", "no key", "", "", ""] in rows


def test_a_station_with_no_hand_worked_points_says_so():
    document = key_schedule(load_layout("campolieto"))
    assert not document.rows and "no hand-worked points" in str(document.note)


def test_the_timetable_tells_a_stop_from_a_transit():
    leaves = {row["Train"]: row["Leaves"] for row in records(timetable(load_layout("campolieto")))}
    assert (leaves["4101"], leaves["2203"]) == ("08:07", "no stop")


def test_names_sort_as_a_person_would():
    assert in_natural_order(["IIe", "10", "m10", "Iw", "2", "m2"]) == ["2", "10", "Iw", "IIe", "m2", "m10"]
