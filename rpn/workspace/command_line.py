"""Helping with a line of typed keys: completing a name, and telling a pasted listing from pasted keys."""

import re
from itertools import pairwise

from rpn.file_kinds import kind_by_signature
from rpn.machine import Model
from rpn.machine.key_names import key_names
from rpn.machine.keystrokes import PRGM, RUN
from rpn.machine.spellings import fold

LONGEST_LINE = 10_000  # characters
_NUMBERED = re.compile(r"\W*?([0-9]{1,3})([.:)\]-]?)[\s|]+\S")
# Keys to press have no comments, tests or step names, and do not name a model.
_NEVER_IN_KEYS = re.compile(r"(?m)(^|\s)(#|;|//)\s|=>|^\s*[^\W\d][\w-]*:|^\s*HP[- ]?[0-9]{2}|^\s*\*?([fg] )?LBL\b")


def completion(typed: str, model: Model) -> str | None:
    """The line with its last word completed to the shortest name that starts so."""
    word = typed.rpartition(" ")[2]
    if not word or word[0].isdigit() or fold(word) in key_names(model):
        return None
    heads = {each.head for each in model.instructions.values()}
    for names in ((*heads, *model.commands.values(), *model.keys, PRGM, RUN), key_names(model)):
        if fitting := [name for name in names if name.lower().startswith(word.lower()) and len(name) > len(word)]:
            rest = min(fitting, key=lambda name: (len(name), name))[len(word) :]
            return typed + (rest.lower() if word.islower() else rest)
    return None


def is_listing(text: str) -> bool:
    """Whether pasted text is a listing to load, and not keys to press."""
    from rpn.listing.header import is_header  # it imports lark, which would delay the first frame

    lines = [line for line in text[:20_000].splitlines() if line.strip()]
    if kind_by_signature(text.encode(errors="replace")) or any(map(is_header, lines)):
        return True
    numbers = [found for line in lines if (found := _NUMBERED.match(line))]
    counting = sum(int(second[1]) == int(first[1]) + 1 for first, second in pairwise(numbers))
    is_padded = any(len(found[1]) > 1 and found[1].startswith("0") for found in numbers)
    has_keycodes = any(re.match(r"\s*[0-9]{2,3}\s+[0-9]{2}\s", line) for line in lines)
    if is_padded or counting > 1 or (counting and (has_keycodes or numbers[0][2])):
        return True
    return len(lines) > 1 and bool(_NEVER_IN_KEYS.search("\n".join(lines)))
