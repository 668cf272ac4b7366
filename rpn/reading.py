"""Finding a listing's file, and handing it to the parser or to the importer that it needs.

The readers are imported late, since lark takes longer to import than most commands take to run.
"""

import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from os import PathLike, fspath
from pathlib import Path

from rpn.decoding import CODE_PAGES, DecodingError, decodings
from rpn.errors import RpnError, require_type
from rpn.file_kinds import FileKind, kind_by_signature
from rpn.files import bundled_folder, read_bytes
from rpn.listing.problems import ListingError, Problem
from rpn.listing.sources import MOST_BYTES, SUFFIX, split_lines
from rpn.listing.structure import Listing
from rpn.machine import find_model
from rpn.machine.models import is_printing_twin, registration
from rpn.text import quoted

STANDARD_INPUT = "-"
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
    return _read_data(*_content(source), model)


def read_as_written(source: str | PathLike[str], model: str | None) -> Listing:
    """A listing on the model that it is written for. `model` serves only where the file does not settle that."""
    content = _content(source)
    try:
        return _read_data(*content, None)
    except ListingError:
        if not model:
            raise
    return _read_data(*content, model)


def parse_listing(text: str, name: str = "<listing>", model: str | None = None) -> Listing:
    """The listing in a string. `name` is for messages, and `model` overrides the text's own."""
    require_type(text, str, "a listing's text is a string")
    if len(text) > MOST_BYTES:
        raise ListingError(f"{name}: larger than the limit of {MOST_BYTES:,} bytes")
    return _read_text(text, name, None, model)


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
        raise ListingError(f"{source}: this is a folder, not a listing")
    if "\n" in str(source):
        raise ListingError("this is a listing's text, not a file's name: read it with rpn.parse_listing")
    from difflib import get_close_matches

    nearest = get_close_matches(str(source).removesuffix(SUFFIX), bundled, n=1)
    hint = f"the nearest is {quoted(nearest[0])}" if nearest else "`rpn list` shows those"
    raise ListingError(f"{source}: no such file, and no bundled listing of that name; {hint}")


def _content(source: str | PathLike[str]) -> tuple[bytes, str, Path | None]:
    """A source's bytes, its name for messages, and its path."""
    require_type(source, str | PathLike, "a listing is given by its path or its bundled name")
    if source != STANDARD_INPUT:
        path = find_listing(source)
        return read_bytes(path, MOST_BYTES), fspath(source), path
    data = sys.stdin.buffer.read(MOST_BYTES + 1) if sys.stdin else b""
    if len(data) > MOST_BYTES:
        raise ListingError(f"<stdin>: larger than the limit of {MOST_BYTES:,} bytes")
    return data, "<stdin>", None


def _read_data(data: bytes, name: str, path: Path | None, model: str | None) -> Listing:
    """The listing in a file's bytes. Nothing names a code page, so each is tried while signs are among the mistakes."""
    if kind_by_signature(data) is FileKind.TEENIX_CARD:
        from rpn.importers import teenix

        return on_model_by_name(replace(teenix.read_card(data, name, path), path=path), model)
    texts = decodings(data, name)
    try:
        likeliest = next(texts)
    except DecodingError as error:
        raise ListingError(str(error)) from None
    try:
        return _with_encoding_note(_read_text(likeliest.text, name, path, model), likeliest.encoding)
    except ListingError as error:
        if not likeliest.is_guess or all(problem.source.isascii() for problem in error.problems):
            raise
        failure = error
    for text, encoding in texts:
        try:
            return _with_encoding_note(_read_text(text, name, path, model), encoding)
        except ListingError:
            continue
    advice = f"was read as {CODE_PAGES[likeliest.encoding]}; if its signs look wrong above, save it as UTF-8"
    raise ListingError(f"{failure}\n{name}: {advice}", failure.problems)


def _with_encoding_note(listing: Listing, encoding: str) -> Listing:
    if encoding not in CODE_PAGES or encoding == "cp1252":
        return listing
    message = f"warning: read as {CODE_PAGES[encoding]} text; if that is wrong, save it as UTF-8"
    return replace(listing, warnings=(Problem(listing.name, 1, 1, message), *listing.warnings))


@lru_cache(maxsize=4)  # a user's suite may load the same listing for each of its tests
def _read_text(text: str, name: str, path: Path | None, model: str | None) -> Listing:
    """The listing in a text, whichever format that has."""
    kind = kind_by_signature(text.encode(errors="replace"))
    if kind is FileKind.X11_DUMP:
        from rpn.importers import x11_calc

        return on_model_by_name(replace(x11_calc.read_dump(split_lines(text), name), path=path), model)
    if kind is FileKind.MOCKINGBIRD_CARD:
        from rpn.importers import mockingbird

        return on_model_by_name(replace(mockingbird.read_card(text, name), path=path), model)
    if kind is FileKind.DATA_CARD:
        raise ListingError(f"{name}:1:1: this is a data card, not a listing; `rpn run --read-card` reads it")
    _refuse_other_formats(text, name)
    lines = split_lines(text)
    if kind is not FileKind.PANAMATIK_EXPORT:
        return _read_lines(lines, name, path, model)
    from rpn.importers import panamatik

    try:
        return on_model_by_name(replace(panamatik.read_export(lines, name), path=path), model)
    except ListingError as error:
        try:
            return _read_lines(lines, name, path, model)  # a pasted page can start with `HP25` and `PROGRAM` too
        except ListingError:
            raise error from None


def _read_lines(lines: Sequence[str], name: str, path: Path | None, model: str | None) -> Listing:
    """Parse or import a text's lines.

    One that is written for another model is read as written, and then carried over.
    """
    from rpn.listing.builder import build
    from rpn.listing.keycodes import printing_twin_of
    from rpn.listing.parser import parse_standard

    draft = parse_standard(lines, name)
    if draft is None:
        from rpn.importers.pasted.reader import read_pasted

        draft = read_pasted(lines, name)
    if not model:
        return build(draft, None, path)
    own = draft.model.text if draft.model else printing_twin_of(draft.steps)
    if not own or is_printing_twin(model) or registration(own) == registration(model):
        return build(draft, model, path)
    find_model(model)  # an unknown name is refused first
    try:
        listing = build(draft, own, path)
    except RpnError as error:
        try:
            return build(draft, model, path)  # the user knows better than the header
        except ListingError:
            raise error from None
    return on_model_by_name(listing, model)


def on_model_by_name(listing: Listing, model: str | None) -> Listing:
    """The listing itself, or if `model` is another, the steps of the same names on that one."""
    if not model or find_model(model).name == listing.model.name:
        return listing
    from rpn.porting.carry import carried

    return carried(listing, find_model(model))


def _refuse_other_formats(text: str, name: str) -> None:
    start = text[:2000].lstrip("\ufeff \t\r\n")
    for pattern, kind in _OTHER_FORMATS.items():
        if re.match(pattern, start, re.IGNORECASE):
            raise ListingError(f"{name}:1:1: this is {kind}, not a listing; copy its steps into a plain text file")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ListingError(f"{name}:{line}:1: this line holds a NUL byte: the file is a binary file, or damaged")
