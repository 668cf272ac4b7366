"""`rpn tui`: the keypad."""

from __future__ import annotations

import codecs
import sys
from typing import TYPE_CHECKING

import click

from rpn.cli.common import complete_listing, model_option
from rpn.errors import RpnError
from rpn.listing import Listing
from rpn.reading import read_listing

if TYPE_CHECKING:
    from rpn.lessons import Lesson

projector_option = click.option("--projector", is_flag=True, help="Use light colours and large digits.")


@click.command()
@click.argument("listing", required=False, shell_complete=complete_listing)
@model_option
@projector_option
def command(listing: str | None, model: str | None, projector: bool) -> None:
    """Open the keypad and debugger.

    LISTING is a file or a bundled name. With none, opens Mesnil's program with the whiting example ready. In the
    keypad, ? shows the keys and q leaves.
    """
    if listing:
        open_keypad(read_listing(listing, model), projector=projector)
    else:
        from tui.versions import mesnil_for

        open_keypad(mesnil_for(model or "HP-25"), projector=projector)


def open_keypad(start: Listing | Lesson, *, projector: bool = False, pick_lesson: bool = False) -> None:
    # textual draws on standard error.
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        raise RpnError("the keypad needs a terminal; in a script or a pipe, use `rpn keys`, `rpn run` or `rpn test`")
    if not codecs.lookup(sys.stderr.encoding).name.startswith("utf"):
        raise RpnError("the keypad needs a terminal that is set to UTF-8; check LANG and PYTHONIOENCODING")
    from tui.app import KeypadApp

    app = KeypadApp(start, projector=projector, pick_lesson=pick_lesson)
    app.run()
    if app.return_code:
        raise click.exceptions.Exit(app.return_code)
