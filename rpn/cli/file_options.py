"""The flags that settle what a catch file leaves in doubt. Each is the field of that name in `Hints`."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])

_OPTIONS = (
    click.option("--sheet", metavar="NAME", help="The workbook's sheet to read."),
    click.option("--column", metavar="NAME", help="The column to read, by its heading."),
    click.option("--range", "cell_range", metavar="CELLS", help="The table's cells with its labels, such as A2:K58."),
    click.option("--where", multiple=True, metavar="COLUMN=VALUE", help="Read only these rows. Can be repeated."),
    click.option("--missing", multiple=True, metavar="MARK", help="What stands for a missing value, such as -1."),
    click.option("--rows", type=click.Choice(["years", "ages"]), help="What the table's rows are."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The file's decimal mark."),
    click.option("--sum-repeats", is_flag=True, help="Add up the rows that share a year and an age."),
)


def file_options(command: _Command) -> _Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
