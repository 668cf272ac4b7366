import pytest

from rpn.checking.check import check
from rpn.reading import bundled_listings, parse_listing, read_listing


def found(steps, model):
    listing = parse_listing(steps.replace(", ", "\n"), model=model)
    return [f"{each.line}: {each.message}" for each in check(listing)]


THREE_DEEP = "LBL A, GSB 1, RTN, LBL 1, GSB 2, RTN, LBL 2, GSB 3, RTN, LBL 3, +"


@pytest.mark.parametrize(
    ("steps", "model", "start"),
    [
        ("+, GTO 09", "HP-25", "2: GTO 09 jumps past the end: the last step is 02"),
        ("+, GTO 00, -, *", "HP-25", "3: unreachable: nothing leads to steps 03-04"),
        ("LBL 1, GTO 2", "HP-29C", "2: GTO 2 has nowhere to go: there is no LBL 2"),
        ("LBL A, GSB a, RTN", "HP-67", "2: GSB a has nowhere to go"),
        ("LBL A, RTN, +, LBL B", "HP-67", "3: unreachable: nothing leads to step 003"),
        (f"{THREE_DEEP}, GSB 4, RTN, LBL 4, RTN", "HP-67", "12: subroutines nested too deep"),
        (f"{THREE_DEEP}, GTO 5, LBL 4, RTN, LBL 5, GSB 4", "HP-67", "16: subroutines nested too deep"),
        ("LBL 1, DSZ, GSB 1, RTN", "HP-29C", "3: subroutines nested too deep"),
    ],
)
def test_each_mistake_is_found_at_its_line(steps, model, start):
    (mistake,) = found(steps, model)
    assert mistake.startswith(start)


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
    ],
)
def test_a_sound_program_has_none(steps, model):
    assert found(steps, model) == []


@pytest.mark.parametrize("name", bundled_listings())
def test_a_bundled_listing_is_sound(name):
    listing = read_listing(name)
    assert check(listing) + listing.warnings == ()
