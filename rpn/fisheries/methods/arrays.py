"""What the methods share: their array type, and the two sides of the catch equation."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def floats(*values: ArrayLike) -> tuple[Floats, ...]:
    """The values as arrays of one shape."""
    return tuple(np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values)))


def mean_survival(z: Floats) -> Floats:
    """(1 − e^−Z)/Z, the share of a stock that is alive on average over a period. It is 1 where Z = 0."""
    return np.divide(-np.expm1(-z), z, out=np.ones(np.shape(z)), where=z != 0)


def numbers_from_catch(catch: Floats, f: Floats, m: Floats | float) -> Floats:
    """The stock from which a fishing mortality F takes this catch."""
    return catch / (f * mean_survival(f + m))
