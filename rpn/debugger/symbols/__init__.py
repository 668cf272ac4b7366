"""The stack in symbols: beside each level, the formula that produced it."""

from rpn.debugger.symbols.tracker import Symbols

__all__ = ["Symbols"]
