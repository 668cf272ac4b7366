import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lark import Lark

from rpn import RpnError
from rpn.importers.pasted import reader
from rpn.importers.pasted.words import read_line
from rpn.listing import ListingError, standard_form
from rpn.listing.grammar import GRAMMAR, RULES
from rpn.listing.sources import MOST_BYTES, MOST_PROGRAM_LINES
from rpn.reading import bundled_listings, parse_listing, read_listing
from tests.listing.helpers import mistakes, names

TEXT = "title: Café\nmodel: HP-25\n01 x²  # carré\n02 ÷\ntest a\n    2 ENTER R/S => 0.50\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_usual_encoding_gives_the_same_listing(tmp_path, encoding, newline):
    path = tmp_path / "a.txt"
    path.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert read_listing(path) == parse_listing(TEXT)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b'<?xml version="1.0"?>\n<card/>', "an XML file"),
        (b'<?xml version="1.0"?>\n<!DOCTYPE plist>', "a property list"),
        (b"bplist00\x00\x01", "a property list"),
        (b"00000000000000\n01000000000000\n" * 4, "a register dump"),
        (b"00,00,00,00,00,00,00,00,00,00,00,00,00,00,\n" * 4, "dump has 4 lines"),
        (b"{\\rtf1 01 STO 0}", "rich-text"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "a binary file"),
        ("01 +\n".encode("utf-16")[:-1], "cut short"),
        ("x²\n÷ ".encode() + b"\xe9", "UTF-8 text, but is damaged"),
        (b"", "has no steps"),
        (b"# only this\n", "has no steps"),
    ],
)
def test_other_files_are_refused_by_name(tmp_path, data, words):
    (tmp_path / "a.rpn").write_bytes(data)
    with pytest.raises(ListingError, match=rf"a\.rpn:\d+:1: .*{words}"):
        read_listing(tmp_path / "a.rpn", "HP-25")


@pytest.mark.parametrize("encoding", ["gbk", "cp932", "cp949"])
def test_an_east_asian_code_page_is_read_and_named(tmp_path, encoding):
    (tmp_path / "a.rpn").write_bytes("model: HP-25\n01 π\n02 ×\n03 √x\n04 ÷".encode(encoding))
    listing = read_listing(tmp_path / "a.rpn")
    assert [each.name for each in listing.instructions] == ["pi", "*", "sqrt", "/"]
    assert "if that is wrong, save it as UTF-8" in listing.warnings[0].message


def test_a_code_page_that_may_be_the_cause_is_named(tmp_path):
    (tmp_path / "a.rpn").write_bytes("déjà vu".encode("cp1252"))
    with pytest.raises(ListingError, match="was read as Windows-1252"):
        read_listing(tmp_path / "a.rpn", "HP-25")


def test_a_file_goes_before_a_bundled_name_and_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mesnil").mkdir()
    assert read_listing("mesnil").path == bundled_listings()["mesnil"]
    (tmp_path / "mesnil-hp25").write_text(TEXT, encoding="utf-8")
    assert read_listing("mesnil-hp25").title == "Café"


@pytest.mark.parametrize(
    ("source", "words"), [("mesnill", "the nearest is 'mesnil'"), (".", "a folder"), ("a" * 999, "no such")]
)
def test_what_cannot_be_found_is_named(source, words):
    with pytest.raises(ListingError, match=words):
        read_listing(source)


def test_the_limits(tmp_path):
    (tmp_path / "a.rpn").write_bytes(b"#" * (MOST_BYTES + 1))
    with pytest.raises(RpnError, match="limit of 2,000,000 bytes"):
        read_listing(tmp_path / "a.rpn")
    assert "limit of 2,000,000 bytes" in mistakes("#" * (MOST_BYTES + 1))[0]
    assert "limit of 10,000 lines" in mistakes("+\n" * (MOST_PROGRAM_LINES + 1))[0]
    assert "limit of 10,000 characters" in mistakes("1" * 10_001)[0]
    assert mistakes("+\n" * 1200) == ["1001:1: too many steps: more than 1,000, where the largest memory holds 224"]
    assert parse_listing("+ # " + "a" * 20_000, model="HP-25").steps[0].comment == "a" * 20_000
    assert len(mistakes("what\n" * 1000)) == 250


def test_an_error_shows_the_line_with_its_escape_codes_spelled_out():
    with pytest.raises(ListingError) as caught:
        parse_listing("model: HP-25\n01\t\x1b[2J\n02 +", "a.rpn")
    assert str(caught.value).splitlines() == [
        r"a.rpn:2:4: the HP-25 has no key '\x1b[2J'",
        r"    01 \x1b[2J",
        r"       ^^^^^^^",
    ]


def test_the_grammar_has_no_conflicts():
    assert Lark(GRAMMAR.read_text(encoding="utf-8"), parser="lalr", start=RULES, strict=True).rules


def test_importing_does_not_import_lark():
    code = "import sys, rpn.listing; sys.exit('lark' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


PIECES = [
    *"0123456789.-+*/#;:|,=?()[]{}\"' \t\n\n\nxeEfgIi±²Σ·٣\x1b\u2028",
    *("01 ", "02 ", "03. ", "23 00 ", "31", "  ", "//", "STO ", "GTO ", "LBL ", "x<>y", "ENTER", "END", "top", "top:"),
    *("\ntest a\n  ", " => ", "1.00", "R1 = ", "shown = ", "model: HP-25\n", "HP-67\n", "R1: ", "steps: ", "title: "),
]


@settings(max_examples=600)
@given(
    st.one_of(st.text(), st.lists(st.sampled_from(PIECES), max_size=30).map("".join)),
    st.sampled_from([None, "25", "67"]),
)
def test_any_text_gives_a_listing_that_reads_back_or_a_located_error(text, model):
    try:
        listing = parse_listing(text, "a.rpn", model)
    except ListingError as error:
        name, line, column, _ = str(error).split(":", 3)
        assert (name, line.isdigit(), column.isdigit()) == ("a.rpn", True, True)
    else:
        assert parse_listing(standard_form(listing)) == listing


def test_far_too_many_steps_are_refused_before_the_end_is_read(monkeypatch):
    read = []
    monkeypatch.setattr(reader, "read_line", lambda text, number: read.append(number) or read_line(text, number))
    (mistake,) = mistakes(f"RCL 1  # {'a' * 180}\n" * 10_000)
    assert mistake.startswith("1001:1: too many steps")
    assert len(read) < 2000


def test_long_prose_is_not_taken_for_too_many_steps():
    assert names("A line of prose that starts with the name of a key.\n" * 3000 + "01 +\n02 -") == "+, -"


@pytest.mark.parametrize("words", ["👩\u200d🔬 ❤\ufe0f 1\ufe0f\u20e3", "می\u200cخواهم", "Auf\u200clage", "!\u200fשלום"])
def test_unseen_characters_stay_in_writing(words):
    text = f"title: {words}\n\n{words}\n\n01 +  # {words}\n02 -   {words}\ntest {words}\n  R/S => 0.00  # {words}"
    assert standard_form(parse_listing(text, model="HP-25")).count(words) == 6


@pytest.mark.parametrize("unseen", "\u200b\u200c\u200d\u200e\u2060\ufe0f\ufeff\xad")
def test_unseen_characters_do_not_count_in_keys(unseen):
    steps, keys = "01 x↔y\n02 ENTER\n03 Σ+\n04 x̄\n", "2 ENTER π × => 6.28 ± 0.01"
    form = "model: HP-25\n{}test\n  {}"
    assert parse_listing(form.format(unseen.join(steps), unseen.join(keys))) == parse_listing(form.format(steps, keys))
