import copy
import decimal
import pickle
import subprocess
import sys
from decimal import Decimal

import pytest

import rpn
from rpn import Calculator, RpnError


def pressed(model, *lines):
    calc = Calculator(model)
    for keys in lines:
        calc.press(keys)
    return calc


@pytest.mark.parametrize(("name", "model"), [("hp25", "HP-25"), ("Hp-29c", "HP-29C"), ("HP 67", "HP-67")])
def test_case_and_hyphen_are_optional(name, model):
    assert Calculator(name).model == model


def test_an_unknown_model_is_refused_with_the_choices():
    with pytest.raises(RpnError, match="HP-25, HP-29C, HP-67"):
        Calculator("HP-41")


def test_the_generations_differ_on_two_cubed():
    assert pressed("HP-25", "2 ENTER 3 y^x").stack[0] == Decimal("8.000000002")
    assert pressed("HP-67", "2 ENTER 3 y^x").stack[0] == 8


@pytest.mark.parametrize(
    ("model", "typed", "keys"),
    [
        ("HP-25", ["-2.5e-3"], "2 . 5 CHS EEX 3 CHS"),
        ("HP-25", ["1 e^x"], "1 g 7"),
        ("HP-25", ["1 g", "e^x"], "1 g 7"),
        ("HP-25", ["1 f e^x"], "1 g 7"),
        ("HP-25", ["1 enter 2 x↔y ÷"], "1 ENTER 2 X<>Y /"),
        ("HP-25", ["4 S+ 6 S+ f X<>Y"], "4 S+ 6 S+ mean"),
        ("HP-25", ["7 STO 52"], "7 STO 5 2"),
        ("HP-25", ["7", "STO", "+", "3"], "7 STO + 3"),
        ("HP-25", ["7 sto × 3 LAST x"], "7 STO * 3 f ."),
        ("HP-25", ["9 sqrt 2 x"], "9 f 2 2 *"),
        ("HP-29C", ["3 STO 0 7 STO (i)"], "3 STO 0 7 STO RDN"),
        ("HP-67", ["3 STO I 7 STO i RCL I"], "3 h STO 7 STO (i) h RCL"),
        ("HP-67", ["3 ST I ISZ I ISZ i"], "3 h STO f RCL g RCL"),
        ("HP-67", ["3 sto a 4 rcl A"], "3 STO A 4 RCL A"),
        ("HP-67", ["[PRGM] LBL a 1 RTN lbl A 2 RTN [RUN] a"], "[PRGM] g SST A 1 h GTO f SST A 2 h GTO [RUN] f A"),
    ],
)
def test_names_press_the_keys_that_they_stand_for(model, typed, keys):
    named, keyed = pressed(model, *typed), pressed(model, keys)
    assert (named.display, named.stack, named.registers) == (keyed.display, keyed.stack, keyed.registers)


def test_an_unknown_key_is_named_with_the_nearest_before_any_is_pressed():
    calc = Calculator()
    with pytest.raises(RpnError, match="no key 'ENTRE'; the nearest is"):
        calc.press("2 ENTRE")
    assert calc.display == "0.00"


def test_an_error_is_a_state():
    assert pressed("HP-67", "1 ENTER 0 /").display == "Error"


def test_an_endless_program_is_stopped_at_its_budget_and_the_next_key_counts():
    calc = Calculator("HP-25", max_steps=30)
    calc.press("[PRGM] 1 + GTO 01 [RUN] GTO 00")
    with pytest.raises(RpnError, match="after 30 steps, at step 01"):
        calc.press("R/S")
    calc.press("CHS")
    assert calc.display == "-10.00"


def test_the_budget_covers_a_whole_press_and_may_be_spent_exactly():
    calc = pressed("HP-25", "[PRGM] 1 + GTO 00 [RUN] GTO 00")
    calc.press("R/S R/S", max_steps=6)
    assert calc.display == "2.00"
    with pytest.raises(RpnError):
        calc.press("R/S R/S", max_steps=5)


def test_shown_holds_the_last_press_alone():
    calc = pressed("HP-25", "[PRGM] PAUSE x^2 PAUSE [RUN] GTO 00 3 R/S")
    assert calc.shown == ("3.00", "9.00")
    calc.press("1")
    assert calc.shown == ()


def test_an_endless_pause_keeps_only_its_last_displays():
    calc = pressed("HP-25", "[PRGM] 1 + PAUSE GTO 01 [RUN] GTO 00")
    with pytest.raises(RpnError):
        calc.press("R/S", max_steps=4 * 10_005)
    assert (calc.shown[0], calc.shown[-1], len(calc.shown)) == ("6.00", "10005.00", 10_000)


def test_a_callers_decimal_context_changes_nothing():
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN, traps=[decimal.Inexact, decimal.Rounded]):
        calc = pressed("HP-25", "1.23456789 CHS ABS FRAC LASTx 2 ENTER 3 y^x FIX 9")
        assert calc.display == "8.000000002"
    assert calc.stack[1:3] == (Decimal("1.23456789"), Decimal("0.23456789"))


def test_loading_keeps_the_registers_and_stands_at_the_first_step(tmp_path):
    path = tmp_path / "add.rpn"
    path.write_text("RCL 1\n+\nGTO 00\n")
    calc = pressed("HP-25", "5 STO 1 GTO 20")
    calc.load(path)
    calc.press("2 R/S")
    assert calc.display == "7.00"


def test_loading_mesnil_extends_an_hp25():
    calc = Calculator("HP-25")
    calc.load("mesnil")
    calc.press(".2 STO 0 .5 STO 1 8 GTO 55 R/S R/S FIX 8")
    assert calc.display == "22.24805927"


def test_a_listing_with_keys_that_the_model_lacks_is_refused():
    with pytest.raises(RpnError, match="the HP-25 has no 'LBL A'"):
        Calculator("HP-25").load("mesnil-hp67")


def test_a_listing_already_read_for_another_model_is_refused():
    with pytest.raises(RpnError, match="is for the HP-67, and this is an HP-25"):
        Calculator("HP-25").load(rpn.read_listing("mesnil-hp67"))


def test_the_package_exports_little_and_imports_none_of_it_unasked():
    assert rpn.__all__ == ["Calculator", "Listing", "RpnError", "parse_listing", "read_listing"]
    code = "import sys, rpn; print(sorted(name for name in sys.modules if name.startswith('rpn.')))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "['rpn.errors']"


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda calc: pickle.loads(pickle.dumps(calc))])
def test_a_copy_goes_its_own_way(duplicate):
    calc = Calculator.from_listing("gcd-hp25")
    calc.press("12 ENTER 18")
    twin = duplicate(calc)
    twin.press("R/S")
    assert (calc.display, twin.display) == ("18.", "6.00")


@pytest.mark.parametrize("fail", [lambda: Calculator().press("FOO"), lambda: rpn.parse_listing("model: HP-25\nFOO")])
def test_an_error_can_cross_to_another_process(fail):
    with pytest.raises(RpnError) as caught:
        fail()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: Calculator().press(5),
        lambda: Calculator(25),
        lambda: Calculator().load(None),
        lambda: Calculator(max_steps=None),
        lambda: Calculator().press("1", max_steps=-1),
    ],
)
def test_a_wrong_argument_is_named(misuse):
    with pytest.raises(RpnError, match=", not "):
        misuse()


def test_the_model_overrides_that_of_a_listing_already_read():
    assert Calculator.from_listing(rpn.parse_listing("model: HP-25\nx^2"), "HP-67").model == "HP-67"


def test_a_saved_program_card_has_modes_and_flags_but_no_registers(tmp_path):
    calc = Calculator.from_listing(rpn.parse_listing("model: HP-67\ncaption-A: go\ninitial-R1: 5\nLBL A\nRCL 1\nRTN"))
    calc.press("A RAD SF 1 CF 3 DSP 4")
    calc.save(tmp_path / "a.rpn")
    assert calc.display == "5.0000"
    header = (tmp_path / "a.rpn").read_text().partition("\n\n")[0].splitlines()
    assert header == ["model: HP-67", "caption-A: go", "display-format: FIX 4", "angle-mode: RAD", "flags-set: 1"]


@pytest.mark.parametrize("model", ["HP-25", "HP-29C"])
def test_a_key_in_a_held_pause_only_stops_an_older_model(model):
    calc = Calculator.from_listing(rpn.parse_listing("pi\nPAUSE\nx^2", model=model))
    calc.press("[HOLD] R/S 5 [GO]")
    assert calc.display == "3.14"
