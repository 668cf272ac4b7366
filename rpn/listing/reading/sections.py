"""Setting test blocks and header keys aside from the lines that hold the program."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from rpn.listing.problems import Problems
from rpn.listing.reading.header import is_header

_TEST = re.compile(r"test(?:[\s:]|$)")
_ARROW = re.compile(r"(?:[^#;/]|(?<=\S)#|/(?!/))*?=>")
COMMENT_MARKS = ("#", ";", "//")
STRAY_ARROW = "'=>' belongs in a test: a lower-case 'test' in column 1, then indented lines"


@dataclass
class Sections:
    """Line numbers, from 1."""

    header: list[int] = field(default_factory=list)
    program: list[int] = field(default_factory=list)  # with its comments and blank lines
    tests: list[tuple[list[int], range]] = field(default_factory=list)  # the comments above each, and its own lines


def has_arrow(text: str) -> bool:
    """Whether `=>` comes before any marked comment."""
    return "=>" in text and bool(_ARROW.match(text))


def is_comment(text: str) -> bool:
    return text.lstrip().startswith(COMMENT_MARKS)


def split_sections(lines: Sequence[str], problems: Problems) -> Sections:
    sections, index, begun = Sections(), 0, False
    while index < len(lines):
        text = lines[index]
        end = _test_end(lines, index, begun, problems) if _TEST.match(text) else 0
        if end:
            above = _take_comments_above(sections.program, lines, index + 1)
            sections.tests.append((above, range(index + 1, end + 1)))
        elif is_header(text):
            sections.header.append(index + 1)
        else:
            sections.program.append(index + 1)
            begun = begun or bool(text.strip() and not is_comment(text))
        index = end or index + 1
    return sections


def _test_end(lines: Sequence[str], title: int, begun: bool, problems: Problems) -> int:
    """The index after the last line of the block with this title, or 0 where it is no test."""
    end = stop = title + 1
    while stop < len(lines) and (not lines[stop][:1].strip() or is_comment(lines[stop])):
        stop += 1
        if has_arrow(lines[stop - 1]):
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
    count = 0
    while count < len(program) and program[-1 - count] == title - 1 - count and is_comment(lines[title - 2 - count]):
        count += 1
    del program[len(program) - count :]
    return list(range(title - count, title))
