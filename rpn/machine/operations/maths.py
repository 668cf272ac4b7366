"""Applying a mathematical function to the stack: to X alone, or to X and Y."""

from collections.abc import Callable
from decimal import Decimal

from rpn.arithmetic.common import Binary, Circular, Conversion, DomainError, Unary, limit
from rpn.machine.operations.stack import fail, within_range
from rpn.machine.spec import ModelSpec
from rpn.machine.state import Operation, State


def in_place(spec: ModelSpec, compute: Callable[[State], Decimal]) -> Operation:
    """An operation that replaces X by a result, and leaves the rest of the stack alone."""

    def run(state: State) -> None:
        try:
            result = compute(state)
        except DomainError:
            fail(state, spec, saves_x=True)
            return
        state.last_x, state.x, state.lift = state.x, within_range(state, result), True

    return run


def unary(spec: ModelSpec, function: Unary) -> Operation:
    return in_place(spec, lambda state: function(state.x))


def circular(spec: ModelSpec, function: Circular) -> Operation:
    return in_place(spec, lambda state: function(state.x, state.angle))


def percentage(spec: ModelSpec, function: Binary) -> Operation:
    return in_place(spec, lambda state: function(state.y, state.x))


def binary(spec: ModelSpec, function: Binary) -> Operation:
    """An operation that replaces X and Y by one result, and drops the stack."""

    def run(state: State) -> None:
        x = state.x
        try:
            result = function(state.y, x)
        except DomainError:
            fail(state, spec, saves_x=True, drops=True)
            return
        # Programs spend most of their time here, so an ordinary result is spared the call.
        state.x = result if result and -99 <= result.adjusted() <= 99 else within_range(state, result)
        state.y, state.z = state.z, state.t
        state.last_x, state.lift = x, True

    return run


def conversion(function: Conversion) -> Operation:
    """An operation that replaces X and Y by two results."""

    def run(state: State) -> None:
        y, x = function(state.y, state.x, state.angle)
        state.last_x, state.x, state.lift = state.x, within_range(state, x), True
        state.y = limit(y) if y else y  # `limit` would lose the −0 that an HP-25 can leave here.

    return run


def digits_shown(state: State) -> int:
    """How many significant digits of X the display's format keeps. In FIX that can be zero or less."""
    return state.places + 1 + (state.x.adjusted() if state.notation == "FIX" else 0)
