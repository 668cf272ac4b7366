"""Keying in a number: digits, the point, CHS and EEX. X holds the number's value after every key."""

from decimal import Decimal

from rpn.arithmetic.common import ZERO, limit
from rpn.machine.operations.outcome import push
from rpn.machine.spec import ModelSpec
from rpn.machine.state import Action, Entry, State

MOST_DIGITS = 10


def type_digits(state: State, digits: str) -> None:
    """Add digits to the mantissa or the exponent, or start a number with them."""
    entry = state.entry
    if entry is None:
        state.entry = Entry(digits[:MOST_DIGITS])
        push(state, Decimal(digits[:MOST_DIGITS]))
    elif entry.exponent:
        _set_entry(state, entry._replace(exponent=entry.exponent[1] + digits[0]))
        if len(digits) > 1:  # one at a time, since any of them can end the number
            type_digits(state, digits[1:])
    elif room := MOST_DIGITS - len(entry.mantissa.replace(".", "")):
        _set_entry(state, entry._replace(mantissa=entry.mantissa + digits[:room]))
        state.x = state.x or ZERO  # the display can still show the minus of an HP-25's −0


def digit(typed: str) -> Action:
    entry, value = Entry(typed), Decimal(typed)  # made once, since a loop keys in the same constants on every pass

    def run(state: State) -> None:
        if state.entry is None:
            state.entry = entry
            push(state, value)
        else:
            type_digits(state, typed)

    return run


def point(spec: ModelSpec, _: str) -> Action:
    first = Entry("." if spec.behaviour.omits_leading_zero else "0.")

    def run(state: State) -> None:
        entry = state.entry
        if entry is None or (entry.exponent and spec.behaviour.point_after_exponent_restarts):
            push(state, ZERO)
            state.entry = first
        elif not entry.exponent and "." not in entry.mantissa:
            state.entry = entry._replace(mantissa=entry.mantissa + ".")

    return run


def exponent(spec: ModelSpec, _: str) -> Action:
    behaviour = spec.behaviour

    def run(state: State) -> None:
        entry = state.entry
        if entry is None or (behaviour.eex_restarts_on_zero and not entry.mantissa.strip("0.")):
            push(state, ZERO)
            entry = Entry()
        if entry.exponent and not behaviour.second_eex_clears_exponent:
            return
        if not entry.mantissa.strip("0."):
            entry = Entry()
        if len(entry.mantissa.partition(".")[0]) > spec.mantissa_digits:
            return
        mantissa = entry.mantissa
        if behaviour.exponent_misplaces_tenth_digit and mantissa.startswith("0.00000000"):
            mantissa = mantissa.replace(".", ".0")
        _set_entry(
            state, Entry(mantissa, entry.negative, "00", stops_out_of_range=behaviour.range_stops_exponent_entry)
        )

    return run


def change_sign(spec: ModelSpec, _: str) -> Action:
    signed_zero, enables_lift = spec.behaviour.has_negative_zero, spec.behaviour.change_sign_enables_lift

    def run(state: State) -> None:
        entry = state.entry
        if entry is None:
            if signed_zero or state.x:
                state.x = state.x.copy_negate()
            if enables_lift:
                state.lift = True
        elif entry.exponent:
            _set_entry(state, entry._replace(negative_exponent=not entry.negative_exponent))
        elif signed_zero or state.x:
            _set_entry(state, entry._replace(negative=not state.x.is_signed()))

    return run


def _set_entry(state: State, entry: Entry) -> None:
    """Make this the number being keyed in, and put its value in X."""
    state.entry = entry
    sign = "-" if entry.negative else ""
    if not entry.exponent:
        state.x = Decimal(f"{sign}0{entry.mantissa}")
        return
    typed = Decimal(f"{sign}{entry.mantissa or 1}e{'-' if entry.negative_exponent else ''}{entry.exponent}")
    state.x = limit(typed)
    out_of_range = state.x != typed
    if out_of_range:
        state.entry = None
    if entry.stops_out_of_range and state.running and (out_of_range or state.underflowed):
        state.running = False
