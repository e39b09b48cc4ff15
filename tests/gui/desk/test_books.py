import shutil
import subprocess
import threading

import pytest
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QDialog

from signalbox.gui.desk.forms.m40_items import Edition
from signalbox.gui.kit import printing
from signalbox.gui.kit.background import on_interface_thread
from signalbox.gui.kit.pdf import paint_pages
from signalbox.railway.commands import HandOver

AWKWARD = "<b>D'Amico</b> & =1+1"
reads_pdf = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")


def words_of(path):
    return " ".join(
        subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True).stdout.decode().split()
    )


def saved(trainee, page, path):
    trainee.choose(trainee.open_menu(trainee.turn_to(page).print), "Save as PDF")
    trainee.name_file(path)
    return words_of(path)


def test_a_change_of_track_is_announced_in_the_m53(trainee):
    trainee.open_lesson("first-arrival")
    planned, (number,) = trainee.turn_to(trainee.desk.side.books.planned), trainee.attempt.railway.trains
    trainee.pick(planned.train, number)
    trainee.click(planned.announce)
    assert (trainee.attempt.log, planned.notice.text()) == ([], "Still to be chosen: New track.")
    trainee.pick(planned.track, "II")
    trainee.click(planned.announce)
    assert trainee.last_command == trainee.command(f"announce {number} II")
    assert trainee.rows(planned.table)[0][-1] == trainee.rows(trainee.desk.trains)[0][3] == "II"


def test_the_m55_keeps_how_things_stood_and_takes_notes(trainee):
    trainee.practise("sassoreto", with_timetable=True)
    handover = trainee.turn_to(trainee.desk.side.books.handover)
    trainee.arrange("fault dark 1")
    trainee.click(handover.enter)
    assert handover.notice.text() == "Write the note first."
    trainee.write(handover.note, AWKWARD)
    trainee.click(handover.enter)
    notes = [note for _, note in trainee.rows(handover.table)]
    assert notes[-3:] == ["Telephone block is in force with: Colleverde.", "No fault is known.", AWKWARD]
    assert notes[0].startswith("Trains expected: ")


@reads_pdf
def test_every_form_and_book_is_saved_as_a_pdf(trainee, tmp_path):
    trainee.practise("campolieto")
    trainee.arrange("train 7 on I facing ie", "ask-line E 7", "register circuit 11", f'handover "{AWKWARD}"')
    side = trainee.desk.side
    trainee.fill_form("Campolieto", "7", "limit=01:60", f"note={AWKWARD}", edition=Edition.FREE)
    expected = {
        side.pad: ("Al treno 7", "60 km/h, 01", AWKWARD),
        side.books.dispatches: ("M.100", "Chiedo inviare treno 7"),
        side.books.register: ("Register of faults", "circuit 11"),
        side.books.planned: ("M.53", "7 Campolieto"),
        side.books.handover: ("M.55", AWKWARD),
    }
    for index, (page, parts) in enumerate(expected.items()):
        printed = saved(trainee, page, tmp_path / f"{index}.pdf")
        assert [part for part in parts if part not in printed] == []


@reads_pdf
def test_a_blank_form_goes_to_a_printer_on_one_page(trainee, tmp_path):
    trainee.practise("campolieto")
    pad = trainee.turn_to(trainee.desk.side.pad)
    trainee.pick(pad.leaf, Edition.AUTOMATIC)
    trainee.choose(trainee.open_menu(pad.print), "Print…")
    dialog = trainee.dialog(QPrintDialog)
    dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
    dialog.done(QPrintDialog.DialogCode.Accepted)
    printed = words_of(tmp_path / "printed.pdf")
    assert all(line.item.words in printed for line in pad.sheet.lines.values())
    assert "Page 2" not in printed and "08:00" not in printed


def print_to(trainee, page, path):
    trainee.choose(trainee.open_menu(trainee.turn_to(page).print), "Print…")
    dialog = trainee.dialog(QPrintDialog)
    dialog.printer().setOutputFileName(str(path))
    QDialog.done(dialog, QPrintDialog.DialogCode.Accepted)


def test_a_printer_that_will_not_take_the_job_is_reported(trainee, tmp_path):
    trainee.open_lesson("first-arrival")
    print_to(trainee, trainee.desk.side.books.register, tmp_path / "absent" / "printed.pdf")
    assert "Nothing was printed" in trainee.dialog().text()


@reads_pdf
def test_the_desk_goes_on_and_may_end_while_a_book_is_printed_as_it_stood(trainee, tmp_path, monkeypatch):
    def meanwhile():
        trainee.desk.shift.execute(HandOver("too late"))
        trainee.desk.shift.finish()

    def slow_printer(*job):
        assert threading.current_thread() is not threading.main_thread()
        on_interface_thread(meanwhile)
        return paint_pages(*job)

    monkeypatch.setattr(printing, "paint_pages", slow_printer)
    trainee.open_lesson("first-arrival")
    trainee.desk.shift.execute(HandOver("in time"))
    print_to(trainee, trainee.desk.side.books.handover, tmp_path / "printed.pdf")
    printed = words_of(tmp_path / "printed.pdf")
    assert "in time" in printed and "too late" not in printed and "Dirigente taking over" in printed
    assert trainee.window.result.isVisible()
