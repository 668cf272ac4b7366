"""Cohort analysis: catch files, a listing driven through them key by key, and the numpy reference that checks it."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rpn.fisheries.interface import vpa

__all__ = ["vpa"]


def __getattr__(name: str) -> object:
    """Import `vpa` on first use, since commands read this package's limits without wanting numpy."""
    if name != "vpa":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from rpn.fisheries.interface import vpa

    return vpa
