"""Each period that the calculator has worked, with the numpy reference's answer to it."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from rpn.fisheries.driving.record import CohortRecord, LastPeriod
from rpn.fisheries.reference import fishing_mortality, stock_size

_SAME = 1e-7  # relative: well above the calculator's rounding, well below a different catch


class CheckedPeriod(NamedTuple):
    catch: Decimal | None
    f: Decimal
    n: Decimal | None
    f_reference: float
    n_reference: float


def checked_periods(record: CohortRecord) -> Iterator[CheckedPeriod]:
    """Each period beside the reference, the last first. The reference goes on from its own N."""
    survivors, found = math.nan, math.nan
    with np.errstate(all="ignore"):
        if record.last:
            row = _check_last(record.last)
            survivors, found = row.n_reference, float(record.last.n)
            yield row
        for period in record.periods:
            m, catch, given = float(period.m), float(period.catch), float(period.r * period.catch)
            if math.isnan(survivors) or not math.isclose(given, found, rel_tol=_SAME):  # a new N was keyed in
                survivors = given
            f = float(fishing_mortality(catch, survivors, m))
            survivors, found = float(survivors * np.exp(f + m)), float(period.n or "nan")
            yield CheckedPeriod(period.catch, period.estimates[-1], period.n, f, survivors)


def _check_last(last: LastPeriod) -> CheckedPeriod:
    """Check the last period.

    Its catch is taken to be the keyed number that gives this N, whether fishing is complete or not.
    """
    for catch in reversed(last.typed):
        for complete in (False, True):
            n = float(stock_size(float(catch), float(last.f), float(last.m), complete))
            if math.isclose(n, last.n, rel_tol=_SAME):
                return CheckedPeriod(catch, last.f, last.n, math.nan, n)
    return CheckedPeriod(None, last.f, last.n, math.nan, math.nan)
