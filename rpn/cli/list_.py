"""`rpn list`."""

import json
from typing import Any

import click

from rpn.cli.common import complete_listing, echo_memory_note, echo_problems, model_option
from rpn.listing import printing
from rpn.machine import find_model
from rpn.reading import bundled_listings, read_listing


@click.command()
@click.argument("listing", required=False, shell_complete=complete_listing)
@model_option
@click.option("--json", "as_json", is_flag=True, help="Print the model and the steps as JSON.")
def command(listing: str | None, model: str | None, as_json: bool) -> None:
    """Print a listing in standard form, with keycodes.

    LISTING is a file or a bundled name. Without it, shows the bundled listings.

        rpn list mesnil-hp25
    """
    if listing is None:
        rows = _catalogue(model)
        click.echo(json.dumps(rows) if as_json else _catalogue_table(rows))
        return
    program = read_listing(listing, model)
    echo_problems(program.warnings)
    click.echo(json.dumps(printing.as_json(program)) if as_json else printing.standard_form(program).rstrip("\n"))
    echo_memory_note(program)


def _catalogue(model: str | None) -> list[dict[str, Any]]:
    """The bundled listings, or those for one model."""
    wanted = find_model(model).name if model else None
    listings = {name: read_listing(path) for name, path in bundled_listings().items()}
    return [
        {"name": name, "model": each.model.name, "steps": len(each.steps), "title": each.title}
        for name, each in listings.items()
        if wanted in (None, each.model.name)
    ]


def _catalogue_table(rows: list[dict[str, Any]]) -> str:
    width = max((len(row["name"]) for row in rows), default=0)
    headings = {key: key for key in ("name", "model", "steps", "title")}
    rows = [headings, *rows]
    return "\n".join(f"{row['name']:{width}}  {row['model']:6}  {row['steps']:>5}  {row['title']}" for row in rows)
