"""The storage registers, addressed directly or through the index register."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache

from rpn.arithmetic.common import ONE, ZERO, Binary, DomainError, limit, overflows
from rpn.machine.operations.flow import skip
from rpn.machine.operations.stack import fail, overflow_register
from rpn.machine.operations.statistics import recall_sums
from rpn.machine.spec import ModelSpec
from rpn.machine.state import Operation, State

ForAddress = Callable[[int], Operation]  # makes an instruction's operation for the register at one address


def addressed(spec: ModelSpec, operand: str, for_address: ForAddress) -> Operation:
    """The operation for the register that the operand names, or for the one that the index register points to."""
    if operand in spec.registers:
        return for_address(spec.registers.index(operand))
    for_address = cache(for_address)

    def run(state: State) -> None:
        address = abs(spec.index_in(state.registers))
        if address < len(spec.registers):
            for_address(address)(state)
        else:
            fail(state, spec, f"no register has the address {address}")

    return run


def store(spec: ModelSpec, operand: str) -> Operation:
    def for_address(address: int) -> Operation:
        def run(state: State) -> None:
            state.registers[address] = state.x
            state.x, state.lift = state.x or ZERO, True

        return run

    return addressed(spec, operand, for_address)


def recall(spec: ModelSpec, operand: str) -> Operation:
    def for_address(address: int) -> Operation:
        def run(state: State) -> None:
            # This is `push`, written out: RCL is the commonest step, and a call would nearly double its time.
            if state.lift:
                state.t, state.z, state.y = state.z, state.y, state.x
            state.x, state.lift = state.registers[address] or ZERO, True

        return run

    return recall_sums(spec) if operand == "S+" else addressed(spec, operand, for_address)


def store_arithmetic(spec: ModelSpec, operand: str, function: Binary) -> Operation:
    def for_address(address: int) -> Operation:
        def run(state: State) -> None:
            try:
                result = function(state.registers[address], state.x)
            except DomainError:
                fail(state, spec)
                return
            if not overflows(result):
                state.registers[address] = limit(result)
                state.x, state.lift = state.x or ZERO, True
            elif spec.behaviour.register_overflow_shows_of:
                state.registers[address] = limit(result)
                overflow_register(state, spec, address)
            else:
                fail(state, spec, f"R{spec.registers[address]} would overflow")

        return run

    return addressed(spec, operand, for_address)


def count(spec: ModelSpec, operand: str, change: Decimal) -> Operation:
    """The operation of ISZ or DSZ: add `change`, and skip the next step if the result is between −1 and 1."""

    def for_address(address: int) -> Operation:
        def run(state: State) -> None:
            state.registers[address] = value = limit(spec.arithmetic.add(state.registers[address], change))
            if value.copy_abs() < ONE:
                skip(state, spec)

        return run

    return addressed(spec, operand, for_address)


def clear(addresses: tuple[int, ...]) -> Operation:
    def run(state: State) -> None:
        for address in addresses:
            state.registers[address] = ZERO

    return run


def exchange_index(spec: ModelSpec, _: str) -> Operation:
    def run(state: State) -> None:
        state.x, state.registers[spec.index_register] = state.registers[spec.index_register], state.x
        state.lift = True

    return run


def exchange_secondary(state: State) -> None:
    state.registers[:20] = state.registers[10:20] + state.registers[:10]
