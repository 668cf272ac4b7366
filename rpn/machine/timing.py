"""How long the real calculator takes over each step of a program, estimated from its model's `Timing`."""

from functools import lru_cache

from rpn.machine.instruction import Flow, Instruction
from rpn.machine.model import Model
from rpn.machine.spec import Timing
from rpn.machine.state import State

STEPS_PER_REGISTER = 7  # Program memory is made of registers, and the calculator reads a whole one at a time.
_JUMPS = (Flow.JUMP, Flow.CALL)
_USES_ANGLES = frozenset({"sin", "cos", "tan", "asin", "acos", "atan", "->R", "->P"})


def step_milliseconds(model: Model, step: int, state: State) -> int:
    """The time of a program step that has just run and left this state. It includes label search and pauses."""
    instruction = state.program[step - 1]
    time = milliseconds_without_search(model, instruction, state.step, in_radians=state.angle == "RAD")
    if instruction.flow in _JUMPS and not model.jumps_by_number:
        time += _label_search(model, state.program, step, state.step)
    return time


def milliseconds_without_search(model: Model, instruction: Instruction, next_step: int, *, in_radians: bool) -> int:
    """The time to carry out an instruction and then fetch the step that follows it, with no label search."""
    timing = model.spec.timing
    time = timing.functions.get(instruction.function, timing.usual) + _fetch(timing, next_step)
    if instruction.indirect:
        time += timing.indirect
    if in_radians and instruction.function in _USES_ANGLES:
        time -= timing.saved_by_radians
    return time


def pause_milliseconds(model: Model, function: str) -> int:
    """How long PAUSE, -x-, STK or REG keeps each of its displays lit. Together these make up its step's time."""
    # STK shows four numbers, and REG shows an address and then a number for each register.
    displays = {"STK": 4, "REG": 2 * len(model.spec.cleared_registers)}.get(function, 1)
    return model.spec.timing.functions[function] // displays


def duration_text(milliseconds: int) -> str:
    """A time as a person would say it: `0.35 s`, `11.5 s`, `2 min 05 s` or `3 h 20 min`."""
    hundredths, tenths, seconds, minutes = ((milliseconds + unit // 2) // unit for unit in (10, 100, 1000, 60_000))
    if hundredths < 100:
        return f"0.{hundredths:02} s"
    if tenths < 600:
        return f"{tenths // 10}.{tenths % 10} s"
    if seconds < 3600:
        return f"{seconds // 60} min {seconds % 60:02} s"
    return f"{minutes // 60:,} h {minutes % 60:02} min"


def _fetch(timing: Timing, step: int) -> int:
    """The time to find a step in program memory. Step 0, where GTO 00 stops, costs as much as step 1."""
    register, place = divmod(max(step - 1, 0), STEPS_PER_REGISTER)
    return timing.fetch_by_place[place] + register * timing.fetch_per_register


@lru_cache(maxsize=256)  # A loop makes the same search on every pass.
def _label_search(model: Model, program: tuple[Instruction, ...], start: int, found: int) -> int:
    """The time to search from the jump at step `start` down to the label at `found`, round the end of memory."""
    if program[found - 1].flow is not Flow.LABEL:
        return 0  # The jump counted back by a negative index, or it failed.
    timing, time = model.spec.timing, 0
    step = model.spec.step_after(start)
    while step != found:
        if program[step - 1].flow is Flow.LABEL:
            time += timing.search_per_label
        if step % STEPS_PER_REGISTER == 0:
            is_empty = program[step - STEPS_PER_REGISTER : step] == model.empty_program[:STEPS_PER_REGISTER]
            time += timing.search_per_empty_register if is_empty else timing.search_per_register
        step = model.spec.step_after(step)
    return time
