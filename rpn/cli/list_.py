"""`rpn list`."""

import json

import click

from rpn.cli.common import model_option


@click.command()
@click.argument("listing", required=False)
@model_option
@click.option("--json", "as_json", is_flag=True, help="Print the model and the steps as JSON.")
def command(listing: str | None, model: str | None, as_json: bool) -> None:
    """Print a listing in standard form, with keycodes.

    LISTING is a file or a bundled name. Without it, shows the bundled listings.

        rpn list mesnil-hp25
    """
    from rpn.listing import printing, read_listing

    if listing is None:
        rows = printing.catalogue(model)
        click.echo(json.dumps(rows) if as_json else printing.catalogue_table(rows))
        return
    program = read_listing(listing, model)
    for warning in program.warnings:
        click.echo(warning, err=True)
    click.echo(json.dumps(printing.as_json(program)) if as_json else printing.standard_form(program).rstrip("\n"))
