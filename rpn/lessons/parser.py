"""A lesson's lines: a header, then pages of text in column 1 and indented keys."""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from rpn.errors import RpnError
from rpn.files import is_bundled
from rpn.lessons.pages import HEADER_KEYS, field_of, read_page, refuse_arrow
from rpn.lessons.structure import Lesson, LessonError, ListingReader
from rpn.listing import Field, Listing, ListingError, standard_form
from rpn.listing.problems import Problems
from rpn.machine import ModelError, find_model
from rpn.reading import bundled_listings, parse_listing, read_listing
from rpn.text import quoted

LATEST_FORMAT = 2


def parse_lesson(
    lines: Sequence[str], name: str, path: Path, reader: ListingReader | None = None, *, is_homework: bool = False
) -> Lesson:
    """The lesson on these lines.

    Its listing comes from `reader`, or else from the lesson's folder or the bundled ones. In homework the questions
    need no answers, and a listing that is not bundled comes without its tests and comments.
    """
    problems = Problems(name, lines)
    written = [number for number, text in enumerate(lines, 1) if not text.lstrip().startswith("#")]
    header, *_ = _blocks(written, lines, has_questions=True)
    fields = _header(header, problems)
    has_questions = _format(fields, problems) >= 2
    _, *blocks = _blocks(written, lines, has_questions=has_questions)
    if not has_questions:
        _warn_of_questions(written, problems)
    if not blocks and not problems.errors:
        problems.error(1, "a lesson needs at least one line 'page: TITLE', with text or keys below it")
    _stop_at_errors(problems)
    listing = _listing(fields, path.parent, reader, problems)
    if is_homework and "listing" in fields and not is_bundled(listing.path):
        listing = _without_tests_and_comments(listing)
    pages = tuple(
        read_page(block, listing, problems, has_questions=has_questions, is_homework=is_homework) for block in blocks
    )
    _stop_at_errors(problems)
    summary = fields.get("summary", Field("")).text
    return Lesson(fields["title"].text, summary, listing, pages, name, path, tuple(lines), tuple(problems.warnings))


def _blocks(numbers: Sequence[int], lines: Sequence[str], *, has_questions: bool) -> list[Sequence[int]]:
    """The lines of the header, and then those of each page."""
    keys = [field_of(lines[number - 1], has_questions=has_questions)[0] for number in numbers]
    starts = [index for index, key in enumerate(keys) if key in ("page", "question")]
    return [numbers[first:end] for first, end in pairwise([0, *starts, len(numbers)])]


def _format(fields: dict[str, Field], problems: Problems) -> int:
    stated = fields.get("format", Field("1"))
    if stated.text in map(str, range(1, LATEST_FORMAT + 1)):
        return int(stated.text)
    problems.error(stated.line, f"this version of rpn reads the lesson formats 1 to {LATEST_FORMAT}")
    return LATEST_FORMAT


def _warn_of_questions(numbers: Sequence[int], problems: Problems) -> None:
    """Warn of what is plainly a question, in a lesson that would show its answer as text."""
    lines = {number: problems.lines[number - 1] for number in numbers}
    first = next((number for number, text in lines.items() if text.startswith("question:")), None)
    if first and any(text.rstrip() == "answer:" for text in lines.values()):
        problems.warn(first, "this is shown as text, answer and all; for questions, add 'format: 2' to the header")


def _stop_at_errors(problems: Problems) -> None:
    try:
        problems.raise_errors()
    except ListingError as error:
        raise LessonError(str(error), error.problems) from None


def _header(numbers: Sequence[int], problems: Problems) -> dict[str, Field]:
    fields: dict[str, Field] = {}
    for number in numbers:
        text = problems.lines[number - 1].strip()
        if not text:
            continue
        key, value = field_of(text)
        if key not in HEADER_KEYS and not fields:
            problems.error(number, "a lesson is a plain text file that starts with 'title: …'")
            return fields
        if key not in HEADER_KEYS:
            keys = ": ".join(HEADER_KEYS)
            problems.error(number, f"before the first 'page: TITLE', a line starts with one of {keys}:")
        elif key in fields:
            problems.error(number, f"'{key}' is already given on line {fields[key].line}")
        else:
            fields[key] = Field(value, number)
            refuse_arrow(number, problems)
            if not value:
                problems.error(number, f"'{key}' has no value")
    if "title" not in fields:
        problems.error(1, "a lesson needs a line 'title: …' before its first page")
    if "model" not in fields and "listing" not in fields:
        problems.error(1, "which calculator? Add 'model: HP-25', or 'listing: NAME' to load a program")
    return fields


def _listing(fields: dict[str, Field], folder: Path, reader: ListingReader | None, problems: Problems) -> Listing:
    """The listing that the header names.

    A mistake here is raised at once, as nothing else can be checked without it.
    """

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
    if reader:
        try:
            return reader(named.text, chosen.name if chosen else None)
        except RpnError as error:
            raise refusal(named, str(error)) from None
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


def _without_tests_and_comments(listing: Listing) -> Listing:
    """The listing's header and steps alone, with a source that holds nothing else, and with no path to its file."""
    bare = Listing(
        listing.model,
        tuple(replace(step, comment="", notes=()) for step in listing.steps),
        listing.title,
        {address: Field(entry.text) for address, entry in listing.registers.items()},
        {key: Field(entry.text) for key, entry in listing.cohort.items()},
        presets=listing.presets,
        captions=listing.captions,
    )
    return parse_listing(standard_form(bare), Path(listing.name).name)
