"""The vocabulary in which a model's table is written."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from rpn.arithmetic.common import Arithmetic

Colour = Literal["black", "white", "tan", "olive", "gold", "blue"]


class Key(NamedTuple):
    """A physical key, and the catalogue's names for what it does alone and after each shift key."""

    face: str
    code: str
    colour: Colour
    plain: str = ""
    f: str = ""
    g: str = ""
    h: str = ""

    def function(self, shift: str) -> str:
        return {"": self.plain, "f": self.f, "g": self.g, "h": self.h}[shift]


class Operand(NamedTuple):
    """What completes a function such as STO or GTO."""

    text: str
    keys: tuple[str, ...]
    keycodes: tuple[str, ...] = ()  # only where they are not the keys' own


class Sums(NamedTuple):
    """The addresses of the statistics registers."""

    n: int
    x: int
    xx: int
    y: int
    xy: int
    yy: int | None = None


class Design(NamedTuple):
    """All that sets one calculator apart from another."""

    name: str
    arithmetic: Arithmetic
    generation: Literal[1, 2]  # 1 is the HP-25's firmware; 2 is the HP-67's, from which the HP-29C's derives
    rows: tuple[tuple[Key, ...], ...]
    operands: Mapping[str, tuple[Operand, ...]]  # by function
    shortcuts: Mapping[str, str]  # further key sequences, and the instructions or commands that they stand for
    steps: int
    filler: str  # the instruction in empty program memory
    registers: tuple[str, ...]  # their names, by indirect address
    sums: Sums
    index_register: int = 0  # for indirect operands, ISZ and DSZ
    cleared_registers: tuple[int, ...] = ()
    defaults: Mapping[str, str] = {}  # what a label's key does while program memory is empty
    mantissa_digits: int = 8  # that fit beside an exponent
    subroutine_depth: int = 0
    wraps_to: int = 1  # the step after the last
    leading_point: str = "0."  # how a number starts when the point is its first key
    eex_restarts_on_zero: bool = False  # EEX lifts the stack again unless a digit other than 0 has been keyed
    neutral: frozenset[str] = frozenset()  # the catalogue's passive functions that leave stack lift as it was
    divide_rejoins_store: bool = False  # ÷ after an unfinished STO + takes the place of the +
    clearing_resets_modes: bool = False  # clearing the program also resets the display, angle mode and flags
    widens_by_one: bool = False  # just under 1e100 it shows only as many more digits as it needs, not all
    eng_extra_digits: int = 0  # that ENG shows beyond what SCI would
    fix_overflows_in_full: bool = True  # what FIX cannot show gets every digit, whatever the places

    def index_in(self, registers: Sequence[Decimal]) -> int:
        """The whole part of the index register, with its sign."""
        return int(registers[self.index_register])


def digits(count: int = 10) -> tuple[Operand, ...]:
    return tuple(Operand(str(digit), (str(digit),)) for digit in range(count))


def storage(registers: tuple[Operand, ...]) -> dict[str, tuple[Operand, ...]]:
    return dict.fromkeys(("STO", "STO +", "STO -", "STO *", "STO /", "RCL"), registers)
