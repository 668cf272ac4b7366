"""A listing's text as lines: the limits on its size, its comments and code fences, and its invisible characters."""

import re
from collections.abc import Sequence

from rpn.decoding import Decoded, decodings
from rpn.file_kinds import LISTING_SUFFIX
from rpn.machine.spellings import fold
from rpn.text import visible

SUFFIX = LISTING_SUFFIX
MOST_BYTES = 2_000_000
MOST_PROGRAM_LINES = 10_000  # of steps and prose
LONGEST_LINE = 10_000  # characters before its comment
MOST_KEYS = 1000  # Reading stops here, at several times the largest memory.

LINE_END = re.compile(r"(\r\n|\r|\n)")
COMMENT_START = re.compile(r"(?<!\S)#|;|//")  # `#` needs a blank before it, so that `x#y` can be a key's name.
STEP_NAMES = re.compile(r"\s*(?:[^\W\d][\w-]*:\s*)*")  # A line's indent, and any names such as `loop:` after that.
_FENCE = re.compile(r"\s*(?:(?:`{3,}|~{3,})[ \w-]*|\[/?(?:code|pre)(?:=\w+)?\]\s*)", re.IGNORECASE)

# Web pages and word processors leave these where a blank, or nothing at all, is seen.
_JOINERS = "\u200c\u200d"
_FILE_MARKS = "\ufeff\x1a"
_UNSEEN = re.compile(f"[{_FILE_MARKS}]+|[{_JOINERS}\u200b\u200e\u200f\u2060\ufe0f\xad]+")
_ODD_BLANK = re.compile(r"[^\S \t\r\n]")


def split_lines(text: str) -> tuple[str, ...]:
    """The lines of a text as a person sees them."""
    return tuple(LINE_END.split(as_seen(text))[::2])  # The line ends are at the odd places.


def lines_as_written(text: str) -> tuple[str, ...]:
    """The lines of a text with their invisible characters, but for a byte-order mark."""
    return tuple(LINE_END.split(text.removeprefix("\ufeff"))[::2])


def line_end_of(text: str) -> str:
    """The characters that end the text's first line."""
    return found[0] if (found := LINE_END.search(text)) else "\n"


def text_with_lines(data: bytes, lines: Sequence[str], name: str) -> Decoded | None:
    """A file's text in the encoding in which it was read as these lines. None if it has changed since."""
    return next((each for each in decodings(data, name) if split_lines(each.text) == lines), None)


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", ";", "//"))


def is_fence(text: str) -> bool:
    """Whether a line opens or closes a block of code, in Markdown or BBCode."""
    return bool(_FENCE.fullmatch(text))


def fenced_lines(numbers: Sequence[int], source: Sequence[str]) -> set[int]:
    """Those of these lines that are within code fences. If a fence is never closed, none of them count."""
    inside, is_open = set(), False
    for number in numbers:
        if is_fence(source[number - 1]):
            is_open = not is_open
        elif is_open:
            inside.add(number)
    return set() if is_open else inside


def uncommented(comment: str) -> str:
    """A comment without its mark, but with any further indent."""
    return visible(comment[2 if comment.startswith("//") else 1 :].removeprefix(" ").rstrip())


def split_comment(line: str) -> tuple[str, str]:
    """What stands before a line's comment, and the comment with its mark."""
    mark = COMMENT_START.search(line)
    return (line[: mark.start()], line[mark.start() :]) if mark else (line, "")


def as_seen(text: str) -> str:
    """The text with plain blanks, and without the unseen characters that are no part of anyone's writing."""
    return _ODD_BLANK.sub(" ", _UNSEEN.sub(lambda run: run[0] if _is_writing(run) else "", text))


def seen_places(line: str) -> list[int]:
    """Where in a line each character of `as_seen(line)` stands."""
    dropped = {at for run in _UNSEEN.finditer(line) if not _is_writing(run) for at in range(*run.span())}
    return [at for at in range(len(line)) if at not in dropped]


def without_joiners(keys: str) -> str:
    """The text without zero-width joiners, which `as_seen` keeps between letters in case they are writing."""
    return keys if keys.isascii() else re.sub(f"[{_JOINERS}]", "", keys)


def _is_writing(run: re.Match[str]) -> bool:
    """Whether these invisible characters are meant: they shape emoji and many scripts, and make or break ligatures."""
    if run[0][0] in _FILE_MARKS:
        return False
    before, after = run.string[run.start() - 1 : run.start()], run.string[run.end() : run.end() + 1]
    joins = run[0] in _JOINERS and before.isalpha() and after.isalpha()
    return joins or not (_can_be_in_a_step(before) and _can_be_in_a_step(after))


def _can_be_in_a_step(character: str) -> bool:
    """Whether a character could be part of a key's name, unlike an emoji or a letter of another script."""
    # A control character counts as the ASCII that it is printed as, or else printing would change how it is read.
    printed = fold(visible(character))
    return character.isspace() or character in "±\N{COMBINING MACRON}" + _FILE_MARKS or printed.isascii()
