"""Formatting is stable, and keeps steps, comments and doubts."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn.checking.check import check
from rpn.listing import ListingError, standard_form
from rpn.machine import MODEL_NAMES, find_model
from rpn.reading import parse_listing, read_text
from rpn.rewriting.formatting import formatted
from tests.importers.layouts import FORMS, lines_in


def tidy(text, layout=None, model=None):
    return formatted(text, parse_listing(text, "a.rpn", model), layout)


UNNUMBERED = """\
model: HP-25


; Celsius in.
top:
    STO 0
    9 × 5 ÷     # scaled
    204.9 g x²  // its square

    GTO top

test a
    1 [HOLD]  => 1.  ; a remark
"""


def test_an_unnumbered_file_only_has_its_names_respelled():
    typed = UNNUMBERED.replace("×", "*").replace("÷", "/").replace("x²", "X2").replace("STO 0", "sto0  ")
    assert tidy(typed.replace("    1 [HOLD]  => 1.  ;", "\t1  [HOLD]=>1.;").rstrip()) == UNNUMBERED


def test_a_numbered_file_keeps_its_lines_and_gains_keycodes():
    typed = "R0: r\nmodel: HP-25\n; Area\n01 x^2 ; squared\n\n\nend: 02 pi\n# Done.\n"
    expected = "R0: r\nmodel: HP-25\n; Area\n01     15 02  g x²  ; squared\n\n\nend: 02     15 73  g π\n# Done.\n"
    assert tidy(typed) == expected


def test_numbered_is_the_standard_form():
    assert tidy(UNNUMBERED, "numbered") == standard_form(parse_listing(UNNUMBERED))


def test_unnumbered_joins_the_digits_of_a_number_unless_a_comment_parts_them():
    typed = "model: HP-25\nlayout: numbered\n01 2 # a\n02 .\n03 5\n04 *\n\n05 1\n06 0 # b\n07 y^x\n"
    expected = "model: HP-25\nlayout: unnumbered\n2.5    # a\n×\n\n1\n0      # b\nf y^x\n"
    assert tidy(typed, "unnumbered") == expected


def test_a_key_is_added_only_where_the_file_needs_it():
    assert tidy("+\n", model="HP-25") == "model: HP-25\n\n+\n"
    assert tidy("LBL A\n") == "LBL A\n"
    assert tidy("model: HP-25\n01 51 + # 31\n", "unnumbered") == "model: HP-25\nlayout: unnumbered\n+  # 31\n"


@pytest.mark.parametrize(
    ("text", "layout", "doubt"),
    [
        ("STO 0\nRCL 0  2 *\n1 +", None, "read as a comment"),
        ("1. ST0 1\n2. +", None, "'ST0' is read as STO"),
        ("100 7 /", "numbered", "is ENTER missing"),
        ("STO 0 2 3 +", "numbered", "is ENTER missing"),
        ("01 GTO 04\n04 +", "unnumbered", "the gap is filled"),
    ],
)
def test_a_file_is_left_alone_if_a_doubt_would_be_lost(text, layout, doubt):
    with pytest.raises(ListingError, match=f"(?s){doubt}.*was left as it is"):
        tidy(f"model: HP-25\n{text}", layout)


@pytest.mark.parametrize("steps", ["100 7 ÷", "STO 0 2 3 +", "01     13 04  GTO 04\n04        51  +"])
def test_a_doubt_that_stays_does_not_stop_formatting(steps):
    assert tidy(f"model: HP-25\n{steps}") == f"model: HP-25\n{steps}\n"


@st.composite
def listings(draw):
    """The text of a random program: unnumbered with several steps to a line, or in one of the pasted layouts."""
    model = find_model(draw(st.sampled_from(MODEL_NAMES)))
    program = draw(st.lists(st.sampled_from(list(model.instructions.values())), min_size=1, max_size=10))
    if draw(st.booleans()):
        form = draw(st.sampled_from(["{n:02} {name}", "{n:03} {codes} {prefix}{name}"] * 10 + FORMS))
        lines = lines_in(form, [(" ".join(each.keycodes), f"{each.shift} ".lstrip(), each.name) for each in program])
    else:
        extras = st.lists(st.sampled_from(["2", "10", "204.9", "-1e-3", "+", "ENTER"]), max_size=2)
        lines = [" ".join([*draw(extras), each.name]) for each in program]
    endings = st.sampled_from(["", "", "  # remark {}", " ; remark {}", "\n", "\n// remark {}"])
    lines = [line + draw(endings).format(count) for count, line in enumerate(lines)]
    return "\n".join([f"model: {model.name}", *lines, "test a", "  1=>1. # remark 99"])


def doubts(listing):
    found = [*listing.warnings, *(each for each in check(listing).warnings if "run together" in each.message)]
    return {each.cause for each in found if not each.is_note}


@settings(max_examples=300)
@given(listings(), st.sampled_from([None, "numbered", "unnumbered"]))
def test_formatting_is_stable_and_keeps_steps_comments_and_doubts(text, layout):
    if read_text(text).error:
        return
    before = parse_listing(text)
    try:
        once = formatted(text, before, layout)
    except ListingError as error:
        once, reasons = None, {each.cause for each in error.problems}
    if once is None:
        assert reasons, text
        assert reasons <= doubts(before)
        return
    after = parse_listing(once)
    assert (after.instructions, after.is_standard) == (before.instructions, True)
    assert re.findall(r"remark \d+", once) == re.findall(r"remark \d+", text)
    assert [step.comment for step in after.steps] == [step.comment for step in before.steps]
    assert doubts(before) <= doubts(after)
    assert tidy(once) == once
    if before.is_standard and not layout:
        assert [step.line for step in after.steps] == [step.line for step in before.steps]
