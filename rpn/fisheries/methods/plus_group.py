"""Restrepo and Legault's solutions of the catch equation, for an ordinary cohort and for a plus group.

Next year's plus group S is what is left of this year's plus group and of the age below it. With α, the ratio of their
fishing mortalities, taken as known, one unknown remains: F of the younger age. Equation numbers are the paper's.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rpn.fisheries.arrays import Floats
from rpn.fisheries.methods.arrays import floats, mean_survival, numbers_from_catch
from rpn.fisheries.methods.pope import pope_f

_MOST_STEPS = 100
_SETTLED = 1e-9  # Each of Newton's steps doubles the correct digits, so after one this small F is exact.


class PlusGroupYear(NamedTuple):
    """F of the age below the plus group (the plus group's is αF), and both classes' numbers as the year starts."""

    f: Floats
    n_younger: Floats
    n_plus: Floats


class Stages(NamedTuple):
    """The paper's successive estimates of F."""

    pope: Floats
    corrected: Floats
    newton_1: Floats
    newton_2: Floats


def solve_plus_group(
    plus_catch: ArrayLike,
    younger_catch: ArrayLike,
    survivors: ArrayLike,
    m: ArrayLike,
    alpha: ArrayLike = 1.0,
    *,
    plus_m: ArrayLike | None = None,
) -> PlusGroupYear:
    """Solve one year exactly, from the survivors that make up next year's plus group.

    `plus_m` gives the plus group its own M. A class with no catch comes out empty. With no catch in either, F is 0 and
    the numbers are NaN, as nothing says how to share the survivors out. Everything is NaN where an input is, or where
    there are no survivors.
    """
    plus_catch, younger_catch, survivors, m, alpha, plus_m = floats(
        plus_catch, younger_catch, survivors, m, alpha, m if plus_m is None else plus_m
    )
    survivors = np.where(survivors > 0, survivors, np.nan)
    start = pope_f(plus_catch / alpha + younger_catch, survivors, m)
    f = np.where(start > 0, start, np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(_MOST_STEPS):
            # The logarithm of equation 3 is convex and falls, so from below the root Newton's method climbs to it
            # without overshooting. From above it lands below the root; the floor of F/10 keeps it above zero.
            log_plus_survivors = np.log(plus_catch) + _log_survivors_per_catch(alpha * f, plus_m)
            log_survivors = np.logaddexp(log_plus_survivors, np.log(younger_catch) + _log_survivors_per_catch(f, m))
            plus_share = np.exp(log_plus_survivors - log_survivors)
            slope = plus_share * alpha * _log_slope(alpha * f, plus_m) + (1 - plus_share) * _log_slope(f, m)
            previous, f = f, np.maximum(f - (log_survivors - np.log(survivors)) / slope, f / 10)
            if not np.any(np.abs(f - previous) > _SETTLED * f):
                break
    return PlusGroupYear(
        np.where(start == 0, 0.0, f),
        numbers_from_catch(younger_catch, f, m),
        numbers_from_catch(plus_catch, alpha * f, plus_m),
    )


def cohort_stages(catch: ArrayLike, survivors: ArrayLike, m: ArrayLike) -> Stages:
    """Case I, an ordinary cohort: equations 7, 13 and 12. The correction is fitted for M ≤ 1 and F ≤ 3."""
    catch, survivors, m, no_plus_catch, alpha = floats(catch, survivors, m, 0, 1)
    start = pope_f(catch, survivors, m)
    correction = 0.9970 + 0.0808 * m
    return _refine(start, correction, no_plus_catch, catch, survivors, m, alpha)


def plus_group_stages(
    plus_catch: ArrayLike, younger_catch: ArrayLike, survivors: ArrayLike, m: ArrayLike, alpha: ArrayLike
) -> Stages:
    """Case II, a plus group: equations 11, 14 and 12. The correction is fitted for M ≤ 1, F ≤ 3 and α from 0.5 to 2."""
    plus_catch, younger_catch, survivors, m, alpha = floats(plus_catch, younger_catch, survivors, m, alpha)
    start = pope_f(plus_catch / alpha + younger_catch, survivors, m)
    correction = 0.9951 + 0.2053 * np.log(alpha) + 0.0636 * m + 0.0161 * alpha * m
    return _refine(start, correction, plus_catch, younger_catch, survivors, m, alpha)


def _refine(
    start: Floats,
    correction: Floats,
    plus_catch: Floats,
    younger_catch: Floats,
    survivors: Floats,
    m: Floats,
    alpha: Floats,
) -> Stages:
    """The stages that follow Pope's estimate: the fitted correction, then two Newton steps."""

    def newton(f: Floats) -> Floats:
        plus = plus_catch * np.exp(_log_survivors_per_catch(alpha * f, m))
        younger = younger_catch * np.exp(_log_survivors_per_catch(f, m))
        slope = plus * alpha * _log_slope(alpha * f, m) + younger * _log_slope(f, m)
        better: Floats = f - (plus + younger - survivors) / slope
        return better

    corrected = start / correction
    once = newton(corrected)
    return Stages(start, corrected, once, newton(once))


def _log_survivors_per_catch(f: Floats, m: Floats) -> Floats:
    """ln g, where g = Z / (F (e^Z − 1)) is the survivors per fish caught. A large Z cannot overflow it."""
    return -np.log(f * mean_survival(f + m)) - (f + m)


def _log_slope(f: Floats, m: Floats) -> Floats:
    """The derivative of ln g with respect to F."""
    return 1 / (f + m) - 1 / f + 1 / np.expm1(-(f + m))
