"""Options and output that several commands share."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from rpn.machine import MAX_STEPS, MODEL_NAMES

if TYPE_CHECKING:
    from rich.console import Console

model_option = click.option("--model", metavar="MODEL", help=f"The calculator: {', '.join(MODEL_NAMES)}.")
max_steps_option = click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    default=MAX_STEPS,
    show_default=True,
    metavar="N",
    help="Give up on a program after this many steps.",
)


def console(*, stderr: bool = False) -> Console:
    """A rich console that prints users' text as it is, and leaves a closed pipe to the `rpn` command."""
    from rich.console import Console

    class PlainConsole(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError

    return PlainConsole(stderr=stderr, markup=False, emoji=False, highlight=False)
