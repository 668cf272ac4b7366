"""The Python interface: one calculator, pressed by name."""

from __future__ import annotations

from decimal import Decimal
from os import PathLike
from typing import TYPE_CHECKING

from rpn.machine import MAX_STEPS, Machine, ModelError, find_model

if TYPE_CHECKING:
    from rpn.listing import Listing

Source = str | PathLike[str]


class Calculator:
    """An HP-25, HP-29C or HP-67, as just switched on.

    >>> calc = Calculator("HP-25")
    >>> calc.press("2 ENTER 3 y^x FIX 9")
    >>> calc.display
    '8.000000002'
    """

    def __init__(self, model: str = "HP-25", *, max_steps: int = MAX_STEPS) -> None:
        self._machine = Machine(find_model(model))
        self._max_steps = max_steps

    @classmethod
    def from_listing(
        cls, listing: Source | Listing, model: str | None = None, *, max_steps: int = MAX_STEPS
    ) -> Calculator:
        """The calculator that a listing names, with the listing loaded. `model` is for one that names none."""
        listing = _read(listing, model)
        calculator = cls(listing.model.name, max_steps=max_steps)
        calculator.load(listing)
        return calculator

    def __repr__(self) -> str:
        return f"<Calculator {self.model} showing {self.display!r}>"

    def press(self, keys: str, *, max_steps: int | None = None) -> None:
        """Press keys, numbers and functions, separated by blanks. A program that starts runs until it stops.

        An unknown key raises RpnError before any key is pressed. So does a program that is still running after
        `max_steps` steps; it is then stopped where it is.
        """
        self._machine.press(keys, self._max_steps if max_steps is None else max_steps)

    def load(self, listing: Source | Listing) -> None:
        """Load a bundled listing's name, a path or a Listing. The stack, registers and modes stay as they are."""
        listing = _read(listing, self.model)
        if listing.model.name != self.model:
            raise ModelError(f"{listing.name} is for the {listing.model.name}, and this is an {self.model}")
        self._machine.model = listing.model  # an HP-25 listing can ask for more memory
        self._machine.read_program_card(listing.instructions, listing.presets)

    def write_card(self, path: Source) -> None:
        """Save an HP-67's registers as a data card. A program that was waiting at W/DATA then goes on."""
        from rpn.cards import write_data_card

        write_data_card(path, self._machine)
        self._machine.finish(self._max_steps)

    def read_card(self, path: Source) -> None:
        """Read a data card into an HP-67's registers. After MERGE, only as far as the address in I."""
        from rpn.cards import read_data_card

        read_data_card(path, self._machine)

    @property
    def model(self) -> str:
        return self._machine.model.name

    @property
    def display(self) -> str:
        """The lit characters, with inner blanks kept and the ends stripped."""
        return self._machine.display

    @property
    def stack(self) -> tuple[Decimal, Decimal, Decimal, Decimal]:
        """X, Y, Z and T."""
        return self._machine.state.stack

    @property
    def last_x(self) -> Decimal:
        return self._machine.state.last_x

    @property
    def registers(self) -> tuple[Decimal, ...]:
        """By indirect address. On the HP-67: 0–9, the secondary registers 10–19, A–E 20–24 and I 25."""
        return tuple(self._machine.state.registers)

    @property
    def shown(self) -> tuple[str, ...]:
        """The displays that PAUSE, -x-, STK and REG showed during the last `press`."""
        return tuple(self._machine.shown)


def _read(listing: Source | Listing, model: str | None) -> Listing:
    from pathlib import Path

    from rpn.reading import read_listing

    if isinstance(listing, str | PathLike):
        return read_listing(listing if isinstance(listing, str) else Path(listing), model)
    return listing
