"""What a key sequence stands for."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto


class Flow(Enum):
    """Where a program can go after an instruction."""

    NEXT = auto()
    SKIP = auto()  # to the next step or the one after: tests, F?, ISZ and DSZ
    JUMP = auto()
    CALL = auto()
    RETURN = auto()
    STOP = auto()
    LABEL = auto()


STRAIGHT_FLOWS = (Flow.NEXT, Flow.LABEL)  # After these, the program always comes to the next step.


@dataclass(slots=True, eq=False)
class Instruction:
    """One row of a model's instruction table. Each exists once, so instructions compare by identity."""

    function: str  # its name in the catalogue: "sqrt", "STO +"
    operand: str  # "", "3", ".3", "07", "A", "a", "(i)" or "i"
    name: str  # in ASCII: "sqrt", "STO * 3"
    text: str  # for print: "√x", "STO × 3"
    shift: str = field(repr=False)  # "f", "g", "h" or ""
    keys: tuple[str, ...] = field(repr=False)  # the faces that enter it
    keycodes: tuple[str, ...] = field(repr=False)
    flow: Flow = field(repr=False)
    types: bool = field(repr=False)  # It can be part of a number: a digit, the point, CHS or EEX.
    ends_entry: bool = field(repr=False)  # It ends a number that is being keyed in.
    run: Callable[..., None] = field(repr=False)  # its Operation, a type that `state.py` defines after importing this

    @property
    def head(self) -> str:
        """Its name without the operand: "STO *", "FIX"."""
        return self.name.removesuffix(self.operand).rstrip()

    @property
    def indirect(self) -> bool:
        return self.operand in ("i", "(i)")

    @property
    def keyed_text(self) -> str:
        """Its text with the shift key, as a listing prints it: "g x²"."""
        return f"{self.shift} {self.text}".lstrip()
