"""Setting test blocks and header keys aside from the lines that hold the program."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from rpn.importers.pasted.words import COMMENT_START
from rpn.listing.draft import PlaceOfTest
from rpn.listing.grammar import is_comment
from rpn.listing.header import is_header
from rpn.listing.problems import ListingError, Problems
from rpn.listing.sources import LONGEST_LINE, MOST_PROGRAM_LINES

_TEST = re.compile(r"test(?:[\s:]|$)")


@dataclass
class Sections:
    """The lines of each part of a file, by their numbers from 1."""

    header: list[int] = field(default_factory=list)
    program: list[int] = field(default_factory=list)  # with its comments and blank lines
    tests: list[PlaceOfTest] = field(default_factory=list)


def has_arrow(text: str) -> bool:
    """Whether `=>` comes before any marked comment."""
    return "=>" in text and not COMMENT_START.search(text, 0, text.index("=>"))


def refuse_arrow(number: int, problems: Problems) -> None:
    message = "'=>' belongs in a test: a lower-case 'test' in column 1, then indented lines"
    problems.error_at(number, message, "=>")


def split_sections(lines: Sequence[str], problems: Problems) -> Sections:
    sections, index, written = Sections(), 0, 0
    while index < len(lines):
        text = lines[index]
        end = _test_end(lines, index, written > len(sections.header), problems) if _TEST.match(text) else 0
        if end:
            above = _take_comments_above(sections.program, lines, index + 1)
            sections.tests.append(PlaceOfTest(above, range(index + 1, end + 1)))
        elif not text.strip() or is_comment(text):
            sections.program.append(index + 1)
        else:
            written += 1
            _check_limits(text, written, f"{problems.name}:{index + 1}:1")
            if text.lstrip().startswith("\x1b"):
                problems.error(index + 1, "this line starts with a terminal's colour code: save the file as plain text")
                problems.raise_errors()
            (sections.header if is_header(text) else sections.program).append(index + 1)
        index = end or index + 1
    return sections


def _check_limits(text: str, count: int, place: str) -> None:
    """Refuse too many lines, or too long a one. Comments and tests are cheap, so only the file's size limits them."""
    if count > MOST_PROGRAM_LINES:
        raise ListingError(f"{place}: past the limit of {MOST_PROGRAM_LINES:,} lines of steps and prose")
    if len(text) > LONGEST_LINE and not COMMENT_START.search(text, 0, LONGEST_LINE + 2):
        raise ListingError(f"{place}: longer than the limit of {LONGEST_LINE:,} characters before any comment")


def _test_end(lines: Sequence[str], title: int, begun: bool, problems: Problems) -> int:
    """The index after the last line of the block with this title, or 0 where it is no test."""
    end = stop = title + 1
    while stop < len(lines) and (not lines[stop][:1].strip() or is_comment(lines[stop])):
        stop += 1
        is_table_row = end > title + 1 and lines[stop - 1].lstrip().startswith("|")
        if has_arrow(lines[stop - 1]) or is_table_row:
            end = stop
    if end == title + 1:
        if lines[title].rstrip() != "test:":  # a step's name
            problems.warn(title + 1, "this is not a test, because no indented line with '=>' follows it")
        return 0
    while end < stop and lines[end][:1].isspace() and lines[end].strip():
        end += 1
    loose = next((at for at in range(end, stop) if lines[at].strip() and not is_comment(lines[at])), None)
    if loose is not None and begun:
        problems.error(loose + 1, "keys or steps? Join this line to the test above it, or move it up among the steps")
        return stop
    return end


def _take_comments_above(program: list[int], lines: Sequence[str], title: int) -> list[int]:
    """Remove from `program` the comment lines right above a test's title, and return them."""
    count = 0
    while count < len(program) and program[-1 - count] == title - 1 - count and is_comment(lines[title - 2 - count]):
        count += 1
    del program[len(program) - count :]
    return list(range(title - count, title))
