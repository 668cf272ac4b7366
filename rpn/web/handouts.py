"""Reading the listings and lessons that a teacher has named, for a class or for a published page."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from rpn import lessons
from rpn.errors import RpnError
from rpn.files import is_bundled
from rpn.lessons import read_lesson
from rpn.listing import Listing
from rpn.machine import find_model
from rpn.reading import read_listing
from rpn.web.bridge import Offering
from rpn.workspace.browser_storage import Handout
from rpn.workspace.versions import mesnil_for


def read_offering(names: Sequence[str], model: str | None, warn: Callable[[str], None], *, projector: bool) -> Offering:
    """Read everything that was named, once, so that the teacher hears of a mistake before any student does.

    `model` overrides each listing's own. With no names, the page starts on Mesnil's program.
    """
    if model:
        find_model(model)  # An unknown one is refused, even if only lessons are named.
    handouts: list[Handout] = []
    for name in dict.fromkeys(names):
        handout = _read_handout(name, model)
        for warning in handout.warnings:
            warn(str(warning))
        handouts.append(_with_own_name(_without_folders(handout), handouts))
    start = handouts[0] if handouts else mesnil_for(model or "HP-25")
    return Offering(start, tuple(handouts), projector=projector)


def _read_handout(name: str, model: str | None) -> Handout:
    """Read a lesson or a listing, from a file or by its bundled name."""
    try:
        return read_lesson(name)
    except RpnError:
        if name.lower().endswith(lessons.SUFFIX):
            raise
    return read_listing(name, model)


def _without_folders(handout: Handout) -> Handout:
    """A copy that does not say where the teacher keeps the file, so that no page can show that or go back to it."""
    if isinstance(handout, Listing):
        return _listing_without_folders(handout)
    name = Path(handout.name).name
    path = handout.path if is_bundled(handout.path) else Path(name)
    return replace(handout, name=name, path=path, listing=_listing_without_folders(handout.listing), warnings=())


def _listing_without_folders(listing: Listing) -> Listing:
    path = listing.path if is_bundled(listing.path) else None
    return replace(listing, name=Path(listing.name).name, path=path, warnings=())


def _with_own_name(handout: Handout, earlier: Sequence[Handout]) -> Handout:
    """The handout, renamed if a file from another folder has its name."""
    taken, path = {each.name for each in earlier}, Path(handout.name)
    if handout.name not in taken:
        return handout
    numbered = (f"{path.stem}-{number}{path.suffix}" for number in count(2))
    return replace(handout, name=next(name for name in numbered if name not in taken))
