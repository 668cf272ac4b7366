"""The released import path of `rpn.debugger.symbols`."""

from rpn.debugger.symbols import Symbols

__all__ = ["Symbols"]
