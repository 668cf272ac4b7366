import pytest

from rpn.decoding import DecodingError, decode, decodings
from rpn.text import quoted

TABLE = "age,catch\n0,599\n1,860\n"


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("Café ÷ 2, x²", "cp1252"),
        ("População", "cp1252"),
        ("a\xa0\xa0\xa0b", "cp1252"),
        ("计算圆的面积，半径的平方", "gbk"),
        ("円の面積を計算する", "cp932"),
        ("원의 넓이를 계산한다", "cp949"),
        ("Улов трески по возрастам", "cp1251"),
        ("12\xa0345", "mac_roman"),
        ("12\xa0345", "cp850"),
        ("π 円", "utf-8"),
        ("\ufeffπ 円", "utf-8"),
        ("\ufeffπ 円", "utf-16-le"),
        ("π 円", "utf-16-be"),
        ("\ufeffπ 円", "utf-32-le"),
    ],
)
def test_a_file_gives_the_text_that_was_saved(words, encoding):
    text = f"{words}\n{TABLE}"
    assert decode(text.encode(encoding), "a.txt") == (text, encoding)


def test_any_bytes_have_a_reading_and_each_reading_gives_them_back():
    data = bytes(range(1, 256))
    readings = list(decodings(data, "a.txt"))
    assert readings
    assert all(each.is_guess and each.text.encode(each.encoding) == data for each in readings)


@pytest.mark.parametrize("data", ["x²\n÷ ".encode() + b"\xe9", "a\nb".encode("utf-16")[:-1]])
def test_damaged_unicode_is_refused_at_its_line(data):
    with pytest.raises(DecodingError, match=r"a\.txt:2:1: the file is UTF-.* damaged or cut short"):
        decode(data, "a.txt")


def test_quoted_text_is_short_and_harmless():
    assert quoted("a\x1b[2J\nb") == r"'a\x1b[2J\nb'"
    assert quoted("x" * 41) == f"'{'x' * 39}…'"
