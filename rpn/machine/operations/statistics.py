"""Σ+, Σ− and their results: of x alone on the HP-25, and of both x and y on the later models."""

from collections.abc import Callable
from decimal import Decimal

from rpn.arithmetic.common import ONE, ZERO, DomainError, limit, overflows
from rpn.machine.design import Design
from rpn.machine.operations.outcome import fail, overflow_register, push, settled
from rpn.machine.state import Action, State

Statistic = Callable[[Design, Decimal, Decimal, Decimal], Decimal]  # from n, a sum, and its sum of squares


def accumulate(design: Design, *, removing: bool) -> Action:
    sums, multiply = design.sums, design.arithmetic.multiply
    combine = design.arithmetic.subtract if removing else design.arithmetic.add

    def run(state: State) -> None:
        x, y, registers = state.x, state.y, state.registers
        terms = [(sums.xx, multiply(x, x)), (sums.x, x), (sums.xy, multiply(x, y)), (sums.y, y), (sums.n, ONE)]
        if sums.yy is not None:
            terms.append((sums.yy, multiply(y, y)))
        state.last_x = x
        for address, term in terms:
            total = combine(registers[address], term)
            registers[address] = limit(total)
            if overflows(total) and design.behaviour.register_overflow_shows_of:
                overflow_register(state, design, address)
                state.x = x.copy_negate() if removing else x
                return
        state.x, state.lift = registers[sums.n], False

    return run


def mean(design: Design, n: Decimal, total: Decimal, _: Decimal) -> Decimal:
    return design.arithmetic.divide(total, n)


def deviation(design: Design, n: Decimal, total: Decimal, squares: Decimal) -> Decimal:
    return design.arithmetic.deviation(n, total, squares)


def of_x(design: Design, statistic: Statistic) -> Action:
    """One result, entered like a recalled number. The stack lifts even if it then fails."""

    def run(state: State) -> None:
        sums, registers = design.sums, state.registers
        push(state, ZERO)
        try:
            state.x = settled(state, statistic(design, registers[sums.n], registers[sums.x], registers[sums.xx]))
        except DomainError:
            fail(state, design)

    return run


def of_x_and_y(design: Design, statistic: Statistic, *, limits_y: bool = True) -> Action:
    """Two results, written over X and Y."""

    def run(state: State) -> None:
        sums, registers = design.sums, state.registers
        assert sums.yy is not None
        try:
            x = statistic(design, registers[sums.n], registers[sums.x], registers[sums.xx])
            y = statistic(design, registers[sums.n], registers[sums.y], registers[sums.yy])
        except DomainError:
            return fail(state, design)
        state.last_x, state.x, state.y, state.lift = state.x, settled(state, x), limit(y) if limits_y else y, True
        return None

    return run


def recall_sums(design: Design) -> Action:
    return of_x_and_y(design, lambda _design, _n, total, _squares: total)
