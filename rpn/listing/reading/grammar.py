"""Parsing one line with listing.lark."""

from functools import cache
from pathlib import Path

from lark import Lark, Token, Tree

from rpn.text import visible

RULES = ["header_line", "test_title", "key_line", "program_line"]
GRAMMAR = Path(__file__).with_name("listing.lark")


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR.read_text(encoding="utf-8"), parser="lalr", start=RULES)


def parse(text: str, rule: str) -> Tree[Token]:
    """Raises lark's UnexpectedInput."""
    return _parser().parse(text, start=rule)


def tokens(tree: Tree[Token]) -> dict[str, Token]:
    """A rule's own tokens, by terminal."""
    return {child.type: child for child in tree.children if isinstance(child, Token)}


def span(token: Token) -> tuple[int, int]:
    start = token.start_pos or 0
    return start, start + len(token)


def uncommented(comment: str) -> str:
    """A comment without its mark, but with any further indent."""
    return visible(comment[2 if comment.startswith("//") else 1 :].removeprefix(" ").rstrip())
