"""Display formats, angle modes, and the instructions that pause to show numbers."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from rpn.arithmetic.common import AngleMode
from rpn.machine.number_format import number_text
from rpn.machine.operations.stack import fail
from rpn.machine.spec import ModelSpec
from rpn.machine.state import Operation, State


def notation(spec: ModelSpec, operand: str, name: str) -> Operation:
    def run(state: State) -> None:
        state.notation = name
        if operand:
            state.places = int(operand)

    return run


def places(spec: ModelSpec, operand: str) -> Operation:
    def run(state: State) -> None:
        count = int(operand) if operand.isdigit() else abs(spec.index_in(state.registers))
        if count <= 9:
            state.places = count
        else:
            fail(state, spec, f"the display cannot show {count} places")

    return run


def angle(mode: AngleMode) -> Operation:
    def run(state: State) -> None:
        state.angle = mode

    return run


def show(spec: ModelSpec, items: Callable[[State], Iterable[Decimal | int]]) -> Operation:
    """Pause on each item: a number in the current format, or a register's address."""

    def run(state: State) -> None:
        state.shown += tuple(
            str(item) if isinstance(item, int) else number_text(item, state.notation, state.places, spec).strip()
            for item in items(state)
        )

    return run


def pause(spec: ModelSpec, _: str) -> Operation:
    show_x = show(spec, lambda state: [state.x])

    def run(state: State) -> None:
        show_x(state)
        if state.holds_pauses and state.running:
            state.running, state.paused = False, True

    return run


def register_review(spec: ModelSpec, _: str) -> Operation:
    def addresses_and_values(state: State) -> Iterable[Decimal | int]:
        for address in spec.cleared_registers:
            yield address
            yield state.registers[address]

    return show(spec, addresses_and_values)


def nothing(state: State) -> None:
    pass
