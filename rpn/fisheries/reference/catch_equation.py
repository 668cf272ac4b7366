"""The catch equation in binary floating point.

    C = F/Z · N · (1 − e^−Z),    S = N · e^−Z,    Z = F + M

Of N fish at the start of a period, C are caught and S survive it. F and M are the rates of death by fishing and by
other causes.

Nothing here comes from the emulator or from Mesnil's iteration. Every function takes numbers or arrays, and broadcasts.
"""

import numpy as np
from numpy.typing import ArrayLike

from rpn.fisheries.arrays import Floats

_BLOCK = 8192  # equations solved together: few enough for the temporaries to stay in the processor's cache
_MOST_STEPS = 50
_SETTLED = 1e-8  # Each step doubles the correct digits, so after one this small F is exact.


def catch_of(n: ArrayLike, f: ArrayLike, m: ArrayLike) -> Floats:
    """The catch from `n` fish."""
    z = np.add(f, m, dtype=float)
    with np.errstate(invalid="ignore"):
        return np.where(z == 0, 0.0, np.multiply(n, f) / z * -np.expm1(-z))


def stock_size(catch: ArrayLike, f: ArrayLike, m: ArrayLike, complete: bool = False) -> Floats:
    """The fish that yield this catch at this F. Fishing is complete if it goes on until none is left."""
    share = np.divide(f, np.add(f, m)) if complete else catch_of(1.0, f, m)
    return np.asarray(np.divide(catch, share))


def fishing_mortality(catch: ArrayLike, survivors: ArrayLike, m: ArrayLike) -> Floats:
    """The F that takes this catch and leaves these survivors: 0 for no catch, NaN where there is no such F."""
    with np.errstate(all="ignore"):
        ratio = np.where(np.greater(survivors, 0) & np.greater_equal(m, 0), np.divide(catch, survivors), np.nan)
        ratio, natural = np.broadcast_arrays(ratio, np.asarray(m, dtype=float))
        f = np.empty(ratio.shape)
        flat_f, flat_ratio, flat_m = f.reshape(-1), ratio.ravel(), natural.ravel()
        for first in range(0, f.size, _BLOCK):
            block = slice(first, first + _BLOCK)
            flat_f[block] = _solve(flat_ratio[block], flat_m[block])
    return f


def sensitivity(f: ArrayLike, m: ArrayLike) -> Floats:
    """dF / d ln(C/S): how far F moves for a relative error in the catch or the survivors. It lies in [0, 1)."""
    f, z = np.asarray(f, dtype=float), np.add(f, m, dtype=float)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(f == 0, 0.0, f / (1 - f / z - f / np.expm1(-z)))


def _solve(ratio: Floats, m: Floats) -> Floats:
    """Solve h = ln(F/Z · (e^Z − 1) / ratio) = 0, where the ratio is C/S.

    The root is bracketed by the F of a catch taken all at the start of the period and all at its middle. As a function
    of ln F, h rises and is convex, so each tangent from the upper end gives a new upper end, and the bracket closes.
    """
    half_survival = np.exp(-m / 2)  # the share that natural deaths leave after half the period
    low, high = np.log1p(ratio * half_survival * half_survival), np.log1p(ratio * half_survival)
    for _ in range(_MOST_STEPS):
        z = high + m
        dying, fished = (
            -np.expm1(-z),
            high / z,
        )  # the share of the fish that die, and the share of those that are caught
        step = (np.log(fished * dying / ratio) + z) / (1 - fished + high / dying)  # h over dh / d ln F
        high = np.maximum(high * np.exp(-step), low)
        if not (step > _SETTLED).any():
            break
    return np.where(ratio > 0, high, np.where(ratio == 0, 0.0, np.nan))
