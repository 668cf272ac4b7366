"""Finding a listing's file, and reading it.

Text goes one way: it is split into sections, the grammar reads each line, the importer reads any program lines that the
grammar cannot, and the builder looks the steps up on a model. Another emulator's file has an importer of its own.

The modules that need lark or an XML parser are imported where they are used. lark takes longer to import than most
commands take to run, and the keypad opens its first listing from a cache, without it.
"""

import os
import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cache, lru_cache, partial
from os import PathLike, fspath
from pathlib import Path

from rpn.decoding import CODE_PAGES, DecodingError, decodings
from rpn.errors import require_type
from rpn.file_kinds import FileKind, kind_by_signature
from rpn.files import bundled_folder, read_bytes
from rpn.importers.magnetic_cards import read_card
from rpn.importers.x11_calc import read_dump
from rpn.listing.problems import ListingError, Problems, note, refusal
from rpn.listing.sources import MOST_BYTES, SUFFIX, lines_as_written, split_lines
from rpn.listing.structure import Listing, Reading
from rpn.machine import find_model
from rpn.machine.models import is_printing_twin, registration
from rpn.text import quoted

__all__ = [
    "STANDARD_INPUT",
    "Reading",
    "bundled_listings",
    "content_of",
    "find_listing",
    "on_model_by_name",
    "parse_listing",
    "read_as_written",
    "read_data",
    "read_file",
    "read_listing",
    "read_text",
]

STANDARD_INPUT = "-"
_TOO_LARGE = f"larger than the limit of {MOST_BYTES:,} bytes"
# Files that people may take for a listing, by how they start.
_OTHER_FORMATS = {
    r"bplist|<\?xml[^>]*>\s*<!DOCTYPE plist|<plist": "a property list",
    r"<!DOCTYPE html|<html": "a web page",
    r"<\?xml|<[a-z][\w:-]*(?:\s[^<>]*)?>\s*<": "an XML file, but no Mockingbird card",
    r"\{\\rtf": "a rich-text (RTF) document",
    r"%PDF-": "a PDF document",
    r"PK\x03\x04": "a zip archive or an office document",
    r'\{\s*"[^"\n]*"\s*:|\[\s*\{': "a JSON file",
    r"(?:(?:\w{1,8}\s*[:=]\s*)?(?:[0-9a-f]{14}|(?:[0-9a-f]{1,2},){13}[0-9a-f]{1,2},?)\s+){3}": "a register dump",
}


@cache
def bundled_listings() -> dict[str, Path]:
    """The listings that come with rpn, by name."""
    return {path.stem: path for path in sorted(bundled_folder().rglob(f"*{SUFFIX}"), key=lambda path: path.stem)}


def read_listing(source: str | PathLike[str], model: str | None = None) -> Listing:
    """The listing in a file or an emulator's card, or the bundled one of this name. `model` overrides its own."""
    return read_file(source, model).whole()


def parse_listing(text: str, name: str = "<listing>", model: str | None = None) -> Listing:
    """The listing in a string. `name` is for messages, and `model` overrides the text's own."""
    require_type(text, str, "a listing's text is a string")
    if model:
        find_model(model)  # An unknown name raises ModelError.
    return read_text(text, name, model).whole()


def read_text(text: str, name: str = "<listing>", model: str | None = None) -> Reading:
    """As `parse_listing`, but it never raises: it gives as much as could be read, and what is wrong with the rest."""
    return _refusal_before_reading(len(text), name, model) or _read_text(text, name, path=None, model=model)


def read_data(data: bytes, name: str, model: str | None = None, others: Mapping[str, bytes] | None = None) -> Reading:
    """As `read_text`, for the content of a file, such as an upload. It opens no file.

    `others` has the content of any files that came with it, by name. A card's other side is looked for among them.
    """
    return _refusal_before_reading(len(data), name, model) or _read_data(
        data, name, path=None, model=model, file_beside=(others or {}).get
    )


def read_file(source: str | PathLike[str], model: str | None = None) -> Reading:
    """As `read_listing`, but it raises only for a file or a model that cannot be found."""
    data, name, path = content_of(source)
    if model:
        find_model(model)  # An unknown name raises ModelError.
    return _read_data(data, name, path, model, partial(_file_beside, path))


def read_as_written(source: str | PathLike[str], model: str | None) -> Listing:
    """A listing on the model that it is written for. `model` serves only where the file does not settle that."""
    data, name, path = content_of(source)
    reading = _read_data(data, name, path, model=None, file_beside=partial(_file_beside, path))
    if reading.error and model:
        find_model(model)  # An unknown name raises ModelError.
        reading = _read_data(data, name, path, model, partial(_file_beside, path))
    return reading.whole()


def on_model_by_name(listing: Listing, model: str | None) -> Listing:
    """The listing itself, or if `model` is another, the steps of the same names on that one."""
    if not model or find_model(model).name == listing.model.name:
        return listing
    from rpn.porting.carry import carried

    return carried(listing, find_model(model))


def find_listing(source: str | PathLike[str]) -> Path:
    """The file with this path, or else the bundled listing with this name."""
    path = Path(source)
    try:
        if path.exists() and not path.is_dir():
            return path
        is_folder = path.is_dir()
    except (OSError, ValueError):
        is_folder = False
    bundled = bundled_listings()
    if str(source) in bundled:
        return bundled[str(source)]
    if is_folder:
        try:
            os.scandir(fspath(source)).close()
        except OSError as error:
            raise ListingError(f"{source}: this folder cannot be searched: {error.strerror}") from None
        raise ListingError(f"{source}: this is a folder, not a listing")
    if "\n" in str(source):
        raise ListingError("this is a listing's text, not a file's name: read it with rpn.parse_listing")
    nearest = get_close_matches(str(source).removesuffix(SUFFIX), bundled, n=1)
    hint = f"the nearest is {quoted(nearest[0])}" if nearest else "`rpn list` shows those"
    raise ListingError(f"{source}: no such file, and no bundled listing of that name; {hint}")


def content_of(source: str | PathLike[str]) -> tuple[bytes, str, Path | None]:
    """The bytes of a file, a bundled listing or standard input, with a name for messages and any path."""
    require_type(source, str | PathLike, "a listing is given by its path or its bundled name")
    if source != STANDARD_INPUT:
        path = find_listing(source)
        return read_bytes(path, MOST_BYTES), fspath(source), path
    data = sys.stdin.buffer.read(MOST_BYTES + 1) if sys.stdin else b""
    if len(data) > MOST_BYTES:
        raise ListingError(f"<stdin>: {_TOO_LARGE}")
    return data, "<stdin>", None


def _file_beside(path: Path | None, name: str) -> bytes | None:
    """The content of the file of this name in the same folder as `path`. None if there is no such file."""
    return read_bytes(path.with_name(name), MOST_BYTES) if path and path.with_name(name).is_file() else None


def _refusal_before_reading(size: int, name: str, model: str | None) -> Reading | None:
    """The result for a text that is too large to read, or for an unknown model. None if reading can go ahead."""
    if size > MOST_BYTES:
        return Reading(None, refusal(name, 1, _TOO_LARGE))
    if model and not registration(model):
        return Reading(None, refusal(name, 1, f"unknown model {quoted(model)}"))
    return None


def _read_data(
    data: bytes, name: str, path: Path | None, model: str | None, file_beside: Callable[[str], bytes | None]
) -> Reading:
    """Read a file's bytes. If the encoding was guessed and errors fall on non-ASCII lines, try the others."""
    if kind_by_signature(data) in (FileKind.TEENIX_CARD, FileKind.X11_CARD):
        return _imported(lambda: read_card(data, name, file_beside), path, model)
    texts = decodings(data, name)
    try:
        likeliest = next(texts)
    except DecodingError as error:
        return Reading(None, ListingError(str(error)))
    first = _read_text(likeliest.text, name, path, model)
    if not first.error:
        return _with_encoding_note(first, likeliest.encoding)
    if not likeliest.is_guess or all(problem.source.isascii() for problem in first.error.problems):
        return first
    for text, encoding in texts:
        if not (reading := _read_text(text, name, path, model)).error:
            return _with_encoding_note(reading, encoding)
    advice = f"was read as {CODE_PAGES[likeliest.encoding]}; if its signs look wrong above, save it as UTF-8"
    return replace(first, error=ListingError(f"{first.error}\n{name}: {advice}", first.error.problems))


def _with_encoding_note(reading: Reading, encoding: str) -> Reading:
    """The reading, with a warning if its encoding was a guess. Windows-1252 is too common to warn of."""
    if encoding not in CODE_PAGES or encoding == "cp1252":
        return reading
    listing = reading.whole()
    guess = note(listing.name, 1, f"read as {CODE_PAGES[encoding]} text; if that is wrong, save it as UTF-8")
    return Reading(replace(listing, warnings=(guess, *listing.warnings)))


@lru_cache(maxsize=4)  # A user's suite may load the same listing for each of its tests.
def _read_text(text: str, name: str, path: Path | None, model: str | None) -> Reading:
    """Read a text, whichever format it has."""
    kind = kind_by_signature(text.encode(errors="replace"))
    if kind in (FileKind.X11_DUMP, FileKind.X11_CARD, FileKind.MOCKINGBIRD_CARD, FileKind.PANAMATIK_EXPORT):
        reading = _imported(lambda: _import_text(text, kind, name), path, model)
        if not reading.error or kind is not FileKind.PANAMATIK_EXPORT:
            return reading
        # A pasted page can start with `HP25` and `PROGRAM` too.
        return _first_sound(reading, _read_listing_text(text, name, path, model))
    if kind is FileKind.DATA_CARD:
        return Reading(None, refusal(name, 1, "this is a data card, not a listing; `rpn run --read-card` reads it"))
    if kind is FileKind.HAND_IN:
        return Reading(None, refusal(name, 1, "this is a hand-in, not a listing; `rpn mark` reads it"))
    start = text[:2000].lstrip("\ufeff \t\r\n")
    for pattern, other in _OTHER_FORMATS.items():
        if re.match(pattern, start, re.IGNORECASE):
            cause = f"this is {other}, not a listing; copy its steps into a plain text file"
            return Reading(None, refusal(name, 1, cause))
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        return Reading(None, refusal(name, line, "this line holds a NUL byte: the file is a binary file, or damaged"))
    return _read_listing_text(text, name, path, model)


def _import_text(text: str, kind: FileKind, name: str) -> Listing:
    """The listing in another emulator's text file. Raises ListingError."""
    if kind is FileKind.X11_DUMP:
        return read_dump(split_lines(text), name)
    if kind is FileKind.X11_CARD:
        return read_card(text.encode(errors="replace"), name, file_beside=lambda _name: None)
    if kind is FileKind.MOCKINGBIRD_CARD:
        from rpn.importers import mockingbird

        return mockingbird.read_card(text, name)
    from rpn.importers.panamatik import read_export

    return read_export(split_lines(text), name)


def _read_listing_text(text: str, name: str, path: Path | None, model: str | None) -> Reading:
    """Read a standard or a pasted listing. One that is for another model is read as written, and then carried over."""
    from rpn.listing.builder import build
    from rpn.listing.keycodes import printing_twin_of
    from rpn.listing.parser import parse
    from rpn.listing.sections import split_sections

    problems = Problems(name, split_lines(text), lines_as_written(text))
    try:
        parsed = parse(problems, split_sections(problems))
        draft = parsed.draft
        if not parsed.is_certain:
            from rpn.importers.pasted.reader import read_pasted

            draft = read_pasted(parsed)
    except ListingError as error:
        return Reading(None, error)
    if not model:
        return build(draft, path=path)
    written_for = draft.model.text if draft.model else printing_twin_of(draft.steps)
    if not written_for or is_printing_twin(model) or registration(written_for) == registration(model):
        return build(draft, model, path)
    reading = build(draft, written_for if registration(written_for) else None, path)
    if reading.error:  # The header may be wrong, and the user right.
        return _first_sound(reading, build(draft, model, path))
    return _imported(reading.whole, path, model)


def _first_sound(likelier: Reading, other: Reading) -> Reading:
    """The likelier reading, unless it has mistakes and the other has none."""
    return other if likelier.error and not other.error else likelier


def _imported(read: Callable[[], Listing], path: Path | None, model: str | None) -> Reading:
    """The result of a reader that raises its mistakes, carried over to `model` if that is given."""
    try:
        return Reading(on_model_by_name(replace(read(), path=path), model))
    except ListingError as error:
        return Reading(None, error)
