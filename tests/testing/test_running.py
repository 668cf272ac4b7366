"""Test blocks: how they are read, what they can expect, and what a failure says."""

import pytest

from rpn.reading import parse_listing
from rpn.testing.coverage import Coverage
from rpn.testing.report import describe
from rpn.testing.runner import outcome_of, run_test
from tests.listing.helpers import mistakes

AREA = "model: HP-25\nR0: radius\nR1: Z\nSTO 0\nx^2\nPAUSE\npi\n*\n"


def failures(line, program=AREA):
    listing = parse_listing(f"{program}test\n    {line}")
    return [each.actual for each in run_test(listing, listing.tests[0])]


@pytest.mark.parametrize(
    ("keys", "right", "wrong", "actual"),
    [
        ("2 R/S", "12.57", "12.570", "12.57"),
        ("2", "2.", "2", "2."),
        ("2 R/S f SCI 2", "1.26 01", "1.26 -01", "1.26 01"),
        ("2e-5 ENTER f SCI 2", "2.00-05", "2.00 05", "2.00 -05"),
        ("2 CHS ENTER", "−2.00", "2.00", "-2.00"),
        ("0 1/x", "Error", "0.00", "Error"),
        ("9e99 STO 1 STO + 1", "OF", "Error", "OF"),
        ("[PRGM] SST", "01 23 00", "01 23 01", "01 23 00"),
        ("2 R/S", "12.5 ± 0.06637062", "12.5 ± 0.06637061", "12.56637062"),
        ("2 R/S", "12.5 +- 1%", "12.5 +/- 0.5%", "12.56637062"),
        ("2 R/S", "X = 12.56637062", "x = 12.57", "12.56637062"),
        ("1 ENTER 2 ENTER 3 ENTER 4", "y=3, z = 2.0, T = 1e0", "Y = 3, T = 2", "1"),
        ("2 R/S", "LASTx = 3.141592654", "LAST x = 3 ± 0.1", "3.141592654"),
        ("2 R/S", "R0 = 2, radius = 2, Radius = 2", "radius = 3", "2"),
        ("2 R/S", "shown = 4.00", "shown = nothing", "4.00"),
        ("2 R/S 3 R/S", "shown = 4.00 | 9.00", "shown = 9.00", "4.00 | 9.00"),
        ("2", "shown = nothing", "shown = 2.00", "nothing"),
        ("2 R/S", "12.57  # a comment => 3", "?", "12.57"),
        ("2 R/S", "12.57 ; a comment", "", "12.57"),
        ("0 1/x", "X = 0", "0 ± 1", "Error"),
    ],
)
def test_each_kind_of_expectation_can_pass_and_can_fail(keys, right, wrong, actual):
    assert failures(f"{keys} => {right}") == []
    assert failures(f"{keys} => {wrong}") == [actual]


def test_the_hp67s_displays_and_registers():
    program = "model: HP-67\nLBL A\nSTO B\nSTO I\nS+\nSTK\nRTN\n"
    assert not failures(
        "3 ENTER 5 A => RB = 5, RI = 5, RS4 = 5, R16 = 3\n => shown = 0.00 | 0.00 | 3.00 | 1.00", program
    )


def test_a_test_can_go_to_a_named_step():
    assert not failures("3 GTO twice R/S => 6.00", "x^2\nR/S\ntwice: 2 *\n")


def test_each_test_starts_on_a_fresh_calculator():
    listing = parse_listing(AREA + "test a\n  5 STO 3 f FIX 0 => 5.\ntest b\n  RCL 3 => 0.00")
    assert [run_test(listing, test) for test in listing.tests] == [[], []]


def test_blank_lines_and_comments_do_not_end_a_test():
    (test,) = parse_listing(AREA + "# above\ntest a # beside\n  2\n\n# within\n\tR/S => 12.57\n").tests
    assert (test.name, test.notes, test.comment) == ("a", ("above",), "beside")
    assert [(line.keys, line.comment) for line in test.lines] == [("2", ""), ("", "within"), ("R/S", "")]


def test_a_test_may_come_before_indented_steps():
    assert len(parse_listing("test a\n  2 R/S => 4.00\n\n  01 x^2\n  02 GTO 00").steps) == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("test a\n2 R/S  => 12.57", "'=>' belongs in a test"),
        ("  test a\n    2 R/S  => 12.57", "'=>' belongs in a test"),
        ("Test a\n    2  R/S  => 12.57", "'=>' belongs in a test"),
        ("title: a => b", "not in the header"),
        ("test 2 => 2.\n  2 => 2.", "go on indented lines"),
        ("test a\n  2 => 2.\n\n  RCL 0", "keys or steps?"),
        ("test a\n  2 SQRTT => 2.", "has no key 'SQRTT'"),
        ("test a\n  2 => two", "no display reads 'two'"),
        ("test a\n  2 => 2,00", "write a decimal point"),
        ("test a\n  2 => X = two", "'two' is not a number"),
        ("test a\n  2 => 2 ± -1", "is not a tolerance"),
        ("test a\n  2 => shown = 2 ± 1", "no tolerance"),
        ("test a\n  2 => R8 = 1", "'R8' is no register"),
        ("test a\n  2 => Z = 1", "write R1 or z for the other"),
        ("test a\n  2 => 2 => 3", "cannot be read"),
        ("test a\n  2 => X =", "cannot be read"),
    ],
)
def test_a_test_is_never_skipped_in_silence(text, words):
    assert any(words in mistake for mistake in mistakes(AREA + text))


def test_a_stray_arrow_in_a_numbered_file_is_refused_unless_it_is_in_a_comment():
    assert "belongs in a test" in mistakes("01 +\n02 -\nTest\n    2 R/S => 4.00")[0]
    assert "belongs in a test" in mistakes("01 +\n02 -   => 4.00")[0]
    assert parse_listing("01 +   a+b => X\n02 - # => Y", model="HP-25").steps[0].comment == "a+b => X"


def described(text, max_steps=1000):
    listing = parse_listing(text, "a.rpn")
    return describe(listing, listing.tests[0], run_test(listing, listing.tests[0], max_steps), max_steps).splitlines()


def test_a_failure_shows_its_place_both_values_and_the_last_steps():
    assert described("model: HP-25\nx^2\n+\ntest sum\n  3 ENTER R/S => 13.00\n  => Y = 1") == [
        "a.rpn:5: test sum: expected 13.00, got 12.00",
        "    keys: 3 ENTER R/S",
        "    step  key     X   Y  Z  T",
        "          3       3   0  0  0",
        "          ENTER   3   3  0  0",
        "    01    x²      9   3  0  0",
        "    02    +       12  0  0  0",
        "    03    GTO 00  12  0  0  0",
        "a.rpn:6: test sum: expected Y = 1, got Y = 0",
    ]


@pytest.mark.parametrize(
    ("program", "loop"),
    [
        ("CLX\nspin: 1\n+\nGTO spin", "steps 02-04 (spin)"),
        ("model: HP-67\nCLX\nLBL 1\nGTO 1\n+", "steps 002-003 (LBL 1)"),
    ],
)
def test_an_endless_program_fails_and_names_its_loop(program, loop):
    assert described(f"{program}\ntest a\n  R/S => 1.00")[0].endswith(f"after 1,000 steps, in the loop at {loop}")


def test_coverage_lists_steps_and_branches():
    listing = parse_listing("x<0\nCHS\nx=0\nGTO 06\nR/S\n1\n+\ntest\n  2 R/S => 2.00\n  GTO 00 -2 R/S => 2.00", "a")
    coverage = Coverage(listing)
    assert not run_test(listing, listing.tests[0], watcher=coverage)
    assert list(coverage.report()) == [
        "a: 4 of 7 steps and 3 of 4 branches reached",
        "a:3: step 03 (x=0) never went on to the next step",
        "a:4: step 04 never ran",
        "a:6: steps 06-07 never ran",
    ]


@pytest.mark.parametrize(
    ("line", "unexpected"),
    [
        ("0 1/x => Error", []),
        ("0 1/x 1 CHS √x 0 ln => Error", ["1/x", "√x"]),
        ("9e99 STO 1 STO + 1 0 ln => Error", ["STO + 1"]),
        ("0 ln 9e99 STO 1 STO + 1 => OF", ["ln"]),
        ("0 1/x 5 => 5.", ["1/x"]),
        ("0 1/x => R0 = 0", ["1/x"]),
    ],
)
def test_only_the_fault_that_is_still_on_the_display_can_be_expected(line, unexpected):
    listing = parse_listing(f"{AREA}test\n    {line}")
    outcome = outcome_of(listing, listing.tests[0])
    assert (outcome.failures, [fault.key for _, fault in outcome.unexpected]) == ([], unexpected)


def test_a_program_that_does_not_stop_ends_its_test():
    listing = parse_listing("model: HP-25\nGTO 01\ntest\n    R/S => 1.00\n    2 => 3.")
    assert [(each.line.keys, each.expectation) for each in run_test(listing, listing.tests[0], 50)] == [("R/S", None)]


def test_an_error_on_the_display_is_no_number():
    listing = parse_listing(f"{AREA}test\n    0 1/x => 0.00")
    assert [(each.actual, each.number) for each in run_test(listing, listing.tests[0])] == [("Error", None)]
