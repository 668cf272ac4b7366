"""The `rpn` command: arguments in, text out. Each subcommand is imported only when it is used."""

import os
import sys
from importlib import import_module
from typing import Any

import click

from rpn.cli.streams import are_terminals, is_closed_pipe, tolerate_any_console
from rpn.errors import RpnError
from rpn.text import visible

__all__ = ["main"]

# Each command's line in `rpn --help`. They stand here, so that printing them imports none of the commands.
COMMANDS = {
    "tui": "Open the keypad and debugger.",
    "learn": "Take a lesson in the keypad.",
    "serve": "Put the calculator in students' browsers.",
    "publish": "Write the calculator as one web page.",
    "mark": "Mark students' hand-ins or listings.",
    "keys": "Press keys and print the display.",
    "run": "Load a listing, press keys and print the display.",
    "list": "Print a listing in standard form, with keycodes.",
    "format": "Tidy listings, keeping their comments and tests.",
    "check": "Find mistakes in listings without running them.",
    "test": "Run the tests inside listings.",
    "compare": "Show that a new listing gives an old one's answers.",
    "port": "Rewrite an HP-25 listing for another model.",
    "export": "Write a listing as an emulator's card, or for a forum.",
    "cohort": "Rebuild cohorts from their catches on the calculator.",
    "fisheries": "Use the methods that came after Mesnil's.",
}
UNUSABLE_INPUT, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"rpn.cli.{'list_' if cmd_name == 'list' else cmd_name}").command
        command.name, command.short_help = cmd_name, COMMANDS[cmd_name]
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def main(self, *args: Any, **kwargs: Any) -> Any:
        tolerate_any_console()
        try:
            # On Windows click would expand `*` and `~`, which here are keys.
            return super().main(*args, **{"windows_expand_args": False, **kwargs})
        except OSError as error:  # click prints --help and --version before `invoke` is reached.
            sys.exit(_report_system_error(error))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except RpnError as error:
            click.echo(visible(str(error)), err=True)
            ctx.exit(UNUSABLE_INPUT)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(INTERRUPTED)
        except OSError as error:
            ctx.exit(_report_system_error(error))


def _report_system_error(error: OSError) -> int:
    """Print the error, unless it only means that nobody is reading our output any more. Returns the exit status."""
    # Python flushes again on its way out, and would complain a second time.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if is_closed_pipe(error):
        return PIPE_CLOSED
    click.echo(visible(f"{error.filename or 'rpn'}: {error.strerror or error}"), err=True)
    return UNUSABLE_INPUT


@click.group(
    "rpn", cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(package_name="mesnil-rpn", prog_name="rpn")
@click.option("--projector", is_flag=True, help="Open the keypad with light colours and large digits.")
@click.pass_context
def main(ctx: click.Context, projector: bool) -> None:
    """The HP-25, HP-29C and HP-67, digit for digit, and Mesnil's 1978 catch-equation program.

    With no command, opens the keypad on Mesnil's program. To see the program at work on real catches, try
    `rpn cohort whiting`.
    """
    if ctx.invoked_subcommand:
        if projector:
            raise click.UsageError("--projector goes after the command's name, as in: rpn learn --projector")
        return
    if are_terminals(sys.stdin, sys.stdout):
        ctx.invoke(import_module("rpn.cli.tui").command, projector=projector)
    else:
        click.echo(ctx.get_help())
