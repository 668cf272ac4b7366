"""Pope's approximation, against Gray's Tables 1 to 3."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from rpn.fisheries.methods.pope import pope_f, pope_n, pope_table
from rpn.fisheries.reference import fishing_mortality, stock_size
from tests.fisheries.methods.papers import GRAY_CATCH, GRAY_F, GRAY_TABLE_1, GRAY_TABLE_2, GRAY_TABLE_3, percent_error


def exact_table(m):
    n = stock_size(GRAY_CATCH, GRAY_F, m)
    for year in reversed(range(len(n) - 1)):
        survivors = n[year + 1, 1:]
        n[year, :-1] = survivors * np.exp(m + fishing_mortality(GRAY_CATCH[year, :-1], survivors, m))
    return n


def test_f_and_n_describe_the_same_year():
    f = pope_f(350, 500, 0.2)
    assert f == pytest.approx(0.4906553, abs=1e-7)
    assert pope_n(350, 500, 0.2) == pytest.approx(500 * np.exp(f + 0.2))


def test_a_zero_catch_is_exact():
    assert pope_f(0, 500, 0.2) == 0
    assert pope_n(0, 500, 0.2) == pytest.approx(500 * np.exp(0.2))


def test_the_derived_catches_give_table_1_by_exact_analysis():
    assert_allclose(exact_table(0.3), GRAY_TABLE_1, rtol=2e-5)


def test_table_2_reproduces_but_for_one_misprinted_digit():
    n = pope_table(GRAY_CATCH, 0.2, GRAY_F)
    assert np.argwhere(np.abs(n - GRAY_TABLE_2) > 6).tolist() == [[8, 3]]
    assert n[8, 3] == pytest.approx(1194361.5, abs=0.1)


@pytest.mark.parametrize("table_2", [GRAY_TABLE_2, pope_table(GRAY_CATCH, 0.2, GRAY_F)], ids=["printed", "recomputed"])
def test_table_3_reproduces_to_the_printed_decimal(table_2):
    assert_array_equal(np.round(-percent_error(table_2, GRAY_TABLE_1), 1), GRAY_TABLE_3)


def test_how_far_pope_is_from_the_exact_tables():
    assert np.abs(percent_error(exact_table(0.2), GRAY_TABLE_2)).max() == pytest.approx(1.7, abs=0.05)
    pope = pope_table(GRAY_CATCH, 0.3, GRAY_F)
    assert np.abs(percent_error(pope, GRAY_TABLE_1)).max() == pytest.approx(2.4, abs=0.05)
