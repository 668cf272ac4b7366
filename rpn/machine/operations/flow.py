"""Tests, jumps, subroutines and stops. When one of these runs, `state.step` has already moved on to the next step."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from rpn.machine.design import Design
from rpn.machine.operations import labels
from rpn.machine.operations.outcome import fail
from rpn.machine.state import Action, State


def skip(state: State, design: Design) -> None:
    state.step = design.step_after(state.step)


def test(design: Design, holds: Callable[[Decimal, Decimal], bool]) -> Action:
    def run(state: State) -> None:
        if not holds(state.x, state.y):
            skip(state, design)

    return run


def go_to_step(_: Design, operand: str) -> Action:
    target = int(operand)

    def run(state: State) -> None:
        state.step = target
        if not target:
            state.running = False

    return run


def go_to(design: Design, operand: str, *, calls: bool = False) -> Action:
    """GTO to a label; or GSB, which also leaves the way back."""

    def run(state: State) -> None:
        target = labels.target(state, design, operand)
        if target is None:
            fail(state, design, labels.why_lost(state, design, operand))
            return
        if calls:
            state.returns = (*state.returns, state.step)[-design.subroutine_depth :]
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


def set_flag(_: Design, operand: str) -> Action:
    def run(state: State) -> None:
        state.flags |= {int(operand)}

    return run


def clear_flag(_: Design, operand: str) -> Action:
    def run(state: State) -> None:
        state.flags -= {int(operand)}

    return run


def test_flag(design: Design, operand: str) -> Action:
    flag = int(operand)

    def run(state: State) -> None:
        if flag not in state.flags:
            skip(state, design)
        elif flag >= 2:  # testing clears flags 2 and 3
            state.flags -= {flag}

    return run
