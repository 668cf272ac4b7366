"""The whole plan by Pope's approximation, to set beside the exact answer."""

import numpy as np

from rpn.fisheries.arrays import Estimates
from rpn.fisheries.methods.pope import pope_f
from rpn.fisheries.plan import Plan
from rpn.fisheries.reference.plus_group import AgeClass
from rpn.fisheries.reference.stock import rebuild


def pope_run(plan: Plan) -> Estimates:
    """Each cohort starts from the catch equation, as in the exact run. Any mean F is over this run's own."""
    return rebuild(plan, pope_f, _share_out)


def _share_out(classes: tuple[AgeClass, AgeClass], survivors: float) -> tuple[list[float], list[float]]:
    """Restrepo and Legault's equation 11, which is Pope's F for a plus group, and the N of a catch at mid-year."""
    catch, m, relative_f = np.array(classes).T
    f = relative_f * pope_f((catch / relative_f * np.exp(-m / 2)).sum(), survivors, 0)
    return f.tolist(), (catch * np.exp(m / 2) / -np.expm1(-f)).tolist()
