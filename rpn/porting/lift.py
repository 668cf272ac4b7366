"""Stack lift. An HP-25's tests, jumps and mode keys leave it disabled, where the later models' would enable it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache

from rpn.checking.flow import END, Paths
from rpn.machine import Flow, Instruction, Model, State


def _tried(instructions: Iterable[Instruction], model: Model, *, lift: bool) -> State:
    """The machine knows best what an instruction does, so ask it, with numbers that suit every function."""
    state = model.switched_on()
    state.x, state.y, state.z, state.t = map(Decimal, ("0.5", "2", "3", "4"))
    state.registers, state.lift = [Decimal(at + 2) for at in range(len(state.registers))], lift
    for instruction in instructions:
        instruction.run(state)
    return state


@cache
def lift_after(instruction: Instruction, model: Model, lift: bool) -> bool:
    # Lifting a stack of zeros changes nothing, so it may as well count as enabled.
    return instruction.function == "CLEAR STK" or _tried([instruction], model, lift=lift).lift


@cache
def pushes(instruction: Instruction, model: Model) -> bool:
    """Whether it enters a number, which overwrites X when lift is disabled."""
    return _tried([instruction], model, lift=True).stack != _tried([instruction], model, lift=False).stack


def typed_alike(keys: Sequence[Instruction], source: Model, target: Model) -> bool:
    """The models part over odd entries, such as a second EEX."""
    same = (target.instructions[each.name] for each in keys)
    return _tried(keys, source, lift=True).stack == _tried(same, target, lift=True).stack


def arrivals(paths: Paths, entries: set[int]) -> dict[int, set[tuple[int | None, bool]]]:
    """For each step, each step that can lead to it with the lift that it leaves. None is the user, who enables it."""
    found: dict[int, set[tuple[int | None, bool]]] = defaultdict(set)
    waiting: list[tuple[int, int | None, bool]] = [(entry, None, True) for entry in entries]
    while waiting:
        step, before, lift = waiting.pop()
        if (before, lift) in found[step]:
            continue
        found[step].add((before, lift))
        if step != END:
            each = paths.program[step - 1]
            lift = each.flow is Flow.STOP or lift_after(each, paths.listing.model, lift)
            waiting += ((onward, step, lift) for onward in paths.onward(step))
    return found
