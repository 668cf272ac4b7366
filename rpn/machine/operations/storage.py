"""The storage registers, addressed directly or through the index register."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache

from rpn.arithmetic.common import ONE, ZERO, Binary, DomainError, limit, overflows
from rpn.machine.design import Design
from rpn.machine.operations.flow import skip
from rpn.machine.operations.outcome import fail, overflow_register
from rpn.machine.operations.snippets import action
from rpn.machine.operations.statistics import recall_sums
from rpn.machine.state import Action, State

AtAddress = Callable[[int], Action]

_STORE = """
    state.registers[$address] = state.x
    state.x, state.lift = state.x or $zero, True
"""
_RECALL = """
    if state.lift:
        state.t, state.z, state.y = state.z, state.y, state.x
    state.x, state.lift = state.registers[$address] or $zero, True
"""


def addressed(design: Design, operand: str, at: AtAddress) -> Action:
    """The action for the register that the operand names, or for the one that the index register points to."""
    if operand in design.registers:
        return at(design.registers.index(operand))
    at = cache(at)

    def run(state: State) -> None:
        address = abs(design.index_in(state.registers))
        if address < len(design.registers):
            at(address)(state)
        else:
            fail(state, design, f"no register has the address {address}")

    return run


def store(design: Design, operand: str) -> Action:
    return addressed(design, operand, lambda address: action(_STORE, can_stop=False, address=address, zero=ZERO))


def recall(design: Design, operand: str) -> Action:
    if operand == "S+":
        return recall_sums(design)
    return addressed(design, operand, lambda address: action(_RECALL, can_stop=False, address=address, zero=ZERO))


def store_arithmetic(design: Design, operand: str, function: Binary) -> Action:
    def at(address: int) -> Action:
        def run(state: State) -> None:
            try:
                result = function(state.registers[address], state.x)
            except DomainError:
                return fail(state, design)
            if overflows(result):
                if not design.behaviour.register_overflow_shows_of:
                    return fail(state, design, f"R{design.registers[address]} would overflow")
                overflow_register(state, design, address)
            state.registers[address] = limit(result)
            state.x, state.lift = state.x or ZERO, True
            return None

        return run

    return addressed(design, operand, at)


def count(design: Design, operand: str, change: Decimal) -> Action:
    """ISZ and DSZ: add or take away one, and skip the next step if less than one is left."""

    def at(address: int) -> Action:
        def run(state: State) -> None:
            state.registers[address] = value = limit(design.arithmetic.add(state.registers[address], change))
            if value.copy_abs() < ONE:
                skip(state, design)

        return run

    return addressed(design, operand or design.registers[design.index_register], at)


def clear(addresses: tuple[int, ...]) -> Action:
    def run(state: State) -> None:
        for address in addresses:
            state.registers[address] = ZERO

    return run


def exchange_index(design: Design, _: str) -> Action:
    def run(state: State) -> None:
        state.x, state.registers[design.index_register] = state.registers[design.index_register], state.x
        state.lift = True

    return run


def exchange_secondary(state: State) -> None:
    state.registers[:20] = state.registers[10:20] + state.registers[:10]
