"""`rpn run`."""

from pathlib import Path

import click

from rpn.cards import CardFeeder, read_data_card
from rpn.cli.common import complete_listing, echo_problems, max_steps_option, model_option, warn_of_keys
from rpn.cli.outcome import Profile, json_option, press, trace_option
from rpn.reading import read_listing

_CARD = click.Path(dir_okay=False, readable=False, path_type=Path)


@click.command()
@click.argument("listing", shell_complete=complete_listing)
@click.option(
    "--keys", default="R/S", show_default=True, metavar="KEYS", help="The keys to press, separated by blanks."
)
@model_option
@trace_option
@json_option
@click.option("-v", "--verbose", is_flag=True, help="Say how many steps ran, and how long they would really take.")
@click.option("--profile", is_flag=True, help="Print the listing, with each step's runs and real seconds.")
@click.option("--read-card", type=_CARD, help="HP-67: load the registers from this data card first.")
@click.option("--write-card", type=_CARD, help="HP-67: save the registers here at W/DATA, or else at the end.")
@max_steps_option
def command(
    listing: str,
    keys: str,
    model: str | None,
    trace: bool,
    as_json: bool,
    verbose: bool,
    profile: bool,
    read_card: Path | None,
    write_card: Path | None,
    max_steps: int,
) -> None:
    """Load LISTING, press keys and print the display.

    LISTING is a file, one of the bundled names that `rpn list` shows, or - for standard input.

        rpn run mesnil --keys ".2 STO 0 .5 STO 1 8 GTO 55 R/S"
    """
    program = read_listing(listing, model)
    echo_problems(program.warnings)
    keys = program.with_step_numbers(keys)
    warn_of_keys(keys, program.model)
    machine = program.loaded()
    if read_card:
        read_data_card(read_card, machine)
    feeder = CardFeeder(write_card, machine) if write_card else None
    press(
        machine,
        keys,
        program.register_names,
        trace=trace,
        as_json=as_json,
        max_steps=max_steps,
        feeder=feeder,
        profile=Profile(program) if profile else None,
        verbose=verbose,
    )
