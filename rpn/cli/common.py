"""Options and output that several commands share."""

from __future__ import annotations

import re
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rpn.machine import MAX_STEPS, MODEL_NAMES
from rpn.text import quoted, visible

if TYPE_CHECKING:
    from collections.abc import Iterable

    from click.shell_completion import CompletionItem
    from rich.console import Console

    from rpn.listing import Listing, Problem
    from rpn.machine import Model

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
    # The shells cannot mix their own list of files with ours. A bundled name has no folder, so this one is searched.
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
    from rpn.typed_keys import key_warnings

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
