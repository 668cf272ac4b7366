"""`rpn serve`: a calculator in each student's browser."""

from __future__ import annotations

import math
import signal
import socket
import sys
from contextlib import suppress
from importlib.util import find_spec
from ipaddress import ip_address
from typing import TYPE_CHECKING

import click

from rpn.cli.common import homework_option, model_option, note, projector_option
from rpn.cli.streams import are_terminals
from rpn.extras import missing_extra
from rpn.text import visible
from rpn.web.serving.limits import ClassLimits

if TYPE_CHECKING:
    from rpn.web.serving.server import ClassroomServer

_DEFAULTS = ClassLimits()
_EXTRA_MODULES = ("aiohttp", "ifaddr", "segno")
_THREAD_TURN_SECONDS = 0.0005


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
    default=_DEFAULTS.sessions,
    show_default=True,
    metavar="N",
    help="The most calculators at once.",
)
@click.option(
    "--idle-minutes",
    type=click.FloatRange(min=0, min_open=True),
    default=_DEFAULTS.idle_minutes,
    show_default=True,
    metavar="N",
    help="Switch a calculator off when it has not been touched for this long.",
)
@homework_option
@model_option
@projector_option
def command(
    names: tuple[str, ...],
    host: str,
    port: int,
    sessions: int,
    idle_minutes: float,
    homework: bool,
    model: str | None,
    projector: bool,
) -> None:
    """Put the calculator in students' browsers.

    Each tab gets a calculator of its own. It opens on the first LISTING or LESSON, a file or a bundled name; with none,
    on Mesnil's program. Students can also open the others that you name, and what is bundled, but no other file of
    yours.

    The first line printed is the address to open. Ctrl-C ends the class. The traffic is plain HTTP.
    """
    if math.isnan(idle_minutes):
        raise click.BadParameter("it must be a number.", param_hint="--idle-minutes")
    if not host.strip():  # as from a shell variable that is not set; to a socket, it means every address
        raise click.BadParameter("it is empty.", param_hint="--host")
    if not all(map(find_spec, _EXTRA_MODULES)):
        raise missing_extra("rpn serve", "serve")
    import asyncio

    from rpn.web.handouts import read_offering
    from rpn.web.serving.addresses import listen
    from rpn.web.serving.server import ClassroomServer

    offering = read_offering(names, model, note, homework=homework, projector=projector)
    server = ClassroomServer(offering, ClassLimits(sessions, idle_minutes), note)
    with listen(host, port) as listener, suppress(KeyboardInterrupt):
        _prepare_process()
        asyncio.run(_serve_until_stopped(server, listener))
    note("The class has ended, and every calculator is switched off.")


def _prepare_process() -> None:
    """Make the settings that belong to the whole process, which from now on only serves the class."""
    import gc
    import logging

    class SafeFormatter(logging.Formatter):
        """A traceback may quote what a student typed, and the teacher's terminal must not obey that."""

        def format(self, record: logging.LogRecord) -> str:
            return visible(super().format(record))

    handler = logging.StreamHandler()
    handler.setFormatter(SafeFormatter())
    logging.getLogger().addHandler(handler)
    # While a thread reads a large paste, each key of another student waits several times for its turn to end.
    sys.setswitchinterval(_THREAD_TURN_SECONDS)
    gc.freeze()  # Otherwise each full collection looks through every library, and a key waits for it.


async def _serve_until_stopped(server: ClassroomServer, listener: socket.socket) -> None:
    import asyncio

    stopped = asyncio.Event()
    with suppress(NotImplementedError):  # on Windows, Ctrl-C cancels this task instead
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    async with server.serving(listener):
        _announce(listener, str(server.key))
        await stopped.wait()


def _announce(listener: socket.socket, key: str) -> None:
    """Print the address to open, and say who can reach it."""
    from rpn.web.serving.addresses import page_address, qr_code, reachable_hosts

    bound, port = listener.getsockname()[:2]
    first, *others = reachable_hosts(bound)
    address = page_address(first, port, key)
    click.echo(address)
    if are_terminals(sys.stderr):
        _show_qr_code(qr_code(address))
    for host in others:
        note(f"On another of this computer's networks: {page_address(host, port, key)}")
    if not ip_address(first).is_loopback:
        note("Anyone on the network who has that address gets a calculator. The traffic is not encrypted.")
    elif ip_address(bound).is_unspecified:
        note("Only this computer can open that address, since it is on no network.")
    else:
        note("Only this computer can open that address. For a class, add --host 0.0.0.0.")
    note("Ctrl-C ends the class.")


def _show_qr_code(lines: list[str]) -> None:
    """Print a QR code in fixed colours, since some cameras cannot read it with a terminal's light and dark swapped."""
    with suppress(UnicodeEncodeError):  # A terminal that has no block characters gets only the address.
        "".join(lines).encode(sys.stderr.encoding)
        for line in lines:
            click.secho(line, fg="bright_white", bg="black", err=True)
