"""The function whose root Table 1 seeks, for drawing it. r is survivors per fish caught."""

import numpy as np
from numpy.typing import ArrayLike

from rpn.fisheries.arrays import Floats
from rpn.fisheries.reference.catch_equation import fishing_mortality


def equation_4(f: ArrayLike, r: float, m: float) -> Floats:
    """rF − (rF + Z) e^−Z."""
    f = np.asarray(f, dtype=float)
    with np.errstate(over="ignore", invalid="ignore"):
        return np.asarray(r * f - (r * f + f + m) * np.exp(-f - m))


def roots(r: float, m: float) -> tuple[float, float]:
    """The absurd root, −M, and the true one, which is NaN unless r is positive."""
    return -m, float(fishing_mortality(1.0, r, m))
