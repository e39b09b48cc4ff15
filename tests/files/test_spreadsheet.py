import codecs
import csv
import io

import pytest

from signalbox.files.spreadsheet import as_csv


def read_back(*cells):
    return next(csv.reader(io.StringIO(as_csv([cells]).decode("utf-8-sig"), newline=""), delimiter=";"))


def test_an_italian_excel_finds_the_accents_columns_and_decimals():
    assert as_csv([("unità", 1.5, -3, 2.0, None)]) == codecs.BOM_UTF8 + "unità;1,5;-3;2;\r\n".encode()


@pytest.mark.parametrize("words", ["=1+1", "+39", "-I", "@here", " =1", "\tx", "1-2", "3/4", "01", "2E1"])
def test_what_excel_would_run_or_convert_stays_text(words):
    assert read_back(words) == [f"'{words}"]


@pytest.mark.parametrize("words", ["D'Amico", "<b>", 'a;"b"\nc', "1-II", "4107", "08:02"])
def test_other_text_is_unchanged(words):
    assert read_back(words, "next") == [words, "next"]
