"""Keying in a number: digits, the point, CHS and EEX. X holds the number's value after every key."""

from decimal import Decimal

from rpn.arithmetic.common import ZERO, limit
from rpn.machine.design import Design
from rpn.machine.instruction import Action
from rpn.machine.operations.outcome import push
from rpn.machine.state import Entry, State

_DIGITS = 10


def digit(typed: str) -> Action:
    first, value = Entry(typed), Decimal(typed)

    def run(state: State) -> None:
        entry = state.entry
        if entry is None:
            push(state, value)
            state.entry = first
        elif entry.exponent:
            _type(state, entry._replace(exponent=entry.exponent[1] + typed))
        elif len(entry.mantissa) - ("." in entry.mantissa) < _DIGITS:
            _type(state, Entry(entry.mantissa + typed, entry.negative))

    return run


def point(design: Design, _: str) -> Action:
    first = Entry(design.leading_point)

    def run(state: State) -> None:
        entry = state.entry
        if entry is None or (entry.exponent and design.generation == 1):
            push(state, ZERO)
            state.entry = first
        elif not entry.exponent and "." not in entry.mantissa:
            state.entry = entry._replace(mantissa=entry.mantissa + ".")

    return run


def exponent(design: Design, _: str) -> Action:
    def run(state: State) -> None:
        entry = state.entry
        if entry is None or (design.eex_restarts_on_zero and not entry.mantissa.strip("0.")):
            push(state, ZERO)
            entry = Entry()
        if entry.exponent and design.generation == 2:
            return
        if not entry.mantissa.strip("0."):
            entry = Entry()
        if len(entry.mantissa.partition(".")[0]) <= design.mantissa_digits:
            _type(state, entry._replace(exponent="00", negative_exponent=False))

    return run


def change_sign(design: Design, _: str) -> Action:
    signed_zero = design.generation == 1

    def run(state: State) -> None:
        entry = state.entry
        if entry is None:
            if state.x or signed_zero:
                state.x = state.x.copy_negate()
            if design.generation == 2:
                state.lift = True
        elif entry.exponent:
            _type(state, entry._replace(negative_exponent=not entry.negative_exponent))
        elif state.x or signed_zero:
            _type(state, entry._replace(negative=not entry.negative))

    return run


def _type(state: State, entry: Entry) -> None:
    mantissa, negative, exponent, negative_exponent = state.entry = entry
    sign = "-" if negative else ""
    if not exponent:
        state.x = Decimal(sign + "0" + mantissa)
        return
    typed = Decimal(f"{sign}{mantissa or 1}e{'-' if negative_exponent else ''}{exponent}")
    state.x = limit(typed)
    if state.x != typed:  # out of range, which ends the number
        state.entry = None
