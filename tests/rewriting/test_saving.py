"""Saving from the keypad changes only the lines whose steps changed, and their numbers."""

import re
from difflib import ndiff

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn.listing import standard_form, with_program
from rpn.reading import bundled_listings, parse_listing
from rpn.rewriting import text_with_program


def saved(text, keys, model=None):
    listing = parse_listing(text, model=model)
    machine = listing.loaded()
    machine.press(keys)
    return text_with_program(text, listing, machine.state.program)


NUMBERED = """\
model: HP-67
cohort-first: GTO . 004 R/S

; The first routine.
001  31 25 11  f LBL A  ; start
002     33 01  STO 1    ; keep it
003     35 22  h RTN


; The second.
004  31 25 12  f LBL B
005        61  +        ; the sum

test b
\t1 ENTER GTO .004  R/S => 2.00
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_an_inserted_step_moves_only_numbers(newline):
    expected = NUMBERED.replace("005", "006").replace("004", "005").replace("003 ", "003     32 54  g x²\n004 ")
    assert saved(NUMBERED.replace("\n", newline), "GTO . 002 [PRGM] g x^2") == expected.replace("\n", newline)


def test_a_deleted_step_takes_only_its_own_line():
    expected = NUMBERED.replace("002     33 01  STO 1    ; keep it\n", "")
    expected = expected.replace("003", "002").replace("004", "003").replace("005", "004")
    assert saved(NUMBERED, "GTO . 002 [PRGM] h DEL") == expected


def test_a_replaced_steps_comment_says_what_it_was_written_for_however_often_that_happens():
    once = saved(NUMBERED, "GTO . 002 [PRGM] h DEL CHS")
    assert once == NUMBERED.replace("33 01  STO 1    ; keep it", "   42  CHS      ; was STO 1: keep it")
    assert saved(once, "GTO . 002 [PRGM] h DEL EEX") == once.replace("42  CHS", "43  EEX")


def test_a_replaced_steps_comment_is_kept_in_a_pasted_page_and_in_the_standard_form():
    text = "HP-29C\n1. X^2   squared\n2. PI\n"
    assert saved(text, "GTO . 01 [PRGM] g DEL CHS") == "HP-29C\n1. CHS  # was x²: squared\n2. PI\n"
    listing = parse_listing(text)
    memory = [listing.model.instructions["CHS"], *listing.loaded().state.program[1:]]
    assert with_program(listing, memory).steps[0].comment == "was x²: squared"


PLAIN = "\ufeffmodel: HP-25\n\nagain:\n    sto 0  # keep\n    204.9 * x<>y   # scale\n\n    GTO again"


@pytest.mark.parametrize(
    ("keys", "old", "new"),
    [
        ("", "", ""),
        ("GTO 03 [PRGM] 5", "204.9", "205.9"),
        ("GTO 06 [PRGM] /", "*", "÷"),
        ("[PRGM] STO 1", "sto 0", "STO 1"),
        ("[PRGM] CHS", "sto 0  # keep", "CHS    # was STO 0: keep"),
        ("GTO 08 [PRGM] GTO 02", "GTO again", "GTO 02"),
        ("GTO 09 [PRGM] 1 2 GTO 01", "GTO again", "GTO again\n    12\n    GTO again"),
    ],
)
def test_an_unnumbered_file_stays_as_it_was_written(keys, old, new):
    assert saved(PLAIN, keys) == PLAIN.replace(old, new)


def test_a_name_moves_with_its_step():
    text = "model: HP-25\nENTER\nloop: PAUSE\nGTO loop\n"
    assert saved(text, "GTO 01 [PRGM] CHS PAUSE GTO 03") == text.replace("ENTER", "ENTER\nCHS")


def test_a_test_outlives_the_step_that_it_named():
    text = saved("model: HP-25\n+\nlast: *\ntest\n  GTO last R/S => 0.00", "GTO 01 [PRGM] GTO 00")
    assert parse_listing(text).step_names == {"last": 2}


def test_steps_that_would_read_as_one_get_a_line_each():
    assert saved("model: HP-67\nLBL A FIX RTN\n", "GTO . 002 [PRGM] 2") == "model: HP-67\nLBL A\nFIX\n2\nRTN\n"


def test_a_pasted_page_keeps_its_layout():
    text = "HP-29C\nMy area\n1. X^2   squared\n2. PI\n3. x\n"
    assert saved(text, "GTO . 01 [PRGM] 4") == "HP-29C\nMy area\n1. X^2   squared\n2. 4\n3. PI\n4. x\n"


def test_a_page_in_columns_becomes_standard():
    text = saved("HP-29C\r\n01 x^2    03 *\r\n02 PI     04 RTN\r\n", "GTO . 01 [PRGM] g DEL")
    assert text == "model: HP-29C\r\n\r\n01     15 73  g π\r\n02        61  ×\r\n03     15 12  g RTN\r\n"


def test_a_model_that_the_text_does_not_name_is_added():
    assert saved("+\n-\n", "[PRGM] *", model="HP-25") == "model: HP-25\n\n×\n-\n"


def test_the_first_steps_go_above_the_tests():
    text = "model: HP-25\n\n# Wanted.\ntest\n  2 R/S=>4.00\n"
    assert saved(text, "[PRGM] x^2") == text.replace("# W", "01     15 02  g x²\n\n# W")


def test_a_program_that_repeats_itself_keeps_each_comment_on_its_step():
    text = "model: HP-67\n" + "".join(f"1 +  # number {count}\n" for count in range(50))
    expected = text.replace("number 4\n", "number 4\nπ\n").replace("number 44\n", "number 44\nπ\n")
    assert saved(text, "GTO . 090 [PRGM] pi GTO . 010 pi") == expected


@settings(max_examples=60)
@given(st.sampled_from(sorted(bundled_listings())), st.data())
def test_one_edit_of_a_bundled_listing_changes_one_line_apart_from_numbers(name, data):
    text = bundled_listings()[name].read_text(encoding="utf-8").replace("  #", "   ;")
    listing = parse_listing(text)
    assert standard_form(listing) != text or ";" not in text
    memory, model = list(listing.loaded().state.program), listing.model
    at = data.draw(st.integers(0, len(listing.steps) - 2))
    new = data.draw(st.lists(st.sampled_from(list(model.instructions.values())), min_size=1, max_size=1))
    removed = data.draw(st.booleans()) if model.behaviour.inserts_steps and len(listing.steps) < model.steps else True
    memory = [*memory[:at], *new, *memory[at + removed :]][: model.steps]
    edited = text_with_program(text, listing, memory)
    assert list(parse_listing(edited).loaded().state.program) == memory
    before, after = (re.sub("[0-9]+", "", each).splitlines() for each in (text, edited))
    assert sum(line[0] in "+-" for line in ndiff(before, after)) <= 2


def test_a_listing_on_another_model_is_printed_afresh_with_its_tests():
    text = saved("model: HP-29C\n+\ntest\n  FIX 4 => 0.0000\n", "[PRGM] SST -", model="HP-67")
    assert "f FIX DSP 4  => 0.0000" in text


def test_a_listing_that_is_printed_afresh_moves_the_step_numbers_in_its_tables():
    table = "  | start | then |\n  | 002 | GTO . 001 |\n"
    listing = parse_listing(f"model: HP-67\nABS\nCHS\ntest\n  GTO . {{start}} {{then}} R/S => ?\n{table}")
    machine = listing.loaded()
    machine.press("[PRGM] ENTER [RUN]")
    row = with_program(listing, machine.state.program).tests[0].table[1]
    assert [cell.text for cell in row.cells] == ["003", "GTO . 002"]
