"""Turning a file's bytes into text, in whatever encoding it was saved."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from rpn.errors import RpnError

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# The code pages that are tried, by Python's name, with the name that people know them by.
CODE_PAGES = {
    "cp1252": "Windows-1252",
    "cp932": "Shift JIS",
    "gbk": "GBK",
    "cp949": "CP949",
    "cp1251": "Windows-1251",
    "cp1250": "Windows-1250",
    "mac_roman": "Mac Roman",
    "cp850": "code page 850",
    "latin-1": "Latin-1",  # This comes last, since any bytes are valid in it.
}
_SAMPLE = 100_000  # bytes from which the code page is guessed
_HIGH_BYTES = re.compile(rb"[\x80-\x9f\xa1-\xff]+")  # all but ASCII and the no-break space
# In Western text, bytes that are not ASCII stand alone, or are two accented letters together, as in "ação".
_WESTERN_RUN = re.compile(rb"[^\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{2}")
# Two code pages keep the no-break space at another byte than A0. That byte between thousands identifies them.
_THOUSANDS_GAP = re.compile(rb"[0-9]([\xca\xff])[0-9]{3}")
_PAGE_OF_GAP = {b"\xca": "mac_roman", b"\xff": "cp850"}


class DecodingError(RpnError):
    """A file is Unicode text, but some of its bytes are damaged."""


class Decoded(NamedTuple):
    """A file's text. Any byte-order mark is kept as U+FEFF, so `text.encode(encoding)` gives the bytes back."""

    text: str
    encoding: str

    @property
    def is_guess(self) -> bool:
        """Whether the file is in a code page, which nothing in it names."""
        return self.encoding in CODE_PAGES


def decode(data: bytes, name: str) -> Decoded:
    """The likeliest text of a file. `name` is for messages."""
    return next(decodings(data, name))


def decodings(data: bytes, name: str) -> Iterator[Decoded]:
    """Each text that a file could hold, the likeliest first. Unicode gives one, and a code page at least one."""
    marked = marked_encoding(data)
    encoding = marked or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if marked or _is_mostly_utf8(data):
            line = len(re.split(r"\r\n|\r|\n", data[: error.start].decode(encoding)))
            cause = f"the file is {encoding.upper()} text, but is damaged or cut short on this line"
            raise DecodingError(f"{name}:{line}:1: {cause}") from None
    else:
        yield Decoded(text, encoding)
        return
    for page in dict.fromkeys([*_likely_code_pages(data[:_SAMPLE]), *CODE_PAGES]):
        try:
            yield Decoded(data.decode(page), page)
        except UnicodeDecodeError:
            continue


def marked_encoding(data: bytes) -> str | None:
    """The Unicode encoding that the first bytes show, if they show one."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 may have no mark, but if its text is mostly Latin, every other byte is zero.
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)  # the zeros at even and at odd places
    are_many, are_on_one_side = max(even, odd) * 4 > len(head), min(even, odd) * 8 < max(even, odd)
    if are_many and are_on_one_side:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether the file is damaged UTF-8: most of its non-ASCII bytes are valid there, as a code page's seldom are."""
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - damaged
    return sound > damaged


def _likely_code_pages(sample: bytes) -> list[str]:
    """The code pages that fit some bytes, the likeliest first."""
    if gap := _THOUSANDS_GAP.search(sample):
        return [_PAGE_OF_GAP[gap[1]]]
    runs = _HIGH_BYTES.findall(sample)
    western = sum(len(run) for run in runs if _WESTERN_RUN.fullmatch(run))
    if western * 2 >= sum(map(len, runs)):
        return ["cp1252"]
    from charset_normalizer import from_bytes  # It is slow to import, and few files need it.

    # Only the words with non-ASCII bytes are passed on. Keys and numbers would outweigh them, and show no language.
    words = b" ".join(re.findall(rb"[!-~]?[\x80-\xff][!-~\x80-\xff]*", sample))
    pages = [page for page in CODE_PAGES if page != "latin-1"]
    # Chinese text is mostly valid as Korean too. It then decodes to Chinese characters, which Korean seldom uses.
    if re.search("[\u4e00-\u9fff]", words.decode("cp949", "replace")):
        pages.remove("cp949")
    return [match.encoding for match in from_bytes(words, cp_isolation=pages)]
