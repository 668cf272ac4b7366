"""How a result, an overflow or an Error reaches the stack."""

from decimal import Decimal

from rpn.arithmetic.common import ZERO, limit, overflows
from rpn.machine.design import Design
from rpn.machine.instruction import Action
from rpn.machine.state import ERROR, State


def push(state: State, value: Decimal) -> None:
    """Enter a number as if it were recalled."""
    if state.lift:
        state.t, state.z, state.y = state.z, state.y, state.x
    state.x, state.lift = value, True


def settled(state: State, value: Decimal) -> Decimal:
    """The value within the range of X. An overflow stops a running program."""
    if overflows(value):
        state.running = False
    return limit(value)


def fail(state: State, design: Design, *, saves_x: bool = False, drops: bool = False) -> None:
    """Show Error. The first generation has by then saved x and dropped the stack; the second changes nothing."""
    state.message, state.running = ERROR, False
    if design.generation == 1:
        if saves_x:
            state.last_x = state.x
        if drops:
            state.y, state.z = state.z, state.t
        state.x, state.lift = ZERO, False


def passive(action: Action, *, lifts: bool) -> Action:
    """An instruction that computes nothing. It still tidies a −0 in X, and may or may not enable stack lift."""

    def run(state: State) -> None:
        action(state)
        if state.message != ERROR:
            state.x, state.lift = state.x or ZERO, state.lift or lifts

    return run
