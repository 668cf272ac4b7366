"""Telling a pasted listing from pasted keys."""

import re
from itertools import pairwise

from rpn.file_kinds import kind_by_signature

_NUMBERED = re.compile(r"\W*?([0-9]{1,3})([.:)\]-]?)[\s|]+\S")
# Keys to press have no comments, tests or step names, and do not name a model.
_NEVER_IN_KEYS = re.compile(r"(?m)(^|\s)(#|;|//)\s|=>|^\s*[^\W\d][\w-]*:|^\s*HP[- ]?[0-9]{2}|^\s*\*?([fg] )?LBL\b")


def is_listing(text: str) -> bool:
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
