"""Files that each release saved still open, whole. The folders are named for its commit, and never change."""

from decimal import Decimal
from pathlib import Path

from rpn import Calculator, read_listing
from rpn.lessons import read_lesson
from rpn.listing import standard_form
from rpn.testing.runner import run_test

FIRST = Path(__file__).parent / "c5f2172"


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
