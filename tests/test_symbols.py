import math
import re
from copy import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn import read_listing
from rpn.debugger.symbols import Symbols
from rpn.machine import Machine, StepBudgetError, find_model
from tests.machine.test_keyboard import sessions

NAMES = {1: "a", 2: "b", 3: "c", 4: "a + b"}
STORED = "2 STO 1 3 STO 2 5 STO 3"


def formulas(keys, model="HP-25"):
    machine = Machine(find_model(model))
    symbols = Symbols(machine.model, NAMES)
    machine.press(f"{STORED} {keys}", watcher=symbols.watch)
    return symbols.formulas(machine.state)


@pytest.mark.parametrize(
    ("keys", "formula"),
    [
        ("RCL 1 RCL 2 + RCL 3 *", "(a + b)·c"),
        ("RCL 1 RCL 2 RCL 3 * +", "a + b·c"),
        ("RCL 1 RCL 2 RCL 3 - -", "a − (b − c)"),
        ("RCL 1 RCL 2 RCL 3 * /", "a / (b·c)"),
        ("RCL 1 RCL 2 / RCL 3 *", "(a / b)·c"),
        ("RCL 1 CHS x^2", "(−a)²"),
        ("RCL 1 x^2 CHS", "−a²"),
        ("RCL 1 RCL 2 + CHS e^x", "e^−(a + b)"),
        ("RCL 1 RCL 2 - ABS sqrt ln", "ln(√|a − b|)"),
        ("RCL 1 -1.5e-3 *", "a·(−0.0015)"),
        ("RCL 1 sin LASTx +", "sin(a) + a"),
        ("RCL 1 ENTER RCL 2 x<>y RDN pi *", "b·π"),
        ("RCL 1 RCL 2 * STO 3", "c"),
        ("RCL 1 RCL 2 + STO 4 CLX RCL 4 2 *", "(a + b)·2"),
        ("RCL 1 RCL 2 * STO 5", "a·b"),
        ("RCL 1 RCL 2 * STO 5 RCL 5", "R5"),
        ("0 STO 1 RCL 1 1 +", "a + 1"),
        ("RCL 1 9 STO 1 -", "a₋₁ − a"),
        ("RCL 1 RCL 2 STO + 1 +", "a₋₁ + b"),
        ("RCL 1 0 / RCL 2 +", "c + b"),
    ],
)
def test_x_reads_as_its_formula(keys, formula):
    assert formulas(keys)[0] == formula


def test_every_level_follows_its_number():
    assert formulas("RCL 3 RCL 1 RCL 2 ->P") == ("radius(b, a)", "angle(b, a)", "c", "c", "b")


def test_an_indirect_recall_names_the_register_that_it_reached():
    assert formulas("2 ST I RCL (i) RC I *", "HP-67")[0] == "b·I"


def test_an_error_that_changes_nothing_keeps_the_formulas():
    assert formulas("RCL 1 RCL 2 CHS sqrt", "HP-67")[:2] == ("−b", "a")


def test_a_number_that_changed_unwatched_reads_as_itself():
    machine = Machine(find_model("HP-25"))
    symbols = Symbols(machine.model, NAMES)
    machine.press("2 STO 1", watcher=symbols.watch)
    earlier = copy(symbols)
    machine.press("x^2")
    assert symbols.formulas(machine.state)[0] == "4"
    machine.press("sqrt 1 +", watcher=symbols.watch)
    machine.press("1 -")
    assert earlier.formulas(machine.state)[0] == "a"


def test_step_20_of_table_1_is_the_numerator_of_newtons_step():
    listing = read_listing("mesnil")
    machine, symbols, seen = Machine(listing.model), Symbols(listing.model, listing.register_names), {}

    def watch(step, instruction, state):
        symbols.watch(step, instruction, state)
        seen[step] = symbols.formulas(state)[0]

    machine.load(listing.instructions)
    machine.press(".2 STO 0 .5 STO 1 1e-4 STO 5 22.25 ENTER 25 R/S", watcher=watch)
    assert seen[20] == "((r·F + Z)·F + M)·e^−Z"


@given(st.lists(st.sampled_from(["RCL 1 +", "RCL 2 *", "RCL 3 x<>y -", "RCL 2 /", "CHS", "ENTER +", "LASTx +"])))
def test_a_formula_of_any_length_evaluates_to_x(operations):
    machine = Machine(find_model("HP-25"))
    symbols = Symbols(machine.model, NAMES)
    machine.press(f"{STORED} {' '.join(operations)}", watcher=symbols.watch)
    python = symbols.formulas(machine.state)[0].replace("·", "*").replace("−", "-")
    assert math.isclose(eval(python, {"a": 2, "b": 3, "c": 5}), machine.state.x, rel_tol=1e-6, abs_tol=1e-6)


def test_a_loop_stays_bounded():
    formula = formulas("[PRGM] RCL 1 + EEX 4 x<>y x<y GTO 01 [RUN] GTO 00 0 ENTER R/S")[0]
    assert re.fullmatch(r"(\d+)( \+ a)+", formula)
    assert len(formula) <= 72


@given(sessions())
def test_watching_changes_nothing_and_never_raises(session):
    model, keys = session
    watched, plain, symbols = Machine(model), Machine(model), Symbols(model, NAMES)
    for key in keys:
        for machine, watcher in ((watched, symbols.watch), (plain, None)):
            try:
                machine.press(key, 100, watcher)
            except StepBudgetError:
                continue
        assert watched.state == plain.state
        assert all(0 < len(formula) < 200 for formula in symbols.formulas(watched.state))
