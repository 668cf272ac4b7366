"""Each period that the calculator has worked, with an independent solver's answer to it."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from rpn.workspace.cohort_record import LastPeriod, RecordedPeriod
from rpn.workspace.solver import fishing_mortality, growth, stock_size

_SAME = 1e-7  # relative: well above the calculator's rounding, well below a different catch


class CheckedPeriod(NamedTuple):
    catch: Decimal | None
    f: Decimal
    n: Decimal | None
    f_reference: float
    n_reference: float


def checked_periods(last: LastPeriod | None, periods: Sequence[RecordedPeriod]) -> Iterator[CheckedPeriod]:
    """Each period beside the solver's answer, the last first. The solver goes on from its own N."""
    survivors, found = math.nan, math.nan
    if last:
        row = _check_last(last)
        survivors, found = row.n_reference, float(last.n)
        yield row
    for period in periods:
        m, catch = float(period.m), float(period.catch)
        given = float(period.r) * catch
        if math.isnan(survivors) or not math.isclose(given, found, rel_tol=_SAME):  # a new N was keyed in
            survivors = given
        f = fishing_mortality(catch, survivors, m)
        survivors, found = survivors * growth(f + m), float(period.n or "nan")
        yield CheckedPeriod(period.catch, period.estimates[-1], period.n, f, survivors)


def _check_last(last: LastPeriod) -> CheckedPeriod:
    """Check the last period.

    Its catch is taken to be the keyed number that gives this N, whether fishing is complete or not.
    """
    for catch in reversed(last.typed):
        for complete in (False, True):
            n = stock_size(float(catch), float(last.f), float(last.m), complete=complete)
            if math.isclose(n, last.n, rel_tol=_SAME):
                return CheckedPeriod(catch, last.f, last.n, math.nan, n)
    return CheckedPeriod(None, last.f, last.n, math.nan, math.nan)
