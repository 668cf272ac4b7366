"""`rpn mark` with a lesson as its key."""

import os

import pytest

from tests.cli.test_keys_and_run import rpn
from tests.homework.helpers import LESSON, RIGHT, csv_rows, handed_in, marked, row_for, write_lesson


def test_each_miss_has_its_reason(key):
    assert row_for(key, handed_in(key, (".3", ".2 STO 0 [PRGM] CHS e^x [RUN]")))["reasons"] == [
        "expected 0.69 ± 0.005, got 0.3",
        "after .8 R/S: expected 0.37 ± 0.005, got 0.4493289641",
    ]
    assert row_for(key, handed_in(key, (None, "[PRGM] GTO 01 [RUN]")))["reasons"] == [
        "not answered",
        "after .8 R/S: still running after 20,000 steps",
    ]


def test_an_answer_counts_whatever_the_display_and_the_switch(key):
    assert row_for(key, handed_in(key, ("SCI 0 .693", ".2 STO 0 [PRGM] RCL 0 + CHS e^x f")))["score"] == 2


def test_the_right_number_in_x_is_no_program(key):
    assert row_for(key, handed_in(key, (RIGHT[0], ".37")))["score"] == 1


def test_questions_are_known_by_their_titles(key):
    text = handed_in(key)
    first, second = LESSON.index("question: Half"), LESSON.index("page: A rate")
    extra = "question: New\nPress 3.\nhint: 3\nanswer:\n    3 ENTER  => 3.00\n"
    write_lesson(key.parent, LESSON[:first] + extra + LESSON[second:] + LESSON[first:second])
    assert row_for(key, text)["reasons"] == ["not in the hand-in", None, None]


def test_questions_with_one_title_are_taken_in_order(tmp_path):
    key = write_lesson(tmp_path, LESSON.replace("Half of e^−Z", "A program"))
    assert row_for(key, handed_in(key))["score"] == 2
    assert row_for(key, handed_in(key, RIGHT[::-1]))["score"] == 0
    assert csv_rows(key, tmp_path)[0][4:] == ["A program", "A program (2)"]


def test_several_answers_to_one_question_earn_nothing(key):
    wrong, right = (handed_in(key, (keys, RIGHT[1])).split("\n\n") for keys in ("1", "2 ln"))
    for answers in ([wrong[1], right[1]], [right[1], wrong[1]]):
        row = row_for(key, "\n\n".join([right[0], *answers, *right[2:]]))
        assert "the question is answered more than once" in row["reasons"][0]
        assert row["score"] == 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("X: 1\n", "X: 1\nX: 0.69\n", "line 8: 'X' is already given on line 7"),
        ("X: 1\n", "X: NaN\n", "line 7: 'NaN' is not a number"),
        ("X: 1\n", "X: 1e999999999\n", "is not a number"),
        ("X: 1\n", "X: 0.69314718055\n", "more than the ten digits"),
        ("X: 1\n", "", "line 6: 'X:' is missing"),
        ("X: 1\n", "X: 1\nright: yes\n", "'right' does not belong here"),
        ("X: 1\n", "X: 1\nR8: 1\n", "'R8' does not belong here"),
        ("X: 1\n", "X: 1\nshowing: 0.69\n", "'showing: 0.69' is not possible on an HP-25"),
        ("X: 1\n", "X: 1\nflags set: 1\n", "is not possible on an HP-25"),
        ("at step: 00", "at step: 99", "this HP-25 has only 49 steps"),
        ("program: 0 steps", "program: 50 steps", "this HP-25 has only 49 steps"),
        ("program: 0 steps", "program: 1 step\nstep 01: LBL 1", "'LBL 1' is no instruction of this HP-25"),
        ("program: 0 steps", "program: 1 step\nstep 01: 1, 2", "has 2 steps, not 1"),
    ],
)
def test_an_impossible_calculator_loses_only_its_own_question(key, old, new, cause):
    row = row_for(key, handed_in(key, ("1", RIGHT[1])).replace(old, new, 1))
    assert cause in row["reasons"][0]
    assert cause in row["notes"][0]
    assert row["score"] == 1


UNMARKABLE = {
    "this file is empty": lambda text: "",
    "this is no hand-in": lambda text: bytes(range(256)),
    "cut short": lambda text: text[:-30],
    "a later version of rpn": lambda text: text.replace("version 1", "version 2"),
    "for another lesson, 'Other'": lambda text: text.replace("Mortalité − première", "Other"),
    "for another calculator, 'HP-67'": lambda text: text.replace("HP-25", "HP-67"),
    "a second hand-in starts here": lambda text: text + text,
    "'score' does not belong here": lambda text: text.replace("name:", "score: 2\nname:"),
    "larger than the limit": lambda text: text + " " * 1_000_000,
    "far more answers": lambda text: text.replace("end of", "question: x\nanswered: no\n" * 200 + "end of"),
    "a zip archive": lambda text: b"PK\x03\x04" + text.encode(),
    "this is a listing, not a hand-in": lambda text: "model: HP-25\nx^2\n",
    "this is a lesson, not a hand-in": lambda text: LESSON,
    "not marked: line 3: the file is UTF-8 text, but is damaged": lambda text: text.encode().replace(b"Zo", b"Z\xff"),
}


@pytest.mark.parametrize("cause", UNMARKABLE)
def test_a_file_that_cannot_be_marked_says_so_and_stops_nothing(key, cause):
    bad = UNMARKABLE[cause](handed_in(key, name="Zoë"))
    (key.parent / "a.txt").write_bytes(bad.encode() if isinstance(bad, str) else bad)
    (key.parent / "b.txt").write_text(handed_in(key, name="Bo"), encoding="utf-8")
    first, second = marked(key, key.parent)
    assert cause in first["problem"]
    assert (first["score"], second["score"]) == (0, 2)


def test_a_broken_hand_in_keeps_its_students_name_unless_it_has_two(key):
    zoe, bo = handed_in(key, name="Zoë"), handed_in(key, name="Bo")
    (key.parent / "a.txt").write_text(zoe[:-30], encoding="utf-8")
    (key.parent / "b.txt").write_text(zoe + bo, encoding="utf-8")
    assert [(row["name"], row["score"]) for row in marked(key, key.parent)] == [("Zoë", 0), ("", 0)]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_named_pipe_is_not_opened(key):
    os.mkfifo(key.parent / "pipe.txt")
    assert marked(key, key.parent)[0]["problem"] == "not marked: this is no ordinary file"


def test_folders_and_patterns_give_each_file_once_without_clutter(key, monkeypatch):
    monkeypatch.chdir(key.parent)
    for name in ("in/Al [1]/hw.txt", "in/Bo/hw.txt", "in/.DS_Store", "in/__MACOSX/hw.txt", "late.txt"):
        (key.parent / name).parent.mkdir(parents=True, exist_ok=True)
        (key.parent / name).write_text(handed_in(key, name=name), encoding="utf-8")
    expected = ["in/Al [1]/hw.txt", "in/Bo/hw.txt", "late.txt"]
    for sources in (["."], ["in", "./in/Bo/hw.txt", "*.txt"], ["in/Al [1]/*", "in/B*", "late.txt"]):
        assert [row["name"] for row in marked(key, *sources)] == expected
    assert marked(key, "late.txt", "typo.txt")[1]["problem"] == "not marked: there is no such file"


def test_two_files_with_one_name_both_get_rows_and_a_note(key, monkeypatch):
    monkeypatch.chdir(key.parent)
    (key.parent / "a.txt").write_text(handed_in(key, ("1", None), "Al Smith"), encoding="utf-8")
    (key.parent / "b.txt").write_text(handed_in(key, RIGHT, "al  smith"), encoding="utf-8")
    rows = marked(key, ".")
    assert [(row["score"], row["notes"]) for row in rows] == [
        (0, ["b.txt has the same name"]),
        (2, ["a.txt has the same name"]),
    ]
    assert "Note: a.txt: b.txt has the same name" in rpn("mark", key, ".", "--format", "csv").stderr


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("-5", "'-5"),
        ("＝SUM(A1)", "'＝SUM(A1)"),
        ("Al;=1+1", "Al;'=1+1"),
        ("00123", "'00123"),
        ("3/4", "'3/4"),
        ("12e3", "'12e3"),
        ("True", "'True"),
        ("20261234", "20261234"),
        ('O\'Neil, "Al"', 'O\'Neil, "Al"'),
        ("Al\x1b[2J", r"Al\x1b[2J"),
    ],
)
def test_a_name_stays_text_in_a_spreadsheet(key, monkeypatch, name, cell):
    monkeypatch.chdir(key.parent)
    (key.parent / "@a.txt").write_text(handed_in(key, (RIGHT[0], None), "NAME").replace("NAME", name), encoding="utf-8")
    assert csv_rows(key, "@a.txt") == [
        ["file", "name", "score", "out_of", "Half of e^−Z", "A program"],
        ["'@a.txt", cell, "1", "2", "1", "not answered"],
    ]


def test_a_key_that_fails_its_own_test_is_pointed_out(key):
    (key.parent / "a.txt").write_text(handed_in(key), encoding="utf-8")
    assert rpn("mark", key, key.parent).stderr == ""
    write_lesson(key.parent, LESSON.replace("0.69", "0.96"))
    assert "fails its own test" in rpn("mark", key, key.parent).stderr


def test_an_unusable_key_or_no_file_at_all_is_refused(key):
    student = key.parent / "a.txt"
    student.write_text(handed_in(key), encoding="utf-8")
    plain = key.with_name("plain.lesson")
    plain.write_text("title: T\nmodel: HP-25\npage: P\nText.\n")
    for arguments, cause in [
        ((student, key), "name your lesson first"),
        ((plain, student), "has no questions"),
        ((key, key.parent / "*.text"), "no files to mark"),
    ]:
        result = rpn("mark", *arguments)
        assert (result.exit_code, result.stdout) == (2, "")
        assert cause in result.stderr
