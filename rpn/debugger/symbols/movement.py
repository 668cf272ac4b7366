"""Where an instruction moves the numbers on the stack.

This is found by running the instruction on numbers that can be told apart, so no stack rule is written a second time.
"""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from rpn.machine import Instruction, Model, State
from rpn.machine.state import Entry

LEVELS = 5  # X, Y, Z, T and LAST x


class Movement(NamedTuple):
    sources: tuple[int | None, ...]  # for each level: an old level, LEVELS + a register's address, or None if new
    stored: int | None  # the address to which X was copied


def levels(state: State) -> tuple[Decimal, ...]:
    return state.x, state.y, state.z, state.t, state.last_x


@lru_cache(maxsize=4096)
def movement(model: Model, instruction: Instruction, lift: bool, entry: Entry | None, index: int) -> Movement:
    """Where each level's number comes from, and where X is stored.

    `lift`, `entry` and `index`, the whole part of the index register, are those from before the instruction.
    """
    state = model.switched_on()
    # Counting from 1 gives arguments that every function accepts.
    marks = [Decimal(count + 1) for count in range(LEVELS + len(state.registers))]
    if instruction.indirect:
        marks[LEVELS + model.spec.index_register] = Decimal(index or "0.5")
    state.x, state.y, state.z, state.t, state.last_x, *state.registers = marks
    state.lift, state.entry = lift, None if instruction.ends_entry else entry
    instruction.run(state)
    places = {id(mark): place for place, mark in enumerate(marks)}
    stored = next((address for address, value in enumerate(state.registers) if value is marks[0]), None)
    return Movement(tuple(places.get(id(value)) for value in levels(state)), stored)
