"""The bundled catches, each with the assumptions that let it run with no flags."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rpn.files import bundled_folder
from rpn.fisheries.driving.procedure import Procedure
from rpn.fisheries.files import Hints, Table, read_table
from rpn.fisheries.files.table import Name
from rpn.fisheries.limits import TOLERANCE

if TYPE_CHECKING:
    from rpn.listing import Listing


class Move(NamedTuple):
    keys: str
    age: Name | None
    shows: str  # "F" or "N"


class Example(NamedTuple):
    file: str
    title: str
    m: float
    terminal_f: float

    def read(self, hints: Hints | None = None) -> Table:
        table = read_table(bundled_folder() / "catches" / self.file, hints or Hints())
        return replace(table, name=f"the example {Path(self.file).stem}")

    def moves(self, listing: Listing) -> list[Move]:
        """The keys that take this listing through an example of one cohort, oldest age first, if nothing fails."""
        procedure, catches, machine = Procedure.of(listing), self.read(), listing.loaded()
        known = {"m": self.m, "f": self.terminal_f, "tolerance": TOLERANCE}
        moves: list[Move] = []
        for column, catch in reversed(list(enumerate(catches.values[0]))):
            for sequence, shows in (("f", "F"), ("n", "N")) if moves else (("start", "N"),):
                moves.append(Move(procedure.keys(sequence, catch=catch, **known), catches.age(column), shows))
                machine.press(moves[-1].keys)  # later keys may need to know what these show
                known[shows.lower()] = float(machine.state.x)
        return moves


EXAMPLES = {
    "whiting": Example("whiting.csv", "North Sea whiting, 1974 year class (millions)", m=0.2, terminal_f=0.5),
    "simulated": Example("simulated.csv", "A simulated stock (thousands)", m=0.2, terminal_f=0.5),
}
