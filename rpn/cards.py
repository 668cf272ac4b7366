"""The HP-67's data cards, as small text files. Its program cards are listings."""

import re
from decimal import Decimal
from os import PathLike
from pathlib import Path

from rpn.arithmetic.common import limit
from rpn.errors import RpnError
from rpn.file_kinds import FileKind
from rpn.files import marked_encoding, read_bytes, write_atomically
from rpn.machine import Instruction, Machine, State
from rpn.machine.number_format import exact_text
from rpn.machine.operations import cards
from rpn.machine.state import CARD

VERSION = 1
LARGEST_CARD = 100_000  # bytes

_HEADING = re.compile(r"HP-67 data card, version ([0-9]{1,9})", re.IGNORECASE)
_REGISTER = re.compile(r"R?(\w+)\s*:\s*(.*)", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]{1,4})?", re.IGNORECASE)


class CardError(RpnError):
    """A data card cannot be written or read."""


def write_data_card(path: str | PathLike[str], machine: Machine) -> None:
    """Save every register. A program that W/DATA was holding is set running again."""
    lines = [f"HP-67 data card, version {VERSION}"]
    lines += (
        f"R{name}: {exact_text(value)}" for name, value in zip(_names(machine), machine.state.registers, strict=True)
    )
    write_atomically(Path(path), "".join(f"{line}\n" for line in lines).encode(), FileKind.DATA_CARD)
    cards.data_written(machine.state)


def read_data_card(path: str | PathLike[str], machine: Machine) -> None:
    """Load the registers, or after MERGE those up to the address in I. A bad card changes nothing."""
    names, values = _names(machine), {}
    for place, line in _lines(Path(path)):
        if not (found := _REGISTER.fullmatch(line)) or (name := found[1].upper()) not in names:
            raise CardError(f"{place}: expected a register and its value, such as 'R3: 1.5', not {line[:40]!r}")
        if name in values:
            raise CardError(f"{place}: R{name} is given twice")
        values[name] = _value(found[2], place)
    if missing := [f"R{name}" for name in names if name not in values]:
        raise CardError(f"{path}: the card is incomplete: it has no value for {', '.join(missing)}")
    cards.read_data(machine.state, machine.model.design, [values[name] for name in names])


def _names(machine: Machine) -> tuple[str, ...]:
    if "W/DATA" not in machine.model.instructions:
        raise CardError(f"the {machine.model.name} has no card reader")
    return machine.model.design.registers


def _lines(path: Path) -> list[tuple[str, str]]:
    """What follows the heading, without comments and blank lines, each with its place."""
    data = read_bytes(path, LARGEST_CARD)
    text = data.decode(marked_encoding(data) or "utf-8", errors="replace").lstrip("\ufeff")
    lines = [
        (f"{path}:{number}", content)
        for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1)
        if (content := " ".join(line.partition("#")[0].split()))
    ]
    place, first = lines[0] if lines else (f"{path}:1", "")
    if not (heading := _HEADING.fullmatch(first)):
        raise CardError(f"{place}: not a data card: it should start 'HP-67 data card, version {VERSION}'")
    if int(heading[1]) != VERSION:
        raise CardError(f"{place}: this card is of version {heading[1]}, and this rpn reads version {VERSION}")
    return lines[1:]


def _value(text: str, place: str) -> Decimal:
    text = text.replace("−", "-")
    if not _NUMBER.fullmatch(text):
        raise CardError(f"{place}: {text[:40]!r} is not a number such as -1.5 or 2.5e-12")
    value = Decimal(text)
    if len("".join(map(str, value.as_tuple().digits)).strip("0")) > 10:
        raise CardError(f"{place}: {text[:40]} has more than the ten digits that a register holds")
    if limit(value) != value:
        raise CardError(f"{place}: {text[:40]} is outside a register's range, 1e-99 to 9.999999999e99")
    return Decimal(exact_text(limit(value)))


class CardFeeder:
    """Stands by with a blank card: for each W/DATA, or if there is none, for the end."""

    def __init__(self, path: Path, machine: Machine) -> None:
        _names(machine)
        self._path, self._machine, self._written = path, machine, False

    def watch(self, _step: int, _instruction: Instruction, state: State) -> None:
        if state.message == CARD:
            write_data_card(self._path, self._machine)
            self._written = True

    def finish(self) -> None:
        if not self._written:
            write_data_card(self._path, self._machine)
