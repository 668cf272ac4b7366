"""The papers' figures, and forward calculations that owe nothing to the code under test.

The files in data/ are tables from Gray (1977), Hiramatsu (1992) and Restrepo and Legault (1994), named by their
numbers there. White (1986) tabulates nothing: white-mid-year.csv was worked out separately from his equations.
"""

from pathlib import Path

import numpy as np

from rpn.files import bundled_folder

DATA = Path(__file__).parent / "data"


def columns(name):
    return np.genfromtxt(DATA / name, delimiter=",", names=True, dtype=None, encoding="utf-8")


def by_year(path):
    return np.loadtxt(path, delimiter=",", skiprows=1)[:, 1:]


GRAY_CATCH = by_year(bundled_folder() / "methods" / "gray-catch.csv")
GRAY_TABLE_1 = by_year(bundled_folder() / "methods" / "gray-index.csv")
GRAY_TABLE_2 = by_year(DATA / "gray-table-2.csv")
GRAY_TABLE_3 = by_year(DATA / "gray-table-3.csv")
GRAY_SELECTIVITY = [0.1, 0.1, 0.4, 0.7, 0.9, 1, 1, 1, 1]
GRAY_F = np.outer([0.7, 0.4, 0.6, 0.2, 0.1, 0.5, 1.1, 0.6, 0.1, 1.0], GRAY_SELECTIVITY)
# Hiramatsu's Table 2: bluefin tuna, 1970–89.
BLUEFIN_RATIOS = by_year(bundled_folder() / "methods" / "bluefin-shares.csv")[:, 1] / 100_000


def fish(n, f, m):
    """A year's catch, and its survivors."""
    z = f + m
    return -n * f / z * np.expm1(-z), n * np.exp(-z)


def fish_plus_group(n_plus, n_younger, f, m, alpha):
    """The plus group's catch, the younger age's, and next year's plus group."""
    plus_catch, plus_left = fish(n_plus, alpha * f, m)
    younger_catch, younger_left = fish(n_younger, f, m)
    return plus_catch, younger_catch, plus_left + younger_left


def percent_error(estimate, true):
    return 100 * (estimate / true - 1)
