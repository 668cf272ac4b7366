"""Writing an HP-67's magnetic card, in the files that Teenix and x11-calc keep. The importer describes its records."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from rpn.errors import RpnError
from rpn.file_kinds import TEENIX_MASK, FileKind
from rpn.importers import magnetic_cards as card
from rpn.importers.memory import CAPTION_LABELS, NOTATIONS, step_bytes
from rpn.listing.structure import Listing
from rpn.text import in_ascii

Records = Sequence[str]  # those of one side

_STEPS_IN_REGISTER, _STEPS_ON_SIDE = 7, 112
_X11_COLOURS = "#202020,#f0f0f0,"  # of the card and of its captions


def card_files(listing: Listing, path: Path, kind: FileKind) -> dict[Path, bytes]:
    """The content of each side's file. A card with two sides has 1 and 2 in their names."""
    if not listing.model.has_card_reader:
        advice = "`rpn port --to HP-67` rewrites" if listing.model.jumps_by_number else "--model HP-67 carries over"
        raise RpnError(
            f"{listing.name}: the {listing.model.name} has no card reader; {advice} its program for one that has"
        )
    sides = listing.card_sides or list(_sides(listing))
    paths = [path]
    if len(sides) > 1:
        paths = [path.with_stem(f"{path.stem}{card.SIDE_MARKS[kind]}{side}") for side in (1, 2)]
    if kind is FileKind.TEENIX_CARD:
        return {at: _teenix_file(side, listing.title or path.stem) for at, side in zip(paths, sides, strict=True)}
    return {at: _x11_file(side, listing) for at, side in zip(paths, sides, strict=True)}


def notes_on_card(listing: Listing, kind: FileKind) -> Iterator[str]:
    """What a card leaves out of the listing, and what it has to add."""
    steps, presets, is_teenix = listing.steps, listing.presets, kind is FileKind.TEENIX_CARD
    left_out = {
        "title": listing.title and not is_teenix,
        "captions": listing.captions and is_teenix,
        "comments": listing.introduction or listing.afterword or any(step.comment or step.notes for step in steps),
        "register names": listing.registers,
        "initial registers": presets.registers and steps,
        "cohort keys": listing.cohort,
        "tests": listing.tests,
    }
    if lost := [name for name, is_lost in left_out.items() if is_lost]:
        yield f"{kind.value} cannot carry the listing's {', '.join(lost)}"
    label = listing.title if is_teenix else "".join(listing.captions.values())
    if not label.isascii() or ("'" in label and not is_teenix):
        yield f"the card's {'title is' if is_teenix else 'captions are'} respelled in plain ASCII"
    unstated = {"FIX 2": presets.display, "DEG": presets.angle, "all flags clear": presets.flags}
    if steps and (added := [name for name, value in unstated.items() if value is None]):
        yield f"a card always sets the modes, and this one sets what the listing leaves open: {', '.join(added)}"


def _sides(listing: Listing) -> Iterator[Records]:
    """The sides that an HP-67 would write: its program or, if it has only registers, those."""
    if listing.steps:
        byte_of = {instruction: byte for byte, instruction in step_bytes(listing.model).items()}
        memory = bytes(byte_of[instruction] for instruction in listing.loaded().state.program)
        registers = [
            memory[at : at + _STEPS_IN_REGISTER][::-1].hex() for at in range(0, len(memory), _STEPS_IN_REGISTER)
        ]
        per_side = _STEPS_ON_SIDE // _STEPS_IN_REGISTER
        contents = {card.FIRST_STEPS: registers[:per_side], card.LAST_STEPS: registers[per_side:]}
    else:
        values: dict[int | None, Decimal] = dict(listing.presets.registers)
        contents = {
            content: [_number_digits(values.get(address, Decimal(0))) for address in addresses]
            for content, addresses in card.ADDRESSES.items()
        }
    _, second_side = contents
    if set("".join(contents[second_side])) == {"0"}:  # An HP-67 does not write a second side that would be empty.
        del contents[second_side]
    only_side_digit = "1" if len(contents) == 1 else "0"
    for content, registers in contents.items():
        header = f"{content}{only_side_digit}{_mode_digits(listing)}"
        records = [header, *(part for each in registers for part in (each[:7], each[7:]))]
        yield [*records, card.checksum(records)]


def _mode_digits(listing: Listing) -> str:
    """The last five digits of a side's header: the flags, the angle mode, the places and the notation."""
    state = listing.loaded().state
    flags = sum(8 >> flag for flag in state.flags)  # Flag 0 is the highest of four bits.
    notation = next(digits for digits, name in NOTATIONS.items() if name == state.notation)
    return f"{flags:x}{card.ANGLES.index(state.angle)}{state.places}{notation}"


def _number_digits(value: Decimal) -> str:
    """A sign, ten digits, and an exponent in tens' complement."""
    if not value:
        return "0" * 14
    digits = "".join(map(str, value.as_tuple().digits))[:10].ljust(10, "0")
    return f"{9 if value < 0 else 0}{digits}{value.adjusted() % 1000:03}"


def _teenix_file(records: Records, title: str) -> bytes:
    """A masked text: the length of the rest, the model, a picture's name, the title, and a digit to a line."""
    digits = [int(digit, 16) for record in (*records, records[-1]) for digit in reversed(record)]
    lines = ["67", "", in_ascii(title), *map(str, [*[0] * card.TEENIX_LEADER, *digits])]
    body = "".join(f"{line}\r\n" for line in lines)
    return bytes(byte ^ TEENIX_MASK for byte in f"NeWe\r{len(body)}\r{body}".encode("ascii"))


def _x11_file(records: Records, listing: Listing) -> bytes:
    """Any captions on a line, and then the header, four lines of eight records, and the checksum."""
    rows = [records[:1], *(records[at : at + 8] for at in range(1, card.RECORDS - 1, 8)), records[-1:]]
    lines = ["".join(f"{record}," for record in row) for row in rows]
    if listing.captions:
        captions = (in_ascii(listing.captions.get(label, " ")).replace("'", "`") for label in CAPTION_LABELS)
        lines.insert(0, _X11_COLOURS + "".join(f"'{caption}'," for caption in captions))
    return "".join(f"{line}\n" for line in lines).encode("ascii")
