import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from rpn.listing import Listing, standard_form, with_program, with_test
from rpn.machine import MODEL_NAMES, find_model
from rpn.reading import bundled_listings, parse_listing, read_listing
from rpn.testing.runner import run_test

STANDARD = """\
title: Count down
model: HP-25
R0: n, what is left  # whole

# Key in n.

# The loop.
top:
01        01  1
02        41  −
03     15 61  g x≠0    # more?
04     13 01  GTO top

# The end.
05  14 11 00  f FIX 0

# That is all.

# A short one.
test from two
    2 ENTER R/S  => 0., n = 0 ± 1%  # done
"""


def test_the_standard_form():
    typed = """\
        model: hp25
        R0: n, what is left # whole
        title: Count down
        ; Key in n.

        // The loop.
        top: 1 -
        x#0   more?
        gto top
        # The end.
        fix0
        # That is all.

# A short one.
test from two
  2  ENTER  R/S => 0., n=0+-1% ; done"""
    assert standard_form(parse_listing(typed)) == STANDARD


@pytest.mark.parametrize("name", bundled_listings())
def test_a_bundled_listing_reads_back(name):
    listing = read_listing(name)
    assert parse_listing(standard_form(listing)) == listing


COMMENTS = st.one_of(
    st.text(st.characters(exclude_characters="\r\n\0"), max_size=12),
    st.sampled_from(["31", "23 00", "HP-67", "a => b", "y", "test x", "model: HP-67", "(i)", "; # //"]),
)


@st.composite
def texts(draw):
    model = find_model(draw(st.sampled_from(MODEL_NAMES)))
    lines = [f"model: {model.name}"]
    for step, each in enumerate(draw(st.lists(st.sampled_from(list(model.instructions.values())), max_size=30)), 1):
        lines += [f"#{comment}" for comment in draw(st.lists(COMMENTS, max_size=1))] + [""] * draw(st.booleans())
        lines.append(f"{step:03} {' '.join(each.keycodes)} {each.name} ; {draw(COMMENTS)}")
    return "\n".join([*lines, f"test a #{draw(COMMENTS)}", f"  1 => 1. #{draw(COMMENTS)}", f"#{draw(COMMENTS)}"])


@given(texts())
@example("model: HP-25\n01 24 01 RCL 1  # \x80\xad")
def test_any_listing_reads_back_from_its_standard_form(text):
    listing = parse_listing(text)
    again = parse_listing(standard_form(listing))
    assert again == listing
    assert [each for each in again.warnings if "is in a comment" not in each.message] == []


def edited(keys, text=STANDARD):
    listing = parse_listing(text)
    machine = listing.loaded()
    machine.press(keys)
    return parse_listing(standard_form(with_program(listing, machine.state.program)))


def test_an_unchanged_program_keeps_everything():
    assert edited("") == parse_listing(STANDARD)
    assert len(edited("", "model: HP-25\n+\nGTO 00").steps) == 2


def test_an_overwritten_steps_comment_says_what_it_was_written_for():
    assert standard_form(edited("[PRGM] 2")) == STANDARD.replace("01  1", "02  2")
    assert [step.comment for step in edited("GTO 02 [PRGM] g x<0").steps] == ["", "", "was x≠0: more?", "", ""]


def test_comments_follow_their_steps_past_insertions_and_deletions():
    listing = edited("[PRGM] SST 7 SST h DEL", "model: HP-67\nLBL A # a\n# above\n+ # b\n- # c\nRTN")
    assert [(step.instruction.name, step.comment, step.notes) for step in listing.steps] == [
        ("LBL A", "a", ()),
        ("7", "was +: b", ("above",)),
        ("-", "c", ()),
        ("RTN", "", ()),
    ]


def test_a_test_outlives_the_name_that_it_used():
    listing = edited("[PRGM] f PRGM -", "+\nlast: *\ntest\n  GTO last R/S => 0.00")
    assert listing.tests[0].lines[0].keys == "GTO 02 R/S"


def test_a_program_keyed_in_from_nothing():
    model = find_model("HP-29C")
    memory = (model.instructions["x^2"], *model.empty_program[1:])
    assert standard_form(with_program(Listing(model), memory)) == "model: HP-29C\n\n01     15 63  g x²\n"


@pytest.mark.parametrize("text", [STANDARD, STANDARD.rstrip(), STANDARD.replace("\n", "\r\n")])
def test_a_recorded_test_is_appended_and_passes(text):
    longer = with_test(text, "a => b #1\n", [("3", "3."), ("EEX 5 CHS", "3.       -05")])
    listing = parse_listing(longer)
    assert longer.startswith(text)
    assert longer.count("\r\n") in (0, longer.count("\n"))
    assert [len(line.expectations) for line in listing.tests[1].lines] == [1, 1]
    assert not run_test(listing, listing.tests[1])
