"""Pope's approximation: the whole catch is taken at mid-year, which leaves nothing to iterate."""

import numpy as np
from numpy.typing import ArrayLike

from rpn.fisheries.arrays import Floats
from rpn.fisheries.methods.arrays import floats, numbers_from_catch


def pope_f(catch: ArrayLike, survivors: ArrayLike, m: ArrayLike) -> Floats:
    """F = ln(1 + (C/S) e^(−M/2)), where S fish are left at the end of the year."""
    catch, survivors, m = floats(catch, survivors, m)
    return np.log1p(catch / survivors * np.exp(-m / 2))


def pope_n(catch: ArrayLike, survivors: ArrayLike, m: ArrayLike) -> Floats:
    """N = S e^M + C e^(M/2), the numbers at the start of the year."""
    catch, survivors, m = floats(catch, survivors, m)
    return survivors * np.exp(m) + catch * np.exp(m / 2)


def pope_table(catch: ArrayLike, m: ArrayLike, terminal_f: ArrayLike) -> Floats:
    """N for a table of years by ages. Only its last year and oldest age read `terminal_f`, with fishing incomplete."""
    catch, m, terminal_f = floats(catch, m, terminal_f)
    n = np.empty(catch.shape)
    for edge in np.s_[-1, :], np.s_[:, -1]:
        n[edge] = numbers_from_catch(catch[edge], terminal_f[edge], m[edge])
    for year in reversed(range(len(n) - 1)):
        n[year, :-1] = pope_n(catch[year, :-1], n[year + 1, 1:], m[year, :-1])
    return n
