"""A listing's text as lines, and the limits on its size."""

import re
from collections.abc import Sequence

from rpn.decoding import Decoded, decodings
from rpn.listing.invisible_characters import as_seen

SUFFIX = ".rpn"
MOST_BYTES = 2_000_000
MOST_PROGRAM_LINES = 10_000  # of steps and prose
LONGEST_LINE = 10_000  # before its comment
MOST_KEYS = 1000  # several memories' worth: reading stops there
LINE_END = re.compile(r"(\r\n|\r|\n)")
_TEST_TITLE = re.compile(r"test\b")


def split_lines(text: str) -> tuple[str, ...]:
    return tuple(LINE_END.split(as_seen(text))[::2])


def text_with_lines(data: bytes, lines: Sequence[str], name: str) -> Decoded | None:
    """A file's text in the encoding in which it was read as these lines. None if it has changed since."""
    return next((each for each in decodings(data, name) if split_lines(each.text) == lines), None)


def is_within_line_limits(lines: Sequence[str]) -> bool:
    """Whether what stands above the first test is small enough to be worth parsing whole."""
    count = 0
    for line in lines:
        if _TEST_TITLE.match(line):
            break
        code = re.split("[#;]|//", line, maxsplit=1)[0]
        count += len(code.split())
        if len(code) > LONGEST_LINE or count > 10 * MOST_KEYS:
            return False
    return True
