"""Tests, jumps, subroutines and stops. When one of these runs, `state.step` has already moved on to the next step."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from rpn.machine.operations import labels
from rpn.machine.operations.stack import fail
from rpn.machine.spec import ModelSpec
from rpn.machine.state import Operation, State


def skip(state: State, spec: ModelSpec) -> None:
    state.step = spec.step_after(state.step)


def test(spec: ModelSpec, holds: Callable[[Decimal, Decimal], bool]) -> Operation:
    """An operation that skips the next step unless the comparison of X and Y holds."""

    def run(state: State) -> None:
        if not holds(state.x, state.y):
            skip(state, spec)

    return run


def go_to_step(_: ModelSpec, operand: str) -> Operation:
    target = int(operand)

    def run(state: State) -> None:
        state.step = target
        if target == 0:  # GTO 00 stops the program.
            state.running = False

    return run


def go_to(spec: ModelSpec, operand: str, *, calls: bool = False) -> Operation:
    """The operation of GTO to a label. With `calls` it is GSB, which also notes the step to return to."""

    def run(state: State) -> None:
        target = labels.target(state, spec, operand)
        if target is None:
            fail(state, spec, labels.why_no_target(state, spec, operand))
            return
        if calls:  # One call too many loses the outermost return.
            state.returns = (*state.returns, state.step)[-spec.subroutine_depth :]
        state.step = target

    return run


call = partial(go_to, calls=True)


def return_(state: State) -> None:
    if not state.returns or state.stops_at_return:
        state.running = False
    if state.returns:
        state.step, state.returns = state.returns[-1], state.returns[:-1]


def stop(state: State) -> None:
    state.running = False


def set_flag(_: ModelSpec, operand: str) -> Operation:
    def run(state: State) -> None:
        state.flags |= {int(operand)}

    return run


def clear_flag(_: ModelSpec, operand: str) -> Operation:
    def run(state: State) -> None:
        state.flags -= {int(operand)}

    return run


def test_flag(spec: ModelSpec, operand: str) -> Operation:
    flag = int(operand)

    def run(state: State) -> None:
        if flag not in state.flags:
            skip(state, spec)
        elif flag >= 2:  # Flags 2 and 3 are cleared by being tested.
            state.flags -= {flag}

    return run
