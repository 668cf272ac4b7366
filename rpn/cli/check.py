"""`rpn check`."""

import click

from rpn.cli.common import model_option
from rpn.errors import RpnError
from rpn.text import visible


@click.command()
@click.argument("listings", nargs=-1, required=True, metavar="LISTING...")
@model_option
def command(listings: tuple[str, ...], model: str | None) -> None:
    """Find mistakes in listings without running them.

    Each LISTING is a file, a folder to search for *.rpn files, or a bundled name. Finds typing mistakes, keys that the
    model lacks, too many steps, jumps that lead nowhere, unreachable steps and subroutines nested too deep. Exits 1
    if there are any.

        rpn check mesnil
    """
    from rpn.checking.check import check_file
    from rpn.testing.suites import find_listings

    status = 0
    for source in find_listings(listings):
        try:
            verdict = check_file(source, model)
        except RpnError as error:
            click.echo(visible(str(error)), err=True)
            status = 2
            continue
        for warning in verdict.warnings:
            click.echo(warning, err=True)
        click.echo("\n".join(map(str, verdict.mistakes)) or visible(f"{source}: {verdict.summary}, no mistakes found"))
        status = max(status, bool(verdict.mistakes))
    raise click.exceptions.Exit(int(status))
