"""Parsing one line of a listing with listing.lark, and finding the parts of its tree."""

import io
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import lark
from lark import Lark, Token, Tree, UnexpectedInput

from rpn.cache import read_cache, write_cache
from rpn.listing.sources import uncommented

RULES = ["field", "numbered_line", "plain_line", "test_title", "test_line"]
GRAMMAR = Path(__file__).with_name("listing.lark")
_CACHE_NAME = "grammar-tables"

Node = Tree[Token]


@cache
def _parser() -> Lark:
    """The parser. Building its tables takes longer than reading any listing, so they are kept in the user's cache."""
    grammar = GRAMMAR.read_text(encoding="utf-8")
    origin = f"{lark.__version__} {RULES} {grammar}"
    if tables := read_cache(_CACHE_NAME, origin):
        return Lark.load(io.BytesIO(tables))
    parser, saved = Lark(grammar, parser="lalr", start=RULES), io.BytesIO()
    parser.save(saved)
    write_cache(_CACHE_NAME, origin, saved.getvalue())
    return parser


def parse_line(text: str, rule: str) -> Node:
    """The tree of one line. Raises lark's UnexpectedInput."""
    return _parser().parse(text, start=rule)


def parse_lines(lines: Iterable[str], rule: str) -> list[Node | None]:
    """The tree of each line, or None for one that the rule does not cover."""
    parser = _parser()
    trees: list[Node | None] = []
    for text in lines:
        try:
            trees.append(parser.parse(text, start=rule))
        except UnexpectedInput:
            trees.append(None)
    return trees


def tokens(node: Node) -> dict[str, Token]:
    """A rule's own tokens, by terminal."""
    return {child.type: child for child in node.children if isinstance(child, Token)}


def branches(node: Node) -> list[Node]:
    """The rules within a rule."""
    return [child for child in node.children if isinstance(child, Tree)]


def span(token: Token) -> tuple[int, int]:
    """Where a token starts and ends within its line."""
    assert token.column is not None  # Only a token that was made by hand has none.
    start = token.column - 1
    return start, start + len(token)


def comment_of(node: Node) -> str:
    """The comment at the end of a rule's line, if it has one."""
    return uncommented(tokens(node).get("COMMENT", "")).strip()
