"""`rpn fisheries`: the methods that came after Mesnil's, a subcommand for each."""

import click

from rpn.cli import fisheries_compare, fisheries_mid_year, fisheries_mortality, fisheries_plus_group


@click.group(
    commands=[
        fisheries_plus_group.approximate,
        fisheries_mid_year.mid_year,
        fisheries_mortality.natural_mortality,
        fisheries_plus_group.bias,
        fisheries_plus_group.check,
        fisheries_compare.compare,
    ]
)
def command() -> None:
    """The methods that came after Mesnil's.

    Each subcommand runs an example when it is given nothing. Files are read as `rpn cohort` reads them. `rpn list`
    shows the calculator listings of the same methods.
    """
