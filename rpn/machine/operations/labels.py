"""Where a GTO or GSB leads on the models that have labels."""

from bisect import bisect_left

from rpn.machine.instruction import Flow, Instruction
from rpn.machine.spec import ModelSpec
from rpn.machine.state import State

# This holds the last program that was searched, with the steps of each label, since a loop searches it on every pass.
_last_searched: tuple[tuple[Instruction, ...], dict[str, list[int]]] = ((), {})


def target(state: State, spec: ModelSpec, operand: str) -> int | None:
    """The step that this operand leads to, if any. A negative index counts back from the jump's own step."""
    if operand not in ("i", "(i)"):
        return find_label(state.program, operand, state.step)
    index = spec.index_in(state.registers)
    if index < 0:
        if -index > spec.farthest_back:
            return None
        own_step = state.step - 1
        return (own_step + index - 1) % spec.steps + 1  # Steps count from 1, and wrap round.
    label = label_at(index, spec)
    return find_label(state.program, label, state.step) if label else None


def label_at(index: int, spec: ModelSpec) -> str | None:
    """The label that this value of the index register stands for, if any."""
    labels = (*spec.operands["LBL"], *spec.operands.get("LBL f", ()))
    return labels[index].text if 0 <= index < len(labels) else None


def why_no_target(state: State, spec: ModelSpec, operand: str) -> str:
    """Why `target` found no step."""
    index = spec.index_in(state.registers)
    label = label_at(index, spec) if operand in ("i", "(i)") else operand
    return f"there is no LBL {label}" if label else f"the index {index} stands for no label or step"


def find_label(program: tuple[Instruction, ...], label: str, start: int) -> int | None:
    """The first step with this label, searching down from step `start` and round the end of memory."""
    global _last_searched
    searched, steps_by_label = _last_searched
    if searched is not program:
        steps_by_label = {}
        for step, instruction in enumerate(program, 1):
            if instruction.flow is Flow.LABEL:
                steps_by_label.setdefault(instruction.operand, []).append(step)
        _last_searched = program, steps_by_label
    steps = steps_by_label.get(label)
    if not steps:
        return None
    return steps[bisect_left(steps, start) % len(steps)]  # Past the last of them, the search comes round to the first.
