"""Reading a lesson's lines: a header, and then pages of text in column 1 with indented lines of keys."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from rpn.errors import RpnError
from rpn.files import is_bundled
from rpn.lessons.structure import COHORT_PANELS, PANELS, Lesson, LessonError, ListingReader, Page, Question
from rpn.listing import Field, Listing, ListingError, standard_form
from rpn.listing.key_lines import read_key_line
from rpn.listing.problems import Problems
from rpn.listing.structure import KeyLine
from rpn.machine import ModelError, find_model
from rpn.reading import bundled_listings, parse_listing, read_listing
from rpn.text import quoted, visible

LATEST_FORMAT = 2
QUESTION_AS_TEXT = "this is shown as text, answer and all; for questions, add 'format: 2' to the header"
_HEADER_KEYS = ("title", "summary", "model", "listing", "format")
FIELDS_WITH_COMMENTS = ("model", "listing", "show", "format")  # The others are free text, where `#` may be meant.
_FIELD = re.compile(rf"({'|'.join(_HEADER_KEYS)}|page|show)\s*:(.*)", re.IGNORECASE | re.ASCII)
# These are keys only from format 2 on. In format 1, a line that starts with one of them is ordinary text.
_QUESTION_FIELD = re.compile(r"(question|hint|answer|check)\s*:(.*)", re.IGNORECASE | re.ASCII)
_LIST_ITEM = re.compile(r"(?:[-*•]|[0-9]{1,2}\))\s")


def parse_lesson(
    lines: Sequence[str], name: str, path: Path, reader: ListingReader | None = None, *, is_homework: bool = False
) -> Lesson:
    """The lesson on these lines.

    Its listing comes from `reader`, or else from the lesson's folder or the bundled ones. In homework the questions
    need no answers, and a listing that is not bundled comes without its tests and comments.
    """
    problems = Problems(name, lines)
    written = [number for number, text in enumerate(lines, 1) if not text.lstrip().startswith("#")]
    # The header says whether there can be questions, so it is read before the pages are split.
    header, *_ = _blocks(written, lines, has_questions=True)
    fields = _header(header, problems)
    has_questions = _format(fields, problems) >= 2
    _, *blocks = _blocks(written, lines, has_questions=has_questions)
    if not has_questions and (number := question_taken_as_text(lines)):
        if blocks:
            problems.warn(number, QUESTION_AS_TEXT)
        else:
            problems.error(number, "for questions, add 'format: 2' to the header")
    if not blocks and not problems.errors:
        problems.error(1, "a lesson needs at least one line 'page: TITLE', with text or keys below it")
    _stop_at_errors(problems)
    listing = _listing(fields, path.parent, reader, problems)
    if is_homework and "listing" in fields and not is_bundled(listing.path):
        listing = _without_tests_and_comments(listing)
    pages = tuple(
        _read_page(block, listing, problems, has_questions=has_questions, is_homework=is_homework) for block in blocks
    )
    _stop_at_errors(problems)
    summary = fields.get("summary", Field("")).text
    return Lesson(fields["title"].text, summary, listing, pages, name, path, tuple(lines), tuple(problems.warnings))


def field_of(text: str, *, has_questions: bool = False) -> tuple[str, str]:
    """The key, in lower case, and the value of a line such as `model: HP-25`; both empty for any other line."""
    found = _FIELD.match(text) or (_QUESTION_FIELD.match(text) if has_questions else None)
    if not found:
        return "", ""
    key, value = found[1].lower(), found[2]
    if key in FIELDS_WITH_COMMENTS:
        value = re.split(r"\s#", value)[0]
    return key, visible(value.strip())


def _blocks(numbers: Sequence[int], lines: Sequence[str], *, has_questions: bool) -> list[Sequence[int]]:
    """The lines of the header, and then those of each page."""
    keys = [field_of(lines[number - 1], has_questions=has_questions)[0] for number in numbers]
    starts = [index for index, key in enumerate(keys) if key in ("page", "question")]
    return [numbers[first:end] for first, end in pairwise([0, *starts, len(numbers)])]


def _format(fields: dict[str, Field], problems: Problems) -> int:
    """The version of the format that the header states. With no statement, it is 1."""
    stated = fields.get("format", Field("1"))
    if stated.text in map(str, range(1, LATEST_FORMAT + 1)):
        return int(stated.text)
    problems.error(stated.line, f"this version of rpn reads the lesson formats 1 to {LATEST_FORMAT}")
    return LATEST_FORMAT


def question_taken_as_text(lines: Sequence[str]) -> int | None:
    """In a lesson whose format has no questions, the number of the first line that was plainly meant to start one."""
    fields = [field_of(text, has_questions=True) for text in lines]
    first = next((number for number, (key, _) in enumerate(fields, 1) if key == "question"), None)
    return first if ("answer", "") in fields else None


def _stop_at_errors(problems: Problems) -> None:
    try:
        problems.raise_errors()
    except ListingError as error:
        raise LessonError(str(error), error.problems) from None


def _header(numbers: Sequence[int], problems: Problems) -> dict[str, Field]:
    """The header's fields, by their keys."""
    fields: dict[str, Field] = {}
    for number in numbers:
        text = problems.lines[number - 1].strip()
        if not text:
            continue
        key, value = field_of(text)
        if key not in _HEADER_KEYS and not fields:
            problems.error(number, "a lesson is a plain text file that starts with 'title: …'")
            return fields
        if key not in _HEADER_KEYS:
            keys = ": ".join(_HEADER_KEYS)
            problems.error(number, f"before the first 'page: TITLE', a line starts with one of {keys}:")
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
    is_beside = os.path.isfile(beside)  # noqa: PTH113 (Path.is_file raises for a very long name)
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


def _read_page(
    numbers: Sequence[int], listing: Listing, problems: Problems, *, has_questions: bool, is_homework: bool = False
) -> Page:
    """The page on these lines, of which the first has its title."""
    fields = [field_of(problems.lines[number - 1], has_questions=has_questions) for number in numbers]
    starts = [index for index, (key, _) in enumerate(fields) if key in ("hint", "answer", "check")]
    # The page's own text runs up to `end`. Each section after that is one hint, answer or check.
    (_, end), *sections = pairwise([0, *starts, len(numbers)])
    (kind, title), first = fields[0], numbers[0]
    _refuse_arrow(first, problems)
    parts, panel = _read_parts(numbers[1:end], listing, problems)
    if not parts:
        problems.error(first, "this page has no text and no keys")
    page = Page(title, parts, panel, first)
    if kind == "page":
        if starts:
            problems.error(numbers[end], f"'{fields[end][0]}:' belongs on a page that starts with 'question:'")
        return page
    for line in page.key_lines:
        problems.error(line.line, "a question's keys go below 'answer:'; set the calculator up on the page before")
    named = [(*fields[start], numbers[start:stop]) for start, stop in sections]
    errors_before = len(problems.errors)
    question = _read_question(named, listing, problems)
    if len(problems.errors) == errors_before and not is_homework:
        _check_answer(question, first, problems)
    return replace(page, question=question)


def _read_question(
    sections: Sequence[tuple[str, str, Sequence[int]]], listing: Listing, problems: Problems
) -> Question:
    """A page's question. `sections` has the key, the value and the lines of each hint, answer and check."""
    hints: list[str] = []
    keys: dict[str, list[KeyLine]] = {"answer": [], "check": []}
    for key, value, numbers in sections:
        _refuse_arrow(numbers[0], problems)
        parts, panel = _read_parts(numbers[1:], listing, problems)
        texts = [part for part in (value, *parts) if part and isinstance(part, str)]
        lines = [part for part in parts if isinstance(part, KeyLine)]
        if panel:
            problems.error(numbers[0], "'show:' goes above a question's hints and answer")
        elif key == "hint" and (lines or not texts):
            problems.error(numbers[0], "a hint is text, with no indented keys")
        elif key == "hint":
            hints.append(" ".join(texts))
        elif texts or not lines:
            problems.error(numbers[0], f"'{key}:' stands alone, with indented lines of keys below it and no text")
        else:
            keys[key] += lines
    return Question(tuple(hints), tuple(keys["answer"]), tuple(keys["check"]))


def _check_answer(question: Question, first: int, problems: Problems) -> None:
    """Report a question that could not be marked. `first` is the line of its title."""
    answer, checks = question.answer, question.checks
    if not question.hints or not answer:
        problems.error(first, "a question needs a 'hint:' and an 'answer:'")
    elif not (checks or answer)[-1].expectations:
        problems.error((checks or answer)[-1].line, "this line marks the answer, so it needs '=>' and a result")
    elif not checks and any(each.subject == "shown" for each in answer[-1].expectations):
        problems.error(answer[-1].line, "paused displays can mark only a program: put them below 'check:'")


def _read_parts(numbers: Sequence[int], listing: Listing, problems: Problems) -> tuple[tuple[str | KeyLine, ...], str]:
    """The paragraphs and lines of keys, and the panel that they show."""
    parts: list[list[str] | KeyLine] = []
    paragraph: list[str] = []
    panel = ""
    for number in numbers:
        if problems.full:
            break
        text = problems.lines[number - 1].rstrip()
        key, value = field_of(text)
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
    return tuple(" ".join(part) if isinstance(part, list) else part for part in parts), panel


def _key_line(number: int, listing: Listing, problems: Problems) -> KeyLine:
    text, found = problems.lines[number - 1], problems.fresh()
    line = read_key_line(text, number, listing, found)
    if "=>" not in text:  # A mistake is then as likely to be an indented paragraph as a mistyped key.
        hint = " (an indented line is keys; text starts in column 1)"
        found.errors = [problem._replace(message=problem.message + hint) for problem in found.errors]
    problems.take(found)
    return replace(line, keys=listing.with_step_numbers(line.keys))


def _panel(name: str, earlier: str, number: int, listing: Listing, problems: Problems) -> str:
    """Check the panel that a `show:` line names, and return it. `earlier` is any that the page has named already."""
    if name not in PANELS:
        problems.error(number, f"{quoted(name)} is no panel: choose from {', '.join(PANELS)}")
    elif earlier:
        problems.error(number, f"this page already shows {quoted(earlier)}")
    elif name in COHORT_PANELS and not listing.cohort:
        problems.error(number, f"the {name} panel needs a listing that rebuilds cohorts, such as 'listing: mesnil'")
    return name


def _refuse_arrow(number: int, problems: Problems) -> None:
    """Report a `=>` that is not on a line of keys, since no test would check it."""
    if "=>" in problems.lines[number - 1]:
        problems.error_at(number, "'=>' belongs on an indented line of keys, where it is checked", "=>")
