"""Everything that a calculator remembers, as one small record."""

from __future__ import annotations

from dataclasses import dataclass, fields
from decimal import Decimal
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from rpn.arithmetic.common import ZERO, AngleMode

if TYPE_CHECKING:
    from rpn.machine.instruction import Instruction

ERROR = "Error"
REGISTER_OVERFLOW = "OF"
CARD = "Crd"
DATA_ENTRY_FLAG = 3


class Entry(NamedTuple):
    """A number while it is being keyed in."""

    mantissa: str = ""  # as typed, with the point once it has been pressed; empty for the 1 that EEX supplies
    negative: bool = False
    exponent: str = ""  # two digits, once EEX has been pressed
    negative_exponent: bool = False


@dataclass(slots=True)
class State:
    """Every field but `registers` is immutable, so a copy is cheap, and equal states have equal futures."""

    registers: list[Decimal]  # by indirect address
    program: tuple[Instruction, ...]  # the whole memory, filler included; step n is program[n - 1]
    x: Decimal = ZERO
    y: Decimal = ZERO
    z: Decimal = ZERO
    t: Decimal = ZERO
    last_x: Decimal = ZERO
    lift: bool = True  # whether the next number pushes the stack up, or overwrites X
    entry: Entry | None = None
    notation: str = "FIX"
    places: int = 2
    angle: AngleMode = "DEG"
    flags: frozenset[int] = frozenset()
    step: int = 0  # the step that PRGM mode shows and that runs next; 0 is the top of memory
    returns: tuple[int, ...] = ()  # where the pending subroutine calls go on, innermost last; minus to stop there
    running: bool = False
    editing: bool = False  # the mode switch is at PRGM
    programmed: bool = False  # a step has been stored since program memory was cleared
    pending: tuple[str, ...] = ()  # the faces of an unfinished key sequence
    message: str = ""  # shown in place of X
    shown: tuple[str, ...] = ()  # what has been paused on, until the machine collects it
    merging: bool = False  # MERGE was pressed: the next card adds to memory
    waiting: bool = False  # W/DATA is holding a program until it gets a card

    def copy(self) -> State:
        return State(self.registers.copy(), *_after_registers(self))

    @property
    def stack(self) -> tuple[Decimal, Decimal, Decimal, Decimal]:
        return self.x, self.y, self.z, self.t

    @property
    def next_step(self) -> int:
        """The step that R/S or SST would run."""
        return self.step or 1


# The debugger copies the state at every step, and `dataclasses.replace` is several times slower than this.
_after_registers = attrgetter(*(field.name for field in fields(State)[1:]))
