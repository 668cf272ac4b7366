"""Changing a listing's own text, and no more of it than must change: for the keypad, and for `rpn format`."""

from rpn.rewriting.saving import text_with_program

__all__ = ["text_with_program"]
