import csv

import pytest
from PySide6.QtPdf import QPdfDocument

from signalbox.gui.desk.documents.window import DocumentsWindow
from signalbox.gui.kit.pdf import make_pdf
from signalbox.layout.loading import load_layout


@pytest.fixture
def documents(trainee):
    trainee.click(trainee.window.start.documents)
    assert trainee.window.documents.station.id == "campolieto"
    return trainee.window.documents


@pytest.fixture
def pages_of(qapp, tmp_path):
    def read(content):
        (tmp_path / "read.pdf").write_bytes(content)
        document = QPdfDocument()
        document.load(str(tmp_path / "read.pdf"))
        # The reader has to guess where the spaces are, so they are left out.
        pages = ["".join(document.getAllText(page).text().split()) for page in range(document.pageCount())]
        document.close()
        return pages

    return read


def select(trainee, documents, page, row, column=0):
    table = trainee.turn_to(documents.pages[page], documents.tabs).table
    trainee.click(table.viewport(), table.visualRect(table.model().index(row, column)).center())


def test_a_row_lights_its_route_and_says_why_each_conflict_is_one(trainee, documents):
    at_rest = documents.plan.reading
    select(trainee, documents, 1, 0)
    assert documents.plan.reading != at_rest
    conflicts = documents.station.table.conflicts["1-I"]
    assert dict(trainee.rows(documents.conflicts)) == {name: str(found.reason) for name, found in conflicts.items()}
    trainee.turn_to(documents.pages[0], documents.tabs)
    assert documents.plan.reading == at_rest


def test_a_cell_of_the_matrix_is_explained(trainee, documents):
    names = [route.id for route in documents.pages[2].document.routes]
    select(trainee, documents, 2, 0, names.index("2-II"))
    assert documents.caption.text().startswith("1-I and 2-II conflict: ")
    select(trainee, documents, 2, 0, names.index("I-2"))
    assert documents.caption.text() == "1-I and I-2 can be set together."


def test_the_plan_does_not_show_the_running_desk(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.click(trainee.desk.documents)
    assert "Shows clear." in trainee.window.documents.plan.describe(trainee.command("register circuit 11").item)


@pytest.mark.parametrize(("index", "words"), [(0, "6401"), (1, "PL1"), (2, "zona di uscita"), (3, "trasmettichiave")])
def test_each_document_is_saved_as_pdf_and_csv(trainee, tmp_path, pages_of, index, words):
    trainee.window.open_documents(load_layout("sassoreto"))
    documents = trainee.window.documents
    trainee.turn_to(documents.pages[index], documents.tabs)
    for button in (documents.save_pdf, documents.save_csv):
        trainee.click(button)
        trainee.name_file(tmp_path / "saved")
    (page,) = pages_of((tmp_path / "saved.pdf").read_bytes())
    assert "Sassoreto" in page and words.replace(" ", "") in page
    assert words in (tmp_path / "saved.csv").read_text(encoding="utf-8-sig")


def test_a_long_table_repeats_its_headings_and_loses_no_row(pages_of):
    rows = [(f"<b>r{index}&", "=1+1") for index in range(120)] + [("last", " ".join(["word"] * 4000))]
    pages = pages_of(make_pdf("D'Amico", "<i>", lambda pages: pages.table(("Route", "Notes"), rows)))
    assert len(pages) > 3 and all("RouteNotes" in page and "D'Amico·<i>" in page for page in pages)
    assert all(f"<b>r{index}&=1+1" in "".join(pages) for index in range(120))
    assert "".join(pages).count("word") == 4000


def test_long_prose_runs_on_over_pages(pages_of):
    pages = pages_of(make_pdf("", "", lambda pages: pages.prose("\n\n".join(f"P{index}." for index in range(90)))))
    assert len(pages) > 1 and "P0." in pages[0] and "P89." in pages[-1]


def test_liverpool_street(themed, qtbot, shared, pages_of):
    station = load_layout(str(shared / "outside" / "liverpool-street.toml"))
    documents = DocumentsWindow(station)
    qtbot.addWidget(documents)
    _, table, matrix, _ = documents.pages
    printed = "".join(pages_of(table.pdf()))
    assert all(name in printed for name in station.table.routes)
    last = matrix.document.routes[-1].id
    assert last in pages_of(matrix.pdf())[-1]
    rows = list(csv.reader(matrix.csv().decode("utf-8-sig").splitlines(), delimiter=";"))
    assert len(rows[len(station.table.routes)]) == len(station.table.routes) + 1
