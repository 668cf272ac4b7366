"""Writing a listing as Markdown, BBCode or plain ASCII. Each holds its standard form, so it can be read again."""

import re
from dataclasses import replace
from typing import NamedTuple

from rpn.errors import RpnError
from rpn.listing.printing import standard_form
from rpn.listing.structure import Listing
from rpn.reading import read_data, read_text
from rpn.text import in_ascii


class Export(NamedTuple):
    text: str
    notes: list[str]  # about what the format could not carry


def markdown(listing: Listing) -> Export:
    """A fenced block, in which nothing that the author wrote counts as markup."""
    text = standard_form(listing)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return _checked(Export(f"{fence}text\n{text}{fence}\n", []), listing)


def bbcode(listing: Listing) -> Export:
    """A block within code tags. A tag in the author's own words is spoiled, so that it cannot end the block."""
    text, count = re.subn(r"(?i)\[(?=/?code\b)", "[ ", standard_form(listing))
    notes = ["BBCode cannot carry [code] or [/code] in a comment, so these have a blank put in"] if count else []
    return _checked(Export(f"[code]\n{text}[/code]\n", notes), listing)


def plain_ascii(listing: Listing) -> Export:
    """The standard form with each step's ASCII name, and the author's own words respelled as far as they can be."""
    steps = tuple(
        replace(step, instruction=replace(step.instruction, text=step.instruction.name)) for step in listing.steps
    )
    text, notes = standard_form(replace(listing, steps=steps)), []
    if lost := dict.fromkeys(sign for sign in text if sign != "?" and in_ascii(sign) == "?"):
        signs = " ".join(list(lost)[:10]) + (" …" if len(lost) > 10 else "")
        notes.append(f"ASCII cannot carry {signs}, so each is now ?")
    elif not text.isascii():
        notes.append("ASCII cannot carry some signs and accents in the comments and tests, so they are respelled")
    if _reads_back(in_ascii(text), listing):
        return Export(in_ascii(text), notes)
    # A name that has lost its letters can no longer be told from the others.
    steps = tuple(replace(step, names=(), target="") for step in steps)
    text = standard_form(replace(listing, steps=steps, tests=(), cohort={}))
    notes.append("ASCII cannot carry the listing's names, so its step names, tests and cohort keys are left out")
    return _checked(Export(in_ascii(text), notes), listing)


def is_fenced(data: bytes) -> bool:
    """Whether a file is one block of code and nothing else, as `markdown` and `bbcode` write."""
    return bool(re.fullmatch(rb"(?s)(`{3,})text\r?\n(?:(?!\1).)*\1\s*|\[code\](?:(?!\[/code\]).)*\[/code\]\s*", data))


def is_plain_export(data: bytes) -> bool:
    """Whether a file is just what `plain_ascii` writes, so that nobody has worked on it since."""
    reading = read_data(data, "the earlier export")
    # Blanks do not count, since an export's columns were lined up before its signs were respelled.
    return not reading.error and plain_ascii(reading.whole()).text.encode().split() == data.split()


def _reads_back(text: str, listing: Listing) -> bool:
    reading = read_text(text)
    return not reading.error and reading.whole().instructions == listing.instructions


def _checked(export: Export, listing: Listing) -> Export:
    if not _reads_back(export.text, listing):
        raise RpnError(f"{listing.name}: in this format it would not read back the same, so it was not exported")
    return export
