"""Keys in square brackets, as handbooks draw them: `[f] [SST] [B]`."""

import re
from collections.abc import Sequence

from rpn.importers.pasted.phrases import read_phrase
from rpn.importers.pasted.words import StepRow
from rpn.listing.draft import Name, Word, Words, texts
from rpn.listing.vocabulary import recognisable
from rpn.machine import UnknownKeyError
from rpn.machine.keystrokes import read_keys

_BRACKETED = re.compile(r"\[([^\[\]]+)\]")


def take_bracketed_keys(rows: Sequence[StepRow]) -> None:
    """Read the rows that have keys in brackets. Unless some row starts with one, brackets hold comments instead."""
    if not any(row.words and is_bracketed_key(row.words[0]) for row in rows):
        return
    for row in rows:
        keys = _keys_at_start(row.words)
        if not any(map(is_bracketed_key, keys)):
            continue
        bare = [word._replace(text=_inside(word), start=word.start + 1) if _inside(word) else word for word in keys]
        text, comment = " ".join(texts(bare)), row.words[len(keys) :]
        if _are_keystrokes(text):
            row.names, row.words = [Name(text, "", keys, is_keystrokes=True)], comment
        else:  # They may be names that only listings use, so they are left for the usual reading.
            row.words = [*(word._replace(gap=False) for word in bare), *comment]


def is_bracketed_key(word: Word) -> bool:
    text = _inside(word)
    return bool(text) and (_are_keystrokes(text) or read_phrase([Word(text, 0)], most=1).is_whole)


def _keys_at_start(words: Words) -> Words:
    """The words up to a comment. A key in brackets starts no comment, even after a gap."""
    for position, word in enumerate(words):
        if position and (word.gap or word.text[0] in "([|") and word.text != "(i)" and not is_bracketed_key(word):
            return words[:position]
    return words


def _inside(word: Word) -> str:
    found = _BRACKETED.fullmatch(word.text)
    return found[1] if found else ""


def _are_keystrokes(text: str) -> bool:
    for model in recognisable():
        try:
            read_keys(text, model)
        except UnknownKeyError:
            continue
        return True
    return False
