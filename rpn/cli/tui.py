"""`rpn tui`: the keypad."""

from __future__ import annotations

import codecs
import gc
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rpn.cli.common import complete_listing, hide_keypad_option, model_option, projector_option
from rpn.cli.streams import are_terminals
from rpn.errors import RpnError
from rpn.listing import Listing
from rpn.listing.sources import SUFFIX
from rpn.machine import find_model
from rpn.reading import STANDARD_INPUT, bundled_listings, read_listing

if TYPE_CHECKING:
    from rpn.lessons import Lesson


@click.command()
@click.argument("listing", required=False, shell_complete=complete_listing)
@click.option("--blank", is_flag=True, help="Start on an empty calculator.")
@model_option
@projector_option
@hide_keypad_option
def command(listing: str | None, blank: bool, model: str | None, projector: bool, hide_keypad: bool) -> None:
    """Open the keypad and debugger.

    LISTING is a file, a bundled name, or the name of a new file. With none, opens Mesnil's program with the whiting
    example ready, or an HP-29C as it was left. In the keypad, ? shows the keys and q leaves.
    """
    from rpn.workspace.versions import mesnil_for

    if blank and listing:
        raise click.UsageError("--blank starts on an empty calculator, so it takes no LISTING.")
    if listing:
        start = _named(listing, model)
    else:
        start = Listing(find_model(model or "HP-25")) if blank else mesnil_for(model or "HP-25")
    open_keypad(start, projector=projector, hide_keypad=hide_keypad, resume=not (listing or blank))


def _named(name: str, model: str | None) -> Listing:
    """The listing of this name, or a blank one for a file that is not there yet."""
    if os.path.lexists(name) or name in bundled_listings() or name == STANDARD_INPUT:
        return read_listing(name, model)
    path = Path(name if Path(name).suffix else name + SUFFIX)
    if os.path.lexists(path):
        return read_listing(path, model)
    if not os.path.isdir(path.parent):  # noqa: PTH112 (Path's own raises on a name that is too long)
        raise RpnError(f"{name}: no such file, and no such folder to make it in")
    return Listing(find_model(model or "HP-25"), name=str(path), path=path)


def has_terminal() -> bool:
    """Whether all three streams are a terminal's. textual draws on standard error."""
    return are_terminals(sys.stdin, sys.stdout, sys.stderr)


def open_keypad(
    start: Listing | Lesson, *, projector: bool, hide_keypad: bool, resume: bool = False, pick_lesson: bool = False
) -> None:
    if not has_terminal():
        raise RpnError("the keypad needs a terminal; in a script or a pipe, use `rpn keys`, `rpn run` or `rpn test`")
    if not codecs.lookup(sys.stderr.encoding).name.startswith("utf"):
        raise RpnError("the keypad needs a terminal that is set to UTF-8; check LANG and PYTHONIOENCODING")
    gc.disable()  # Starting makes no garbage, and looking for some would take a tenth of its time.
    from rpn.workspace.disk_storage import DiskStorage
    from rpn.workspace.surroundings import Appearance
    from tui.app import KeypadApp

    storage, appearance = DiskStorage(_state_folder()), Appearance(projector, hide_keypad)
    app = KeypadApp(start, storage, appearance=appearance, resume=resume, pick_lesson=pick_lesson)
    app.when_ready = _collect_only_new_garbage
    app.run()
    if app.return_code:
        raise click.exceptions.Exit(app.return_code)


def _collect_only_new_garbage() -> None:
    gc.freeze()
    gc.enable()


def _state_folder() -> Path | None:
    from platformdirs import user_state_path

    try:
        return user_state_path("rpn", appauthor=False)
    except (OSError, RuntimeError):  # There is no home folder.
        return None
