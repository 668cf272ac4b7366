"""Parsing with listing.lark: a whole listing, or one line of a header or a test."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from lark import Lark, Token, Tree

from rpn.files import cache_file
from rpn.text import visible

RULES = ["listing", "field", "test_title", "test_line"]
GRAMMAR = Path(__file__).with_name("listing.lark")
COMMENT_MARKS = ("#", ";", "//")

Node = Tree[Token]


@cache
def _parser() -> Lark:
    """The parser. Its tables take longer to build than any listing takes to read, so lark keeps them in a file.

    lark's own choice of file would be in the shared temporary folder. It rebuilds one that is stale or damaged.
    """
    tables = cache_file("grammar")
    return Lark(GRAMMAR.read_text(encoding="utf-8"), parser="lalr", start=RULES, cache=str(tables) if tables else False)


def parse_lines(lines: Sequence[str]) -> Node:
    """The tree of a whole listing. Raises lark's UnexpectedInput."""
    return _parser().parse("\n".join(["", *lines, ""]), start="listing")


def parse_line(text: str, rule: str) -> Node:
    """The tree of one line. Raises lark's UnexpectedInput."""
    return _parser().parse(text, start=rule)


def line_of(node: Node | Token) -> int:
    """The line on which a token, or a node's first token, stands."""
    while isinstance(node, Tree):
        node = node.children[0]
    return (node.line or 1) - 1


def tokens(node: Node) -> dict[str, Token]:
    """A rule's own tokens, by terminal."""
    return {child.type: child for child in node.children if isinstance(child, Token)}


def branches(node: Node) -> list[Node]:
    """The rules within a rule."""
    return [child for child in node.children if isinstance(child, Tree)]


def span(token: Token) -> tuple[int, int]:
    """Where a token starts and ends within its line."""
    start = (token.column or 1) - 1
    return start, start + len(token)


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(COMMENT_MARKS)


def uncommented(comment: str) -> str:
    """A comment without its mark, but with any further indent."""
    return visible(comment[2 if comment.startswith("//") else 1 :].removeprefix(" ").rstrip())


def comment_of(node: Node) -> str:
    """The comment at the end of a rule's line, if it has one."""
    return uncommented(tokens(node).get("COMMENT", "")).strip()
