"""The four-level stack: how a result, an overflow or an Error reaches it, and the keys that rearrange it."""

from decimal import Decimal

from rpn.arithmetic.common import PI, ZERO, limit, overflows, underflows
from rpn.machine.spec import ModelSpec
from rpn.machine.state import ERROR, REGISTER_OVERFLOW, Operation, State


def push(state: State, value: Decimal) -> None:
    """Put a number in X. The stack lifts first, unless stack lift is disabled."""
    if state.lift:
        state.t, state.z, state.y = state.z, state.y, state.x
    state.x, state.lift = value, True


def within_range(state: State, value: Decimal) -> Decimal:
    """The value limited to the range of a register. An overflow also stops a running or paused program."""
    if value and -99 <= value.adjusted() <= 99:
        return value
    if overflows(value):
        state.running = state.paused = False
    elif state.running and underflows(value):
        state.underflowed = True
    return limit(value)


def fail(state: State, spec: ModelSpec, cause: str = "", *, saves_x: bool = False, drops: bool = False) -> None:
    """Show Error, and stop any program. With no `cause`, the catalogue's is reported.

    A model that clears X on an Error has by then done part of the instruction: `saves_x` and `drops` say which part.
    """
    state.message, state.cause, state.running = ERROR, cause, False
    if spec.behaviour.error_clears_x:
        if saves_x:
            state.last_x = state.x
        if drops:
            state.y, state.z = state.z, state.t
        state.x, state.lift = ZERO, False


def overflow_register(state: State, spec: ModelSpec, address: int) -> None:
    """Show OF, and stop any program."""
    state.message, state.running = REGISTER_OVERFLOW, False
    state.cause = f"R{spec.registers[address]} overflowed"


def passive(operation: Operation, *, lifts: bool, clears_negative_zero: bool) -> Operation:
    """Wrap an operation of the catalogue's PASSIVE. If it succeeds, the flags enable stack lift and turn −0 into 0."""

    def run(state: State) -> None:
        operation(state)
        if state.message != ERROR:
            if lifts:
                state.lift = True
            if clears_negative_zero and not state.x:
                state.x = ZERO

    return run


def enter(state: State) -> None:
    state.t, state.z, state.y = state.z, state.y, state.x
    state.x, state.lift = state.x or ZERO, False


def clear_x(state: State) -> None:
    state.x, state.lift = ZERO, False


def clear(state: State) -> None:
    state.x = state.y = state.z = state.t = ZERO


def exchange(state: State) -> None:
    # The mean can leave Y out of range or at −0, so here and in the rolls a number is limited as it reaches X.
    state.x, state.y, state.lift = limit(state.y), state.x, True


def roll_down(state: State) -> None:
    state.x, state.y, state.z, state.t, state.lift = limit(state.y), state.z, state.t, state.x, True


def roll_up(state: State) -> None:
    state.x, state.y, state.z, state.t, state.lift = limit(state.t), state.x, state.y, state.z, True


def last_x(state: State) -> None:
    push(state, state.last_x or ZERO)


def pi(state: State) -> None:
    push(state, PI)
