"""Where a GTO or GSB leads on the models that have labels."""

from bisect import bisect_left

from rpn.machine.design import Design
from rpn.machine.instruction import Flow, Instruction
from rpn.machine.state import State

_FARTHEST_BACK = -999

# The last program searched, and the steps of its labels: loops search the same one again and again.
_indexed: tuple[tuple[Instruction, ...], dict[str, list[int]]] = ((), {})


def target(state: State, design: Design, operand: str) -> int | None:
    """The step that this operand leads to, if any. A negative index counts back from the jump's own step."""
    if operand not in ("i", "(i)"):
        return _search(state, operand)
    index = int(state.registers[design.index_register])
    if index < 0:
        return (state.step - 2 + index) % design.steps + 1 if index >= _FARTHEST_BACK else None
    labels = (*design.operands["LBL"], *design.operands.get("LBL f", ()))  # in the order of their addresses
    return _search(state, labels[index].text) if index < len(labels) else None


def _search(state: State, label: str) -> int | None:
    """The first step with this label, searching down from the current step and round the end of memory."""
    global _indexed
    program, places = _indexed
    if program is not state.program:
        places = {}
        for step, instruction in enumerate(state.program, 1):
            if instruction.flow is Flow.LABEL:
                places.setdefault(instruction.operand, []).append(step)
        _indexed = state.program, places
    steps = places.get(label)
    return steps[bisect_left(steps, state.step) % len(steps)] if steps else None
