"""Tests, jumps, subroutines and stops. When one of these runs, `state.step` has already moved on to the next step."""

from collections.abc import Callable
from decimal import Decimal

from rpn.machine.design import Design
from rpn.machine.instruction import Action, Flow
from rpn.machine.operations.outcome import fail
from rpn.machine.state import State

LABELS = "0123456789ABCDEabcde"  # by indirect address


def following(step: int, design: Design) -> int:
    """The step after this one, round the end of memory."""
    return step + 1 if step < design.steps else design.wraps_to


def skip(state: State, design: Design) -> None:
    state.step = following(state.step, design)


def test(design: Design, holds: Callable[[Decimal, Decimal], bool]) -> Action:
    def run(state: State) -> None:
        if not holds(state.x, state.y):
            skip(state, design)

    return run


def go_to_step(design: Design, operand: str) -> Action:
    target = int(operand)

    def run(state: State) -> None:
        state.step = target

    return run


def find_label(state: State, label: str) -> int | None:
    """The first step with this label, searching down from the current step and round the end of memory."""
    size = len(state.program)
    for offset in range(size):
        index = (state.next_step - 1 + offset) % size
        found = state.program[index]
        if found.operand == label and found.flow is Flow.LABEL:
            return index + 1
    return None


def _target(state: State, design: Design, operand: str) -> int | None:
    if operand in LABELS:
        return find_label(state, operand)
    index = int(state.registers[design.index_register])
    if index < 0:
        return (state.step - 1 + index - 1) % design.steps + 1 if index >= -999 else None
    return (
        find_label(state, LABELS[index])
        if index < len(design.operands["LBL"]) + len(design.operands.get("LBL f", ()))
        else None
    )


def go_to(design: Design, operand: str) -> Action:
    def run(state: State) -> None:
        target = _target(state, design, operand)
        if target is None:
            fail(state, design)
        else:
            state.step = target

    return run


def call(design: Design, operand: str) -> Action:
    def run(state: State) -> None:
        target = _target(state, design, operand)
        if target is None:
            fail(state, design)
        else:
            state.returns = (*state.returns, state.step)[-design.subroutine_depth :]
            state.step = target

    return run


def return_(state: State) -> None:
    if state.returns:
        step, state.returns = state.returns[-1], state.returns[:-1]
        state.step, state.running = abs(step), state.running and step > 0
    else:
        state.running = False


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
