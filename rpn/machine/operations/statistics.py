"""Σ+, Σ− and their results: of x alone on the HP-25, and of both x and y on the later models."""

from collections.abc import Callable
from decimal import Decimal

from rpn.arithmetic.common import ONE, ZERO, DomainError, limit, overflows
from rpn.machine.operations.stack import fail, overflow_register, push, within_range
from rpn.machine.spec import ModelSpec
from rpn.machine.state import Operation, State

Statistic = Callable[[ModelSpec, Decimal, Decimal, Decimal], Decimal]  # from n, a sum, and its sum of squares


def accumulate(spec: ModelSpec, *, removing: bool) -> Operation:
    """The operation of Σ+, or with `removing` of Σ−."""
    sums, multiply = spec.sums, spec.arithmetic.multiply
    combine = spec.arithmetic.subtract if removing else spec.arithmetic.add

    def run(state: State) -> None:
        x, y, registers = state.x, state.y, state.registers
        terms = [(sums.xx, multiply(x, x)), (sums.x, x), (sums.xy, multiply(x, y)), (sums.y, y), (sums.n, ONE)]
        if sums.yy is not None:
            terms.append((sums.yy, multiply(y, y)))
        state.last_x = x
        for address, term in terms:
            total = combine(registers[address], term)
            registers[address] = limit(total)
            if overflows(total) and spec.behaviour.register_overflow_shows_of:
                overflow_register(state, spec, address)
                state.x = x.copy_negate() if removing else x
                return
        state.x, state.lift = registers[sums.n], False

    return run


def mean(spec: ModelSpec, n: Decimal, total: Decimal, _: Decimal) -> Decimal:
    return spec.arithmetic.divide(total, n)


def deviation(spec: ModelSpec, n: Decimal, total: Decimal, squares: Decimal) -> Decimal:
    return spec.arithmetic.deviation(n, total, squares)


def of_x(spec: ModelSpec, statistic: Statistic) -> Operation:
    """An operation that enters one statistic like a recalled number. The stack lifts even if it then fails."""

    def run(state: State) -> None:
        sums, registers = spec.sums, state.registers
        push(state, ZERO)
        try:
            state.x = within_range(state, statistic(spec, registers[sums.n], registers[sums.x], registers[sums.xx]))
        except DomainError:
            fail(state, spec)

    return run


def of_x_and_y(spec: ModelSpec, statistic: Statistic, *, limits_y: bool = True) -> Operation:
    """An operation that writes the statistic of x over X, and that of y over Y.

    Without `limits_y`, Y gets the result as it is, even if that is −0 or out of range, as the real mean does.
    """

    def run(state: State) -> None:
        sums, registers = spec.sums, state.registers
        assert sums.yy is not None
        try:
            x = statistic(spec, registers[sums.n], registers[sums.x], registers[sums.xx])
            y = statistic(spec, registers[sums.n], registers[sums.y], registers[sums.yy])
        except DomainError:
            fail(state, spec)
        else:
            state.last_x, state.x = state.x, within_range(state, x)
            state.y = limit(y) if limits_y else y
            state.lift = True

    return run


def recall_sums(spec: ModelSpec) -> Operation:
    return of_x_and_y(spec, lambda _spec, _n, total, _squares: total)
