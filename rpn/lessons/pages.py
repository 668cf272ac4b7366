"""Reading one page of a lesson: its text and keys, and for a question its hints, answer and checks."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from rpn.lessons.structure import COHORT_PANELS, PANELS, Page, Question
from rpn.listing import Listing
from rpn.listing.key_lines import read_key_line
from rpn.listing.problems import Problems
from rpn.listing.structure import KeyLine
from rpn.text import quoted, visible

HEADER_KEYS = ("title", "summary", "model", "listing", "format")
FIELDS_WITH_COMMENTS = ("model", "listing", "show", "format")  # The others are free text, where `#` may be meant.
_FIELD = re.compile(rf"({'|'.join(HEADER_KEYS)}|page|show)\s*:(.*)", re.IGNORECASE | re.ASCII)
# These are keys only in format 2. Before it, a line could start so and be text.
_QUESTION_FIELD = re.compile(r"(question|hint|answer|check)\s*:(.*)", re.IGNORECASE | re.ASCII)
_LIST_ITEM = re.compile(r"(?:[-*•]|[0-9]{1,2}\))\s")


def field_of(text: str, *, has_questions: bool = False) -> tuple[str, str]:
    """The key, in lower case, and the value of a line such as `model: HP-25`; both empty for any other line."""
    found = _FIELD.match(text) or (_QUESTION_FIELD.match(text) if has_questions else None)
    if not found:
        return "", ""
    key, value = found[1].lower(), found[2]
    if key in FIELDS_WITH_COMMENTS:
        value = re.split(r"\s#", value)[0]
    return key, visible(value.strip())


def read_page(
    numbers: Sequence[int], listing: Listing, problems: Problems, *, has_questions: bool, is_homework: bool = False
) -> Page:
    """The page on these lines, of which the first has its title."""
    fields = [field_of(problems.lines[number - 1], has_questions=has_questions) for number in numbers]
    starts = [index for index, (key, _) in enumerate(fields) if key in ("hint", "answer", "check")]
    (_, end), *sections = pairwise([0, *starts, len(numbers)])
    (kind, title), first = fields[0], numbers[0]
    refuse_arrow(first, problems)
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
    errors = len(problems.errors)
    question = _read_question(named, listing, problems)
    if len(problems.errors) == errors and not is_homework:
        _check_answer(question, first, problems)
    return replace(page, question=question)


def _read_question(
    sections: Sequence[tuple[str, str, Sequence[int]]], listing: Listing, problems: Problems
) -> Question:
    """A page's question. `sections` has the key, the value and the lines of each hint, answer and check."""
    hints: list[str] = []
    keys: dict[str, list[KeyLine]] = {"answer": [], "check": []}
    for key, value, numbers in sections:
        refuse_arrow(numbers[0], problems)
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
            refuse_arrow(number, problems)
            if not paragraph or _LIST_ITEM.match(text):
                parts.append(paragraph := [])
            paragraph.append(visible(" ".join(text.split())))
    return tuple(" ".join(part) if isinstance(part, list) else part for part in parts), panel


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


def refuse_arrow(number: int, problems: Problems) -> None:
    """Report a `=>` that is not on a line of keys, since no test would check it."""
    if "=>" in problems.lines[number - 1]:
        problems.error_at(number, "'=>' belongs on an indented line of keys, where it is checked", "=>")
