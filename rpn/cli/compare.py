"""`rpn compare`."""

from decimal import Decimal
from statistics import mean

import click

from rpn.cli.common import (
    complete_listing,
    echo_problems,
    max_steps_option,
    model_option,
    note,
    proportion,
    warn_of_keys,
)
from rpn.cli.output import echo_table
from rpn.comparing import Case, Comparison, cases_of_keys, cases_of_tests, read_variable
from rpn.errors import RpnError
from rpn.listing import Listing
from rpn.machine.timing import duration_text
from rpn.reading import read_as_written
from rpn.text import count, visible

_DIFFERENCES_SHOWN = 5


@click.command()
@click.argument("old", shell_complete=complete_listing)
@click.argument("new", shell_complete=complete_listing)
@click.option("--keys", multiple=True, metavar="KEYS", help="A line of keys, with {x} for a value. Can be repeated.")
@click.option("--vary", multiple=True, metavar="x=A..B", help="The values of {x}: a range, or a list such as x=1,2,5.")
@click.option(
    "--cases",
    type=click.IntRange(1, 100_000),
    default=200,
    show_default=True,
    metavar="N",
    help="Try this many at most.",
)
@click.option(
    "--within", type=proportion, default="0", metavar="REL", help="Allow a relative difference, such as 1e-9."
)
@click.option("--all", "everything", is_flag=True, help="Compare the whole stack and the registers too.")
@model_option
@max_steps_option
def command(
    old: str,
    new: str,
    keys: tuple[str, ...],
    vary: tuple[str, ...],
    cases: int,
    within: Decimal,
    everything: bool,
    model: str | None,
    max_steps: int,
) -> None:
    """Show that a NEW listing gives the OLD one's answers.

    Presses the same keys on both, and compares X and any Error after each line. Without --keys, it presses the keys of
    OLD's tests. Prints the steps that each ran and the time that a real calculator would take, and exits 1 if there is
    a difference. --model is for files that do not settle their own.

        rpn compare old.rpn new.rpn --keys "{x} R/S" --vary x=-50..50
    """
    comparison = Comparison(read_as_written(old, model), read_as_written(new, model), within, everything, max_steps)
    echo_problems([*comparison.old.warnings, *comparison.new.warnings])
    chosen = _cases(comparison.old, keys, vary, cases)
    all_stop = all(comparison.try_case(case) for case in chosen)
    _echo_result(comparison, all_stop=all_stop)
    raise click.exceptions.Exit(1 if comparison.differences else 0)


def _cases(old: Listing, keys: tuple[str, ...], vary: tuple[str, ...], most: int) -> list[Case]:
    if vary and not keys:
        raise RpnError('--vary needs keys to put its values in, such as --keys "{x} R/S"')
    cases = cases_of_keys(keys, [read_variable(text) for text in vary], most) if keys else cases_of_tests(old)
    if not any(line.strip() for case in cases for line in case.lines):
        raise RpnError(f'{old.name}: has no tests to take keys from; give some, such as --keys "2 R/S"')
    for line in cases[0].lines if keys else ():
        warn_of_keys(old.with_step_numbers(line), old.model)
    return cases


def _echo_result(comparison: Comparison, *, all_stop: bool) -> None:
    differences, tried = comparison.differences, len(comparison.efforts[0].steps)
    shown = differences[:_DIFFERENCES_SHOWN] if all_stop else [*differences[:-1][:_DIFFERENCES_SHOWN], differences[-1]]
    for difference in shown:
        click.echo(visible(difference))
    if not all_stop:
        click.echo(f"Gave up after {count(tried, 'case')}, since a program did not stop.")
        return
    if differences:
        click.echo(f"Different in {len(differences):,} of {count(tried, 'case')}.\n")
    else:
        click.echo(f"The same in {count(tried, 'case')}.\n")
    rows = [
        [
            listing.name,
            listing.model.name,
            str(len(listing.working_steps)),
            f"{mean(effort.steps):,.1f}",
            f"{max(effort.steps):,}",
            duration_text(round(mean(effort.milliseconds))),
        ]
        for listing, effort in zip((comparison.old, comparison.new), comparison.efforts, strict=True)
    ]
    echo_table(["Listing", "Model", "Length", "Steps run,\nmean", "Steps run,\nmost", "Real time,\nmean"], rows)
    if not any(steps for effort in comparison.efforts for steps in effort.steps):
        click.echo("warning: these keys ran no step of either program; is R/S missing?", err=True)
    if comparison.other_pauses:
        keys = comparison.other_pauses[0]
        note(f"warning: after {keys}, the two pause on different displays, which is not compared")
