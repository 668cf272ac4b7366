"""The former place of these names, until their users have moved."""

from rpn.fisheries.reference.equation4 import equation_4, roots

__all__ = ["equation_4", "roots"]
