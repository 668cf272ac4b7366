"""`rpn compare`."""

from collections.abc import Sequence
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
from rpn.comparing.cases import Case, cases_of_keys, cases_of_tests, read_variable
from rpn.comparing.comparison import PAUSES, Comparison
from rpn.errors import RpnError
from rpn.machine.timing import duration_text
from rpn.porting.across_models import TwoListings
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
    OLD's tests, and also compares what they name, such as Y or a register. Prints the steps that each ran and the time
    that a real calculator would take. Exits 1 if there is a difference, or else 2 if a case could not be compared.
    --model is for files that do not settle their own.

        rpn compare old.rpn new.rpn --keys "{x} R/S" --vary x=-50..50
    """
    listings = TwoListings(read_as_written(old, model), read_as_written(new, model))
    echo_problems([*listings.old.warnings, *listings.new.warnings])
    comparison = Comparison(listings, within=within, everything=everything, max_steps=max_steps)
    if vary and not keys:
        raise RpnError('--vary needs keys to put its values in, such as --keys "{x} R/S"')
    if keys:
        wanted = usable = _cases_of_keys(comparison, keys, vary, cases)
    else:
        wanted = cases_of_tests(listings)
        usable = _usable_tests(comparison, wanted)
    all_stop = True
    for case in usable:
        all_stop = comparison.try_case(case)
        if not all_stop:
            break
    _echo_differences(comparison, all_stop=all_stop)
    if all_stop:
        click.echo(visible(_verdict(comparison, left_out=len(wanted) - len(usable))) + "\n")
        _echo_efforts(comparison)
        _echo_advice(comparison)
    if comparison.differences:
        raise click.exceptions.Exit(1)
    if len(usable) < len(wanted):
        raise click.exceptions.Exit(2)


def _cases_of_keys(comparison: Comparison, keys: Sequence[str], vary: Sequence[str], most: int) -> list[Case]:
    """The cases of --keys and --vary. Raises RpnError if the keys do not suit both listings."""
    if not any(map(str.strip, keys)):
        raise RpnError('--keys is empty; give some, such as --keys "2 R/S"')
    cases, old = cases_of_keys(keys, [read_variable(text) for text in vary], most), comparison.listings.old
    for case in cases:
        if obstacle := comparison.obstacle(case):
            raise RpnError(f"--keys: {obstacle}; choose keys that do, or give both listings a test of the same name")
    for press in cases[0].presses:
        warn_of_keys(old.with_step_numbers(press.old_keys), old.model)
    return cases


def _usable_tests(comparison: Comparison, cases: Sequence[Case]) -> list[Case]:
    """The cases that can be compared, with a warning for each of the others. Raises RpnError if there is none."""
    old, new = comparison.listings.old, comparison.listings.new
    if not any(press.old_keys for case in cases for press in case.presses):
        raise RpnError(f'{old.name}: has no tests to take keys from; give some, such as --keys "2 R/S"')
    usable = []
    for case in cases:
        if obstacle := comparison.obstacle(case):
            note(f"warning: {case.name} cannot be compared: {obstacle}")
        else:
            usable.append(case)
    if len(usable) < len(cases):
        note(f"note: {new.name} can give its own keys in a test of the same name, with the same lines and numbers")
    if not usable:
        raise RpnError(f"{old.name}: none of its tests can be compared on the {new.model.name}")
    if borrowed := sum(case.has_other_keys for case in usable):
        note(
            f"note: in {count(borrowed, 'case')}, the {new.model.name} took the keys of {new.name}'s test of that name"
        )
    return usable


def _echo_differences(comparison: Comparison, *, all_stop: bool) -> None:
    """Print the first few differences. A program that did not stop is the last of them, and is always printed."""
    differences = [difference.text for difference in comparison.differences]
    endless = [] if all_stop else [differences.pop()]
    for text in [*differences[:_DIFFERENCES_SHOWN], *endless]:
        click.echo(visible(text))
    if endless:
        click.echo(f"Gave up after {count(comparison.cases_tried, 'case')}, since a program did not stop.")


def _verdict(comparison: Comparison, left_out: int) -> str:
    """The result in a sentence or two, which say what was compared."""
    always = ["the stack", "the registers"] if comparison.everything else ["X"]
    named, cases = list(comparison.also_compared), count(comparison.cases_tried, "case")
    margin = f" within {comparison.within:g}" if comparison.within else ""
    if comparison.differences:
        verdict = (
            f"Different in {len(comparison.differences):,} of {cases}, comparing {_joined(always + named)}{margin}"
        )
    else:
        subject = "The stack and the registers are" if comparison.everything else "X is"
        verdict = f"{subject} the same{margin} in {cases}"
        if named:
            verb = "are" if len(named) > 1 or named == [PAUSES] else "is"
            verdict += f", and so {verb} {_joined(named)} where the tests ask"
    return f"{verdict}. {count(left_out, 'case')} could not be compared." if left_out else f"{verdict}."


def _joined(names: Sequence[str]) -> str:
    """The names as in `X, Y and R1`."""
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def _echo_efforts(comparison: Comparison) -> None:
    rows = [
        [
            listing.name,
            listing.model.name,
            str(len(listing.working_steps)),
            f"{mean(effort.steps):,.1f}",
            f"{max(effort.steps):,}",
            duration_text(round(mean(effort.milliseconds))),
        ]
        for listing, effort in zip((comparison.listings.old, comparison.listings.new), comparison.efforts, strict=True)
    ]
    echo_table(["Listing", "Model", "Length", "Steps run,\nmean", "Steps run,\nmost", "Real time,\nmean"], rows)


def _echo_advice(comparison: Comparison) -> None:
    """Say where the result may prove less than it seems to, or may come only from rounding."""
    if not any(steps for effort in comparison.efforts for steps in effort.steps):
        note("warning: these keys ran no step of either program; is R/S missing?")
    if comparison.other_pauses:
        note(f"warning: after {comparison.other_pauses[0]}, the two pause on different displays, which is not compared")
    if slight := [difference.size for difference in comparison.differences if difference.is_in_last_digits]:
        within = next(text for text in ("1e-9", "1e-8", "1e-7") if max(slight) <= Decimal(text))
        cases = count(len(slight), "case")
        note(f"note: in {cases}, only the last digits differ; to allow for rounding, add --within {within}")
