"""The former place of these names, until their users have moved."""

from rpn.fisheries.analysis.record_check import checked_periods as rows

__all__ = ["rows"]
