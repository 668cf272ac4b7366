"""Files that each release saved still open, whole. The folders are named for its commit, and never change."""

from decimal import Decimal
from pathlib import Path

from click.testing import CliRunner

from rpn import Calculator, read_listing
from rpn.cli import main
from rpn.lessons import read_lesson
from rpn.listing import standard_form
from rpn.testing.runner import run_test

FIRST, SECOND = Path(__file__).parent / "c5f2172", Path(__file__).parent / "5de1ae6"


def test_a_listing_from_the_keypad_keeps_its_steps_words_and_tests():
    path = FIRST / "survivors.rpn"
    listing = read_listing(path)
    assert (listing.title, listing.model.name, listing.warnings) == ("Survivors after some years", "HP-67", ())
    assert ", ".join(step.text for step in listing.instructions) == (
        "LBL A, RCL 0, ×, CHS, e^x, ×, INT, RTN, LBL a, STO 0, RTN"
    )
    assert [run_test(listing, test) for test in listing.tests] == [[], []]
    assert standard_form(listing) == path.read_text(encoding="utf-8")


def test_a_lesson_keeps_its_pages_and_still_gives_its_displays():
    path = FIRST / "first-program.lesson"
    lesson, lines = read_lesson(path), path.read_text(encoding="utf-8").splitlines()
    assert [f"page: {page.title}" for page in lesson.pages] == [line for line in lines if line.startswith("page:")]
    assert sum(len(page.key_lines) for page in lesson.pages) == sum(line.startswith("    ") for line in lines)
    assert lesson.pages[0].parts[-1] == "The same four keys, again and again: that is a job for a program."
    listing = lesson.as_listing()
    assert [run_test(listing, test) for test in listing.tests] == [[]]


def test_a_data_card_keeps_every_register():
    calc = Calculator("hp67")
    calc.press("9 STO 5")
    calc.read_card(FIRST / "registers.card")
    stored = {0: "9.999999999e99", 17: "1.5", 20: "1.234567891e-5", 24: "-2", 25: "25"}
    assert list(calc.registers) == [Decimal(stored.get(address, 0)) for address in range(26)]


def rpn_test(path):
    result = CliRunner().invoke(main, ["test", "--strict", str(path)])
    return result.exit_code, result.output.strip()


def test_a_listing_keeps_its_presets_captions_and_table():
    path = SECOND / "catch.rpn"
    listing = read_listing(path)
    state = listing.loaded().state
    assert (state.notation, state.places, state.angle, state.flags) == ("FIX", 1, "RAD", {1})
    assert (state.registers[0], listing.register_names) == (Decimal("0.2"), {0: "M", 1: "Z"})
    assert list(listing.captions) == ["A"]
    assert rpn_test(path) == (0, "4 passed")  # the table's three rows, and one plain test
    assert standard_form(listing) == path.read_text(encoding="utf-8")


def test_a_lesson_keeps_its_questions_with_their_hints_answers_and_checks():
    path = SECOND / "survival.lesson"
    page, number, program = read_lesson(path).pages
    assert (page.title, page.question, number.title, program.title) == ("One year", None, "A number", "A program")
    assert number.question.hints == ("e^−Z is a quarter.", "So Z is a logarithm.")
    assert [line.keys for line in number.question.answer] == ["4 ln"]
    assert [line.keys for line in program.question.checks] == ["1 R/S", ".2 R/S"]
    assert rpn_test(path) == (0, "5 passed")  # the page, and each question both answered and left alone
