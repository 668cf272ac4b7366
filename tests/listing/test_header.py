import pytest

from rpn import RpnError
from rpn.listing import Field
from rpn.reading import parse_listing
from tests.listing.helpers import mistakes, names, warnings

HP97 = "001 21 11 *LBLA\n002 -21 ENT↑\n003 53 x²\n004 24 RTN"


def test_the_header():
    listing = parse_listing(
        "Title: No. #1; a title\nmodel: hp25 ; the old one\nsteps: 99\n"
        "R0: M, natural mortality\nR1: f(a, b)  of two\nr4: rF + Z # a sum\ncohort-f: ENTER {catch} R/S # back\nGTO 99"
    )
    assert (listing.title, listing.model.name, listing.model.steps) == ("No. #1; a title", "HP-25", 99)
    assert listing.register_names == {0: "M", 1: "f(a, b)", 4: "rF + Z"}
    assert listing.cohort == {"f": Field("ENTER {catch} R/S", comment="back")}
    assert listing.cohort["f"].line == 7


def test_registers_go_by_name_or_by_address():
    assert parse_listing("model: HP-67\nRA: a\nRI: i\nRS4: s\nR21: b").register_names == {
        20: "a",
        25: "i",
        14: "s",
        21: "b",
    }
    assert parse_listing("model: HP-29C\nR.2: a\nR16: b").register_names == {12: "a", 16: "b"}


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("model: HP-41\n+", "1:1: unknown model 'HP-41'"),
        ("model: HP-25\nmodel: HP-67\n+", "2:1: 'model' is already given on line 1"),
        ("model: HP-25\nsteps: many\n+", "2:1: 'steps' is the size of program memory"),
        ("model: HP-25\nsteps: 100\n+", "2:1: an HP-25 can have from 49 to 99 steps"),
        ("model: HP-67\nsteps: 99\n+", "2:1: an HP-67 has 224 steps"),
        ("model: HP-25\nR8: x\n+", "2:1: the HP-25 has no register R8"),
        ("model: HP-25\nR1:\n+", "2:1: 'R1' has no value"),
    ],
)
def test_a_bad_header_is_refused(text, start):
    (mistake,) = mistakes(text, None)
    assert mistake.startswith(start)


def test_prose_is_not_taken_for_a_header():
    assert parse_listing("Steps: 2\nAuthor: me\n\n01 +\n02 x>=y").introduction == ("Steps: 2", "Author: me")


@pytest.mark.parametrize(
    ("text", "model"),
    [
        ("HP-67\n+", "HP-67"),
        ("// hp 29c\n+", "HP-29C"),
        ("Model: HP-67/97\n+", "HP-67"),
        ("HP-25C\n+", "HP-25"),
        ("model: HP-25\nHP-25\n+", "HP-25"),
        ("x>=y", "HP-25"),
        ("STO .1", "HP-29C"),
        ("LBL A", "HP-67"),
        ("01 61 +\n02 84 R/S", "HP-67"),
        ("+\n" * 99, "HP-67"),
        (HP97, "HP-67"),
        ("01 25 14 00 LBL 0\n02 41 +", "HP-29C"),
    ],
)
def test_the_model_comes_from_a_line_or_from_the_keys(text, model):
    assert parse_listing(text).model.name == model


def test_a_model_that_is_not_settled_is_asked_for():
    (mistake,) = mistakes("From an HP-67 book\n01 LBL 0\n02 RTN", None)
    assert "These keys fit the HP-29C and the HP-67" in mistake


def test_mistakes_are_those_of_the_nearest_model():
    assert mistakes("LBL A\nSQRTT", None) == ["2:1: the HP-67 has no key 'SQRTT'; the nearest is √x"]


def test_a_printout_has_its_keycodes_checked_and_loads_from_them_alone():
    assert names(HP97, "HP-67") == names(HP97, "HP-97") == "LBL A, ENTER, x^2, RTN"
    assert names("001 21 11\n002 -21\n003 53\n004 24", None) == "LBL A, ENTER, x^2, RTN"
    assert "the keycodes 16 24 are RND on the HP-97" in mistakes(HP97.replace("53", "16 24"), None)[0]


def test_a_printing_model_whose_keycodes_are_not_known_is_read_by_its_names_and_says_so():
    assert "keycodes go unchecked" in warnings("01 25 14 00 LBL 0\n02 41 +", None)[0]


def test_the_users_model_overrides_the_files():
    text = "model: HP-25\nR1: a\n01 15 73 g pi\n02 14 33 f REG\ntest\n  f FIX 4 f 7 => a = 0"
    listing = parse_listing(text, model="HP-67")
    assert [each.keycodes for each in listing.instructions] == [("35", "73"), ("31", "43")]
    assert listing.tests[0].lines[0].keys == "f FIX DSP 4 f 7"
    assert names("model: HP-25\nLBL A", "HP-67") == "LBL A"


def test_a_name_that_means_something_else_is_not_carried_over():
    assert mistakes("model: HP-67\nREG\nGTO 7", "HP-25")[0].startswith("2:1: the HP-25 has no 'REG'")
    assert mistakes("model: HP-67\nRA: a\n+", "HP-25") == ["2:1: the HP-25 has no register RA"]


def test_an_unknown_model_from_the_user_is_refused():
    with pytest.raises(RpnError, match="unknown model 'HP-41'"):
        parse_listing("+", model="HP-41")
