"""The base of every error that rpn reports to its user."""

from types import UnionType


class RpnError(Exception):
    """Unusable input. The message is complete: it names the place and the cause."""


class ArgumentTypeError(RpnError, TypeError):
    """A function was given the wrong type of value."""


def require_type(value: object, wanted: type | UnionType, rule: str) -> None:
    """Raise ArgumentTypeError unless the value has this type. `rule` says in words what is wanted."""
    if not isinstance(value, wanted):
        raise ArgumentTypeError(f"{rule}, not {type(value).__name__} {repr(value)[:40]}")
