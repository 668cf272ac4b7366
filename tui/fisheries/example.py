"""The whiting cohort as a guide, for the listings that come with rpn."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from rpn.fisheries.examples import EXAMPLES
from rpn.listing import Listing
from tui.guide import Line, Page

WHITING = EXAMPLES["whiting"]


@cache
def _catches() -> dict[str, float]:
    """By age, the oldest first."""
    table = WHITING.read()
    return {str(table.age(column)): float(catch) for column, catch in reversed(list(enumerate(table.values[0])))}


def example_ages(catches: Sequence[Decimal | None]) -> list[str]:
    """The ages of these catches, if they are the whiting's."""
    known = list(_catches().items())[: len(catches)]
    same = [catch and float(catch) for catch in catches] == [catch for _, catch in known]
    return [age for age, _ in known] if same else []


def example_pages(listing: Listing) -> list[Page]:
    """The first page only makes ready, so that the very next key runs the program."""
    first, *moves = WHITING.moves(listing)
    ready, rest = _until_a_run(first.keys, listing)
    assumed = f"M = {WHITING.m:g} and F = {WHITING.terminal_f:g}"
    pages = [_page("North Sea whiting:", f"store {assumed}, and key in the last catch.", ready)]
    if rest:
        pages.append(_page(f"Whiting, age {first.age}:", f"{_caught(first.age)}, at {assumed}. Find N.", rest))
    for keys, age, shows in moves:
        task = f"{_caught(age)}. Find F by Newton's method." if shows == "F" else "that is F. Now find N, the stock."
        pages.append(_page(f"Whiting, age {age}:", task, keys))
    return [*pages, Page("The whiting cohort is rebuilt,", ("from its catches alone.",))]


def _caught(age: object) -> str:
    return f"{_catches()[str(age)]:g} million were caught"


def _page(title: str, text: str, keys: str) -> Page:
    return Page(title, (text, Line(keys)))


def _until_a_run(keys: str, listing: Listing) -> tuple[str, str]:
    """Split the keys as late as possible before the one that first runs the program, and not within a number."""
    machine, words, split = listing.loaded(), keys.split(), 0
    steps: list[int] = []
    for count, word in enumerate(words, 1):
        machine.press(word, watcher=lambda step, _instruction, _state: steps.append(step))
        if any(steps):
            break
        if not (machine.state.entry or machine.state.pending):
            split = count
    return " ".join(words[:split]), " ".join(words[split:])
