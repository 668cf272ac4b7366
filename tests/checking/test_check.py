import pytest

from rpn.checking.check import check
from rpn.reading import bundled_listings, parse_listing, read_listing


def found(steps, model):
    problems = check(parse_listing(steps.replace(", ", "\n"), model=model))
    return [f"{each.line}: {each.message}" for each in (*problems.errors, *problems.warnings)]


THREE_DEEP = "LBL A, GSB 1, RTN, LBL 1, GSB 2, RTN, LBL 2, GSB 3, RTN, LBL 3, +"


@pytest.mark.parametrize(
    ("steps", "model", "start"),
    [
        ("+, GTO 03", "HP-25", "2: GTO 03 jumps past the end: the last step is 02"),
        ("LBL 1, GTO 2", "HP-29C", "2: GTO 2 has nowhere to go: there is no LBL 2"),
        ("LBL A, GSB a, RTN", "HP-67", "2: GSB a has nowhere to go"),
        (f"{THREE_DEEP}, GSB 4, RTN, LBL 4, RTN", "HP-67", "12: subroutines nested too deep"),
        (f"{THREE_DEEP}, GTO 5, LBL 4, RTN, LBL 5, GSB 4", "HP-67", "16: subroutines nested too deep"),
        ("LBL 1, +, GSB 1, RTN", "HP-29C", "3: subroutines nested too deep: GSB 1 can lead back to itself"),
        ("01 GTO 01", "HP-25", "1: the loop at step 01 has no way out"),
        ("+, x=0, GTO 02, NOP, GTO 02", "HP-25", "5: the loop at steps 02-05 has no way out"),
        ("LBL A, +, LBL 1, GTO 1", "HP-67", "4: the loop at steps 003-004 has no way out"),
        ("LBL 1, RTN, test,   2 GSB 5 => 2.00", "HP-29C", "4: this test's GSB 5 has nowhere to go: there is no LBL 5"),
        ("LBL A, RTN, test,   B,   CLX => Error", "HP-67", "4: this test's GSB B has nowhere to go"),
        ("LBL A, RTN, test,   GTO 1 R/S => 0.00", "HP-67", "4: this test's GTO 1 has nowhere to go"),
    ],
)
def test_what_cannot_be_meant_is_a_mistake(steps, model, start):
    (mistake,) = found(steps, model)
    assert mistake.startswith(start)


@pytest.mark.parametrize(
    ("steps", "model", "line", "words"),
    [
        ("+, GTO 00, -, *", "HP-25", 3, "unreachable: nothing leads to steps 03-04"),
        ("LBL A, RTN, +, LBL B", "HP-67", 3, "unreachable: nothing leads to step 003"),
        ("LBL A, x<0, GTO 0, RTN", "HP-67", 3, "there is no LBL 0, so it shows Error"),
        ("LBL 1, GTO 9 # shows an error", "HP-29C", 2, "there is no LBL 9, so it shows Error"),
        ("LBL 1, DSZ, GSB 1, RTN", "HP-29C", 3, "GSB 1 can lead back to itself, and the HP-29C returns from 3 levels"),
        ("+, GTO 01", "HP-25", 2, "the loop at steps 01-02 has no way out: only a key"),
        ("LBL A, GSB 1, GTO A, LBL 1, PAUSE, RTN", "HP-67", 3, "steps 001-003 has no way out: it pauses"),
        ("x=0, 10, +", "HP-25", 2, "x=0 skips only the first digit or key of the number 1 0"),
        ("LBL A, F? 0, 1, CHS", "HP-67", 3, "F? 0 skips only the first digit or key of the number 1 CHS"),
        ("LBL 1, DSZ, ., 5", "HP-29C", 3, "DSZ skips only the first"),
        ("2, /", "HP-25", 1, "joins these digits to a number that the user has just keyed in"),
        ("CHS, 2, /", "HP-25", 1, "joins these digits"),
        ("EEX, 2, /", "HP-25", 1, "joins these digits"),
        ("+, R/S, 2, /", "HP-25", 3, "joins these digits"),
        ("+, GTO 00, 2, /, test,   GTO 03 8 R/S => 0.00", "HP-25", 3, "joins these digits"),
        ("+, test a,   1 => 1., test a,   2 => 2.", "HP-25", 4, "the test on line 2 is also named 'a'"),
    ],
)
def test_what_may_be_meant_is_a_warning(steps, model, line, words):
    (warning,) = found(steps, model)
    assert warning.startswith(f"{line}: warning: ")
    assert words in warning


@pytest.mark.parametrize(
    ("steps", "model"),
    [
        ("x=0, GTO 00, +, R/S, -, GTO 00, GTO 00", "HP-25"),
        ("+, GTO 00, other: -", "HP-25"),
        ("+, GTO 00, -, test,   GTO 0 3 R/S => 0.00", "HP-25"),
        ("cohort-f: {catch} GTO 03 R/S, +, GTO 00, -", "HP-25"),
        ("LBL A, RTN, R/S, R/S, R/S", "HP-67"),
        ("LBL A, RTN, +, LBL B, GTO (i)", "HP-67"),
        (THREE_DEEP, "HP-67"),
        ("+, R/S, GTO 01", "HP-25"),
        ("+, x<0, GTO 01", "HP-25"),
        ("LBL A, GSB 1, GTO A, LBL 1, R/S, RTN", "HP-67"),
        ("LBL A, GSB (i), GTO A", "HP-67"),
        ("LBL A, W/DATA, GTO A", "HP-67"),
        ("x<0, CHS, 2, x=0, 1, +", "HP-25"),
        ("CHS, +", "HP-25"),
        ("2, /", "HP-29C"),
        ("LBL 1, RTN, test,   GSB 5 => Error, test,   GSB 5,   => Error, test,   GSB 1 => 0.00", "HP-29C"),
        ("LBL 1, RTN, test,   [PRGM] LBL 5 [RUN],   GSB 5 => 0.00", "HP-29C"),
    ],
)
def test_a_sound_program_has_neither(steps, model):
    assert found(steps, model) == []


@pytest.mark.parametrize("name", bundled_listings())
def test_a_bundled_listing_is_sound(name):
    listing = read_listing(name)
    problems = check(listing)
    assert [*problems.errors, *problems.warnings, *listing.warnings] == []
