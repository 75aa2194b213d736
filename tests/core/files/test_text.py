"""Text as editors on all systems save it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from blockfem.core import ModelError
from blockfem.core.files.text import decode, number_text, plain, to_float

TEXT = "Träger ورق ۱۲\n1 2.5\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_unicode_with_or_without_a_mark_and_any_line_end(encoding, mark, ending):
    assert decode((mark + TEXT.replace("\n", ending)).encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT, "utf-32"),
        ("Träger, 20 °C, 5 µm²", "cp1252"),
        ("Plaque à trou, “côté” – é", "cp1252"),
        ("Größe der Öffnung, tensão", "cp1252"),
        ("صفحه با سوراخ", "cp1256"),
        ("Example 2: ورق گوشه", "cp1256"),
        ("فولاد", "cp1256"),
        ("سد", "cp1256"),
        ("Пластина с отверстием", "cp1251"),
    ],
)
def test_the_code_page_is_found_from_the_words(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("text", "encoding"), [("1، 2، 3", "cp1256"), ("片持ち梁の表", "cp932"), ("悬臂梁 有限元", "cp936")]
)
def test_code_pages_with_no_words_or_with_two_bytes_to_a_letter(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_the_end_of_file_mark_of_dos_is_dropped():
    assert decode(b"1 2\r\n\x1a") == "1 2"


@pytest.mark.parametrize(
    "data", [bytes(100), bytes(range(1, 256)) * 4, b"1 2\n" + bytes(50), TEXT.encode("utf-16")[:-1]]
)
def test_what_is_not_text_is_refused(data):
    with pytest.raises(ModelError, match="binary"):
        decode(data)


def test_numbers_in_other_scripts():
    assert to_float(plain("\u200f−۱۲٫٥D–1")) == -1.25


@given(st.floats())
def test_a_number_reads_back_exactly(value):
    assert repr(float(number_text(value))) == repr(value)


def test_numbers_are_spelt_as_people_do():
    values = [210e3, 2e11, -25e6, 12e-6, 0.25, 123456789.0, 1e16, 9007199254740000.0]
    assert " ".join(map(number_text, values)) == "210000 2e11 -2.5e7 1.2e-5 0.25 123456789 1e16 9.00719925474e15"
