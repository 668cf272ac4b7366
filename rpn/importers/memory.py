"""What the importers of emulators' files share: steps from bytes, numbers from digits, and the listing they make."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from rpn.importers.step_bytes import step_bytes
from rpn.listing.problems import ListingError, Problem
from rpn.listing.structure import Listing, Step
from rpn.machine import Model
from rpn.machine.number_keys import register_value
from rpn.machine.presets import Presets

_NOTATIONS = {"22": "FIX", "00": "SCI", "40": "ENG"}


def steps_from_bytes(places: Iterable[tuple[int, int]], model: Model, name: str, advice: str = "") -> list[Step]:
    """A step for each line number and byte. A byte that no keys give is refused."""
    steps = []
    for number, (line, byte) in enumerate(places, 1):
        instruction = step_bytes(model).get(byte)
        if instruction is None:
            cause = f"step {model.step_number(number)} is the byte {byte:02X}, which is no step of the {model.name}"
            raise ListingError(f"{name}:{line}:1: {cause}{advice}")
        steps.append(Step(number, instruction, line=line))
    return steps


def number_from_digits(digits: str) -> Decimal:
    """The value of a sign, ten digits and an exponent in tens' complement. Raises ValueError if they are no number."""
    if not digits.isdigit() or digits[0] not in "09" or digits[11] not in "09":
        raise ValueError(f"{digits.upper()} is not a number")
    exponent = int(digits[11:]) - 1000 if digits[11] == "9" else int(digits[11:])
    return register_value(f"{'-' if digits[0] == '9' else ''}{digits[1]}.{digits[2:11]}e{exponent}")


def display_from_digits(digits: str) -> tuple[str, int]:
    """The notation and places that an HP-67 stores as three digits. Raises ValueError if they are none."""
    if not digits[0].isdigit() or digits[1:] not in _NOTATIONS:
        raise ValueError(f"{digits.upper()} is no display format")
    return _NOTATIONS[digits[1:]], int(digits[0])


def used_registers(values: Mapping[int, Decimal]) -> tuple[tuple[int, Decimal], ...]:
    """The registers that are not zero, as presets."""
    return tuple((address, value) for address, value in sorted(values.items()) if value)


def imported_listing(model: Model, steps: Sequence[Step], presets: Presets, name: str, description: str) -> Listing:
    """The listing, without the filler at the end of memory, and with a warning that says what the file was read as."""
    end = len(steps)
    while end and steps[end - 1].instruction is model.filler:
        end -= 1
    note = Problem(name, 1, 1, f"warning: read as {description}; `rpn list` turns it into a listing")
    return Listing(model, tuple(steps[:end]), presets=presets, name=name, warnings=(note,))
