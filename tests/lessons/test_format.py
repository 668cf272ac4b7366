"""Reading a lesson as a teacher writes it, and testing it as a listing is tested."""

import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rpn import RpnError
from rpn.cli import main
from rpn.lessons import LessonError, bundled_lessons, read_lesson
from rpn.lessons.sources import MOST_BYTES

HEADER = "title: Sums\nmodel: HP-25\n"
SUMS = """\
title: Sums
summary: Adding, for class #2
model: hp25  # the small one

# A note to myself.
page: Two × three
show: registers

Key in one number,
then the other.

    2 ENTER 3 ×  => 6.00
    STO 1
Remember:
- ENTER comes first
- the sign comes
last

page: Again
    1 +  => 7.00, R1 = 6
"""
DOUBLE = "model: HP-25\nR0: kept\n01 R/S\ntwice:\n02 STO 0\n03 2\n04 ×\n"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, name="my.lesson"):
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def rpn_test(*arguments):
    return CliRunner().invoke(main, ["test", *map(str, arguments)])


def test_pages_hold_paragraphs_and_keys_in_reading_order():
    lesson = read_lesson(saved(SUMS))
    assert (lesson.title, lesson.summary, lesson.listing.model.name) == ("Sums", "Adding, for class #2", "HP-25")
    assert [(page.title, page.panel) for page in lesson.pages] == [("Two × three", "registers"), ("Again", "")]
    assert [getattr(part, "keys", part) for part in lesson.pages[0].parts] == [
        "Key in one number, then the other.",
        "2 ENTER 3 ×",
        "STO 1",
        "Remember:",
        "- ENTER comes first",
        "- the sign comes last",
    ]
    assert list(map(str, lesson.pages[1].key_lines[0].expectations)) == ["7.00", "R1 = 6"]


@pytest.mark.parametrize(
    "data",
    [
        SUMS.encode("utf-8-sig"),
        SUMS.encode("utf-16"),
        SUMS.encode("utf-16-be"),
        SUMS.replace("\n", "\r\n").encode("cp1252"),
        SUMS.replace("\n", "\r"),
        SUMS.replace("\n", "  \n"),
        SUMS.replace("    ", "\t"),
        SUMS.replace(" ", "\xa0"),
        SUMS.replace("page:", "Page :").replace("title:", "TITLE:").replace("registers", "Registers"),
        f"\n\n{SUMS.rstrip()}",
    ],
    ids=range(10),
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(data):
    assert read_lesson(saved(data, "other.lesson")) == read_lesson(saved(SUMS))


def test_a_listing_is_sought_beside_the_lesson_and_lends_its_names():
    saved(DOUBLE, "class/double.rpn")
    saved("model: HP-67\n001 LBL A\n", "double.rpn")
    path = saved("title: T\nlisting: double.rpn\npage: P\n  4 GTO twice R/S => 8.00, kept = 4\n", "class/my.lesson")
    assert read_lesson(path).pages[0].key_lines[0].keys == "4 GTO 02 R/S"
    assert rpn_test(path).exit_code == 0


def test_the_model_serves_a_listing_that_names_none():
    saved("01 2\n02 ×\n", "double.rpn")
    lesson = read_lesson(saved("title: T\nlisting: double.rpn\nmodel: HP-29C\npage: P\nText\n"))
    assert (lesson.listing.model.name, len(lesson.listing.steps)) == ("HP-29C", 2)


def test_a_broken_listing_is_reported_with_both_places():
    saved("model: HP-25\n01 STO 0\n03 +\n", "broken.rpn")
    with pytest.raises(LessonError, match=r"(?s)^my\.lesson:2:1: .*broken\.rpn:3:1: step 02 is missing"):
        read_lesson(saved("title: T\nlisting: broken.rpn\npage: P\nText\n"))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "needs a line 'title"),
        ("{\\rtf1\\ansi\ntitle: Sums\\par\n}", 1, "plain text file"),
        ("title: T\npage: P\nText", 1, "which calculator"),
        (HEADER, 1, "at least one line 'page"),
        (HEADER + "sumary: S\npage: P\nText", 3, "starts with one of title: summary:"),
        (HEADER + "title: U\npage: P\nText", 3, "already given on line 1"),
        ("title: T\nmodel:\npage: P\nText", 2, "has no value"),
        ("title: T\nmodel: HP-41\npage: P\nText", 2, "unknown model"),
        ("title: T\nlisting: absent.rpn\npage: P\nText", 2, "no file beside this lesson"),
        (f"title: T\nlisting: {'x' * 5000}\npage: P\nText", 2, "no file beside this lesson"),
        (HEADER + "page: P\n\npage: Q\nText", 3, "no text and no keys"),
        (HEADER + "page: P\n2 ENTER => 2.00", 4, "indented line of keys"),
        (HEADER + "page: 2 => 2.\nText", 3, "indented line of keys"),
        (HEADER + "page: P\n  2 ENTTER => 2.00", 4, "nearest is 'ENTER'"),
        (HEADER + "page: P\n  2 ENTER => two", 4, "no display reads 'two'"),
        (HEADER + "page: P\n  Once upon a time", 4, "text starts in column 1"),
        (HEADER + "page: P\nshow: stack\nText", 4, "choose from listing, registers"),
        (HEADER + "page: P\nshow: listing\nshow: registers\nText", 5, "already shows 'listing'"),
        (HEADER + "page: P\nshow: equation\nText", 4, "needs a listing that rebuilds cohorts"),
        (HEADER + "page: P\nmodel: HP-67\nText", 4, "belongs before the first page"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_mistake_is_named_with_its_line(text, line, cause):
    with pytest.raises(LessonError) as raised:
        read_lesson(saved(text))
    first = str(raised.value).splitlines()[0]
    assert first.startswith(f"my.lesson:{line}:")
    assert cause in str(raised.value)


def test_the_mistakes_of_every_page_are_reported_at_once():
    with pytest.raises(LessonError) as raised:
        read_lesson(saved(HEADER + "page: P\n  ENTTER\npage: Q\n1 => 1."))
    assert [problem.line for problem in raised.value.problems] == [4, 6]


def test_escape_codes_stay_text():
    lesson = read_lesson(saved("title: \x1b[2J\nmodel: HP-25\npage: \x07\n[b]\x1b[31mred\n"))
    assert (lesson.title, lesson.pages[0].title, *lesson.pages[0].parts) == (r"\x1b[2J", r"\x07", r"[b]\x1b[31mred")


def test_the_size_limit_is_exact():
    text = (HEADER + "page: P\n").ljust(MOST_BYTES, "x")
    assert read_lesson(saved(text)).pages
    with pytest.raises(RpnError, match="limit of 100,000 bytes"):
        read_lesson(saved(text + "x"))


def test_a_bundled_lesson_is_found_by_name_or_number_unless_a_file_has_that_name():
    assert read_lesson("table-1").path == read_lesson("3").path == bundled_lessons()["table-1"]
    saved(SUMS, "stack")
    assert read_lesson("stack").title == "Sums"


@pytest.mark.parametrize(("source", "cause"), [("6", "choose from stack, first-program"), (".", "a folder")])
def test_what_is_no_lesson_is_refused(source, cause):
    with pytest.raises(LessonError, match=cause):
        read_lesson(source)


FRAGMENTS = [*SUMS.splitlines(), "listing: mesnil", "listing: .", "listing: \0", "page:", "show:", "  =>", "\t=> ,"]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(["", HEADER, HEADER + "page: P\n"]), st.lists(st.sampled_from(FRAGMENTS) | st.text(max_size=20)))
def test_any_text_gives_a_lesson_or_a_located_error(start, lines):
    try:
        outcome = read_lesson(saved(start + "\n".join(lines))).name + ":"
    except RpnError as error:
        outcome = str(error)
    assert outcome.startswith("my.lesson:")


def test_rpn_test_checks_a_display_that_depends_on_the_page_before():
    assert rpn_test(saved(SUMS).parent).exit_code == 0
    result = rpn_test(saved(SUMS.replace("7.00", "8.00")))
    assert result.exit_code == 1
    assert "my.lesson:20: test Sums: expected 8.00, got 7.00" in result.output


def test_a_lesson_that_quotes_no_display_is_not_a_pass():
    assert rpn_test(saved(HEADER + "page: P\n  2 ENTER\n")).exit_code == 2


def test_update_fills_in_displays_and_touches_nothing_else():
    def as_on_windows(text):
        return text.replace("\n", "\r\n").encode("cp1252")

    path = saved(as_on_windows(SUMS.replace("6.00", "?").replace("R1 = 6", "R1 = ?")))
    assert rpn_test(path, "--update").exit_code == 0
    assert path.read_bytes() == as_on_windows(SUMS)


def test_pytest_collects_lessons():
    saved(SUMS)
    saved(SUMS.replace("7.00", "8.00"), "wrong.lesson")
    result = subprocess.run([sys.executable, "-m", "pytest", "-q"], capture_output=True, text=True, errors="replace")
    assert "1 failed, 1 passed" in result.stdout
    assert "wrong.lesson:20" in result.stdout


def test_joiners_stay_in_the_text(tmp_path):
    words = "👩\u200d🔬 می\u200cخواهم"
    (tmp_path / "a.lesson").write_text(f"{HEADER}page: {words}\n{words}\n", encoding="utf-8")
    (page,) = read_lesson(tmp_path / "a.lesson").pages
    assert (page.title, page.parts) == (words, (words,))
