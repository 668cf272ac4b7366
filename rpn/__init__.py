"""The HP-25, HP-29C and HP-67 programmable calculators, digit for digit."""

from importlib import import_module
from typing import TYPE_CHECKING

from rpn.errors import RpnError

if TYPE_CHECKING:
    from rpn.calculator import Calculator
    from rpn.listing import Listing
    from rpn.reading import parse_listing, read_listing

__all__ = ["Calculator", "Listing", "RpnError", "parse_listing", "read_listing"]

# Imported on first use: every pytest run imports this package, on its way to the plugin.
_HOMES = {
    "Calculator": "rpn.calculator",
    "Listing": "rpn.listing",
    "parse_listing": "rpn.reading",
    "read_listing": "rpn.reading",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
