"""`rpn keys`."""

import click

from rpn.cli.common import max_steps_option, model_option, warn_of_keys
from rpn.cli.outcome import json_option, press, trace_option
from rpn.machine import Machine, find_model


# Unknown options pass through, because `-2.5` is a number to key in.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("keys", nargs=-1, required=True)
@model_option
@trace_option
@json_option
@max_steps_option
def command(keys: tuple[str, ...], model: str | None, trace: bool, as_json: bool, max_steps: int) -> None:
    """Press KEYS and print the display.

    The calculator, an HP-25 unless you choose another, has just been switched on. KEYS are key faces, numbers and
    function names, separated by blanks:

        rpn keys "2 ENTER 3 y^x FIX 9"
    """
    for word in keys:
        if word.startswith("--"):
            raise click.NoSuchOption(word)
    machine, line = Machine(find_model(model or "HP-25")), " ".join(keys)
    warn_of_keys(line, machine.model)
    press(machine, line, register_names={}, trace=trace, as_json=as_json, max_steps=max_steps)
