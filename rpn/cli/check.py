"""`rpn check`."""

import click

from rpn.checking.check import check_reading
from rpn.cli.common import complete_listing, echo_memory_note, echo_problems, model_option, note
from rpn.errors import RpnError
from rpn.reading import read_file
from rpn.testing.suites import find_listings
from rpn.text import count, visible


@click.command()
@click.argument("listings", nargs=-1, required=True, metavar="LISTING...", shell_complete=complete_listing)
@model_option
@click.option("--strict", is_flag=True, help="Exit 1 on any warning, too.")
def command(listings: tuple[str, ...], model: str | None, strict: bool) -> None:
    """Find mistakes in listings without running them.

    Each LISTING is a file, a folder to search for *.rpn files, or a bundled name. Finds typing mistakes, keys that the
    model lacks, too many steps, jumps that lead nowhere, loops with no way out and subroutines nested too deep, and
    exits 1 if there are any. What may be meant, such as an unreachable step, is only a warning.

        rpn check mesnil
    """
    status = 0
    for source in find_listings(listings):
        try:
            passes = _check_file(source, model, strict=strict)
            if not passes:
                status = max(status, 1)
        except RpnError as error:
            note(str(error))
            status = 2
    raise click.exceptions.Exit(status)


def _check_file(source: str, model: str | None, *, strict: bool) -> bool:
    """Print what is wrong with one listing, and return whether it passes. Raises RpnError if it is no listing."""
    reading = read_file(source, model)
    if reading.error and not reading.error.problems:
        raise reading.error
    if not reading.error and not reading.whole().steps:
        raise RpnError(f"{source}: has no steps")
    problems = check_reading(reading)
    warnings = [problem for problem in problems if problem.severity == "warning"]
    mistakes = [problem for problem in problems if problem.severity == "error"]
    echo_problems(warnings)
    for mistake in mistakes:
        click.echo(mistake)
    if mistakes:
        return False
    listing = reading.whole()
    summary = f"{source}: {count(len(listing.steps), 'step')} for the {listing.model.name}, no mistakes found"
    if warnings:
        summary += f", {count(len(warnings), 'warning')}{', which --strict counts as failure' if strict else ''}"
    click.echo(visible(summary))
    echo_memory_note(listing)
    return not (strict and warnings)
