"""A listing file's bytes as lines of text."""

import re

from rpn.files import marked_encoding
from rpn.listing.problems import ListingError
from rpn.listing.unseen import as_seen

SUFFIX = ".rpn"
MOST_BYTES = 2_000_000
LINE_END = re.compile(r"(\r\n|\r|\n)")


def decode(data: bytes, name: str) -> tuple[str, str]:
    """The text, with any byte-order mark, and the encoding that gives the same bytes back."""
    encoding = marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8"), encoding or "utf-8"
    except UnicodeDecodeError as error:
        # A code page's bytes seldom happen to form UTF-8, so where most do, the rest are damage.
        lenient = data.decode("utf-8", "replace")
        if encoding or len(re.findall("[^\0-\x7f\ufffd]", lenient)) > lenient.count("\ufffd"):
            line = len(split_lines(data[: error.start].decode(encoding or "utf-8")))
            message = f"the file is {(encoding or 'utf-8').upper()} text, but is damaged or cut short on this line"
            raise ListingError(f"{name}:{line}:1: {message}") from None
    encoding = "latin-1" if re.search(b"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"  # which lacks these five
    return data.decode(encoding), encoding


def split_lines(text: str) -> tuple[str, ...]:
    return tuple(LINE_END.split(as_seen(text))[::2])
