"""The formulas of the stack in symbols: text of bounded length, with brackets only where they are needed."""

import re
from collections.abc import Callable
from decimal import Decimal
from enum import IntEnum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from rpn.machine.number_format import exact_text

LONGEST = 72  # A formula with more characters than this has an operand replaced by its value.


class Binding(IntEnum):
    """How tightly a formula holds together."""

    SUM = auto()
    QUOTIENT = auto()
    PRODUCT = auto()
    NEGATION = auto()
    POWER = auto()
    ATOM = auto()


class RegisterValue(NamedTuple):
    """What a register held after it had changed `version` times."""

    name: str
    address: int
    version: int


class Formula(NamedTuple):
    """How a number on the stack was made. Its parts are text, and registers whose names are filled in later."""

    parts: tuple[str | RegisterValue, ...]
    binding: Binding
    value: Decimal
    length: int  # of its text

    def text(self, name: Callable[[RegisterValue], str]) -> str:
        return "".join(part if isinstance(part, str) else name(part) for part in self.parts)


class _Slot(NamedTuple):
    """The place of an operand in a template. The operand is bracketed if it binds less tightly than `needs`."""

    level: str
    needs: Binding


# For each operator: its text, its binding, and the binding that its left and right operands need.
_OPERATORS = {
    "+": (" + ", Binding.SUM, Binding.SUM, Binding.QUOTIENT),
    "−": (" − ", Binding.SUM, Binding.SUM, Binding.QUOTIENT),
    "×": ("·", Binding.PRODUCT, Binding.PRODUCT, Binding.POWER),
    "÷": (" / ", Binding.QUOTIENT, Binding.PRODUCT, Binding.POWER),
    "^": ("^", Binding.POWER, Binding.ATOM, Binding.NEGATION),
}


def number(value: Decimal) -> Formula:
    """The formula that is just this number."""
    text = exact_text(value).replace("-", "−")
    return Formula((text,), Binding.NEGATION if text.startswith("−") else Binding.ATOM, value, len(text))


def register(content: RegisterValue, value: Decimal) -> Formula:
    """The formula that is just a register's name."""
    return Formula((content,), name_binding(content.name), value, len(content.name))


@lru_cache
def name_binding(name: str) -> Binding:
    """How tightly a register's name holds together. A name may itself be a formula: `r·F + Z`."""
    if any(sign in name for sign in "+−-"):
        return Binding.SUM
    if any(sign in name for sign in "·×*/÷^"):
        return Binding.QUOTIENT
    return Binding.ATOM


def apply(template: str, x: Formula, y: Formula, value: Decimal) -> Formula:
    """Fill in one of the catalogue's templates, such as `{y} ÷ {x}`."""
    pieces, binding = _parse_template(template)
    if template == "{y} × {x}" and _symbol(x).islower() and _symbol(y).isupper():
        x, y = y, x  # By custom the small letter comes first, as in r·F.
    operands = {"x": x, "y": y}
    result = _fill(pieces, operands, binding, value)
    longest_first = "xy" if x.length >= y.length else "yx"
    for level in longest_first:
        if result.length > LONGEST:
            operands[level] = number(operands[level].value)
            result = _fill(pieces, operands, binding, value)
    return result


def _symbol(formula: Formula) -> str:
    """The register's name, if the formula is one name made of letters. Otherwise empty."""
    first = formula.parts[0]
    return first.name if len(formula.parts) == 1 and isinstance(first, RegisterValue) and first.name.isalpha() else ""


def _fill(pieces: tuple[str | _Slot, ...], operands: dict[str, Formula], binding: Binding, value: Decimal) -> Formula:
    """Put the operands into a template's slots, with brackets where they are needed."""
    parts: list[str | RegisterValue] = []
    length = 0
    for piece in pieces:
        if isinstance(piece, str):
            parts.append(piece)
            length += len(piece)
        else:
            operand = operands[piece.level]
            length += operand.length
            if operand.binding < piece.needs:
                parts += ("(", *operand.parts, ")")
                length += 2
            else:
                parts += operand.parts
    return Formula(tuple(parts), binding, value, length)


@cache
def _parse_template(template: str) -> tuple[tuple[str | _Slot, ...], Binding]:
    """A template as text and slots, and the binding of the whole."""
    if infix := re.fullmatch(r"(\S+) ([+−×÷^]) (\S+)", template):
        text, binding, left, right = _OPERATORS[infix[2]]
        return (*_pieces(infix[1], left), text, *_pieces(infix[3], right)), binding
    if template.startswith("−"):
        return _pieces(template, Binding.POWER), Binding.NEGATION
    is_open = template.startswith("{") or template.endswith("}")  # √x, x² and x!
    return _pieces(template, Binding.ATOM), Binding.POWER if is_open else Binding.ATOM


def _pieces(template: str, needs: Binding) -> tuple[str | _Slot, ...]:
    """Split part of a template into text and slots."""
    if template.endswith((")", "|")):  # The template has its own brackets.
        needs = Binding.SUM
    return tuple(
        _Slot(piece, needs) if index % 2 else piece for index, piece in enumerate(re.split(r"\{(.)\}", template))
    )
