"""The bundled catches, each with the assumptions that let it run with no flags.

The keypad uses this module where numpy is not installed, so it must not import the reader of catch files.
"""

from __future__ import annotations

import csv
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rpn.files import bundled_folder
from rpn.fisheries.driving.procedure import Procedure
from rpn.fisheries.limits import DEFAULT_TOLERANCE

if TYPE_CHECKING:
    from rpn.listing import Listing


class Move(NamedTuple):
    """One step through an example: the keys to press, and the result that they leave in X."""

    keys: str
    age: str
    shows: str  # "F" or "N"
    result: float


class Example(NamedTuple):
    file: str
    title: str
    m: float
    terminal_f: float
    truth_file: str | None = None  # the true F and N, which only a simulated stock has

    @property
    def path(self) -> Path:
        return bundled_folder() / "catches" / self.file

    def cohort(self) -> dict[str, float]:
        """The catches of an example of one cohort, by age, the oldest first."""
        lines = self.path.read_text(encoding="utf-8").splitlines()
        rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
        return {row["age"]: float(row["catch"]) for row in reversed(rows)}

    def moves(self, listing: Listing) -> list[Move]:
        """The keys that take this listing through an example of one cohort, oldest age first, if nothing fails."""
        procedure, machine = Procedure.of(listing), listing.loaded()
        placeholders = {"m": self.m, "f": self.terminal_f, "tolerance": DEFAULT_TOLERANCE}
        moves: list[Move] = []
        for age, catch in self.cohort().items():
            # The oldest age has the terminal F, so only its N is worked out.
            shown_by_sequence = {"f": "F", "n": "N"} if moves else {"start": "N"}
            for sequence, shows in shown_by_sequence.items():
                keys = procedure.keys(sequence, catch=catch, **placeholders)
                machine.press(keys)
                placeholders[shows.lower()] = float(machine.state.x)  # Later keys may need it.
                moves.append(Move(keys, age, shows, float(machine.state.x)))
        return moves


EXAMPLES = {
    "whiting": Example("whiting.csv", "North Sea whiting, 1974 year class (millions)", m=0.2, terminal_f=0.5),
    "simulated": Example(
        "simulated.csv", "A simulated stock (thousands)", m=0.2, terminal_f=0.5, truth_file="simulated-truth.csv"
    ),
}
