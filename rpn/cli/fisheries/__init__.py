"""`rpn fisheries`: the methods that came after Mesnil's, a subcommand for each."""

import click

from rpn.cli.fisheries import approximate, compare, mid_year, natural_mortality, plus_group_bias, plus_group_check

_SUBCOMMANDS = (approximate, compare, mid_year, natural_mortality, plus_group_bias, plus_group_check)


@click.group(commands=[module.command for module in _SUBCOMMANDS])
def command() -> None:
    """The methods that came after Mesnil's.

    Each subcommand runs an example when it is given nothing. Files are read as `rpn cohort` reads them. `rpn list`
    shows the calculator listings of the same methods.
    """
