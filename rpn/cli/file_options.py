"""The flags that settle what a catch file leaves in doubt. Each is the field of that name in `Hints`."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])

sheet_option = click.option("--sheet", metavar="NAME", help="The workbook's sheet to read.")
decimal_option = click.option("--decimal", type=click.Choice(["point", "comma"]), help="The file's decimal mark.")
_OPTIONS = (
    sheet_option,
    click.option("--column", metavar="NAME", help="The column that holds the catches."),
    click.option("--rows", type=click.Choice(["years", "ages"]), help="What the table's rows are."),
    decimal_option,
    click.option("--sum-repeats", is_flag=True, help="Add up the rows that share a year and an age."),
)


def file_options(command: _Command) -> _Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
