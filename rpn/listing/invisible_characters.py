"""Characters that web pages and word processors leave where a blank, or nothing at all, is seen."""

import re

from rpn.machine.spellings import fold
from rpn.text import visible

_JOINERS = "\u200c\u200d"
_FILE_MARKS = "\ufeff\x1a"
_UNSEEN = re.compile(f"[{_FILE_MARKS}]+|[{_JOINERS}\u200b\u200e\u200f\u2060\ufe0f\xad]+")
_ODD_BLANK = re.compile(r"[^\S \t\r\n]")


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
    printed = fold(visible(character))  # a control character is kept spelled out, and must read back the same
    return character.isspace() or character in "±\N{COMBINING MACRON}" + _FILE_MARKS or printed.isascii()
