"""Reading a listing in standard form. Nothing here guesses: a text that leaves any doubt is not standard."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lark import Token, UnexpectedInput

from rpn.listing import grammar
from rpn.listing.draft import Draft, Name, PlaceOfTest, StepLine, StepName, Word
from rpn.listing.grammar import Node
from rpn.listing.header import declared_model, is_header, read_fields
from rpn.listing.problems import Problems
from rpn.listing.sources import MOST_KEYS, is_within_line_limits
from rpn.listing.standard_checks import leaves_no_doubt


def parse_standard(lines: Sequence[str], name: str) -> Draft | None:
    """The draft of a standard listing, which may still have mistakes. None for any other text."""
    if not is_within_line_limits(lines):
        return None
    try:
        header, *parts = grammar.branches(grammar.parse_lines(lines))
    except UnexpectedInput:
        return None
    problems = Problems(name, lines)
    field_nodes = {grammar.line_of(node): node for node in header.find_data("field")}
    fields = read_fields(sorted(field_nodes.items()), problems)
    step_nodes = [node for node in parts if node.data != "test"]
    tests = [_test_lines(node, lines) for node in parts if node.data == "test"]

    taken = {*field_nodes, *(number for test in tests for number in (*test.above, *test.own))}
    model, program_lines = declared_model(fields, [n for n in range(1, len(lines) + 1) if n not in taken], lines)
    steps = [_step_line(node) for node in step_nodes]
    step_names = [name for position, node in enumerate(step_nodes) for name in _step_names(node, position)]
    draft = Draft(problems, fields, model, program_lines, steps, step_names, tests)

    is_standard = (
        sum(len(step.names) for step in steps) <= MOST_KEYS
        and not any(is_header(lines[each.line - 1]) for each in step_names)
        and all(_is_plainly_a_test(test, lines) for test in tests)
        and leaves_no_doubt(draft)
    )
    return draft if is_standard else None


def _step_line(node: Node) -> StepLine:
    own = grammar.tokens(node)
    keys = [each for each in grammar.branches(node) if each.data != "step_name"]
    number = own.get("STEP_NUMBER") or own.get("FIRST_NUMBER")
    return StepLine(
        grammar.line_of(keys[0]),
        [_name(each) for each in keys],
        _words(number)[0] if number else None,
        _words(own["KEYCODES"]) if "KEYCODES" in own else (),
        grammar.comment_of(node),
    )


def _name(node: Node) -> Name:
    words = [Word(str(token), grammar.span(token)[0]) for token in node.children if isinstance(token, Token)]
    prefix = str(grammar.tokens(node).get("PREFIX", ""))
    return Name(" ".join(word.text for word in (words[1:] if prefix else words)), prefix, words)


def _words(token: Token) -> list[Word]:
    return [Word(found[0], grammar.span(token)[0] + found.start()) for found in re.finditer(r"\S+", token)]


def _step_names(step: Node, position: int) -> Iterator[StepName]:
    step_line = grammar.line_of(grammar.branches(step)[-1])
    for node in grammar.branches(step):
        if node.data == "step_name":
            token, line = grammar.tokens(node)["STEP_NAME"], grammar.line_of(node)
            word = Word(token.removesuffix(":"), grammar.span(token)[0])
            yield StepName(word, line, position, grammar.comment_of(node), step.data == "step" and line != step_line)


def _test_lines(test: Node, lines: Sequence[str]) -> PlaceOfTest:
    """A test's place, with the comments that stand right above it and the indented ones that end it."""
    parsed = {grammar.line_of(node): node for node in grammar.branches(test)}
    first = top = min(parsed)
    last = max(parsed)
    while last < len(lines) and lines[last][:1].isspace() and grammar.is_comment(lines[last]):
        last += 1
    while top > 1 and grammar.is_comment(lines[top - 2]) and not _ends_a_test(top - 1, lines):
        top -= 1
    return PlaceOfTest(range(top, first), range(first, last + 1), parsed)


def _ends_a_test(number: int, lines: Sequence[str]) -> bool:
    """Whether this comment is one of the indented lines of the test before."""
    while number > 1 and lines[number - 1][:1].isspace() and lines[number - 1].strip():
        number -= 1
    return lines[number - 1].startswith("test") or "=>" in lines[number - 1].partition("#")[0]


def _is_plainly_a_test(test: PlaceOfTest, lines: Sequence[str]) -> bool:
    """Whether it expects something, and does not end in keys that stand apart, as misplaced steps would."""
    claims = [n for n, node in test.parsed.items() if node.data == "table_row" or "ARROW" in grammar.tokens(node)]
    if not any("ARROW" in grammar.tokens(node) for node in test.parsed.values()):
        return False
    closing = [number for number in test.parsed if number >= max(claims)]
    between = (lines[number] for first, second in pairwise(closing) for number in range(first, second - 1))
    return all(text.strip() and text[0].isspace() for text in between)
