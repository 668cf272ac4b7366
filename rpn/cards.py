"""The HP-67's data cards, as small text files. Its program cards are listings."""

import re
from os import PathLike
from pathlib import Path

from rpn.decoding import decode
from rpn.errors import RpnError
from rpn.file_kinds import FileKind
from rpn.files import check_replaceable, read_bytes, write_atomically
from rpn.machine import Instruction, Machine, State
from rpn.machine.number_format import exact_text
from rpn.machine.number_keys import register_value
from rpn.machine.operations import cards
from rpn.machine.state import CARD
from rpn.text import quoted

VERSION = 1
LARGEST_CARD = 100_000  # bytes

_HEADING = re.compile(r"HP-67 data card, version (?P<version>[0-9]{1,9})", re.IGNORECASE)
_REGISTER = re.compile(r"R?(?P<name>\w+)\s*:\s*(?P<value>.*)", re.IGNORECASE)


class CardError(RpnError):
    """A data card cannot be written or read."""


def write_data_card(path: str | PathLike[str], machine: Machine) -> None:
    """Save every register. A program that W/DATA was holding is set running again."""
    write_atomically(Path(path), card_bytes(machine), FileKind.DATA_CARD)
    cards.data_written(machine.state)


def card_bytes(machine: Machine) -> bytes:
    """The content of a data card that holds the calculator's registers."""
    lines = [f"HP-67 data card, version {VERSION}"]
    for name, value in zip(_card_registers(machine), machine.state.registers, strict=True):
        lines.append(f"R{name}: {exact_text(value)}")
    return "".join(f"{line}\n" for line in lines).encode()


def read_data_card(path: str | PathLike[str], machine: Machine) -> None:
    """As `load_data_card`, from a file."""
    _require_card_reader(machine)
    load_data_card(read_bytes(Path(path), LARGEST_CARD), str(path), machine)


def load_data_card(data: bytes, file_name: str, machine: Machine) -> None:
    """Load the registers, or after MERGE those up to the address in I. A bad card changes nothing."""
    names, values = _card_registers(machine), {}
    for place, line in _lines(data, file_name):
        if not (found := _REGISTER.fullmatch(line)) or (name := found["name"].upper()) not in names:
            raise CardError(f"{place}: expected a register and its value, such as 'R3: 1.5', not {quoted(line)}")
        if name in values:
            raise CardError(f"{place}: R{name} is given twice")
        try:
            values[name] = register_value(found["value"])
        except ValueError as error:
            raise CardError(f"{place}: {error}") from None
    if missing := [f"R{name}" for name in names if name not in values]:
        raise CardError(f"{file_name}: the card is incomplete: it has no value for {', '.join(missing)}")
    cards.read_data(machine.state, machine.model.spec, [values[name] for name in names])


def _card_registers(machine: Machine) -> tuple[str, ...]:
    """The names of the registers on a card. Raises CardError for a model that has no card reader."""
    _require_card_reader(machine)
    return machine.model.spec.registers


def _require_card_reader(machine: Machine) -> None:
    if not machine.model.has_card_reader:
        raise CardError(f"the {machine.model.name} has no card reader")


def _lines(data: bytes, name: str) -> list[tuple[str, str]]:
    """What follows the heading, without comments and blank lines, each with its place."""
    if len(data) > LARGEST_CARD:
        raise CardError(f"{name}: larger than the limit of {LARGEST_CARD:,} bytes")
    text = decode(data, name).text.lstrip("\ufeff")
    lines = [
        (f"{name}:{number}", content)
        for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1)
        if (content := " ".join(line.partition("#")[0].split()))
    ]
    place, first = lines[0] if lines else (f"{name}:1", "")
    if not (heading := _HEADING.fullmatch(first)):
        raise CardError(f"{place}: not a data card: it should start 'HP-67 data card, version {VERSION}'")
    if int(heading["version"]) != VERSION:
        raise CardError(f"{place}: this card is of version {heading['version']}, and this rpn reads version {VERSION}")
    return lines[1:]


class CardFeeder:
    """A blank card for a run. It takes the registers at the last W/DATA, or if there is none, at the end."""

    def __init__(self, path: Path, machine: Machine) -> None:
        _require_card_reader(machine)
        check_replaceable(path, FileKind.DATA_CARD)
        self.path, self._machine = path, machine
        self._content: bytes | None = None

    def watch(self, _step: int, _instruction: Instruction, state: State) -> None:
        if state.message == CARD:
            self._content = card_bytes(self._machine)
            cards.data_written(state)

    def save(self) -> None:
        """Write the file. Until then, a card that is there stays as it was."""
        write_atomically(self.path, self._content or card_bytes(self._machine), FileKind.DATA_CARD)
