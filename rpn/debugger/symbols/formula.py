"""Formulas as text of bounded length, bracketed only where they need it."""

import re
from collections.abc import Callable
from decimal import Decimal
from enum import IntEnum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from rpn.machine.number_format import exact_text

LONGEST = 72  # characters; past this, an operand gives way to its value


class Binding(IntEnum):
    """How tightly a formula holds together."""

    SUM = auto()
    QUOTIENT = auto()
    PRODUCT = auto()
    NEGATION = auto()
    POWER = auto()
    ATOM = auto()


class Content(NamedTuple):
    """What a register held after it had changed `version` times."""

    name: str
    address: int
    version: int


class Formula(NamedTuple):
    parts: tuple[str | Content, ...]
    binding: Binding
    value: Decimal
    length: int  # of its text

    def text(self, name: Callable[[Content], str]) -> str:
        return "".join(part if isinstance(part, str) else name(part) for part in self.parts)


class _Slot(NamedTuple):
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
    text = exact_text(value).replace("-", "−")
    return Formula((text,), Binding.NEGATION if text.startswith("−") else Binding.ATOM, value, len(text))


def register(content: Content, value: Decimal) -> Formula:
    return Formula((content,), name_binding(content.name), value, len(content.name))


@lru_cache
def name_binding(name: str) -> Binding:
    """A register's name may itself be a formula: `r·F + Z`."""
    signs = set(name)
    return Binding.SUM if signs & set("+−-") else Binding.QUOTIENT if signs & set("·×*/÷^") else Binding.ATOM


def apply(template: str, x: Formula, y: Formula, value: Decimal) -> Formula:
    """Fill in one of the catalogue's templates, such as `{y} ÷ {x}`."""
    pieces, binding = _read(template)
    if template == "{y} × {x}" and _symbol(x).islower() and _symbol(y).isupper():
        x, y = y, x  # by custom the small letter comes first: r·F
    operands = {"x": x, "y": y}
    result = _fill(pieces, operands, binding, value)
    for level in "xy" if x.length >= y.length else "yx":
        if result.length > LONGEST:
            operands[level] = number(operands[level].value)
            result = _fill(pieces, operands, binding, value)
    return result


def _symbol(formula: Formula) -> str:
    """Its name, if the formula is one register's plain name."""
    first = formula.parts[0]
    return first.name if len(formula.parts) == 1 and isinstance(first, Content) and first.name.isalpha() else ""


def _fill(pieces: tuple[str | _Slot, ...], operands: dict[str, Formula], binding: Binding, value: Decimal) -> Formula:
    parts: list[str | Content] = []
    length = 0
    for piece in pieces:
        if isinstance(piece, str):
            parts.append(piece)
            length += len(piece)
        else:
            operand = operands[piece.level]
            bracketed = operand.binding < piece.needs
            parts += ("(", *operand.parts, ")") if bracketed else operand.parts
            length += operand.length + 2 * bracketed
    return Formula(tuple(parts), binding, value, length)


@cache
def _read(template: str) -> tuple[tuple[str | _Slot, ...], Binding]:
    if infix := re.fullmatch(r"(\S+) ([+−×÷^]) (\S+)", template):
        text, binding, left, right = _OPERATORS[infix[2]]
        return (*_pieces(infix[1], left), text, *_pieces(infix[3], right)), binding
    if template.startswith("−"):
        return _pieces(template, Binding.POWER), Binding.NEGATION
    is_open = template.startswith("{") or template.endswith("}")  # √x, x² and x!
    return _pieces(template, Binding.ATOM), Binding.POWER if is_open else Binding.ATOM


def _pieces(template: str, needs: Binding) -> tuple[str | _Slot, ...]:
    if template.endswith((")", "|")):  # it brings its own brackets
        needs = Binding.SUM
    return tuple(
        _Slot(piece, needs) if index % 2 else piece for index, piece in enumerate(re.split(r"\{(.)\}", template))
    )
