"""The values in a test line: displays and numbers."""

import re
from decimal import Decimal

from rpn.machine.number_keys import MINUS_SIGNS

UNKNOWN = "?"  # `rpn test --update` fills this in.
NOTHING = "nothing"  # what `shown` is if no pause showed anything

_DISPLAY = re.compile(r"[-0-9.][-0-9. ]*|Error|OF|Crd")
_TO_HYPHEN = str.maketrans(dict.fromkeys(MINUS_SIGNS, "-"))
# An exponent can be written as in 1.5e-3, or as a display shows it: 1.5 -03, 1.5 03.
_NUMBER = re.compile(r"([-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[eE]([-+]?[0-9]{1,3})| ?(-[0-9]{2})| ([0-9]{2}))?")


def is_display(text: str) -> bool:
    return bool(_DISPLAY.fullmatch(text.translate(_TO_HYPHEN).strip()))


def plain_display(text: str) -> str:
    """A display with its runs of blanks closed up, since nobody can count them."""
    return " ".join(text.translate(_TO_HYPHEN).replace("-", " -").split())


def as_number(text: str) -> Decimal | None:
    if not (found := _NUMBER.fullmatch(" ".join(text.translate(_TO_HYPHEN).split()))):
        return None
    mantissa, *exponents = found.groups()  # There is a group for each way to write the exponent.
    return Decimal(f"{mantissa}e{next(filter(None, exponents), 0)}")
