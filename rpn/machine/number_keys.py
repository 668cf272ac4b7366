"""The keys for a number that is written as one word, such as `-2.5e-3`."""

import re
from decimal import Decimal
from typing import NamedTuple

from rpn.machine.model import Faces, Model
from rpn.machine.number_format import exact_text
from rpn.machine.operations.entry import MOST_DIGITS
from rpn.text import quoted

MINUS_SIGNS = "-−–—‐‑"
_SIGN = f"([{MINUS_SIGNS}+]?)"
_NUMBER = re.compile(rf"{_SIGN}([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]{_SIGN}([0-9]+))?")
_LARGEST_EXPONENT = 99


class WrittenNumber(NamedTuple):
    """The parts of a number, with its digits as they were written."""

    negative: bool
    mantissa: str
    negative_exponent: bool = False
    exponent: str = ""

    def __str__(self) -> str:
        mantissa = f"-{self.mantissa}" if self.negative else self.mantissa
        if not self.exponent:
            return mantissa
        return f"{mantissa}e-{self.exponent}" if self.negative_exponent else f"{mantissa}e{self.exponent}"

    @property
    def keys(self) -> Faces:
        """One key for each character: `2 . 5 CHS EEX 3 CHS`."""
        keys = list(self.mantissa)
        if self.negative:
            keys.append("CHS")
        if self.exponent:
            keys += ["EEX", *self.exponent]
            if self.negative_exponent:
                keys.append("CHS")
        return tuple(keys)

    def in_ten_digits(self) -> "WrittenNumber | None":
        """Its first ten significant digits, with one before the point. None if no calculator holds it."""
        whole, _, fraction = self.mantissa.partition(".")
        digits = (whole + fraction).lstrip("0")
        if not digits:
            return WrittenNumber(negative=False, mantissa="0")
        power = int(
            self.exponent.lstrip("0")[:9] or 0
        )  # Nine digits are far out of range, and `int` refuses thousands.
        power = (-power if self.negative_exponent else power) + len(digits) - len(fraction) - 1
        if abs(power) > _LARGEST_EXPONENT:
            return None
        mantissa = f"{digits[0]}.{digits[1:MOST_DIGITS]}".rstrip("0").rstrip(".")
        return WrittenNumber(self.negative, mantissa, power < 0, str(abs(power)) if power else "")

    @property
    def value(self) -> Decimal:
        return Decimal(str(self))


def read_number(word: str) -> WrittenNumber | None:
    """The parts of a number, or None if the word is not one."""
    if not (found := _NUMBER.fullmatch(word)):
        return None
    sign, mantissa, exponent_sign, exponent = found.groups("")
    return WrittenNumber(sign not in ("", "+"), mantissa, exponent_sign not in ("", "+"), exponent)


def register_value(text: str) -> Decimal:
    """A number that a register holds exactly. Raises ValueError, with a message, for any other text."""
    if not (number := read_number(text)):
        raise ValueError(f"{quoted(text)} is not a number such as -1.5 or 2.5e-12")
    if len(number.mantissa.replace(".", "").strip("0")) > MOST_DIGITS:
        raise ValueError(f"{text[:40]} has more than the ten digits that a register holds")
    if not (held := number.in_ten_digits()):
        raise ValueError(f"{text[:40]} is outside a register's range, 1e-99 to 9.999999999e99")
    return Decimal(exact_text(held.value))


def keys_for_number(number: WrittenNumber, model: Model) -> Faces:
    """The number's own keys if they give its first ten digits at the right size, or else those digits with EEX.

    Ten digits or fewer with no exponent are always pressed as written, as they would be on the real keys. Empty if no
    calculator holds the number.
    """
    if not number.exponent and len(number.mantissa.replace(".", "")) <= MOST_DIGITS:
        return number.keys
    wanted = number.in_ten_digits()
    if wanted is None:
        return ()
    return number.keys if value_of_keys(number.keys, model) == wanted.value else wanted.keys


def value_of_keys(keys: Faces, model: Model) -> Decimal:
    """What these digits, points, CHS and EEX leave in X."""
    state = model.switched_on()
    for face in keys:
        model.whole_keys[face].run(state)
    return state.x
