"""After lines are added or deleted, each jump still goes to the step that it named."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn.listing import ListingError
from rpn.reading import parse_listing
from rpn.rewriting.renumbering import renumbered
from tests.listing.helpers import mistakes, names

RECIPROCAL = """\
model: HP-25
cohort-estimate: 04

01     23 00  STO 0
02     15 71  g x=0
03     13 05  GTO 05  ; nothing to do

04     15 22  g 1/x
05     13 00  GTO 00

test from the middle
    2 GTO 04 R/S => 0.50  # GTO 04 skips the test
    2 GTO {start} R/S => 0.50
    | start |
    | 04    |
"""


def again(text):
    return renumbered(text, "a.rpn")[0]


def test_jumps_tests_and_header_keys_follow_their_steps():
    edited = RECIPROCAL.replace("02     15 71", "              ABS  # new\n02     15 71").replace("\n", "\r\n")
    assert again(edited).split("\r\n") == [
        "model: HP-25",
        "cohort-estimate: 05",
        "",
        "01     23 00  STO 0",
        "02     15 03  g ABS   # new",
        "03     15 71  g x=0",
        "04     13 06  GTO 06  ; nothing to do",
        "",
        "05     15 22  g 1/x",
        "06     13 00  GTO 00",
        "",
        "test from the middle",
        "    2 GTO 05 R/S => 0.50  # GTO 04 skips the test",
        "    2 GTO {start} R/S => 0.50",
        "    | start |",
        "    | 05    |",
        "",
    ]


@pytest.mark.parametrize(
    ("added", "steps"),
    [
        ("2 ×", "2, *"),
        ("2.5", "2, ., 5"),
        ("      32 +", "3, 2, +"),
        ("       15 03  g ABS", "ABS"),
        ("          51  +", "+"),
        ("01     15 03  g ABS", "ABS"),
        ("GTO 01", "GTO 01"),
        ("ABS   no sign", "ABS"),
    ],
)
def test_the_ways_to_add_a_line(added, steps):
    assert names(again(f"model: HP-25\n01  23 00  STO 0\n{added}\n02  31  ENTER\n")) == f"STO 0, {steps}, ENTER"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("01 x=0\n02 GTO 04\n03 1/x\n05 GTO 00", "a.rpn:3:4: GTO 04 goes to a step that is no longer there"),
        ("01 +\n03 -\ntest\n  GTO 02 R/S => 0.00", "a.rpn:5:3: GTO 02 goes to a step that is no longer there"),
        ("01 +\n01 -\n02 GTO 01", "GTO 01 could go to line 2 or line 3"),
        ("01 +\n32 +\n02 -", "a.rpn:3:1: a step's number, or a number to key in?"),
        ("01 +\n02 -\n20 *", "a.rpn:4:1: a step's number, or a number to key in?"),
        ("01 +\n02 SQRTT", "a.rpn:3:4: the HP-25 has no key 'SQRTT'; the nearest is √x\n    02 SQRTT"),
        ("01 +\n100 7 /", "is ENTER missing"),
        ("".join(f"{n:02} +\n" for n in range(1, 50)) + "-", "50 steps, 1 too many"),
    ],
)
def test_what_cannot_be_followed_is_refused(text, cause):
    with pytest.raises(ListingError) as caught:
        again(f"model: HP-25\n{text}")
    assert cause in str(caught.value)


def test_a_name_that_was_changed_overrules_its_old_keycodes_with_a_warning():
    text, (warning,) = renumbered("01  23 00  STO 1\n02  14 61  x<>y\n03  13 01  GTO 01", "a.rpn", "HP-25")
    assert (names(text), warning.line) == ("STO 1, x!=y, GTO 01", 1)


def test_an_hp67s_tests_follow_their_steps():
    text = again("model: HP-67\n001 LBL A\n32 +\n002 GTO A\ntest\n  GTO .002 GTO A => 0.00")
    assert text.endswith("005     22 11  GTO A\ntest\n  GTO .005 GTO A => 0.00")


def test_an_unnumbered_file_is_left_as_it_is():
    assert again("model: HP-25\n32 +\n") == "model: HP-25\n32 +\n"


@pytest.mark.parametrize("steps", ["01 +\nABS\n02 -", "01 +\n03 -", "01 +\n01 -"])
def test_reading_an_edited_file_suggests_renumbering(steps):
    assert "--renumber" in mistakes(f"model: HP-25\n{steps}")[0]


STEPS = st.sampled_from(["STO 0", "ENTER", "+", "g x²", "x=0", "R/S", "GTO 00", "7"])


@settings(max_examples=150)
@given(st.lists(st.one_of(STEPS, st.integers(0, 29)), min_size=3, max_size=30), st.booleans(), st.data())
def test_an_edit_and_renumbering_equal_the_same_edit_with_named_steps(program, has_keycodes, data):
    """A whole number in `program` stands for a jump to the step at that index."""
    targets = {each % len(program) for each in program if isinstance(each, int)}
    named = [
        f"step{at}: " * (at in targets) + (f"GTO step{each % len(program)}" if isinstance(each, int) else each)
        for at, each in enumerate(program)
    ]
    numbered = [
        f"{step.number:02}  {' '.join(step.instruction.keycodes) * has_keycodes:>8}  {step.instruction.text}"
        for step in parse_listing("\n".join(named), model="HP-25").steps
    ]
    at = data.draw(st.integers(0, len(program) - 1))
    added = data.draw(st.sampled_from([[], ["    CHS"], ["PAUSE 2.5 ×"], ["ABS", "", "# why", "RCL 1"]]))
    for lines in (named, numbered):
        lines[at : at + (not added)] = added
    edited = "\n".join(["model: HP-25", *numbered])
    if not added and any(f"GTO step{at} " in f"{line} " for line in named):
        with pytest.raises(ListingError, match="no longer there"):
            again(edited)
    else:
        assert names(again(edited)) == names("\n".join(named))


WITH_A_NEW_STEP = "model: HP-25\n01 ABS\n   CHS\n02 CHS\n03 ABS\ntest\n"


def test_each_cell_of_a_table_follows_its_step():
    rows = ["start | then | x", "03 | GTO 02 | 03", "03 | ENTER | 2.00", "03 ENTER GTO 02 | GTO 01 | 2.00"]
    text = WITH_A_NEW_STEP + "  GTO {start} R/S {then} => {x}\n" + "".join(f"  | {row} |\n" for row in rows)
    moved = ["  | 04 | GTO 03 | 03 |", "  | 04 | ENTER | 2.00 |", "  | 04 ENTER GTO 03 | GTO 01 | 2.00 |"]
    new_text, warnings = renumbered(text, "a.rpn")
    assert (new_text.splitlines()[-3:], warnings) == (moved, [])


@pytest.mark.parametrize("test", ["GTO 0{n} R/S => ?\n  | n |\n  | 3 |", "{go} 03 R/S => ?\n  | go |\n  | GTO |"])
def test_a_step_number_that_a_table_puts_together_is_warned_of(test):
    (warning,) = renumbered(f"{WITH_A_NEW_STEP}  {test}\n", "a.rpn")[1]
    assert (warning.line, "so that it presses 'GTO 04 R/S'" in warning.message) == (9, True)
