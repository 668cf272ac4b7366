"""What every served keypad starts with, and how the server hands that to a keypad's process."""

import os
import pickle
from dataclasses import dataclass, replace
from pathlib import Path

from rpn import lessons
from rpn.errors import RpnError
from rpn.files import is_bundled
from rpn.lessons import Lesson, read_lesson
from rpn.listing import Listing
from rpn.reading import read_listing

Handout = Listing | Lesson  # what the teacher names for the class
_LENGTH_BYTES = 4


@dataclass(frozen=True)
class KeypadSettings:
    start: Handout
    handouts: tuple[Handout, ...]
    steps_per_second: int
    projector: bool = False


def read_handout(name: str, model: str | None) -> Handout:
    """Read a lesson or a listing, from a file or by its bundled name. `model` overrides a listing's own."""
    try:
        return read_lesson(name)
    except RpnError:
        if name.lower().endswith(lessons.SUFFIX):
            raise
    return read_listing(name, model)


def without_folders(handout: Handout) -> Handout:
    """A copy that does not say where the teacher keeps the file, so that no keypad can show that or go back to it."""
    if isinstance(handout, Listing):
        return _listing_without_folders(handout)
    if is_bundled(handout.path):
        return handout
    name = handout.path.name
    return replace(handout, name=name, path=Path(name), listing=_listing_without_folders(handout.listing))


def _listing_without_folders(listing: Listing) -> Listing:
    if is_bundled(listing.path):
        return listing
    return replace(listing, name=Path(listing.name).name, path=None, warnings=())


def encode_settings(settings: KeypadSettings) -> bytes:
    """The settings as bytes, after their length. Pickle is safe here: only the server writes to a keypad's pipe."""
    data = pickle.dumps(settings)
    return len(data).to_bytes(_LENGTH_BYTES) + data


def read_settings(descriptor: int) -> KeypadSettings:
    """Read what `encode_settings` made from a pipe. What follows it there is left for textual to read."""
    length = int.from_bytes(_read_exactly(descriptor, _LENGTH_BYTES))
    settings: KeypadSettings = pickle.loads(_read_exactly(descriptor, length))
    return settings


def _read_exactly(descriptor: int, length: int) -> bytes:
    data = b""
    while len(data) < length:
        more = os.read(descriptor, length - len(data))
        if not more:
            raise EOFError("the server has gone")
        data += more
    return data
