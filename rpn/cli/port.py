"""`rpn port`."""

import click

from rpn.machine import find_model
from rpn.text import visible


@click.command()
@click.argument("listing")
@click.option("--to", "target", required=True, metavar="MODEL", help="The calculator: HP-29C or HP-67.")
def command(listing: str, target: str) -> None:
    """Rewrite an HP-25 listing for another model.

    Numbered jumps become labels, and comments and tests come along. Where the meaning cannot be kept, it says why and
    prints no listing.

        rpn port mesnil-hp25 --to HP-67
    """
    from rpn.listing import standard_form
    from rpn.porting.port import port
    from rpn.testing.files import read_as_written
    from rpn.testing.session import failing_only_after

    model = find_model(target)
    original = read_as_written(listing, "HP-25")
    ported = port(original, model)
    click.echo(standard_form(ported), nl=False)
    for warning in (*ported.warnings, *failing_only_after(original, ported)):
        click.echo(visible(str(warning)), err=True)
