"""The listing format: its grammar, record and printer. Importing this does not import lark."""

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
