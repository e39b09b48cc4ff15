import codecs

import pytest

from signalbox.files.errors import InputError
from signalbox.files.reading import MOST_BYTES, find_file, read_text

CONTENT = 'name = "Città d\'Arcè"\nformat = 1\n'


@pytest.fixture
def read(tmp_path):
    def read(raw):
        (tmp_path / "saved.toml").write_bytes(raw)
        return read_text(tmp_path / "saved.toml")

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_usual_encoding_and_line_ending_reads_the_same(read, encoding, newline):
    assert read(CONTENT.replace("\n", newline).encode(encoding)) == CONTENT


def test_decomposed_accents_and_hard_spaces_are_made_plain(read):
    assert read("a\u00a0= 'Citta\u0300'".encode()) == "a = 'Città'"


@pytest.mark.parametrize("raw", [b"PK\x03\x04\x00\x00", b"abc\x81\x8d", codecs.BOM_UTF16_LE + b"a"])
def test_what_is_not_text_is_refused(read, raw):
    with pytest.raises(InputError, match=r"saved\.toml: is not a text file"):
        read(raw)


@pytest.mark.parametrize("encoding", ["cp850", "cp437", "mac-roman"])
@pytest.mark.parametrize("word", ["Città", "Arcè", "perché", "Forlì", "Salò", "Cantù"])
def test_accents_in_an_old_code_page_are_not_read_as_signs(read, encoding, word):
    with pytest.raises(InputError, match="line 2: seems to have accents in a DOS or old Macintosh code page"):
        read(f"format = 1\nname = '{word}'".encode(encoding))


@pytest.mark.parametrize("words", ["città… poi", "don’t wait…", "a — b", "“yes”"])
def test_the_signs_of_windows_are_still_read(read, words):
    assert read(words.encode("cp1252")) == words


def test_a_stray_byte_in_utf8_is_reported_and_does_not_garble_the_rest(read):
    with pytest.raises(InputError, match="line 3: mixes UTF-8 with another encoding"):
        read(CONTENT.encode() + "# perché".encode("cp1252"))


def test_a_file_may_be_as_large_as_the_limit_and_no_larger(read):
    assert len(read(b"#" * MOST_BYTES)) == MOST_BYTES
    with pytest.raises(InputError, match="larger than the limit of 4 MB"):
        read(b"#" * (MOST_BYTES + 1))


def test_a_folder_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_text(tmp_path)


def test_a_file_beside_the_one_that_names_it_comes_before_a_shipped_id(tmp_path):
    assert find_file("campolieto", "layouts", tmp_path).name == "campolieto.toml"
    (tmp_path / "campolieto").write_text("", encoding="utf-8")
    assert find_file("campolieto", "layouts", tmp_path) == tmp_path / "campolieto"


@pytest.mark.parametrize("name", ["nowhere.toml", "", "a\0b", "x" * 5000], ids=["missing", "empty", "nul", "long"])
def test_a_name_that_is_no_file_is_bad_input(name):
    with pytest.raises(InputError, match="is unknown"):
        find_file(name, "layouts")
