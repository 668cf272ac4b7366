"""The former place of these names, until their users have moved."""

from rpn.fisheries.driving.record import CohortRecord
from rpn.fisheries.driving.record import RecordedPeriod as Period

__all__ = ["CohortRecord", "Period"]
