"""One small program, laid out in each way that people use."""

from itertools import permutations

import pytest

from rpn.reading import parse_listing, read_text
from tests.importers.layouts import FORMS, is_numbered, lines_in
from tests.listing.helpers import mistakes, names, warnings

STEPS = [("23 00", "", "STO 0"), ("03", "", "3"), ("73", "", "."), ("41", "", "-"), ("15 02", "g ", "x^2")]
STEPS += [("31", "", "ENTER"), ("61", "", "*"), ("71", "", "/"), ("23 51 03", "", "STO + 3"), ("03", "", "3")]
STEPS += [("14 11 04", "f ", "FIX 4"), ("13 07", "", "GTO 07")]
PROGRAM = ", ".join(name for _, _, name in STEPS)


def laid_out(form):
    return "\n".join(lines_in(form, STEPS))


@pytest.mark.parametrize("form", FORMS)
def test_every_layout_gives_the_same_steps(form):
    assert names(laid_out(form)) == PROGRAM
    assert names(laid_out(form).lower().replace("\n", "\r\n")) == PROGRAM
    assert names(laid_out(form).upper().replace("\n", "\r\r")) == PROGRAM


@pytest.mark.parametrize("form", list(filter(is_numbered, FORMS)))
def test_a_lost_line_is_noticed_in_every_numbered_layout(form):
    lines = laid_out(form).split("\n")
    (mistake,) = mistakes("\n".join(lines[:4] + lines[5:]))
    assert mistake.startswith("5:")
    assert mistake.endswith("step 05 is missing before step 06")


@pytest.mark.parametrize("form", [form for form in FORMS if "{name" in form and "{co" in form])
def test_a_wrong_keycode_is_noticed_in_every_layout(form):
    (mistake,) = mistakes(laid_out(form).replace("31", "32"))
    assert mistake.startswith("6:")
    assert mistake.endswith("the keycodes 32 are CHS, but the name ENTER has keycodes 31")


def test_keycodes_are_checked_on_the_lines_that_have_them():
    assert names("01 23 00 STO 0\n02 x^2\n03 61 *") == "STO 0, x^2, *"
    assert len(mistakes("STO 0 # 23 01\nx^2\n*")) == 1
    assert len(mistakes("01 STO 0\n02 + # 41\n03 *")) == 1


def test_a_comment_that_is_no_keycode_is_a_comment():
    assert parse_listing("model: HP-25\n01 STO 0 # 12\n02 +\n03 *").steps[0].comment == "12"


@pytest.mark.parametrize(
    ("text", "program"),
    [
        ("20\nSTO 1", "2, 0, STO 1"),
        ("20 STO 1\n30 STO 2", "2, 0, STO 1, 3, 0, STO 2"),
        ("RCL 0\n51 +\nsqrt", "RCL 0, 5, 1, +, sqrt"),
        ("1 +", "1, +"),
        ("1.5 *\n2.5 +", "1, ., 5, *, 2, ., 5, +"),
        ("-2.5e-3", "2, ., 5, CHS, EEX, 3, CHS"),
        ("1 E 3 +", "1, EEX, 3, +"),
        ("3 x 2 + 10 x", "3, *, 2, +, 1, 0, *"),
        ("2 sqrt x f FIX 4 x = 0? GTO 1 0", "2, sqrt, *, FIX 4, x=0, GTO 01, 0"),
        ("01 365.25\n07 *\n08 2 +\n10 R/S", "3, 6, 5, ., 2, 5, *, 2, +, R/S"),
        ("01 3\n02.\n03 5\n04-", "3, ., 5, -"),
        ("1. 3\n2. .\n3. 5", "3, ., 5"),
        ("00\n01 +\n02 END", "+"),
        ("000 ////\n001 +\n002 -\n.END.", "+, -"),
        ("+\nEND", "+"),
        ("01 1\n02 2\n51 +", "1, 2, +"),
        ("01 15 08 10 ^ x", "10^x"),
        ("01 x  <  y\n02 x   2 times", "x<y, *"),
        ("01 STO 0   04 *    07 R/S\n02 x^2     05 2\n03 pi      06 +", "STO 0, x^2, pi, *, 2, +, R/S"),
        ("01 STO 0   03 times as many\n02 x^2", "STO 0, x^2"),
    ],
)
def test_numbers_and_columns(text, program):
    assert names(text) == program


@pytest.mark.parametrize("between", [" ", "    ", "\t", " | "])
@pytest.mark.parametrize("columns", [2, 3, 12])
@pytest.mark.parametrize(
    "form",
    ["{n:02} {name}", "{n}. {name}", "{n:02} {codes} {name}", "{n:03} {name} {codes}", "{n:02} {name:9} {codes:>8}"],
)
def test_columns_are_read_downwards(form, columns, between):
    cells = laid_out(form).split("\n")
    height = len(cells) // columns
    assert names("\n".join(between.join(cells[top::height]) for top in range(height))) == PROGRAM


@pytest.mark.parametrize(
    ("text", "program"),
    [
        ("00       02 -\n01 +     03 *", "+, -, *"),
        ("00 02 -\n01 +  03 *", "+, -, *"),
        ("01 FIX 3 03 +\n02 GTO 04 04 -", "FIX 3, GTO 04, +, -"),
        ("01 STO 3  23 03   03 +  51\n02 4  04   04 -  41", "STO 3, 4, +, -"),
        ("01 FIX 4   14 11 04\n" + "".join(f"{n:02} +   51\n" for n in range(2, 14)), "FIX 4" + ", +" * 12),
        ("01 3   03   x\n02 +   51", "3, +"),
    ],
)
def test_an_operand_or_a_keycode_does_not_start_a_column(text, program):
    assert names(text) == program


def test_a_target_in_brackets_is_no_keycode():
    assert names("01 LBL 1\n02 GTO 1 [01]", "HP-29C") == "LBL 1, GTO 1"


@pytest.mark.parametrize("number", ["0e", "0x3", "0#3", "0-3", "01:", "0903:"])
@pytest.mark.parametrize("step", ["STO 1", "23 01 STO 1", "23 01", "STO 1   the sum"])
def test_a_last_step_with_a_mistyped_number_is_never_left_as_a_note(number, step):
    (mistake,) = mistakes(f"001: +\n002: -\n{number} {step}")
    assert mistake.startswith("3:1: this step's number is mistyped")


@pytest.mark.parametrize("text", ["31\n51", "01\n02\n03", "01 31\n02 51"])
def test_bare_groups_that_fit_two_layouts_are_refused_with_both(text):
    assert any("two layouts fit" in each and "or keycodes alone" in each for each in mistakes(text))


PROSE = """\
The area of a circle (1975)
***************************
REG 0 = radius

Use:
1. Key in the radius
2. Press R/S

Line  Key
01 STO 0
02 x^2
Next comes π.
*LBL B:
03 pi
04 *

4 steps in all
"""


@pytest.mark.parametrize("prose", ["*****\n*\n* Area\n*   *\n*****", "R0 x\nR1 y", "HP-25 version"])
def test_plain_prose_draws_no_warning(prose):
    first, others = laid_out("{n:02} {name}").split("\n", 1)
    assert warnings(f"{prose}\n{first}\n{prose}\n{others}\n{prose}") == []


def test_prose_around_numbered_steps_is_kept_as_notes():
    listing = parse_listing(PROSE, model="HP-25")
    assert [each.name for each in listing.instructions] == ["STO 0", "x^2", "pi", "*"]
    assert listing.introduction == tuple(PROSE.splitlines()[:7])
    assert [step.notes for step in listing.steps] == [("Line  Key",), (), ("Next comes π.", "*LBL B:"), ()]
    assert listing.afterword == ("4 steps in all",)


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("01 STO 0\nENTER\n02 +\n03 -", "2:1: this instruction has no step number"),
        ("01 STO 0\n02 +\n03 -\nR/S", "4:1: this instruction has no step number"),
        ("01 STO 0\n02 +\n02 -\n04 *", "3:1: step 02 is repeated or out of order"),
        ("01 STO 0\n02 +\n0\n03 -\n04 *", "3:1: this instruction has no step number"),
        ("01 STO 0\n20 +\n03 -", "2:1: steps 02 to 19 are missing"),
        ("12 STO 0\n13 +\n14 -", "1:1: steps 01 to 11 are missing"),
        ("01 +\n02 -\n*", "3:1: this instruction has no step number"),
        ("01 +\n02 -\n04 END", "3:1: step 03 is missing before step 04"),
        ("01 +\n02 -\nO3 *\n04 END", "3:1: the step number 'O3' has a letter for a digit: write 03"),
        ("01 STO 0 +\n02 -", "2:1: step 02 is repeated or out of order: step 03 comes next, since the step before"),
        ("01 +\n02 -\n03 x=>y", "3:5: '=>' belongs in a test"),
        ("01 +\n02 ...\n03 -", "2:4: '...' leaves steps open"),
        ("01 +\n02 (your function)\n03 -", "2:4: '(your function)' leaves steps open"),
        ("01 +\n02 STO\n03 -", "2:4: 'STO' is only the start of a step, such as STO 0"),
        ("f\nsin", "1:1: 'f' is only a prefix"),
        ("+\ntest it\n  2 R/S", "2:1: 'test it' is no test"),
        ("01 STO 0\n02\n03 +", "2:1: this step is empty"),
        ("01 STO 0\n02 SQRTT\n03 +", "2:4: the HP-25 has no key 'SQRTT'; the nearest is √x"),
        ("01 STO 0\n02 +\n03 SQRTT", "3:4: the HP-25 has no key 'SQRTT'"),
        ("01 SQRTT\n02 +\n03 -", "1:4: the HP-25 has no key 'SQRTT'"),
        ("01 STO 0 the radius\n02 +", "1:10: the HP-25 has no key 'the radius'"),
        ("STO 0\nA title\n+", "2:"),
        ("STO 0\nEND\n+", "2:1: the HP-25 has no key 'END'"),
        ("01 3.5\n02 *\n03 GTO 02", "2:1: the number before this takes several steps"),
        ("00 +\n01 *\n02 GTO 01", "1:1: a calculator's steps count from 1"),
        ("01 23 09\n02 15 02", "1:4: no step of the HP-25 has the keycodes '23 09'"),
        ("01 +\n\x1b[32m02 -\x1b[0m", "2:1: this line starts with a terminal's colour code"),
        ("x # y\n+", "1:1: this could be × with a comment, or a test"),
        ("+\n" * 50, "50:1: too many steps: the HP-25 holds 49"),
    ],
)
def test_a_mistake_is_reported_once_at_its_place(text, start):
    (mistake,) = mistakes(text)
    assert mistake.startswith(start)


def test_all_mistakes_are_reported_at_once():
    text = "R9: z\n01 f x^2\n02 24 00 RCL 1\n04 FOO\ntest a\n  BAR => 1.00\n  R/S => Q = 1"
    assert [each.split(":")[0] for each in mistakes(text)] == ["1", "2", "3", "4", "4", "6", "7"]


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("2  ENTER  3  +", "1: warning: these keys are read as a comment"),
        ("2 (two) ENTER", "1: warning: these keys are read as a comment"),
        ("+\n10 x", "2: warning: '10 x' is read as one step"),
        ("1.5\n20\n+", "2: warning: '1.5' and '20' run together"),
        ("51 +", "1: warning: 51 is read as the keycode of +"),
        ("01 ST0 1\n02 +", "1: warning: 'ST0' is read as STO"),
        ("01 3.5\n02 *", "2: warning: the number before this takes several steps, so this is step 04"),
        ("01 +\n02 -\n\nf FIX 4 R/S", "4: warning: these keys have no step number"),
        ("01 +\n02 -\n30 STTO 1", "3: warning: this is kept as a note"),
        ("01 +\n02 -\nSTO 1   the sum", "3: warning: these keys have no step number"),
        ("STO 1 | RCL 2 | +", "1: warning: these keys are read as a comment"),
        ("01 + (add) 03 *\n02 - (take away) 04 /", "1: warning: this is read as a comment: if it is step 03"),
        ("01 +\n02 -\n03 241 RCL 1", "3: warning: this line is read as several steps"),
        ("01 +\ntest the result by hand", "2: warning: this is not a test"),
    ],
)
def test_a_doubtful_reading_is_not_silent(text, start):
    (warning,) = warnings(text)
    assert warning.startswith(start)


def test_inserting_a_step_renumbers_named_jumps():
    text = "loop: 1\n-\nx=0\nGTO done\nGTO loop\ndone:\nR/S"
    assert names(text) == "1, -, x=0, GTO 06, GTO 01, R/S"
    assert names("12.5 ENTER\n" + text).endswith("GTO 11, GTO 06, R/S")


def test_names_settle_the_model_and_are_checked_against_keycodes():
    assert names("top:\n01 51 +\n02 13 01 GTO top", None) == "+, GTO 01"
    assert "the keycodes 13 02" in mistakes("top:\n01 51 +\n02 13 02 GTO top")[0]


@pytest.mark.parametrize(
    ("text", "model", "words"),
    [
        ("loop: +\nGTO lop", "HP-25", "no step is named 'lop'"),
        ("loop: +\nloop: -", "HP-25", "already given on line 1"),
        ("01 R1: +\n02 -", "HP-25", "is a header key"),
        ("+\nlast:", "HP-25", "no step follows"),
        ("loop: +", "HP-67", "marks a place with LBL"),
    ],
)
def test_a_bad_step_name_is_refused(text, model, words):
    (mistake,) = mistakes(text, model)
    assert words in mistake


@pytest.mark.parametrize(
    ("text", "program"),
    [
        ("ﬁx 4\n1⁄x\n𝑥²", "FIX 4, 1/x, x^2"),
        ("• STO 1\n• +", "STO 1, +"),
        ("- STO 1\n- +\n- -", "STO 1, +, -"),
        ("Try this:\n```\nSTO 1\n+\n```\nIt works.", "STO 1, +"),
        ("01 +\n02 GTO .00", "+, GTO 00"),
        ("1 +\n2 ÷\n√x", "1, +, 2, /, sqrt"),
        ("layout: unnumbered\n1 STO 1\n2 STO 2", "1, STO 1, 2, STO 2"),
        ("layout: numbered\n1 STO 1\n2 STO 2", "STO 1, STO 2"),
        ("layout: numbered\n3 STO 1\n4 STO 2", "GTO 00, GTO 00, STO 1, STO 2"),
        ("01 GTO 04\n04 +", "GTO 04, GTO 00, GTO 00, +"),
    ],
)
def test_what_a_person_reads_at_once(text, program):
    assert names(text) == program


def test_other_signs_for_an_exchange():
    assert names("P≷S\nP«S\nX«I", "HP-67") == "P<>S, P<>S, x<>I"


@pytest.mark.parametrize(("text", "nearest"), [("In", "ln"), ("STO l", "STO 1"), ("l/x", "1/x"), ("RCL O", "RCL 0")])
def test_a_hint_tries_look_alikes_first(text, nearest):
    assert mistakes(f"01 +\n02 {text}")[0].endswith(f"the nearest is {nearest}")


def test_a_guess_is_told_in_one_line_with_the_key_that_settles_it():
    (note,) = parse_listing("1 STO 1\n2 STO 2", "a.txt", "HP-25").warnings
    assert str(note).startswith("a.txt:1:1: warning: read as numbered steps; 'layout: unnumbered' overrules this")
    assert "\n" not in str(note)


def test_a_mistake_in_a_standard_file_is_not_guessed_around():
    assert mistakes("model: HP-25\n01 ST0 1\n02 +", None) == ["2:4: the HP-25 has no key 'ST0 1'; the nearest is STO 1"]


CELLS = {
    "number": ["1", "2", "3", "4"],
    "padded": ["01", "02", "03", "04"],
    "dotted": ["1.", "2.", "3.", "4."],
    "name": ["STO 2", "x²", "RCL 2", "×"],
    "codes": ["23 02", "15 02", "24 02", "61"],
    "side": ["1"] * 4,
    "mark": ["x"] * 4,
}


@pytest.mark.parametrize("between", ["\n", "\t"])
@pytest.mark.parametrize("number", ["number", "padded", "dotted"])
@pytest.mark.parametrize("others", [[], ["codes"], ["side"], ["mark"], ["codes", "side"]])
def test_a_table_with_its_columns_in_any_order_is_read_rightly_or_questioned(others, number, between):
    for order in permutations([number, "name", *others]):
        text = "\n".join(between.join(row) for row in zip(*(CELLS[column] for column in order), strict=True))
        if not read_text(text, model="HP-25").error:
            assert names(text) == "STO 2, x^2, RCL 2, *" or warnings(text), text


@pytest.mark.parametrize(
    ("text", "program"),
    [
        ("1\nSTO 1\n2\nSTO 2\n3\nSTO 3", "1, STO 1, 2, STO 2, 3, STO 3"),
        ("1\n+\n2\n/\n3\n*", "1, +, 2, /, 3, *"),
        ("01 +\n02 -\n03 *\n\nUsage\n4 ENTER\n5 R/S", "+, -, *"),
        ("| 01 | `STO 1` |\n| **02** | **+** |", "STO 1, +"),
        ("model: HP-25\n01. x^2", "x^2"),
    ],
)
def test_numbers_that_count_up_are_digits_steps_or_an_example_by_their_company(text, program):
    assert names(text) == program


def test_a_forums_heading_above_unnumbered_steps_is_a_note():
    assert names("Code:\nLBL B\nx²\nRTN", "HP-67") == "LBL B, x^2, RTN"


@pytest.mark.parametrize("extra", ["xxx", "---", "x-x"])
@pytest.mark.parametrize("row", ["{number}\n{step}\n{extra}\n", "{number}\n{extra}\n{step}\n"])
def test_three_rows_of_cells_with_a_column_of_signs_are_not_read_in_silence(row, extra):
    cells = zip("123", ["STO 1", "ENTER", "R/S"], extra, strict=True)
    text = "model: HP-25\n" + "".join(row.format(number=n, step=step, extra=sign) for n, step, sign in cells)
    assert any("a table's step numbers" in warning.message for warning in parse_listing(text).warnings)
    assert not parse_listing(f"layout: unnumbered\n{text}").warnings
