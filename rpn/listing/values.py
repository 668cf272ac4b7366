"""The values in a test line: displays, numbers, and the names of steps."""

import re
from decimal import Decimal

from rpn.listing.structure import Listing

UNKNOWN = "?"  # to be filled in by `rpn test --update`
NOTHING = "nothing"  # no pause showed anything

_DISPLAY = re.compile(r"[-−0-9.][-−0-9. ]*|Error|OF|Crd")
# As a program writes it, or as a display shows it: 1.5e-3, 1.5 -03, 1.5 03.
_NUMBER = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[eE]([-+]?[0-9]{1,3})| ?(-[0-9]{2})| ([0-9]{2}))?")
_JUMP = re.compile(r"(?<!\S)(GTO )(\S+)", re.IGNORECASE)


def is_display(text: str) -> bool:
    return bool(_DISPLAY.fullmatch(text.strip()))


def plain_display(text: str) -> str:
    """A display with its runs of blanks closed up, since nobody can count them."""
    return " ".join(text.replace("−", "-").replace("-", " -").split())


def as_number(text: str) -> Decimal | None:
    if not (found := _NUMBER.fullmatch(" ".join(text.replace("−", "-").split()))):
        return None
    return Decimal(f"{found[1]}e{found[2] or found[3] or found[4] or 0}")


def with_step_numbers(keys: str, listing: Listing) -> str:
    """The keys, with `GTO loop` as `GTO 03`."""
    names = listing.step_names
    if not names:
        return keys
    return _JUMP.sub(lambda jump: f"{jump[1]}{names[jump[2]]:02}" if jump[2] in names else jump[0], keys)
