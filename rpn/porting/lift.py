"""Following stack lift through a program.

An HP-25's conditionals, jumps and mode keys leave a disabled lift disabled. Those of the later models enable it.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from rpn.checking.flow import END, FlowGraph
from rpn.machine import Flow, Instruction, Model, State


class Arrival(NamedTuple):
    """One way in which the program can come to a step."""

    previous: int | None  # None where the user starts it there
    lift: bool


def arrivals(graph: FlowGraph, starts: Iterable[int]) -> dict[int, set[Arrival]]:
    """Every way to each step. Lift is taken to be enabled wherever the user starts the program or goes on with it."""
    found: dict[int, set[Arrival]] = defaultdict(set)
    waiting = [(start, Arrival(None, lift=True)) for start in starts]
    while waiting:
        step, arrival = waiting.pop()
        if arrival in found[step]:
            continue
        found[step].add(arrival)
        if step != END:
            instruction = graph.instruction(step)
            lift = instruction.flow is Flow.STOP or lift_after(instruction, graph.model, lift=arrival.lift)
            waiting += [(next_step, Arrival(step, lift)) for next_step in graph.next_steps(step)]
    return found


@cache
def lift_after(instruction: Instruction, model: Model, *, lift: bool) -> bool:
    """Whether lift is enabled after this instruction, given whether it was before."""
    # Lifting a stack of zeros changes nothing, so it may as well count as enabled.
    return instruction.function == "CLEAR STK" or _state_after([instruction], model, lift=lift).lift


@cache
def enters_number(instruction: Instruction, model: Model) -> bool:
    """Whether it lifts the stack when lift is enabled, and overwrites X when it is not."""
    lifted, overwritten = (_state_after([instruction], model, lift=lift) for lift in (True, False))
    return lifted.stack != overwritten.stack


def same_number(keys: Sequence[Instruction], source: Model, target: Model) -> bool:
    """Whether both models make the same number of these keys. They differ over odd ones, such as a second EEX."""
    target_keys = [target.instructions[key.name] for key in keys]
    return _state_after(keys, source, lift=True).stack == _state_after(target_keys, target, lift=True).stack


def _state_after(instructions: Iterable[Instruction], model: Model, *, lift: bool) -> State:
    """Run the instructions on numbers that suit every function, so that the machine's rules are not stated twice."""
    state = model.switched_on()
    state.x, state.y, state.z, state.t = map(Decimal, ("0.5", "2", "3", "4"))
    state.registers = [Decimal(address + 2) for address in range(len(state.registers))]
    state.lift = lift
    for instruction in instructions:
        instruction.run(state)
    return state
