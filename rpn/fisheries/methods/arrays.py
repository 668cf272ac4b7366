"""Array helpers that the methods share."""

import numpy as np
from numpy.typing import ArrayLike

from rpn.fisheries.arrays import Floats


def floats(*values: ArrayLike) -> tuple[Floats, ...]:
    """The values as arrays of one shape."""
    return tuple(np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values)))


def mean_survival(z: Floats) -> Floats:
    """(1 − e^−Z)/Z, the share of a stock that is alive on average over a period. It is 1 where Z = 0."""
    return np.divide(-np.expm1(-z), z, out=np.ones(np.shape(z)), where=z != 0)


def numbers_from_catch(catch: ArrayLike, f: ArrayLike, m: ArrayLike) -> Floats:
    """N from the catch equation. The reference does not use this, so that a mistake here cannot pass its check."""
    catch, f, m = floats(catch, f, m)
    return np.asarray(catch / (f * mean_survival(f + m)))
