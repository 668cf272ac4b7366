"""`rpn format`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from rpn.cli.common import complete_listing, model_option
from rpn.errors import RpnError
from rpn.text import count, visible

if TYPE_CHECKING:
    from rpn.listing import Listing


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", shell_complete=complete_listing)
@click.option("--check", is_flag=True, help="Change nothing, and exit 1 if a file would change.")
@model_option
def command(paths: tuple[str, ...], check: bool, model: str | None) -> None:
    """Rewrite listings in standard form, keeping their comments and tests.

    Each PATH is a file or a folder to search for *.rpn files; - goes from standard input to standard output. --model is
    for files that do not settle their own.

        rpn format area.txt
    """
    from rpn.testing.suites import find_listings

    changed = unchanged = unusable = 0
    for source in find_listings(paths):
        try:
            if _format_file(source, model, check=check):
                changed += 1
            else:
                unchanged += 1
        except RpnError as error:
            click.echo(visible(str(error)), err=True)
            unusable += 1
    if paths != ("-",) and (changed or unchanged):
        click.echo(f"{count(changed, 'file')} {'would be ' if check else ''}rewritten, {unchanged} already standard")
    if unusable or (check and changed):
        raise click.exceptions.Exit(2 if unusable else 1)


def _format_file(source: str, model: str | None, *, check: bool) -> bool:
    """Put one file in standard form, and return whether that changes it."""
    from rpn.file_kinds import FileKind, kind_by_signature
    from rpn.files import read_bytes, write_atomically
    from rpn.listing.sources import LINE_END, MOST_BYTES, split_lines, text_with_lines
    from rpn.reading import read_as_written
    from rpn.testing.suites import is_lesson

    if is_lesson(source):
        raise RpnError(f"{source}: is a lesson, and only listings have a standard form")
    listing = read_as_written(source, model)
    if listing.path and not listing.path.is_file():
        raise RpnError(f"{source}: is not an ordinary file; `rpn list` prints its standard form")
    old = read_bytes(listing.path, MOST_BYTES) if listing.path else b""
    if kind := kind_by_signature(old):
        raise RpnError(f"{source}: is {kind.value}, which is left as it is; `rpn list` prints it as a listing")
    for warning in listing.warnings:
        click.echo(warning, err=True)
    text = _standard_text(listing)
    if not listing.path:
        if not check:
            click.echo(text, nl=False)
        return split_lines(text) != listing.source

    decoded = text_with_lines(old, listing.source, source)
    if not decoded:
        raise RpnError(f"{source}: changed while it was being read, so it was not rewritten")
    # The file keeps its byte-order mark and its line ends, but a code page lacks the keys' signs.
    mark = "\ufeff" if decoded.text.startswith("\ufeff") else ""
    line_end = found[0] if (found := LINE_END.search(decoded.text)) else "\n"
    new = (mark + text.replace("\n", line_end)).encode("utf-8" if decoded.is_guess else decoded.encoding)
    if new == old:
        return False
    if len(new) > MOST_BYTES:
        raise RpnError(f"{source}: would grow past the limit of {MOST_BYTES:,} bytes, so it was not rewritten")
    if not check:
        if Path(source) != listing.path:
            raise RpnError(f"{source}: is bundled with rpn; `rpn list {source}` prints a copy")
        write_atomically(listing.path, new, FileKind.LISTING, was_read=True)
    click.echo(visible(f"{source}: {'would be ' if check else ''}rewritten"))
    return True


def _standard_text(listing: Listing) -> str:
    """The standard form, once it is known to read back as the same listing."""
    from rpn.listing import ListingError, standard_form
    from rpn.reading import parse_listing

    text = standard_form(listing)
    try:
        again = parse_listing(text)
    except ListingError:
        again = None
    if not again or (again.instructions, again.presets, len(again.tests)) != (
        listing.instructions,
        listing.presets,
        len(listing.tests),
    ):
        raise RpnError(f"{listing.name}: its standard form would not read back the same, so it was not rewritten")
    return text
