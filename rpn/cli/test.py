"""`rpn test`."""

import click

from rpn.cli.common import max_steps_option, model_option
from rpn.errors import RpnError
from rpn.testing.suites import find_suites, is_lesson, read_suite
from rpn.text import count, visible


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@model_option
@click.option("--coverage", is_flag=True, help="List the steps and branches that no test reached.")
@click.option("--update", is_flag=True, help="Write the actual values into the expectations that fail.")
@max_steps_option
def command(paths: tuple[str, ...], model: str | None, coverage: bool, update: bool, max_steps: int) -> None:
    """Run the tests inside listings.

    Each PATH is a file, a folder to search for *.rpn and *.lesson files, or a bundled name. With --model, a listing
    written for another calculator is ported first. Exits 1 if a test fails, and 2 if a file is unusable or no test is
    found.

        rpn test mesnil --coverage
    """
    from rpn.listing.models import listed_model
    from rpn.testing.session import Session

    if model:
        listed_model(model)  # an unknown one is refused once, not for each file
    session, unusable = Session(max_steps, update), 0
    for source, named in find_suites(paths):
        try:
            listing = read_suite(source, model, to_update=update)
            for warning in listing.warnings:
                click.echo(warning, err=True)
            if not listing.tests:
                unusable += named
                click.echo(visible(f"{source}: has no tests"), err=True)
            for report in session.run(listing, coverage=coverage and not is_lesson(listing)):
                click.echo(visible(report))
        except RpnError as error:
            unusable += 1
            click.echo(visible(str(error)), err=True)
    if session.passed or session.failed:
        click.echo(session.summary() + f", {count(unusable, 'unusable file')}" * bool(unusable))
    elif not unusable:
        raise RpnError(f"no tests found in {', '.join(paths)}")
    raise click.exceptions.Exit(2 if unusable else 1 if session.failed else 0)
