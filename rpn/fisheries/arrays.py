"""The types of array that every part of the package passes around."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


class Estimates(NamedTuple):
    """Fishing mortality and numbers of fish, in arrays of one shape. A cell that has no estimate holds NaN."""

    f: Floats
    n: Floats

    def largest(self) -> tuple[float, float]:
        """The greatest absolute value of each, or NaN if no cell has one."""
        return float(np.fmax.reduce(abs(self.f), axis=None)), float(np.fmax.reduce(abs(self.n), axis=None))
