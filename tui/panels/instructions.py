"""How to use the program: its card's captions, and the comments above its first step, wrapped afresh."""

import re
from collections.abc import Sequence

from textual.content import Content

from rpn.listing import Listing
from rpn.text import visible
from tui.colours import GOLD
from tui.view import View, flowed, hanging, lines, wrapped

_MOST_LINES, _LONGEST_LINE = 200, 1000
_COLUMNS = re.compile(r"(\S+(?: {1,2}\S+)*?) {3,}(\S.*)")  # keys, a wide gap, and what they do


def has_instructions(listing: Listing) -> bool:
    return bool(_notes(listing) or listing.captions)


def _notes(listing: Listing) -> Sequence[str]:
    """The introduction; or, where no blank line sets one apart, what stands above the first step."""
    return listing.introduction or (listing.steps[0].notes if listing.steps else ())


def unwrapped(notes: Sequence[str]) -> list[str]:
    """The notes with the file's own line breaks taken out of each paragraph, and of each item that runs on."""
    joined: list[str] = []
    for note in notes[:_MOST_LINES]:
        text, before = visible(note[:_LONGEST_LINE]).expandtabs(4), joined[-1] if joined else ""
        indent, before_indent = (len(each) - len(each.lstrip()) for each in (text, before))
        is_prose = not (indent or before_indent or re.match(r"[-*•] |[0-9]+[.)] ", text) or _COLUMNS.match(text))
        runs_on = before_indent and indent > before_indent + 2 and not _COLUMNS.fullmatch(text.strip())
        if text and before and (is_prose or runs_on):
            joined[-1] += f" {text.strip()}"
        else:
            joined.append(text)
    return joined


class Instructions(View):
    def draw(self) -> Content:
        listing, width = self.session.document.listing, self.width
        rows: list[Content] = []
        if listing.captions:
            keys = [
                (label if label.isupper() else f"f {label.upper()}", text) for label, text in listing.captions.items()
            ]
            items = (Content.assemble((key, f"bold {GOLD}"), f" {visible(text)}") for key, text in keys)
            rows += [*flowed(items, width, "   "), Content()]
        for text in unwrapped(_notes(listing)):
            columns = _COLUMNS.fullmatch(text.strip())
            if not columns:
                rows += wrapped(Content(text.strip()), width)
            elif columns.start(2) < width // 2:
                rows += hanging(Content.styled(columns[1].ljust(columns.start(2)), GOLD), Content(columns[2]), width)
            else:
                rows += [
                    *wrapped(Content.styled(columns[1], GOLD), width),
                    *hanging(Content("  "), Content(columns[2]), width),
                ]
        return lines(rows)
