"""Each age's share of the fishing mortality, and whether the last year's guess fits the years before it."""

import numpy as np

from rpn.fisheries.arrays import Estimates, Floats
from rpn.fisheries.plan import Plan, Role
from rpn.text import count

_RECENT_YEARS = 5  # Gear and rules change, so years further back say little about the last one.
_FAR_FACTOR = 2  # A guess is far from an age's share if it is more than twice that share, or less than half of it.
_LEAST_SHARE = 0.001  # A usual share is taken to be at least this, since it is a divisor and --selectivity refuses 0.


def shares(f: Floats) -> Floats:
    """Each F over the largest in its row."""
    with np.errstate(invalid="ignore"):
        relative: Floats = f / np.fmax.reduce(f, axis=-1, keepdims=True)
    return relative


def recent_shares(f: Floats) -> Floats:
    """Each age's usual share in the years just before the last.

    It is a median, because the year before the last still carries much of any error in the guess.
    """
    by_age = [column[~np.isnan(column)] for column in shares(f[-1 - _RECENT_YEARS : -1]).T]
    return shares(np.array([np.median(column) if len(column) else np.nan for column in by_age]))


def selectivity_note(plan: Plan, estimates: Estimates) -> str:
    """A warning if the last year's guess gives any age a share of F far from its usual one. Otherwise empty."""
    catches, f = plan.catches, estimates.f[:, : plan.true_age_count]
    # An age whose earlier Fs were all guessed too has nothing to be compared with.
    is_rebuilt = (plan.roles[-1 - _RECENT_YEARS : -1, : plan.true_age_count] == Role.BACK).any(axis=0)
    guessed, usual = shares(f[-1]), np.maximum(recent_shares(f), _LEAST_SHARE)
    ratios = np.nan_to_num(np.where(is_rebuilt, guessed / usual, 1), nan=1)
    factors_off = np.maximum(ratios, 1 / ratios)
    worst = int(factors_off.argmax())
    if factors_off[worst] <= _FAR_FACTOR:
        return ""
    others = int((factors_off > _FAR_FACTOR).sum()) - 1
    also = f" The guess is also far off for {count(others, 'other age')}." if others else ""
    suggestion = ",".join(f"{share:.2g}" for share in np.nan_to_num(usual, nan=1))
    return (
        f"The guess for {catches.years[-1]} gives age {catches.ages[worst]} an F that is {_percent(guessed[worst])} of "
        f"that year's largest, but in the years before it had about {_percent(usual[worst])}. So its N is probably far "
        f"too {'small' if ratios[worst] > 1 else 'large'}.{also} To follow those years, give one terminal F with "
        f"--selectivity {suggestion}"
    )


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else f"{100 * share:.1g}%"
