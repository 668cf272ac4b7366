"""Keying in a number: digits, the point, CHS and EEX. X holds the number's value after every key."""

from decimal import Decimal

from rpn.arithmetic.common import ZERO, limit
from rpn.machine.behaviour import Behaviour
from rpn.machine.operations.stack import push
from rpn.machine.spec import ModelSpec
from rpn.machine.state import Entry, Operation, State

MOST_DIGITS = 10


def type_digits(state: State, behaviour: Behaviour, digits: str) -> None:
    """Add digits to the mantissa or the exponent, or start a number with them."""
    entry = state.entry
    if entry is None:
        state.entry = Entry(digits[:MOST_DIGITS])
        push(state, Decimal(digits[:MOST_DIGITS]))
    elif entry.exponent:  # The exponent has two digits, and each new one pushes the older of them out.
        _set_exponent(state, behaviour, entry._replace(exponent=entry.exponent[1] + digits[0]))
        if len(digits) > 1:  # They go in one at a time, since any of them can end the number.
            type_digits(state, behaviour, digits[1:])
    elif room := MOST_DIGITS - len(entry.mantissa.replace(".", "")):
        _set_mantissa(state, entry._replace(mantissa=entry.mantissa + digits[:room]))
        state.x = state.x or ZERO  # An HP-25's −0 becomes 0 in X, though the display keeps its minus sign.


def digit(spec: ModelSpec, typed: str) -> Operation:
    entry, value = Entry(typed), Decimal(typed)  # These are made once, since a loop keys them in on every pass.

    def run(state: State) -> None:
        if state.entry is None:
            state.entry = entry
            push(state, value)
        else:
            type_digits(state, spec.behaviour, typed)

    return run


def point(spec: ModelSpec, _: str) -> Operation:
    first_entry = Entry("." if spec.behaviour.omits_leading_zero else "0.")

    def run(state: State) -> None:
        entry = state.entry
        if entry is None or (entry.exponent and spec.behaviour.point_after_exponent_restarts):
            push(state, ZERO)
            state.entry = first_entry
        elif not entry.exponent and "." not in entry.mantissa:
            state.entry = entry._replace(mantissa=entry.mantissa + ".")

    return run


def exponent(spec: ModelSpec, _: str) -> Operation:
    behaviour = spec.behaviour
    digits_checked = spec.mantissa_digits if behaviour.eex_checks_shown_digits else MOST_DIGITS

    def run(state: State) -> None:
        entry = state.entry
        if entry is None or (behaviour.eex_restarts_on_zero and not entry.mantissa.strip("0.")):
            push(state, ZERO)
            entry = Entry()
        if entry.exponent and not behaviour.second_eex_clears_exponent:
            return
        if not entry.mantissa.replace(".", "")[:digits_checked].strip("0"):
            entry = Entry()  # A mantissa of zero becomes 1.
        if len(entry.mantissa.partition(".")[0]) > spec.mantissa_digits:
            return  # The whole part leaves no room in the display for an exponent.
        _set_exponent(state, behaviour, Entry(entry.mantissa, entry.negative, "00"), is_eex_key=True)

    return run


def change_sign(spec: ModelSpec, _: str) -> Operation:
    signed_zero, enables_lift = spec.behaviour.has_negative_zero, spec.behaviour.change_sign_enables_lift

    def run(state: State) -> None:
        entry = state.entry
        if entry is None:
            if signed_zero or state.x:
                state.x = state.x.copy_negate()
            if enables_lift:
                state.lift = True
        elif entry.exponent:
            _set_exponent(state, spec.behaviour, entry._replace(negative_exponent=not entry.negative_exponent))
        elif signed_zero or state.x:
            _set_mantissa(state, entry._replace(negative=not state.x.is_signed()))

    return run


def _set_mantissa(state: State, entry: Entry) -> None:
    """Make this the number being keyed in, which has no exponent yet, and put its value in X."""
    state.entry, state.x = entry, Decimal(f"{'-' if entry.negative else ''}0{entry.mantissa}")


def _set_exponent(state: State, behaviour: Behaviour, entry: Entry, *, is_eex_key: bool = False) -> None:
    """Make this the number being keyed in, and put its value in X. A value that is out of range ends the number."""
    power = -int(entry.exponent) if entry.negative_exponent else int(entry.exponent)
    if behaviour.exponent_misplaces_tenth_digit and not is_eex_key:
        power = _misplaced_power(entry.mantissa, power)
    mantissa = entry.mantissa or "1"  # EEX with no digits before it supplies a 1.
    typed = Decimal(f"{'-' if entry.negative else ''}{mantissa}e{power}")
    state.x = limit(typed)
    out_of_range = state.x != typed
    state.entry = None if out_of_range else entry
    if behaviour.range_stops_exponent_entry and (out_of_range or state.underflowed):
        state.running = False


def _misplaced_power(mantissa: str, power: int) -> int:
    """The power of ten that an HP-29C applies in place of the one keyed in. It is wrong only after nine zeros.

    The number then comes out ten times too small, and with an exponent of one digit it also stays below 1.
    """
    if not mantissa.replace(".", "").startswith("0" * 9):
        return power
    places = len(mantissa.partition(".")[2])
    if power <= 9:
        power = min(power, places)
    return power - 1
