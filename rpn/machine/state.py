"""Everything that a calculator remembers, as one small record."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from rpn.arithmetic.common import ZERO, AngleMode
from rpn.machine.instruction import Instruction

ERROR = "Error"
REGISTER_OVERFLOW = "OF"
CARD = "Crd"
FAULTS = (ERROR, REGISTER_OVERFLOW)
DATA_ENTRY_FLAG = 3


class Entry(NamedTuple):
    """A number while it is being keyed in."""

    mantissa: str = ""  # as typed, with the point once it has been pressed; empty for the 1 that EEX supplies
    negative: bool = False
    exponent: str = ""  # two digits, once EEX has been pressed
    negative_exponent: bool = False


class Fault(NamedTuple):
    """Where an Error or OF came from."""

    message: str  # Error or OF
    step: int  # 0 for a key that was pressed by hand
    key: str  # the instruction, as a listing prints it
    cause: str


@dataclass(slots=True)
class State:
    """The registers, program and modes. Two equal states behave alike from then on.

    Every field but `registers` is immutable, so a copy is cheap.
    """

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

    # The step that PRGM mode shows and that runs next. 0 is the top of memory. An HP-25 can stand past the end.
    step: int = 0
    returns: tuple[int, ...] = ()  # the steps that unfinished subroutine calls will return to, the innermost last
    running: bool = False
    stops_at_return: bool = False  # The next RTN stops the program, as it does after SST on a GSB.
    underflowed: bool = False  # A step has underflowed, and only the keys of a number have run since.
    holds_pauses: bool = False  # [HOLD] has been pressed, so each PAUSE lasts until [GO].
    paused: bool = False  # The program is held at a PAUSE.
    pause_was_stepped: bool = False  # SST ran that PAUSE, so the program does not run on after it.
    shown: tuple[str, ...] = ()  # the displays of pauses that the machine has not yet moved to its own `shown`

    editing: bool = False  # The mode switch is at PRGM.
    programmed: bool = False  # A step has been stored since program memory was cleared.
    pending: tuple[str, ...] = ()  # the faces of an unfinished key sequence
    after_8_or_9: bool = False  # The last key was 8 or 9, and not as a register's number.
    carry_widens: bool = False  # The display is under the rule of `Behaviour.carry_widens_after_8_or_9`.
    message: str = ""  # Error, OF or Crd, which the display shows in place of X
    merging: bool = False  # MERGE was pressed, so the next card adds to what is in memory.
    waiting: bool = False  # W/DATA is holding a program until it gets a card.

    # These serve only for reports, and do not count when two states are compared.
    cause: str = field(default="", compare=False)  # why the last message came, if the catalogue does not say
    fault: Fault | None = field(default=None, compare=False)  # the latest, which is current while its message shows
    from_listing: bool = field(default=False, compare=False)  # The program was loaded, and has not been cleared since.

    def copy(self) -> State:
        return State(self.registers.copy(), *_after_registers(self))

    @property
    def stack(self) -> tuple[Decimal, Decimal, Decimal, Decimal]:
        return self.x, self.y, self.z, self.t

    @property
    def next_step(self) -> int:
        """The next step of the program that R/S or SST would run."""
        return self.step if 0 < self.step <= len(self.program) else 1


Operation = Callable[[State], None]
"""What an instruction does."""

Watcher = Callable[[int, Instruction, State], None]
"""Called after each instruction with its step number (0 if it came from the keyboard) and the state it left."""

# The debugger copies the state at every step, and `dataclasses.replace` is several times slower than this.
_after_registers = attrgetter(*(each.name for each in fields(State)[1:]))
