"""`rpn export`."""

from pathlib import Path

import click

from rpn.cli.common import complete_listing, echo_memory_note, echo_problems, model_option, note
from rpn.errors import RpnError
from rpn.exporting import texts
from rpn.exporting.cards import card_files, notes_on_card
from rpn.file_kinds import FileKind
from rpn.files import check_replaceable, read_bytes, write_atomically
from rpn.listing import Listing
from rpn.listing.sources import MOST_BYTES
from rpn.reading import read_listing
from rpn.text import visible

_CARDS = {".hpp": FileKind.TEENIX_CARD, ".crd": FileKind.X11_CARD}
_TEXTS = {".md": texts.markdown, ".bbcode": texts.bbcode, ".txt": texts.plain_ascii}
_IS_EARLIER_EXPORT = {".md": texts.is_fenced, ".bbcode": texts.is_fenced, ".txt": texts.is_plain_export}


@click.command()
@click.argument("listing", shell_complete=complete_listing)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    required=True,
    metavar="FILE",
    help="Its suffix gives the format.",
)
@model_option
def command(listing: str, output: Path, model: str | None) -> None:
    """Write a listing as an emulator's card, or for a forum.

    \b
    .hpp     an HP-67 card for Teenix; two sides are NAME_1.hpp and NAME_2.hpp
    .crd     an HP-67 card for x11-calc; two sides are NAME-1.crd and NAME-2.crd
    .md      Markdown
    .bbcode  BBCode
    .txt     plain ASCII

    It says what the format cannot carry. rpn reads each of these back as the same steps.

        rpn export loan-hp67 -o loan.crd
    """
    suffix = output.suffix.lower()
    if suffix not in _CARDS and suffix not in _TEXTS:
        raise RpnError(f"{output}: the name's suffix gives the format; choose from {', '.join([*_CARDS, *_TEXTS])}")
    program = read_listing(listing, model)
    echo_problems(program.warnings)
    if not (program.steps or program.presets.registers or program.card_sides):
        raise RpnError(f"{listing}: has no steps")
    kind = _CARDS.get(suffix, FileKind.LISTING)
    if suffix in _CARDS:
        files, notes = card_files(program, output, kind), list(notes_on_card(program, kind))
    else:
        text, notes = _TEXTS[suffix](program)
        files = {output: text.encode()}
    for path in files:  # Neither side is written unless both can be.
        _check_target(path, kind, program)
    for path, data in files.items():
        write_atomically(path, data, kind)
        click.echo(visible(f"{path}: written"))
    if output not in files and output.exists():
        notes.append(f"this card has two sides, so the older file {output} is left as it was")
    for message in notes:
        note(f"{listing}: note: {message}")
    echo_memory_note(program)


def _check_target(path: Path, kind: FileKind, listing: Listing) -> None:
    """Refuse to replace the listing itself, a file of another kind, or a text that is not an earlier export."""
    check_replaceable(path, kind)
    if not path.exists():
        return
    if listing.path and path.samefile(listing.path):
        raise RpnError(f"{path}: is the listing that is being exported; choose another name")
    if is_earlier_export := _IS_EARLIER_EXPORT.get(path.suffix.lower()):
        old = read_bytes(path, MOST_BYTES)
        if old and not is_earlier_export(old):
            raise RpnError(f"{path}: cannot be saved: the file holds more than an earlier export; choose another name")
