"""The shapes that a mathematical function can have on the stack."""

from collections.abc import Callable
from decimal import Decimal

from rpn.arithmetic.common import Binary, Circular, Conversion, DomainError, Unary, limit
from rpn.machine.design import Design
from rpn.machine.operations.outcome import fail, settled
from rpn.machine.operations.snippets import action
from rpn.machine.state import Action, State

# A result that is zero or out of range is rare, so only that costs a call.
_UNARY = """
    x = state.x
    try:
        result = $function(x)
    except $DomainError:
        $fail(state, $design, saves_x=True)
    else:
        state.x = result if result and result.adjusted() in $exponents else $settled(state, result)
        state.last_x, state.lift = x, True
"""
_BINARY = """
    x = state.x
    try:
        result = $function(state.y, x)
    except $DomainError:
        $fail(state, $design, saves_x=True, drops=True)
    else:
        state.x = result if result and result.adjusted() in $exponents else $settled(state, result)
        state.y, state.z = state.z, state.t
        state.last_x, state.lift = x, True
"""
_HELPERS = {"DomainError": DomainError, "fail": fail, "settled": settled, "exponents": frozenset(range(-99, 100))}


def unary(design: Design, function: Unary) -> Action:
    """X is replaced, and the rest of the stack stays."""
    return action(_UNARY, can_stop=True, function=function, design=design, **_HELPERS)


def circular(design: Design, function: Circular) -> Action:
    return in_place(design, lambda state: function(state.x, state.angle))


def percentage(design: Design, function: Binary) -> Action:
    return in_place(design, lambda state: function(state.y, state.x))


def in_place(design: Design, compute: Callable[[State], Decimal]) -> Action:
    """Like `unary`, for a function that needs more than X."""
    return lambda state: unary(design, lambda _: compute(state))(state)


def binary(design: Design, function: Binary) -> Action:
    """X and Y give one result, and the stack drops."""
    return action(_BINARY, can_stop=True, function=function, design=design, **_HELPERS)


def conversion(function: Conversion) -> Action:
    """X and Y give two results."""

    def run(state: State) -> None:
        y, x = function(state.y, state.x, state.angle)
        state.last_x, state.x, state.lift = state.x, settled(state, x), True
        state.y = limit(y) if y else y  # an HP-25 can leave −0 here

    return run


def rounded_as_shown(state: State) -> Decimal:
    from rpn.arithmetic.hp67 import round_significant

    whole_digits = state.x.adjusted() if state.notation == "FIX" else 0
    return round_significant(state.x, state.places + 1 + whole_digits)
