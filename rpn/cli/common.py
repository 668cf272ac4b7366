"""Options and output that several commands share.

`rpn keys` loads this module, so the readers and rich are imported only by the functions that need them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from rpn.machine import MAX_STEPS, MODEL_NAMES
from rpn.text import quoted, visible
from rpn.typed_keys import key_warnings

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem
    from rich.console import Console

    from rpn.listing import Listing, Problem
    from rpn.machine import Model

_Command = TypeVar("_Command", bound=Callable[..., Any])

_AMOUNT = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?"


def complete_model(_context: click.Context, _parameter: click.Parameter, start: str) -> list[str]:
    """For the shell: the models whose names start so."""
    return [name for name in MODEL_NAMES if name.lower().startswith(start.lower())]


def complete_listing(_context: click.Context, _parameter: click.Parameter, start: str) -> list[CompletionItem]:
    """For the shell: the bundled listings, and the files, whose names start so."""
    from rpn.reading import bundled_listings

    return names_or_files(bundled_listings(), start)


def names_or_files(names: Iterable[str], start: str) -> list[CompletionItem]:
    """The completions of a word that can be a bundled name or a path."""
    from click.shell_completion import CompletionItem

    bundled = [name for name in names if name.startswith(start)]
    if not bundled:
        return [CompletionItem(start, type="file")]
    # A shell cannot add its own list of files to ours, so we list the current folder's files ourselves.
    files = [path.name + "/" if path.is_dir() else path.name for path in Path().glob("[!.]*")]
    return [CompletionItem(name) for name in sorted({*bundled, *(name for name in files if name.startswith(start))})]


def proportion(text: str) -> Decimal:
    """The type of an option that is written as `1e-9` or as `0.5%`."""
    if not re.fullmatch(f"{_AMOUNT}%?", text):
        raise click.BadParameter(f"{quoted(text)} is not a proportion such as 1e-9 or 0.5%")
    return Decimal(text.removesuffix("%")).scaleb(-2 if text.endswith("%") else 0)


def percentage(text: str) -> Decimal:
    """The type of an option that is written as `90` or as `90%`."""
    if not re.fullmatch(f"{_AMOUNT}%?", text) or Decimal(text.removesuffix("%")) > 100:
        raise click.BadParameter(f"{quoted(text)} is not a percentage from 0 to 100")
    return Decimal(text.removesuffix("%"))


model_option = click.option(
    "--model", metavar="MODEL", shell_complete=complete_model, help=f"The calculator: {', '.join(MODEL_NAMES)}."
)
max_steps_option = click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    default=MAX_STEPS,
    show_default=True,
    metavar="N",
    help="Give up on a program after this many steps.",
)


def warn_of_keys(keys: str, model: Model) -> None:
    """Print any doubts about a line of typed keys on standard error."""
    for message in key_warnings(keys, model):
        click.echo(f"warning: {message}", err=True)


def note(text: str) -> None:
    """Print a line on standard error, safe to show."""
    click.echo(visible(text), err=True)


def echo_problems(problems: Iterable[Problem]) -> None:
    """Print warnings about a listing on standard error."""
    for problem in problems:
        click.echo(problem, err=True)


def echo_memory_note(listing: Listing) -> None:
    """Remind the user, on standard error, if a listing needs more memory than the real calculator has."""
    if listing.memory_note:
        click.echo(visible(f"{listing.name}: note: {listing.memory_note}"), err=True)


def console(*, stderr: bool = False) -> Console:
    """A rich console that prints users' text as it is, and leaves a closed pipe to the `rpn` command."""
    from rich.console import Console

    class PlainConsole(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError

    return PlainConsole(stderr=stderr, markup=False, emoji=False, highlight=False)


projector_option = click.option("--projector", is_flag=True, help="Use light colours and large digits.")
homework_option = click.option(
    "--homework", is_flag=True, help="Leave the named lessons' answers out. Questions are handed in, not marked."
)
hide_keypad_option = click.option("--hide-keypad", is_flag=True, help="Give the panels the whole screen.")


_FILE_OPTIONS = (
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
    """Give a command the flags that settle what a catch file leaves in doubt. Each is a field of `Hints`."""
    for option in reversed(_FILE_OPTIONS):
        command = option(command)
    return command
