"""Cohort analysis: catch files, a listing driven through them key by key, and the numpy reference that checks it."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rpn.fisheries.interface import vpa

__all__ = ["vpa"]


def __getattr__(name: str) -> object:
    """Import `vpa` when it is first asked for, so that the parts of this package that need no numpy load without it."""
    if name != "vpa":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module("rpn.fisheries.interface").vpa
