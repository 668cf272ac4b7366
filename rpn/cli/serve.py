"""`rpn serve`: the keypad in students' browsers."""

from __future__ import annotations

import io
import math
import signal
import socket
from contextlib import redirect_stdout, suppress
from ipaddress import ip_address
from typing import TYPE_CHECKING

import click

from rpn.cli.common import model_option, projector_option
from rpn.errors import RpnError
from rpn.machine import find_model
from rpn.text import visible
from tui.serve.limits import Limits

if TYPE_CHECKING:
    from tui.serve.server import ClassroomServer
    from tui.serve.settings import KeypadSettings


@click.command()
@click.argument("names", nargs=-1, metavar="[LISTING or LESSON]...")
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    metavar="ADDRESS",
    help="The address to listen on. 0.0.0.0 lets in every computer that can reach this one.",
)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, show_default=True, metavar="PORT", help="0 is any free port."
)
@click.option(
    "--sessions",
    type=click.IntRange(min=1),
    default=Limits.sessions,
    show_default=True,
    metavar="N",
    help="The most calculators at once.",
)
@click.option(
    "--idle-minutes",
    type=click.FloatRange(min=0, min_open=True),
    default=Limits.idle_minutes,
    show_default=True,
    metavar="N",
    help="Switch a calculator off when it has not been touched for this long.",
)
@model_option
@projector_option
def command(
    names: tuple[str, ...], host: str, port: int, sessions: int, idle_minutes: float, model: str | None, projector: bool
) -> None:
    """Put the keypad in students' browsers.

    Each tab gets a calculator of its own. It opens on the first LISTING or LESSON, a file or a bundled name; with none,
    on Mesnil's program. Students can also open the others that you name, and what is bundled, but no other file.

    The first line printed is the address to open. Ctrl-C ends the class. The traffic is plain HTTP.
    """
    if math.isnan(idle_minutes):
        raise click.BadParameter("it must be a number.", param_hint="--idle-minutes")
    if not host.strip():  # as from a shell variable that is not set; to a socket, it means every address
        raise click.BadParameter("it is empty.", param_hint="--host")
    try:
        from tui.serve.addresses import listen
        from tui.serve.server import ClassroomServer
    except ImportError as error:
        raise RpnError(
            f"rpn serve needs textual-serve and the rest of the `serve` extra ({error}).\n"
            'Install them from rpn\'s folder with: pip install ".[serve]"'
        ) from None
    import asyncio

    if model:
        find_model(model)  # an unknown one is refused, even if only lessons are named
    limits = Limits(sessions=sessions, idle_minutes=idle_minutes)
    classroom = ClassroomServer(_settings(names, model, limits, projector), limits, _note)
    with listen(host, port) as listener, suppress(KeyboardInterrupt):
        asyncio.run(_serve_until_stopped(classroom, listener))
    _note("The class has ended, and every calculator is switched off.")


def _settings(names: tuple[str, ...], model: str | None, limits: Limits, projector: bool) -> KeypadSettings:
    """Read everything that was named, once, so that the teacher hears of a mistake first."""
    from tui.serve.settings import KeypadSettings, read_handout, without_folders
    from tui.versions import mesnil_for

    handouts = [read_handout(name, model) for name in names]
    for warning in (each for handout in handouts for each in handout.warnings):
        _note(str(warning))
    given = tuple(map(without_folders, handouts))
    return KeypadSettings(
        given[0] if given else mesnil_for(model or "HP-25"), given, limits.steps_per_second, projector
    )


async def _serve_until_stopped(classroom: ClassroomServer, listener: socket.socket) -> None:
    import asyncio

    stopped = asyncio.Event()
    with suppress(NotImplementedError):  # on Windows, Ctrl-C cancels this task instead
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    async with classroom.serving(listener):
        _announce(listener, str(classroom.key))
        with redirect_stdout(_Notes()):  # where textual-serve prints a keypad's errors
            await stopped.wait()


def _announce(listener: socket.socket, key: str) -> None:
    """Print the address to open, and say who can reach it."""
    from tui.serve.addresses import page_address, reachable_hosts

    bound, port = listener.getsockname()[:2]
    first, *others = reachable_hosts(bound)
    click.echo(page_address(first, port, key))
    for host in others:
        _note(f"On another of this computer's networks: {page_address(host, port, key)}")
    if not ip_address(first).is_loopback:
        _note("Anyone on the network who has that address gets a calculator. The traffic is not encrypted.")
    elif ip_address(bound).is_unspecified:
        _note("Only this computer can open that address, since it is on no network.")
    else:
        _note("Only this computer can open that address. For a class, add --host 0.0.0.0.")
    _note("Ctrl-C ends the class.")


def _note(text: str) -> None:
    click.echo(visible(text), err=True)


class _Notes(io.TextIOBase):
    """A stream that sends its text to standard error, safe to show: a traceback may quote what a student typed."""

    def write(self, text: str) -> int:
        _note(text.rstrip())
        return len(text)
