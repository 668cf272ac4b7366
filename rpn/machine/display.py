"""What the LEDs show. Each text starts with the sign's position, which is blank for a positive number."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING

from rpn.machine.design import Design
from rpn.machine.state import Entry, State

if TYPE_CHECKING:
    from rpn.machine.model import Model

_LARGEST_EXPONENT = 99


def lit_text(state: State, model: Model) -> str:
    """Whatever the display shows in this state."""
    if state.message:
        return f" {state.message}"
    if state.editing:
        return _program_text(state, model)
    if state.entry:
        return _entry_text(state.entry, model.design)
    return number_text(state.x, state.notation, state.places, model.design)


def number_text(value: Decimal, notation: str, places: int, design: Design) -> str:
    sign = "-" if value.is_signed() else " "
    digits = "".join(map(str, value.as_tuple().digits)).ljust(10, "0")[:10]
    exponent = value.adjusted() if value else 0
    if notation == "FIX":
        if fixed := _fixed(digits, exponent, places):
            return sign + fixed
        if design.fix_overflows_in_full:
            places = design.mantissa_digits - 1
    return sign + _floating(digits, exponent, places, notation == "ENG", design)


def exact_text(value: Decimal) -> str:
    """Every digit of a number and no more, as a person would type it: `0.2`, `1500`, `1.5e-12`."""
    mantissa, _, exponent = f"{value:.9e}".partition("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    if value and not -5 <= int(exponent) <= 9:
        return f"{mantissa}e{int(exponent)}"
    return f"{Decimal(f'{mantissa}e{exponent}' if value else mantissa):f}"


def _entry_text(entry: Entry, design: Design) -> str:
    mantissa = entry.mantissa if "." in entry.mantissa else f"{entry.mantissa or 1}."
    sign = "-" if entry.negative else " "
    if not entry.exponent:
        return sign + mantissa
    return sign + _beside(mantissa, entry.negative_exponent, entry.exponent, design)


def _program_text(state: State, model: Model) -> str:
    """PRGM mode: the step's number and keycodes. The first generation shows an unfinished sequence instead."""
    if state.pending and model.design.generation == 1:
        return " " + " ".join(face if face.isdigit() else model.keys[face].code for face in state.pending)
    number = model.step_number(state.step)
    if not state.step:
        return f" {number}"
    # A point lights no position of its own, so `.0` is one character wider than it looks.
    codes = " ".join(code.rjust(2 + ("." in code)) for code in state.program[state.step - 1].keycodes)
    return f" {number}{codes:>{model.design.mantissa_digits // 2 + 6 + ('.' in codes)}}"


def _rounded(digits: str, exponent: int, count: int) -> tuple[str, int]:
    """The first `count` digits, rounded half up and filled out with zeros, and the exponent after any carry."""
    if count >= len(digits) or digits[count] < "5":
        return digits[:count].ljust(10, "0"), exponent
    kept = str(int(digits[:count] or "0") + 1)
    return kept.ljust(10, "0"), exponent + (len(kept) > count)


def _fixed(digits: str, exponent: int, places: int) -> str | None:
    """None where the number is too large or too small to show without an exponent."""
    count = exponent + 1 + places
    if exponent > 9 or count < 0:
        return None
    shown, exponent = _rounded(digits, exponent, count)
    if not int(shown) and int(digits):
        return None
    if exponent < 0:
        shown, exponent = "0" * -exponent + shown, 0
    return f"{shown[: exponent + 1]}.{shown[exponent + 1 : min(exponent + 1 + places, 10)]}"


def _floating(digits: str, exponent: int, places: int, engineering: bool, design: Design) -> str:
    count = places + 1 + (design.eng_extra_digits if engineering else 0)
    shown, carried = _rounded(digits, exponent, count)
    while carried > _LARGEST_EXPONENT:  # rounding up would leave the range, so more digits are shown
        count = count + 1 if design.widens_by_one else 10
        shown, carried = _rounded(digits, exponent, count)
    whole = 1 + (carried % 3 if engineering else 0)
    carried -= whole - 1
    return _beside(f"{shown[:whole]}.{shown[whole:count]}", carried < 0, f"{abs(carried):02}", design)


def _beside(mantissa: str, negative: bool, exponent: str, design: Design) -> str:
    width = design.mantissa_digits + 1
    return f"{mantissa[:width]:{width}}{'-' if negative else ' '}{exponent}"
