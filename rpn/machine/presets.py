"""The modes, flags and registers that come with a program, as they do on a magnetic card."""

from dataclasses import dataclass
from decimal import Decimal

from rpn.arithmetic.common import AngleMode
from rpn.machine.state import State


@dataclass(frozen=True, slots=True)
class Presets:
    """What loading a program sets besides its steps. Whatever is None or not listed stays as it is."""

    display: tuple[str, int] | None = None  # the notation and its places, such as ("FIX", 2)
    angle: AngleMode | None = None
    flags: frozenset[int] | None = None  # those that are set; the others are cleared
    registers: tuple[tuple[int, Decimal], ...] = ()  # each indirect address with its value, in order of address

    def apply(self, state: State) -> None:
        if self.display is not None:
            state.notation, state.places = self.display
        if self.angle is not None:
            state.angle = self.angle
        if self.flags is not None:
            state.flags = self.flags
        for address, value in self.registers:
            state.registers[address] = value
