"""Finding a listing, reading it, and refusing files that are something else."""

import re
from functools import cache, lru_cache
from pathlib import Path

from rpn.files import bundled_folder, read_bytes
from rpn.listing.problems import ListingError
from rpn.listing.sources import MOST_BYTES, SUFFIX, decode, split_lines
from rpn.listing.structure import Listing

_OTHER_FORMATS = {
    r"bplist|<\?xml[^>]*>\s*<!DOCTYPE plist|<plist": "a property list",
    r"<!DOCTYPE html|<html": "a web page",
    r"<\?xml|<[a-z][\w:-]*(?:\s[^<>]*)?>\s*<": "an XML file, such as an emulator's card",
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


def read_listing(source: str | Path, model: str | None = None) -> Listing:
    """The listing in a file, or the bundled one of this name. `model` overrides the file's own."""
    path = find_listing(source)
    text, encoding = decode(read_bytes(path, MOST_BYTES), str(source))
    try:
        return _parse(text, str(source), model, path)
    except ListingError as error:
        if encoding.startswith("utf") or all(problem.source.isascii() for problem in error.problems):
            raise
        advice = f"{source}: was read as Windows-1252; if its signs look wrong above, save it as UTF-8"
        raise ListingError(f"{error}\n{advice}", error.problems, error.draft) from None


def parse_listing(text: str, name: str = "<listing>", model: str | None = None) -> Listing:
    """The listing in a text. `name` is for messages, and `model` overrides the text's own."""
    if len(text) > MOST_BYTES:
        raise ListingError(f"{name}: larger than the limit of {MOST_BYTES:,} bytes")
    return _parse(text, name, model, None)


def find_listing(source: str | Path) -> Path:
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
    from difflib import get_close_matches

    nearest = get_close_matches(str(source).removesuffix(SUFFIX), bundled, n=1)
    hint = f"the nearest is {nearest[0]!r}" if nearest else "`rpn list` shows those"
    raise ListingError(f"{source}: no such file, and no bundled listing of that name; {hint}")


@lru_cache(maxsize=4)  # a user's suite may load the same listing for each of its tests
def _parse(text: str, name: str, model: str | None, path: Path | None) -> Listing:
    # Deferred, since lark takes longer to import than most commands take to run.
    from rpn.listing.reading.parser import Parser

    _refuse_other_formats(text, name)
    return Parser(split_lines(text), name, path).listing(model)


def _refuse_other_formats(text: str, name: str) -> None:
    start = text[:2000].lstrip("\ufeff \t\r\n")
    for pattern, kind in _OTHER_FORMATS.items():
        if re.match(pattern, start, re.IGNORECASE):
            raise ListingError(f"{name}:1:1: this is {kind}, not a listing; copy its steps into a plain text file")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ListingError(f"{name}:{line}:1: this line holds a NUL byte: the file is a binary file, or damaged")
