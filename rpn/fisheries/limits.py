"""The values that make sense for each number that a user gives. Commands read these without numpy."""

from typing import NamedTuple


class Range(NamedTuple):
    least: float
    most: float

    def includes(self, value: float) -> bool:
        return self.least <= value <= self.most


M_RANGE = Range(0, 10)
TERMINAL_F_RANGE = Range(1e-6, 20)
WEIGHT_RANGE = Range(0, 1e9)
SELECTIVITY_RANGE = Range(1e-6, 100)
ALPHA_RANGE = Range(0.01, 100)
FISH_COUNT_RANGE = Range(1e-99, 1e30)  # A calculator holds nothing smaller. A file may also hold zero.

# A listing stops iterating when F moves by less than the tolerance.
TOLERANCE_RANGE = Range(1e-99, 0.1)
DEFAULT_TOLERANCE = 1e-4  # This is the finer of the two in Mesnil's paper.
ATTAINABLE_PRECISION = 1e-7  # Ten digits can always meet this tolerance. A finer one is allowed, but may never be met.

MOST_VALUES_COMPARED = 8  # of the terminal F, or of M
MOST_RUNS = 9  # with both compared at once
