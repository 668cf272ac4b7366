"""The exact answers, in numpy, that the calculator is checked against.

Nothing here uses the emulator or the companion methods, and nothing that drives the calculator uses this package.
"""

from rpn.fisheries.reference.catch_equation import catch_of, fishing_mortality, sensitivity, stock_size

__all__ = ["catch_of", "fishing_mortality", "sensitivity", "stock_size"]
