import re
from functools import cache

import numpy as np

from rpn.files import bundled_folder
from rpn.fisheries.analysis.comparison import analyse
from rpn.fisheries.files import Table
from rpn.fisheries.plan import Assumptions, make_plan
from rpn.reading import parse_listing, read_listing

PROGRAMS = ("mesnil", "mesnil-hp25", "mesnil-hp29c", "mesnil-hp67")
# North Sea whiting, ages 0 to 6, as the HP-25's microcode gives them.
WHITING_F = ["0.1626929154", "0.3692687357", "1.112800839", "0.9886460907", "0.7564556041", "0.6949048158", "0.5"]
WHITING_N = ["4389.733430", "3054.376829", "1728.591391", "465.1041190", "141.6862635", "54.44328931", "22.24805927"]

listing = cache(read_listing)


def table_1_with(old, new):
    """The text of Table 1 with one change. Its keycodes are left out, so that a name can change alone."""
    text = (bundled_folder() / "mesnil.rpn").read_text(encoding="utf-8")
    text = re.sub(r"(?m)^([0-9]{2}  )[0-9 ]{8}  (?:[fg] )?", r"\1", text)
    assert text.count(old) == 1
    return text.replace(old, new)


def altered(old, new):
    return parse_listing(table_1_with(old, new), name="altered.rpn")


def catches(values, plus_group=False):
    """One cohort from age 0, or a table from the year 2001."""
    one_cohort, values = np.ndim(values) == 1, np.atleast_2d(np.array(values, dtype=float))
    years = () if one_cohort else tuple(range(2001, 2001 + len(values)))
    ages = tuple(range(values.shape[1]))
    return Table("catch.csv", years, ages, values, np.ones(values.shape, dtype=bool), one_cohort, plus_group)


def run(values, m=0.2, terminal_f=0.5, program="mesnil", tolerance=1e-4, **assumed):
    plan = make_plan(catches(values), Assumptions(m, terminal_f, **assumed))
    return analyse(plan, listing(program) if isinstance(program, str) else program, tolerance)


def fished(n, f, m):
    return f / (f + m) * n * -np.expm1(-f - m)
