"""How a result, an overflow or an Error reaches the stack."""

from decimal import Decimal

from rpn.arithmetic.common import ZERO, limit, overflows, underflows
from rpn.machine.design import Design
from rpn.machine.operations.snippets import action
from rpn.machine.state import ERROR, REGISTER_OVERFLOW, Action, State

_PASSIVE = """
    $main(state)
    if state.message != $error:
        if $lifts:
            state.lift = True
        if $tidies_zero and not state.x:
            state.x = $zero
"""


def push(state: State, value: Decimal) -> None:
    """Enter a number as if it were recalled."""
    if state.lift:
        state.t, state.z, state.y = state.z, state.y, state.x
    state.x, state.lift = value, True


def settled(state: State, value: Decimal) -> Decimal:
    """The value within the range of X. An overflow stops a running program."""
    if overflows(value):
        state.running = False
    elif state.running and underflows(value):
        state.underflowed = True
    return limit(value)


def fail(state: State, design: Design, cause: str = "", *, saves_x: bool = False, drops: bool = False) -> None:
    """Show Error. With no `cause`, the catalogue has it. The flags say how far a model that clears X has got."""
    state.message, state.cause, state.running = ERROR, cause, False
    if design.behaviour.error_clears_x:
        if saves_x:
            state.last_x = state.x
        if drops:
            state.y, state.z = state.z, state.t
        state.x, state.lift = ZERO, False


def overflow_register(state: State, design: Design, address: int) -> None:
    """Show OF."""
    state.message, state.running = REGISTER_OVERFLOW, False
    state.cause = f"R{design.registers[address]} overflowed"


def passive(main: Action, *, lifts: bool, tidies_zero: bool) -> Action:
    """Complete an instruction that computes nothing: it can still enable stack lift, and turn −0 in X into 0."""
    return action(_PASSIVE, main=main, error=ERROR, lifts=lifts, tidies_zero=tidies_zero, zero=ZERO)
