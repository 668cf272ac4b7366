"""A lesson's lines: a header, then pages of text in column 1 and indented keys."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from rpn.errors import RpnError
from rpn.lessons.structure import COHORT_PANELS, PANELS, Lesson, LessonError, Page
from rpn.listing import Field, Listing, ListingError
from rpn.listing.key_lines import read_key_line
from rpn.listing.problems import Problems
from rpn.listing.structure import KeyLine
from rpn.machine import ModelError, find_model
from rpn.reading import bundled_listings, read_listing
from rpn.text import quoted, visible

_HEADER = ("title", "summary", "model", "listing")
_FIELD = re.compile(rf"({'|'.join(_HEADER)}|page|show)\s*:(.*)", re.IGNORECASE | re.ASCII)
_LIST_ITEM = re.compile(r"(?:[-*•]|[0-9]{1,2}\))\s")


def parse_lesson(lines: Sequence[str], name: str, path: Path) -> Lesson:
    problems = Problems(name, lines)
    written = [number for number, text in enumerate(lines, 1) if not text.lstrip().startswith("#")]
    starts = [at for at, number in enumerate(written) if _field(lines[number - 1])[0] == "page"]
    header, *blocks = (written[first:end] for first, end in pairwise([0, *starts, len(written)]))
    fields = _header(header, problems)
    if not blocks and not problems.errors:
        problems.error(1, "a lesson needs at least one line 'page: TITLE', with text or keys below it")
    _stop_at_errors(problems)
    listing = _listing(fields, path.parent, problems)
    pages = tuple(_page(block, listing, problems) for block in blocks)
    _stop_at_errors(problems)
    summary = fields.get("summary", Field("")).text
    return Lesson(fields["title"].text, summary, listing, pages, name, path, tuple(lines))


def _stop_at_errors(problems: Problems) -> None:
    try:
        problems.raise_errors()
    except ListingError as error:
        raise LessonError(str(error), error.problems) from None


def _field(text: str) -> tuple[str, str]:
    """The key, in lower case, and the value of a line such as `model: HP-25`; both empty for any other line."""
    if not (found := _FIELD.match(text)):
        return "", ""
    key, value = found[1].lower(), found[2]
    if key in ("model", "listing", "show"):  # the others are free text, where `#` may be meant
        value = re.split(r"\s#", value)[0]
    return key, visible(value.strip())


def _header(numbers: Sequence[int], problems: Problems) -> dict[str, Field]:
    fields: dict[str, Field] = {}
    for number in numbers:
        text = problems.lines[number - 1].strip()
        if not text:
            continue
        key, value = _field(text)
        if key not in _HEADER and not fields:
            problems.error(number, "a lesson is a plain text file that starts with 'title: …'")
            return fields
        if key not in _HEADER:
            problems.error(number, f"before the first 'page: TITLE', a line starts with one of {': '.join(_HEADER)}:")
        elif key in fields:
            problems.error(number, f"'{key}' is already given on line {fields[key].line}")
        else:
            fields[key] = Field(value, number)
            _refuse_arrow(number, problems)
            if not value:
                problems.error(number, f"'{key}' has no value")
    if "title" not in fields:
        problems.error(1, "a lesson needs a line 'title: …' before its first page")
    if "model" not in fields and "listing" not in fields:
        problems.error(1, "which calculator? Add 'model: HP-25', or 'listing: NAME' to load a program")
    return fields


def _listing(fields: dict[str, Field], folder: Path, problems: Problems) -> Listing:
    """Nothing more can be checked without it, so a mistake here is raised at once."""

    def refusal(entry: Field, message: str) -> LessonError:
        problems.error(entry.line, message)
        return LessonError(str(problems.errors[0]), problems.errors)

    model, named = fields.get("model"), fields.get("listing")
    try:
        chosen = find_model(model.text) if model else None
    except ModelError as error:
        raise refusal(fields["model"], str(error)) from None
    if not named:
        assert chosen
        return Listing(chosen, name=problems.name)
    beside = folder / named.text
    is_beside = os.path.isfile(beside)  # noqa: PTH113 (Path's own raises on a name that is too long)
    path = beside if is_beside else bundled_listings().get(named.text)
    if path is None:
        raise refusal(
            named, f"{quoted(named.text)} is no file beside this lesson, nor a bundled listing (see `rpn list`)"
        )
    try:
        listing = read_listing(path, chosen.name if chosen else None)
    except RpnError as error:
        own = refusal(named, "this listing cannot be loaded")
        raise LessonError(f"{own}\n{error}", own.problems) from None
    return listing if is_beside else replace(listing, name=named.text)


def _page(numbers: Sequence[int], listing: Listing, problems: Problems) -> Page:
    first, *body = numbers
    _refuse_arrow(first, problems)
    parts: list[list[str] | KeyLine] = []
    paragraph: list[str] = []
    panel = ""
    for number in body:
        if problems.full:
            break
        text = problems.lines[number - 1].rstrip()
        key, value = _field(text)
        if not text:
            paragraph = []
        elif text[0].isspace():
            paragraph = []
            parts.append(_key_line(number, listing, problems))
        elif key == "show":
            panel = _panel(value.lower(), panel, number, listing, problems)
        elif key in ("model", "listing") and text.startswith(key) and not paragraph:
            problems.error(number, f"'{key}' belongs before the first page: all the pages share one calculator")
        else:
            _refuse_arrow(number, problems)
            if not paragraph or _LIST_ITEM.match(text):
                parts.append(paragraph := [])
            paragraph.append(visible(" ".join(text.split())))
    if not parts:
        problems.error(first, "this page has no text and no keys")
    joined = tuple(" ".join(part) if isinstance(part, list) else part for part in parts)
    return Page(_field(problems.lines[first - 1])[1], joined, panel, first)


def _key_line(number: int, listing: Listing, problems: Problems) -> KeyLine:
    text, found = problems.lines[number - 1], problems.fresh()
    line = read_key_line(text, number, listing, found)
    if "=>" not in text:  # as likely to be an indented paragraph as a mistyped key
        hint = " (an indented line is keys; text starts in column 1)"
        found.errors = [problem._replace(message=problem.message + hint) for problem in found.errors]
    problems.take(found)
    return replace(line, keys=listing.with_step_numbers(line.keys))


def _panel(name: str, earlier: str, number: int, listing: Listing, problems: Problems) -> str:
    if name not in PANELS:
        problems.error(number, f"{quoted(name)} is no panel: choose from {', '.join(PANELS)}")
    elif earlier:
        problems.error(number, f"this page already shows {quoted(earlier)}")
    elif name in COHORT_PANELS and not listing.cohort:
        problems.error(number, f"the {name} panel needs a listing that rebuilds cohorts, such as 'listing: mesnil'")
    return name


def _refuse_arrow(number: int, problems: Problems) -> None:
    """A display quoted anywhere but on a line of keys would pass unchecked."""
    if "=>" in problems.lines[number - 1]:
        problems.error_at(number, "'=>' belongs on an indented line of keys, where it is checked", "=>")
