"""A port is judged by running it beside its original."""

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn.checking.check import check
from rpn.listing import ListingError, standard_form
from rpn.listing.keying import keyed
from rpn.machine import StepBudgetError, find_model
from rpn.porting.port import port
from rpn.reading import parse_listing, read_listing
from rpn.testing.runner import run_test

TARGETS = ("HP-29C", "HP-67")
SUMS = {"HP-29C": (10, 13, 15, 12, 11), "HP-67": (19, 16, 18, 15, 14)}  # n, Σy, Σxy, Σx², Σx, from the handbooks


def listing_of(steps):
    return parse_listing("model: HP-25\nsteps: 99\n" + steps.replace(", ", "\n"))


def ported(listing, target):
    """By way of its text, as a user gets it."""
    return parse_listing(standard_form(port(listing, find_model(target))))


class UnlikeError(Exception):
    """The run has met one of the differences between the machines themselves."""


def watch(step, instruction, state):
    numbers = (*state.stack, *state.registers)
    exact = all(abs(each) < 10**5 and each == round(each, 3) and (each or not each.is_signed()) for each in numbers)
    if state.message or not exact:
        raise UnlikeError


def assert_alike(steps, target, inputs):
    """At each stop, the whole stack, LAST x, the registers and the pauses are the same."""
    original = listing_of(steps)
    new = port(original, find_model(target))
    machines = original.loaded(), ported(original, target).loaded()
    uses_sums = any(each.name in ("S+", "S-", "mean", "s") for each in original.instructions)
    addresses = (0, 1, 2, *(SUMS[target] if uses_sums else range(3, 8)))
    for keys in inputs:
        machines[0].press(keys, 300, watch)
        machines[1].press(keys, 5000)
        old, now = (machine.state for machine in machines)
        assert (now.stack, now.last_x, now.message) == (old.stack, old.last_x, "")
        assert [now.registers[at] for at in addresses] == old.registers[:8]
        assert len(machines[0].shown) == len(machines[1].shown)
        if not old.lift and any("stack lift" in each.message for each in new.warnings):
            return


PLAIN = "1,2,0,.,CHS,ENTER,CLX,x<>y,RDN,LASTx,+,-,*,ABS,NOP,PAUSE,R/S,FIX 1,DEG,STO 1,RCL 1,STO + 3,RCL 7,RCL 4"
RARER = "S+,S-,mean,CLEAR STK,CLEAR REG,EEX"
TESTS = "x<y,x>=y,x=y,x!=y,x<0,x>=0,x=0,x!=0"


@st.composite
def programs(draw):
    size = draw(st.integers(2, 12))
    jumps = st.integers(0, size + 1).map(lambda step: f"GTO {step:02}")
    plain, rarer, tests = (st.sampled_from(each.split(",")) for each in (PLAIN, RARER, TESTS))
    kinds = st.sampled_from([plain, plain, plain, plain, rarer, tests, tests, jumps]).flatmap(lambda kind: kind)
    return ", ".join(draw(st.lists(kinds, min_size=size, max_size=size)))


@settings(max_examples=400)
@given(programs(), st.sampled_from(TARGETS), st.lists(st.tuples(*[st.integers(-2, 2)] * 2), min_size=3, max_size=3))
def test_a_generated_program_runs_the_same_or_is_refused(steps, target, inputs):
    try:
        assert_alike(steps, target, [f"{y} ENTER {x} STO 2 R/S" for y, x in inputs])
    except (UnlikeError, StepBudgetError):
        pass
    except ListingError as error:
        assert "the meaning cannot be kept" in str(error)  # noqa: PT017


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize(
    "steps",
    [
        *(
            f"{test}, {then}, 7, +"
            for test in TESTS.split(",")
            for then in ("RDN", "GTO 04", "CLEAR STK", "x<y", "NOP")
        ),
        "x<y, GTO 04, 1, 2, 5, +",
        "1, NOP, 2, +",
        "x=0, GTO 04, CLX, 1, 2, +",
        "RCL 2, R/S, S+, GTO 01",
        "ENTER, x=0, GTO 05, CLX, RCL 2, +",
        "ENTER, FIX 3, 4, +",
        "CLEAR REG, 1, S+, 3, S+, 5, S+, RCL 7, RCL 3, *, mean, s, R/S",
        "RCL 2, R/S, CHS, GTO 00",
    ],
)
def test_each_kind_of_rewriting_runs_the_same(steps, target):
    assert_alike(steps, target, [f"{y} ENTER {x} STO 2 R/S" for y, x in ((1, 2), (2, 2), (2, 0), (-1, -2), (3, 1))])


@settings(max_examples=20)
@given(st.sampled_from(TARGETS), st.integers(1, 8), st.integers(50, 900))
def test_mesnils_program_gives_the_same_answers(target, tenths, catch):
    results = []
    for listing in (read_listing("mesnil"), port(read_listing("mesnil"), find_model(target))):
        machine = listing.loaded()
        machine.press(listing.cohort["start"].text.format(m=tenths / 10, f=0.5, tolerance="1e-6", catch=500))
        machine.press(f"ENTER {catch} R/S R/S")
        results.append(machine.state.x)
    assert abs(results[1] / results[0] - 1) < Decimal("1e-7")


@pytest.mark.parametrize("target", TARGETS)
def test_comments_names_and_tests_come_along(target):
    text = (
        "R3: n\n# above\nS+ # beside\nNOP # dropped\nGTO 00 # last\nend: ENG 1\nRCL 7\nPAUSE\n"
        "test\n  2 ENTER 1234 R/S => n = 1\n  f PRGM 9 STO + 3 => R3 = 10\n  GTO end R/S => shown = 1.234 03"
    )
    original = parse_listing(text)
    new = ported(original, target)
    assert run_test(original, original.tests[0]) == run_test(new, new.tests[0]) == []
    assert new.register_names == {SUMS[target][0]: "n"}
    assert all(
        word in standard_form(new) for word in ("above", "beside", "dropped", "last", "step 04 on the HP-25, end")
    )
    assert check(new).errors == check(new).warnings == []


@pytest.mark.parametrize("target", TARGETS)
def test_an_instruction_as_it_is_printed_can_be_pressed(target):
    model = find_model(target)
    for each in model.instructions.values():
        assert [meaning for group in keyed(each.keyed_text, model) for meaning in group.meanings] == [each]


def test_labels_are_used_again_when_they_run_out():
    steps = ", ".join(f"x=0, GTO {4 * block + 4:02}, CHS, RDN" for block in range(14))
    assert_alike(steps, "HP-29C", ["0 ENTER 1 STO 2 R/S", "2 ENTER 0 STO 2 R/S"])


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("x=0, CLX, FIX 2, RCL 1", "6:1: the meaning cannot be kept: this RCL 1 overwrites X"),
        ("EEX, 2, EEX", "3:1: the meaning cannot be kept: the HP-29C makes another number"),
        ("STO 3, s", "3:1: the meaning cannot be kept: s on the HP-29C needs"),
        (", ".join(["mean"] * 9), "it needs 111 steps; the HP-29C has 98"),
        (", ".join(f"x=0, GTO {2 * step + 1:02}" for step in [*range(12, 24), *range(12)]), "too few labels"),
        ("+, test,   SST => 0.00", "the keys 'SST' have no equivalent"),
    ],
)
def test_what_cannot_be_kept_is_refused_with_the_reason(steps, words):
    with pytest.raises(ListingError, match=words):
        ported(listing_of(steps), "HP-29C")


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("ENTER, R/S, +", "stack lift can be disabled"),
        ("2, *", "joins this"),
        ("pi, *", "right after ENTER"),
        ("S-, s", "the same Y that Σ+ added"),
    ],
)
def test_what_depends_on_the_users_keys_is_warned_of(steps, words):
    (warning,) = port(listing_of(steps), find_model("HP-67")).warnings
    assert words in warning.message


@pytest.mark.parametrize("target", TARGETS)
def test_going_on_straight_after_enter_overwrites_x_on_every_model(target):
    assert_alike("STO 1, R/S, RCL 1, +, R/S", target, ["4 R/S", "9 ENTER R/S"])


@pytest.mark.parametrize("target", TARGETS)
def test_an_exponent_well_after_an_underflow_runs_the_same(target):
    assert_alike("e^x, 1, +, EEX, 2, *", target, ["-400 R/S"])


@pytest.mark.parametrize("target", TARGETS)
def test_an_exponent_after_eight_zeros_is_refused_as_the_hp25_takes_the_mantissa_for_1(target):
    with pytest.raises(ListingError, match="makes another number of these keys"):
        ported(listing_of(", ".join(["ENTER", *".00000002", "EEX", "3"])), target)


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize(
    ("keys", "cell", "shown"),
    [
        ("2 FIX {n} R/S", "1", "4.0"),
        ("2 STO {n} CLX RCL {n} R/S", "1", "4.00"),
        ("2 GTO {n} R/S", "02", "2.00"),
        ("2 {n} 3 R/S", "FIX", "4.000"),
        ("1.{n} R/S", "5", "2.25"),
    ],
)
def test_a_table_whose_cells_are_parts_of_instructions_is_written_out(keys, cell, shown, target):
    new = ported(parse_listing(f"model: HP-25\nx^2\nABS\ntest a\n  {keys} => {shown}\n  | n |\n  | {cell} |"), target)
    (test,) = new.tests
    assert (test.name, run_test(new, test)) == (f"a (n = {cell})", [])
