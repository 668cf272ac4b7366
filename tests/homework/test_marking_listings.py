"""`rpn mark` with a listing's tests as its key."""

import os

import pytest

from tests.cli.test_keys_and_run import rpn
from tests.homework.helpers import csv_rows, marked, row_for

KEY = """\
model: HP-25
display-format: FIX 1
R1: total
square:
x^2
STO + 1
GTO 00

test squares
    {x} R/S  => {y}
    | x  | y   |
    | 3  | 9.0 |
    | -2 | 4.0 |

test the total
    1 R/S 2 GTO square R/S  => total = 5
"""
RIGHT = "model: HP-25\nNOP\nsquare:\nENTER\n×\nSTO + 1\n"
OWN_TEST = "\ntest mine\n    3 R/S  => {}\n"


@pytest.fixture
def key(tmp_path):
    (tmp_path / "key.rpn").write_text(KEY, encoding="utf-8")
    return tmp_path / "key.rpn"


def test_the_keys_tests_run_on_the_students_steps_and_step_names(key):
    (key.parent / "Al.rpn").write_text(RIGHT, encoding="utf-8")
    heading, row = csv_rows(key, key.parent)
    assert heading == ["file", "name", "score", "out_of", "squares (x = 3)", "squares (x = -2)", "the total"]
    assert row[1:] == ["Al", "3", "3", "1", "1", "1"]


def test_a_students_own_tests_count_for_nothing(key):
    assert row_for(key, RIGHT + OWN_TEST.format("1.00"))["score"] == 3
    assert row_for(key, "model: HP-25\nABS\n" + OWN_TEST.format("3.00"))["reasons"] == [
        "after 3 R/S: expected 9.0, got 3.0",
        "after -2 R/S: expected 4.0, got 2.0",
        "no step is named 'square'",
    ]
    row = row_for(key, RIGHT + OWN_TEST.format("nonsense = 1"))
    assert row["score"] == 3
    assert "have a mistake on line 9" in row["notes"][0]


def test_a_students_register_names_do_not_move_what_is_checked(key):
    row = row_for(key, "model: HP-25\nR2: total\ninitial-R2: 5\nsquare:\nx^2\n")
    assert row["reasons"][2].endswith("expected total = 5, got total = 0")


def test_a_students_presets_are_part_of_their_program(key):
    assert row_for(key, "model: HP-25\ninitial-R2: 1\nsquare:\nx^2\nRCL 2\n×\nSTO + 1\n")["score"] == 3


def test_a_listing_that_names_no_model_is_read_for_the_keys(tmp_path):
    key = tmp_path / "key.rpn"
    key.write_text("model: HP-67\ntest\n    4 A  => 24.00\n")
    assert row_for(key, "LBL A\nN!\nRTN\n")["marks"] == [{"title": "test 1", "is_right": True, "reason": None}]
    assert rpn("mark", key, tmp_path).stderr == ""


def test_an_endless_program_is_stopped(key):
    assert row_for(key, "model: HP-25\nGTO 01\n")["reasons"][0] == "after 3 R/S: still running after 100,000 steps"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("model: HP-25\nsteps: 99\n" + "NOP\n" * 60, "its 60 steps do not fit the 49 of the key's HP-25"),
        ("model: HP-25\nsteps: 99\nGTO 70\n", "line 3: the key's HP-25 has no GTO 70"),
        ("model: HP-67\nLBL A\nN!\n", "line 2: "),
        ("model: HP-25\n01 x^2\n02 frobnicate\n", "line 3: "),
        ("model: HP-25\n" + OWN_TEST.format("3.00"), "has no steps"),
        ("rpn hand-in, version 1\n", "this is a hand-in, not a listing"),
        ("model: HP-25\nx^2\n\0", "not marked: line 3: this line holds a NUL byte"),
    ],
)
def test_a_listing_that_cannot_be_run_says_why(key, text, cause):
    row = row_for(key, text)
    assert cause in row["problem"]
    assert row["score"] == 0


def test_one_file_name_in_several_folders_is_told_apart_by_the_folder(key):
    for student in ("Al", "Bo"):
        (key.parent / student).mkdir()
        (key.parent / student / "square.rpn").write_text(RIGHT, encoding="utf-8")
    assert [(row["name"], row["notes"]) for row in marked(key, key.parent)] == [("Al/square", []), ("Bo/square", [])]


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege there")
def test_a_link_to_the_key_earns_nothing(key):
    (key.parent / "sly.rpn").symlink_to(key)
    own, link = marked(key, key, key.parent)
    assert (own["score"], own["notes"]) == (3, ["this is the key itself"])
    assert (link["score"], link["problem"]) == (0, "not marked: this is a link to the key")
