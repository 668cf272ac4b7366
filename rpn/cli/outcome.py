"""What `rpn keys` and `rpn run` share: pressing the keys, and printing the outcome, the trace and the profile."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import click

from rpn.machine import Fault, Instruction, Machine, State, StepBudgetError, Watcher, step_milliseconds
from rpn.machine.number_format import exact_text
from rpn.machine.timing import duration_text
from rpn.text import count, visible

if TYPE_CHECKING:
    from rpn.cards import CardFeeder
    from rpn.listing import Listing

_LAST_PAUSES = 100  # Only this many paused displays are printed for a program that does not stop.

json_option = click.option("--json", "as_json", is_flag=True, help="Print the stack and registers too, as JSON.")
trace_option = click.option("--trace", is_flag=True, help="Print each step, its key, the stack and X in symbols.")


def press(
    machine: Machine,
    keys: str,
    register_names: Mapping[int, str],
    *,
    trace: bool,
    as_json: bool,
    max_steps: int,
    feeder: CardFeeder | None = None,
    profile: Profile | None = None,
    verbose: bool = False,
) -> None:
    """Press the keys, print the result, and exit with 1 if the calculator shows an error."""
    watchers = [_tracer(machine, register_names, to_stderr=as_json)] if trace else []
    watchers += [each.watch for each in (profile, feeder) if each]

    def watch(step: int, instruction: Instruction, state: State) -> None:
        for watcher in watchers:
            watcher(step, instruction, state)

    def print_profile() -> None:
        if profile:
            click.echo("\n".join(profile.lines()), err=as_json)

    try:
        machine.press(keys, max_steps, watch if watchers else None)
    except StepBudgetError:
        _echo_pauses(machine.shown[-_LAST_PAUSES:])
        print_profile()  # It shows where the endless loop is.
        raise
    print_profile()
    fault = machine.fault
    if feeder and not fault:
        feeder.save()
    if as_json:
        click.echo(_json(machine))
    else:
        _echo_pauses(machine.shown)
        click.echo(machine.display)
    if fault:
        click.echo(_describe(fault, machine), err=True)
        if feeder:
            click.echo(visible(f"{feeder.path}: not written, since the run ended in {fault.message}"), err=True)
        raise click.exceptions.Exit(1)
    if verbose and not as_json:
        click.echo(_steps_and_time(machine), err=True)


def _steps_and_time(machine: Machine) -> str:
    """The line for -v: `166 steps run, which would take a real HP-25 about 11.0 s`."""
    steps = f"{count(machine.steps_run, 'step')} run"
    if not machine.steps_run:
        return steps
    return f"{steps}, which would take a real {machine.model.name} about {duration_text(machine.milliseconds_run)}"


def _echo_pauses(displays: Sequence[str]) -> None:
    for display in displays:
        click.echo(f"paused on {display}", err=True)


def _describe(fault: Fault, machine: Machine) -> str:
    """The place and cause of a fault: `Error at step 07, ÷: division by zero; 7 steps run`."""
    is_from_keyboard = fault.step == 0
    place = "from the key" if is_from_keyboard else f"at step {machine.model.step_number(fault.step)},"
    steps = f"; {count(machine.steps_run, 'step')} run" if machine.steps_run else ""
    return f"{fault.message} {place} {fault.key}: {fault.cause}{steps}"


def _tracer(machine: Machine, register_names: Mapping[int, str], *, to_stderr: bool) -> Watcher:
    """A watcher that prints a row for each instruction, under a heading."""
    from rpn.debugger.symbols import Symbols  # Only --trace needs it, so `rpn keys` starts without it.

    symbols, has_heading = Symbols(machine.model, register_names), False

    def echo_row(step: str, key: str, stack: tuple[str, ...], formula: str) -> None:
        click.echo(f"{step:4} {key:9}{''.join(f' {value:>13}' for value in stack)}  {visible(formula)}", err=to_stderr)

    def trace(step: int, instruction: Instruction, state: State) -> None:
        nonlocal has_heading
        if not has_heading:
            echo_row("step", "key", tuple("XYZT"), "X in symbols")
            has_heading = True
        symbols.watch(step, instruction, state)
        number = machine.model.step_number(step) if step else ""
        x_in_symbols = state.message or symbols.formulas(state)[0]
        echo_row(number, instruction.text, tuple(map(exact_text, state.stack)), x_in_symbols)

    return trace


def _json(machine: Machine) -> str:
    import json  # Only --json needs it, so `rpn keys` starts without it.

    state = machine.state
    return json.dumps(
        {
            "model": machine.model.name,
            "display": machine.display,
            "stack": [exact_text(value) for value in state.stack],
            "last_x": exact_text(state.last_x),
            "registers": [exact_text(value) for value in state.registers],
            "shown": machine.shown,
            "steps_run": machine.steps_run,
            "seconds_run": machine.milliseconds_run / 1000,
            "fault": machine.fault._asdict() if machine.fault else None,
        }
    )


class Profile:
    """Counts the steps of a listing as they run. Pass `watch` to the machine as its watcher."""

    def __init__(self, listing: Listing) -> None:
        self._model = listing.model
        # A row is a step number with its instruction, because keys in PRGM mode can change a step between two runs.
        self._comments = {(step.number, step.instruction): step.comment for step in listing.steps}
        self._runs: Counter[tuple[int, Instruction]] = Counter()
        self._milliseconds: Counter[tuple[int, Instruction]] = Counter()

    def watch(self, step: int, instruction: Instruction, state: State) -> None:
        if step:  # A key that is pressed by hand has step 0, and is no part of the program.
            self._runs[step, instruction] += 1
            self._milliseconds[step, instruction] += step_milliseconds(self._model, step, state)

    def lines(self) -> Iterator[str]:
        """A heading, a row for each step that is in the listing or has run, and the totals."""
        yield f"{'step':5}{'key':12}{'runs':>9}{'seconds':>11}{'share':>7}"
        for row in sorted(self._comments | self._runs, key=lambda row: row[0]):
            step, instruction = row
            figures = self._figures(self._runs[row], self._milliseconds[row])
            line = f"{self._model.step_number(step):5}{instruction.keyed_text:12}{figures}"
            comment = self._comments.get(row)
            yield f"{line}  # {visible(comment)}" if comment else line.rstrip()
        yield f"{'total':17}{self._figures(self._runs.total(), self._milliseconds.total())}".rstrip()

    def _figures(self, runs: int, milliseconds: int) -> str:
        if not runs:
            return f"{0:9}{'':18}"
        return f"{runs:9,} {milliseconds / 1000:10,.2f}{milliseconds / self._milliseconds.total():7.0%}"
