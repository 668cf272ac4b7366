"""`rpn port`."""

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from rpn.cli.common import complete_listing, complete_model, note
from rpn.cli.streams import are_terminals
from rpn.errors import RpnError
from rpn.file_kinds import FileKind
from rpn.files import check_replaceable, read_bytes, write_atomically
from rpn.listing import Listing, standard_form
from rpn.listing.sources import MOST_BYTES
from rpn.listing.tables import all_cases
from rpn.machine import find_model
from rpn.porting.port import port
from rpn.reading import read_as_written, read_data
from rpn.testing.report import title
from rpn.testing.runner import run_test
from rpn.text import visible


@click.command()
@click.argument("listing", shell_complete=complete_listing)
@click.option(
    "--to",
    "target",
    required=True,
    metavar="MODEL",
    shell_complete=complete_model,
    help="The calculator: HP-29C or HP-67.",
)
@click.option("-o", "--output", type=click.Path(path_type=Path), metavar="FILE", help="Save the port in this file.")
def command(listing: str, target: str, output: Path | None) -> None:
    """Rewrite an HP-25 listing for another model.

    Numbered jumps become labels, and comments and tests come along. Where the meaning cannot be kept, it says why and
    prints no listing.

        rpn port mesnil-hp25 --to HP-67
    """
    model = find_model(target)
    original = read_as_written(listing, "HP-25")
    ported = port(original, model)
    if output:
        _save(standard_form(ported), output, original)
    else:
        click.echo(standard_form(ported), nl=False)
    for warning in (*ported.warnings, *_tests_that_now_fail(original, ported)):
        note(str(warning))


def _save(text: str, path: Path, original: Listing) -> None:
    if original.path and path.exists() and path.samefile(original.path):
        raise RpnError(f"{path}: is the listing that is being ported; choose another name for the port")
    check_replaceable(path, FileKind.LISTING)  # A file that cannot be replaced is refused before anything is asked.
    # Only someone at a terminal is asked, since a script must not be held up.
    if are_terminals(sys.stdin, sys.stderr) and _is_handwritten(path):
        question = visible(f"{path} holds a listing that rpn did not write. Replace it?")
        if not click.confirm(question, err=True):
            raise RpnError(f"{path}: was left as it is")
    write_atomically(path, text.encode(), FileKind.LISTING)


def _is_handwritten(path: Path) -> bool:
    """Whether there is a file, and it is not in the standard form that an earlier port would have."""
    data = read_bytes(path, MOST_BYTES) if path.exists() else b""
    if not data.strip():
        return False
    reading = read_data(data, str(path))
    return bool(reading.error) or standard_form(reading.whole()).encode().splitlines() != data.splitlines()


def _tests_that_now_fail(original: Listing, ported: Listing) -> Iterator[str]:
    """A warning for each test that passes in the original and fails in its port, mostly over a last digit."""
    for old, new in zip(all_cases(original), all_cases(ported), strict=True):
        failures = run_test(ported, new)
        if failures and not run_test(original, old):
            first = failures[0]
            outcome = f"gives {first.actual}, not {first.expectation}" if first.expectation else "does not stop"
            yield f"{original.name}:{first.line.line}: warning: on the {ported.model.name}, {title(old)} {outcome}"
