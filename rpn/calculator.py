"""The Python interface: one calculator, pressed by name."""

from __future__ import annotations

from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rpn.cards import read_data_card, write_data_card
from rpn.errors import ArgumentTypeError, require_type
from rpn.file_kinds import FileKind
from rpn.files import write_atomically
from rpn.machine import MAX_STEPS, Fault, Machine, ModelError, find_model

# The listing modules are imported where they are used, since a calculator that only takes keys does not need them.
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
        require_type(model, str, "a model is given by its name, such as 'HP-25'")
        self._machine = Machine(find_model(model))
        self._max_steps = _step_budget(max_steps)
        self._listing: Listing | None = None  # the listing that was loaded last

    @classmethod
    def from_listing(
        cls, listing: Source | Listing, model: str | None = None, *, max_steps: int = MAX_STEPS
    ) -> Calculator:
        """The calculator that a listing names, with the listing loaded. `model` overrides the listing's own."""
        listing = _read(listing, model)
        calculator = cls(listing.model.name, max_steps=max_steps)
        calculator.load(listing)
        return calculator

    def __repr__(self) -> str:
        return f"<Calculator {self.model} showing {self.display!r}>"

    def __getstate__(self) -> dict[str, Any]:
        """The state for pickle and copy. Even a shallow copy gets a machine of its own."""
        return {**vars(self), "_machine": self._machine.copy()}

    def press(self, keys: str, *, max_steps: int | None = None) -> None:
        """Press keys, numbers and functions, separated by blanks. A program that starts runs until it stops.

        An unknown key raises RpnError before any key is pressed. So does a program that is still running after
        `max_steps` steps; it is then stopped where it is.
        """
        require_type(keys, str, "keys are a string, such as '2 ENTER'")
        if self._listing and self._listing.step_names:
            keys = self._listing.with_step_numbers(keys)
        self._machine.press(keys, self._max_steps if max_steps is None else _step_budget(max_steps))

    def load(self, listing: Source | Listing) -> None:
        """Load a bundled listing's name, a path or a Listing, as a program card.

        The stack stays as it is, and so do the modes, flags and registers that the listing does not give. After MERGE
        on an HP-67, the steps go in below the current one.
        """
        # A file is read for this calculator's model, but a Listing has already been read for its own.
        if not isinstance(listing, str | PathLike) and _read(listing, model=None).model.name != self.model:
            raise ModelError(f"{listing.name} is for the {listing.model.name}, and this is an {self.model}")
        listing, machine = _read(listing, self.model), self._machine
        if not machine.state.merging:
            machine.model = listing.model  # An HP-25 listing can ask for more memory.
            self._listing = listing
        machine.read_program_card(listing.instructions, listing.presets)

    def save(self, path: Source) -> None:
        """Save the program as a listing, without the registers. An HP-67's carries the flags and modes, as a card does.

        The comments and tests of the listing that was loaded are kept, unless the program has been cleared since.
        """
        from rpn.listing import standard_form
        from rpn.listing.editing import program_card

        card = program_card(self._machine, self._listing)
        write_atomically(_path(path), standard_form(card).encode(), FileKind.LISTING)

    def write_card(self, path: Source) -> None:
        """Save an HP-67's registers as a data card. A program that was waiting at W/DATA then goes on."""
        write_data_card(_path(path), self._machine)
        self._machine.finish(self._max_steps)

    def read_card(self, path: Source) -> None:
        """Read a data card into an HP-67's registers. After MERGE, only as far as the address in I."""
        read_data_card(_path(path), self._machine)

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
        """The registers by indirect address. On the HP-67: 0–9, the secondary registers 10–19, A–E 20–24 and I 25."""
        return tuple(self._machine.state.registers)

    @property
    def shown(self) -> tuple[str, ...]:
        """The displays that PAUSE, -x-, STK and REG showed during the last `press`."""
        return tuple(self._machine.shown)

    @property
    def fault(self) -> Fault | None:
        """While the display shows Error or OF: that `message`, and the `step`, `key` and `cause` behind it."""
        return self._machine.fault

    @property
    def steps_run(self) -> int:
        """How many steps of the program ran during the last `press`."""
        return self._machine.steps_run

    @property
    def seconds_run(self) -> float:
        """An estimate of how long those steps would have taken on the real calculator, pauses included."""
        return self._machine.milliseconds_run / 1000


def _read(listing: Source | Listing, model: str | None) -> Listing:
    from rpn.listing import Listing
    from rpn.reading import on_model_by_name, read_listing

    if model is not None:
        require_type(model, str, "a model is given by its name, such as 'HP-25'")
    return on_model_by_name(listing, model) if isinstance(listing, Listing) else read_listing(listing, model)


def _path(path: Source) -> Path:
    require_type(path, str | PathLike, "a file is given by its path")
    return Path(path)


def _step_budget(max_steps: int) -> int:
    is_number = hasattr(max_steps, "real")  # This takes floats, such as 1e6, and numpy's numbers too.
    if not (is_number and max_steps >= 0):
        raise ArgumentTypeError(f"max_steps is a number of steps, such as 10_000, not {max_steps!r}")
    return max_steps
