"""The records in which a model's specification is written."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from rpn.arithmetic.common import Arithmetic
from rpn.machine.behaviour import Behaviour
from rpn.machine.instruction import Instruction

Colour = Literal["black", "white", "tan", "olive", "gold", "blue"]
STORAGE_FUNCTIONS = ("STO", "STO +", "STO -", "STO *", "STO /", "RCL")  # Each takes a register as its operand.


class Key(NamedTuple):
    """A physical key, and the catalogue's names for what it does alone and after each shift key."""

    face: str  # the name by which it is pressed
    code: str  # its keycode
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
    keycodes: tuple[str, ...] = ()  # These are given only where they differ from the keys' own.


class Sums(NamedTuple):
    """The addresses of the statistics registers, which hold n, Σx, Σx², Σy, Σxy and Σy²."""

    n: int
    x: int
    xx: int
    y: int
    xy: int
    yy: int | None = None


class PrintingTwin(NamedTuple):
    """A model with a printer and the same instructions on other keys. Its listings run on the pocket model."""

    name: str
    keycodes: Callable[[Instruction], tuple[str, ...]] | None = None  # None where they are not known
    label_keycodes: tuple[str, ...] = ()  # those of LBL, by which its listings are then recognised


class Timing(NamedTuple):
    """How long a running program takes on the real calculator, in milliseconds. `timing.py` adds these up.

    The figures were counted in a simulator of the microcode, at the nominal clock rate of 185 kHz. A function's time
    varies with its argument, and the figure here is the median over ordinary arguments, with angles in degrees. The
    figure for × is 12 above its median, halfway to its time for the ten-digit numbers that programs often multiply.
    """

    usual: int  # for each function that is not listed
    functions: Mapping[str, int]  # by the catalogue's name
    indirect: int = 0  # extra, for an operand that goes through the index register
    saved_by_radians: int = 130  # measured for the sine, and assumed for the other functions of angles

    # Fetching the next step, where the figures above leave that out.
    fetch_by_place: tuple[int, ...] = (0,) * 7  # by the step's place in its register of seven steps
    fetch_per_register: int = 0  # extra, for each register above the step's own

    # What a GTO or GSB passes on the way to its label.
    search_per_register: int = 0
    search_per_empty_register: int = 0
    search_per_label: int = 0


class ModelSpec(NamedTuple):
    """A model as plain data: its keys, memory, arithmetic and behaviour. `Model` builds its instructions from this."""

    name: str
    arithmetic: Arithmetic
    behaviour: Behaviour
    timing: Timing
    rows: tuple[tuple[Key, ...], ...]
    operands: Mapping[str, tuple[Operand, ...]]  # by function; "GTO nn" gets one for each step without being listed
    shortcuts: Mapping[str, str]  # other key sequences, with the instructions or immediate keys that they stand for
    steps: int
    filler: str  # the instruction in empty program memory
    registers: tuple[str, ...]  # their names, by indirect address
    sums: Sums
    index_register: int = 0  # the address of the register that indirect operands, ISZ and DSZ use
    cleared_registers: tuple[int, ...] = ()  # the addresses that CLEAR REG clears and REG shows
    continuous_registers: int = 0  # how many registers survive switching off; the program, X and the format then do too
    defaults: Mapping[str, str] = {}  # what a label's key does while program memory is empty
    mantissa_digits: int = 8  # how many digits fit in the display beside an exponent
    subroutine_depth: int = 0
    farthest_back: int = 0  # the most steps that a jump can count back, with a negative index
    most_steps: int | None = None  # the largest memory that a listing can ask for, if it can ask for more
    neutral: frozenset[str] = frozenset()  # the functions in the catalogue's PASSIVE that leave stack lift as it was
    eng_extra_digits: int = 0  # how many more digits ENG shows than SCI, for the same number of places
    printing_twin: PrintingTwin | None = None

    def step_after(self, step: int) -> int:
        """The next step down. After the last comes the first, or else the place past the end where a program stops."""
        if step < self.steps:
            return step + 1
        return 1 if self.behaviour.memory_is_circular else self.steps + 1

    def step_before(self, step: int) -> int:
        """The next step up. Before the first comes the last, or else the top of memory, which is step 0."""
        if step > 1:
            return step - 1
        return self.steps if self.behaviour.memory_is_circular else 0

    def index_in(self, registers: Sequence[Decimal]) -> int:
        """The whole part of the index register, with its sign."""
        return int(registers[self.index_register])


def digit_operands(count: int = 10) -> tuple[Operand, ...]:
    """The operands from 0 to `count` − 1."""
    return tuple(Operand(str(digit), (str(digit),)) for digit in range(count))


def storage_operands(registers: tuple[Operand, ...]) -> dict[str, tuple[Operand, ...]]:
    """These operands, for each of the functions that take a register."""
    return dict.fromkeys(STORAGE_FUNCTIONS, registers)
