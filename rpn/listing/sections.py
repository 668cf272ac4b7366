"""Sorting a file's lines into header, program and tests, so that a mistake in one part does not spoil the others."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from rpn.listing.draft import PlaceOfTest
from rpn.listing.header import is_header
from rpn.listing.problems import Problems, refusal
from rpn.listing.sources import COMMENT_START, LONGEST_LINE, MOST_PROGRAM_LINES, is_comment

_TEST_TITLE = re.compile(r"test(?:[\s:]|$)")
_STEP_NUMBER = re.compile(r"([0-9]{2,3})\s")


@dataclass
class Sections:
    """The lines of each part of a file, by their numbers from 1."""

    header: list[int] = field(default_factory=list)
    program: list[int] = field(default_factory=list)  # with its comments and blank lines
    tests: list[PlaceOfTest] = field(default_factory=list)
    unfinished: set[int] = field(default_factory=set)  # those of the program's lines that are half a test, not steps


def has_arrow(text: str) -> bool:
    """Whether `=>` comes before any marked comment."""
    return "=>" in text and not COMMENT_START.search(text, 0, text.index("=>"))


def refuse_arrow(number: int, problems: Problems) -> None:
    message = "'=>' belongs in a test: a lower-case 'test' in column 1, then indented lines"
    problems.error_at(number, message, "=>")


def split_sections(problems: Problems) -> Sections:
    """The parts of the file whose lines `problems` has. Raises ListingError for one that is past the limits."""
    lines, sections = problems.lines, Sections()
    index = 0
    lines_of_text = 0  # so far, apart from comments and tests
    last_step = 0  # the latest step number in column 1, once there has been a step 01
    examined_up_to = 0  # the index after the last indented block that has been looked at
    while index < len(lines):
        text, end = lines[index], index + 1
        is_title = bool(_TEST_TITLE.match(text))
        has_steps_above = lines_of_text > len(sections.header)
        test_end = _test_end(lines, index, has_steps_above, problems) if is_title else None
        if test_end is not None:
            end = _after_stray_rows(lines, test_end, problems)
            above = _take_comments_above(sections.program, lines, index + 1)
            sections.tests.append(PlaceOfTest(above, range(index + 1, test_end + 1)))
        elif not text.strip() or is_comment(text):
            sections.program.append(index + 1)
        else:
            lines_of_text += 1
            _check_line(text, index + 1, lines_of_text, problems)
            may_start_test = text[0].isspace() or (is_title and text.rstrip() != "test:")
            if last_step and index >= examined_up_to and may_start_test:
                examined_up_to = _block_end(lines, index)
                if _is_half_a_test(range(index, examined_up_to), last_step, problems):
                    end = examined_up_to
                    sections.unfinished.update(range(index + 1, end + 1))
            elif (number := _STEP_NUMBER.match(text)) and (last_step or int(number[1]) == 1):
                last_step = int(number[1])
            (sections.header if is_header(text) else sections.program).extend(range(index + 1, end + 1))
        index = end
    return sections


def _check_line(text: str, number: int, count: int, problems: Problems) -> None:
    """Refuse too many lines, too long a line, or colour codes. Only the file's size limits comments and tests."""
    if count > MOST_PROGRAM_LINES:
        raise refusal(problems.name, number, f"past the limit of {MOST_PROGRAM_LINES:,} lines of steps and prose")
    if len(text) > LONGEST_LINE and not COMMENT_START.search(text, 0, LONGEST_LINE + 2):
        raise refusal(problems.name, number, f"longer than the limit of {LONGEST_LINE:,} characters before any comment")
    if text.lstrip().startswith("\x1b"):
        problems.error(number, "this line starts with a terminal's colour code: save the file as plain text")
        problems.raise_errors()


def _block_end(lines: Sequence[str], start: int) -> int:
    """The index after the last indented line below this one. Blank lines and comments do not end the block."""
    end = start + 1
    for index in range(start + 1, len(lines)):
        if lines[index][:1].isspace() and lines[index].strip():
            end = index + 1
        elif lines[index].strip() and not is_comment(lines[index]):
            break
    return end


def _test_end(lines: Sequence[str], title: int, has_steps_above: bool, problems: Problems) -> int | None:
    """The index after the last line of the test whose title has this index. None, with a warning, if it is no test."""
    stop, end = _block_end(lines, title), 0
    for index in range(title + 1, stop):
        if has_arrow(lines[index]) or (end and _is_table_row(lines[index])):
            end = index + 1
    if not end:
        if lines[title].rstrip() != "test:":  # That would be a step's name.
            problems.warn(title + 1, "this is not a test, because no indented line with '=>' follows it")
        return None
    while end < stop and lines[end][:1].isspace() and lines[end].strip():
        end += 1
    loose = next((at for at in range(end, stop) if lines[at].strip() and not is_comment(lines[at])), None)
    if loose is not None and has_steps_above:
        problems.error(loose + 1, "keys or steps? Join this line to the test above it, or move it up among the steps")
        return stop
    return end


def _after_stray_rows(lines: Sequence[str], end: int, problems: Problems) -> int:
    """Report unindented table rows below a test, which would otherwise never run. Returns the index after them."""
    last_row = lines[end - 1]
    for index in range(end, len(lines)):
        text = lines[index]
        is_apart = index > end and text.count("|") != last_row.count("|")  # It may be a table of steps.
        if _is_table_row(text) and not is_apart:
            problems.error(index + 1, "this row is not part of the test above it: indent it to put it in the table")
            end = index + 1
        elif text.strip() and not is_comment(text):
            break
    return end


def _is_table_row(text: str) -> bool:
    return text.lstrip().startswith("|")


def _is_half_a_test(block: range, last_step: int, problems: Problems) -> bool:
    """Whether a block below numbered steps is a test that lacks its title or its `=>`. A stray `=>` is reported.

    Its keys often start with a number, which must not be taken for a step's.
    """
    lines = problems.lines
    next_step = re.compile(rf"\s*0*{last_step + 1}\s")
    if any(is_header(lines[index]) for index in block):
        return False
    if any(next_step.match(lines[index]) and not has_arrow(lines[index]) for index in block):
        return False
    arrow = next((index for index in block if has_arrow(lines[index])), None)
    if arrow is not None:
        refuse_arrow(arrow + 1, problems)
    return arrow is not None or bool(_TEST_TITLE.match(lines[block.start]))


def _take_comments_above(program: list[int], lines: Sequence[str], title: int) -> list[int]:
    """Remove from `program` the comment lines right above the line numbered `title`, and return their numbers."""
    first = title
    while program and program[-1] == first - 1 and is_comment(lines[program[-1] - 1]):
        first = program.pop()
    return list(range(first, title))
