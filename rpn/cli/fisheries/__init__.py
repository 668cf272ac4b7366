"""`rpn fisheries`: the methods that came after Mesnil's, a subcommand for each.

Each subcommand imports its method only when it runs, so that `--help` does not wait for numpy.
"""

import click

from rpn.cli.fisheries import approximate, compare, mid_year, natural_mortality, plus_group

_SUBCOMMANDS = [
    approximate.command,
    compare.command,
    mid_year.command,
    natural_mortality.command,
    plus_group.bias_command,
    plus_group.check_command,
]


@click.group(commands=_SUBCOMMANDS)
def command() -> None:
    """The methods that came after Mesnil's.

    Each subcommand runs an example when it is given nothing. Files are read as `rpn cohort` reads them. `rpn list`
    shows the calculator listings of the same methods.
    """
