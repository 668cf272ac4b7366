"""The listing format: its grammar, record and printer. Importing this does not import lark."""

from importlib import import_module

from rpn.listing.editing import with_program, with_test
from rpn.listing.printing import standard_form
from rpn.listing.problems import ListingError, Problem
from rpn.listing.structure import Field, Listing, Step

__all__ = [
    "Field",
    "Listing",
    "ListingError",
    "Problem",
    "Step",
    "standard_form",
    "with_program",
    "with_test",
]

# The first release had these here. They are in `rpn.reading`, which imports this package, so they are fetched on use.
_MOVED = ("bundled_listings", "parse_listing", "read_listing")


def __getattr__(name: str) -> object:
    if name not in _MOVED:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("rpn.reading"), name)
