"""`rpn format`."""

from dataclasses import dataclass
from pathlib import Path

import click

from rpn.cli.common import complete_listing, echo_problems, model_option, note
from rpn.decoding import CODE_PAGES, Decoded, decode
from rpn.errors import RpnError
from rpn.file_kinds import FileKind, kind_by_signature
from rpn.files import write_atomically
from rpn.importers.pasted.reader import FORMAT_ADVICE
from rpn.listing import Listing, Problem
from rpn.listing.sources import MOST_BYTES, text_with_lines
from rpn.reading import content_of, read_data
from rpn.rewriting.formatting import Layout, formatted
from rpn.rewriting.renumbering import renumbered
from rpn.testing.suites import find_listings, is_lesson
from rpn.text import count, visible


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", shell_complete=complete_listing)
@click.option("--check", is_flag=True, help="Change nothing, and exit 1 if a file would change.")
@click.option("--numbered", is_flag=True, help="Give each step a line, with its number and keycodes.")
@click.option("--unnumbered", is_flag=True, help="Take the step numbers and keycodes off.")
@click.option("--renumber", is_flag=True, help="Number the steps again after lines were added or deleted.")
@model_option
def command(
    paths: tuple[str, ...], check: bool, numbered: bool, unnumbered: bool, renumber: bool, model: str | None
) -> None:
    """Tidy listings, keeping their comments and tests.

    A standard file stays numbered or unnumbered, with its lines where they are. Pasted text is rewritten in standard
    form. A file is left alone if that would hide a doubt about one of its steps.

    Each PATH is a file or a folder to search for *.rpn files; - goes from standard input to standard output. --model is
    for files that do not settle their own.

        rpn format area.txt
    """
    if numbered and unnumbered:
        raise click.UsageError("choose either --numbered or --unnumbered")
    formatter = _Formatter(layout=None, renumber=renumber, check=check, model=model)
    if numbered or unnumbered:
        formatter.layout = "numbered" if numbered else "unnumbered"
    changed = unchanged = unusable = 0
    for source in find_listings(paths):
        try:
            if formatter.format_file(source):
                changed += 1
            else:
                unchanged += 1
        except RpnError as error:
            note(str(error))
            unusable += 1
    if paths != ("-",) and (changed or unchanged):
        click.echo(f"{count(changed, 'file')} {'would be ' if check else ''}rewritten, {unchanged} already standard")
    if unusable or (check and changed):
        raise click.exceptions.Exit(2 if unusable else 1)


def _without_advice_to_format(warning: Problem) -> Problem:
    """The warning, or if it tells how pasted text was read, only the part that says so."""
    if warning.message.endswith(FORMAT_ADVICE):
        return warning._replace(message=warning.message.partition(";")[0])
    return warning


@dataclass
class _Formatter:
    """The command's options."""

    layout: Layout | None  # None keeps each file's own.
    renumber: bool
    check: bool
    model: str | None

    def format_file(self, source: str) -> bool:
        """Format one file, and return whether that changes it."""
        if is_lesson(source):
            raise RpnError(f"{source}: is a lesson, and only listings have a standard form")
        data, name, path = content_of(source)
        if path and not path.is_file():
            raise RpnError(f"{source}: is not an ordinary file; `rpn list` prints its standard form")
        if path and (kind := kind_by_signature(data)):
            raise RpnError(f"{source}: is {kind.value}, which is left as it is; `rpn list` prints it as a listing")
        old, new_text = self._old_and_new(data, name)
        is_changed = new_text != old.text
        if not path and not self.check:
            click.echo(new_text.removeprefix("\ufeff").replace("\r\n", "\n"), nl=False)
        elif path and is_changed:
            self._save(source, path, old, new_text)
        return is_changed

    def _old_and_new(self, data: bytes, name: str) -> tuple[Decoded, str]:
        """A file's text as it is, with its encoding, and as it should be. Any warnings are printed."""
        old = decode(data, name)
        if self.renumber:
            text, warnings = renumbered(old.text, name, self.model)
            echo_problems(warnings)
            listing = self._read(text.encode(), name)
        else:
            listing = self._read(data, name)
            old = text_with_lines(data, listing.source, name) or old  # It may have taken another code page.
            text = old.text
        new_text = formatted(text, listing, self.layout)
        echo_problems(map(_without_advice_to_format, listing.warnings))
        return old, new_text

    def _read(self, data: bytes, name: str) -> Listing:
        reading = read_data(data, name)
        if reading.error and self.model:  # --model serves only a file that cannot be read without it.
            reading = read_data(data, name, self.model)
        return reading.whole()

    def _save(self, source: str, path: Path, old: Decoded, text: str) -> None:
        data = text.encode("utf-8" if old.is_guess else old.encoding)  # A code page lacks the keys' signs.
        if len(data) > MOST_BYTES:
            raise RpnError(f"{source}: would grow past the limit of {MOST_BYTES:,} bytes, so it was not rewritten")
        if self.check:
            click.echo(visible(f"{source}: would be rewritten"))
            return
        if Path(source) != path:  # The source is a bundled name, and not a path.
            raise RpnError(f"{source}: is bundled with rpn; `rpn list {source}` prints a copy")
        write_atomically(path, data, FileKind.LISTING, was_read=True)
        click.echo(visible(f"{source}: rewritten"))
        if old.is_guess:
            guess = f"was read as {CODE_PAGES[old.encoding]}, which is a guess, and is now UTF-8"
            note(f"{source}: warning: {guess}; check the accented letters in its comments")
