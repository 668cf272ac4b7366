"""What the LEDs show. Each text starts with the sign's position, which is blank for a positive number."""

from rpn.machine.model import Model
from rpn.machine.number_format import beside_exponent, number_text
from rpn.machine.spec import ModelSpec
from rpn.machine.state import Entry, State


def lit_text(state: State, model: Model) -> str:
    """Whatever the display shows in this state."""
    if state.message:
        return f" {state.message}"
    if state.editing:
        return _program_text(state, model)
    if state.entry:
        return _entry_text(state.entry, model.spec)
    return number_text(state.x, state.notation, state.places, model.spec, carry_widens=state.carry_widens)


def _entry_text(entry: Entry, spec: ModelSpec) -> str:
    mantissa = entry.mantissa or "1"  # EEX with no digits before it supplies a 1.
    if "." not in mantissa:
        mantissa += "."
    sign = "-" if entry.negative else " "
    if not entry.exponent:
        return sign + mantissa
    return sign + beside_exponent(mantissa, entry.negative_exponent, entry.exponent, spec)


def _program_text(state: State, model: Model) -> str:
    """PRGM mode: the step's number and keycodes, or on some models the keycodes of an unfinished sequence."""
    if state.pending and model.behaviour.shows_pending_keys:
        return " " + " ".join(face if face.isdigit() else model.keys[face].code for face in state.pending)
    number = model.step_number(state.step)
    if state.step == 0:  # The top of memory holds no instruction.
        return f" {number}"
    # A point lights no position of its own, so `.0` is one character wider than it looks.
    codes = " ".join(code.rjust(3 if "." in code else 2) for code in state.program[state.step - 1].keycodes)
    # The keycodes take 10 positions on the eight-digit models, and 11 on the HP-67.
    width = model.spec.mantissa_digits // 2 + 6 + codes.count(".")
    return f" {number}{codes:>{width}}"
