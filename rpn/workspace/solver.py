"""The catch equation on `math` alone, for the "check" rows and the plot, where numpy may not be installed.

    C = F/Z · N · (1 − e^−Z),    Z = F + M

It shares nothing with the calculator and does not use Newton's method. A test holds it to the numpy reference.
"""

import math

_LARGEST_EXPONENT = 700  # e to a larger power overflows a float


def growth(z: float) -> float:
    """e^Z, which is infinite where `math.exp` would raise."""
    return math.inf if z > _LARGEST_EXPONENT else math.exp(z)


def stock_size(catch: float, f: float, m: float, *, complete: bool = False) -> float:
    """The fish that yield this catch at this F, or NaN. Fishing is complete if it goes on until none is left."""
    z = f + m
    if f == 0 or z == 0 or z < -_LARGEST_EXPONENT:
        return math.nan
    return catch * z / f if complete else catch * z / f / -math.expm1(-z)


def fishing_mortality(catch: float, survivors: float, m: float) -> float:
    """The F that takes this catch and leaves these survivors: 0 for no catch, and NaN where there is no such F.

    The catch for each survivor rises with F, so the root is found by halving an interval that holds it.
    """
    if not (catch >= 0 and 0 < survivors < math.inf and 0 <= m < _LARGEST_EXPONENT):
        return math.nan
    wanted = catch / survivors
    low, high = 0.0, math.log1p(wanted)  # with no natural deaths F would be this, and any make it less
    if high + m > _LARGEST_EXPONENT:
        return math.nan
    while low < (middle := (low + high) / 2) < high:
        if middle / (middle + m) * math.expm1(middle + m) < wanted:
            low = middle
        else:
            high = middle
    return high


def equation_4(f: float, r: float, m: float) -> float:
    """rF − (rF + Z)·e^−Z, the function whose zero Mesnil's program seeks. r is survivors per fish caught."""
    return r * f - (r * f + f + m) * growth(-f - m)
