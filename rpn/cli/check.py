"""`rpn check`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import click

from rpn.cli.common import complete_listing, model_option
from rpn.errors import RpnError
from rpn.text import count, visible

if TYPE_CHECKING:
    from collections.abc import Iterable

    from rpn.listing import ListingError, Problem

_JUMP_OR_LABEL = re.compile("lbl|label|go?to|gsb|gosub", re.IGNORECASE)


@click.command()
@click.argument("listings", nargs=-1, required=True, metavar="LISTING...", shell_complete=complete_listing)
@model_option
def command(listings: tuple[str, ...], model: str | None) -> None:
    """Find mistakes in listings without running them.

    Each LISTING is a file, a folder to search for *.rpn files, or a bundled name. Finds typing mistakes, keys that the
    model lacks, too many steps, jumps that lead nowhere, loops with no way out and subroutines nested too deep, and
    exits 1 if there are any. What may be meant, such as an unreachable step, is only a warning.

        rpn check mesnil
    """
    from rpn.testing.suites import find_listings

    status = 0
    for source in find_listings(listings):
        try:
            if not _check_file(source, model):
                status = max(status, 1)
        except RpnError as error:
            click.echo(visible(str(error)), err=True)
            status = 2
    raise click.exceptions.Exit(status)


def _check_file(source: str, model: str | None) -> bool:
    """Print what is wrong with one listing, and return whether it has no mistakes. Raises if it is no listing."""
    from rpn.checking.check import check
    from rpn.listing import ListingError
    from rpn.reading import read_listing

    try:
        listing = read_listing(source, model)
    except ListingError as error:
        if not error.problems:
            raise
        _print_unreadable(error)
        return False
    if not listing.steps:
        raise ListingError(f"{source}: has no steps")
    found = check(listing)
    warnings = [*listing.warnings, *found.warnings]
    _print(found.errors, warnings)
    if not found.errors:
        summary = f"{source}: {count(len(listing.steps), 'step')} for the {listing.model.name}, no mistakes found"
        click.echo(visible(f"{summary}, {count(len(warnings), 'warning')}" if warnings else summary))
    return not found.errors


def _print_unreadable(error: ListingError) -> None:
    """Print a listing's typing mistakes, and those of its flow too unless a jump or label is among the lost steps."""
    from rpn.checking.check import check
    from rpn.listing.builder import PartlyReadError

    if isinstance(error, PartlyReadError) and not any(
        _JUMP_OR_LABEL.search(problem.source) for problem in error.problems
    ):
        found = check(error.partial)
        _print([*error.problems, *found.errors], [*error.partial.warnings, *found.warnings])
    else:
        _print(error.problems, [])


def _print(mistakes: Iterable[Problem], warnings: Iterable[Problem]) -> None:
    for warning in sorted(warnings):
        click.echo(warning, err=True)
    for mistake in sorted(mistakes):
        click.echo(mistake)
