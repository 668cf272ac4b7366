"""The F of the age below a plus group, by bisection. It shares nothing with the method whose answer is keyed in."""

import math
from typing import NamedTuple

from rpn.fisheries.reference.catch_equation import stock_size

_BRACKET = (-700.0, math.log(1e5))  # of ln F
_HALVINGS = 64  # enough to close it to the last digit


class AgeClass(NamedTuple):
    catch: float
    m: float
    relative_f: float  # its F over that of the age below the plus group


def share_out(classes: tuple[AgeClass, AgeClass], survivors: float) -> tuple[list[float], list[float]]:
    """F and N of the age below the plus group and of the plus group, whose survivors together are next year's."""
    low, high = _BRACKET
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if sum(_survivors(each, math.exp(middle)) for each in classes) > survivors:
            low = middle
        else:
            high = middle
    f = [math.exp(high) * each.relative_f if survivors > 0 else math.nan for each in classes]
    return f, [float(stock_size(each.catch, own, each.m)) for each, own in zip(classes, f, strict=True)]


def _survivors(age_class: AgeClass, younger_f: float) -> float:
    """Those left by the class's catch, which are fewer the higher F is."""
    f = younger_f * age_class.relative_f
    z = f + age_class.m
    return age_class.catch * (z / f) * math.exp(-z) / -math.expm1(-z)
