"""Parsing one line of a listing with listing.lark, and finding the parts of its tree."""

import io
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

import lark
from lark import Lark, Token, Tree, UnexpectedInput

from rpn.files import cache_file, replace_file
from rpn.listing.sources import uncommented

RULES = ["field", "numbered_line", "plain_line", "test_title", "test_line"]
GRAMMAR = Path(__file__).with_name("listing.lark")

Node = Tree[Token]


@cache
def _parser() -> Lark:
    """The parser. Building its tables takes longer than reading any listing, so they are kept in the user's cache.

    The file starts with a checksum of the tables and of all that they were built from. A file that is stale, damaged or
    half written therefore fails that check, and is built again.
    """
    grammar = GRAMMAR.read_text(encoding="utf-8")
    origin = f"{lark.__version__} {RULES} {grammar}".encode()
    try:
        path = cache_file("grammar-tables")
    except ImportError:  # A browser has no platformdirs, and no cache folder.
        path = None
    with suppress(OSError):
        checksum, _, tables = path.read_bytes().partition(b"\n") if path else (b"", b"", b"")
        if checksum == _checksum(origin + tables):
            return Lark.load(io.BytesIO(tables))
    parser, saved = Lark(grammar, parser="lalr", start=RULES), io.BytesIO()
    if path:
        parser.save(saved)
        with suppress(OSError):
            replace_file(path, _checksum(origin + saved.getvalue()) + b"\n" + saved.getvalue())
    return parser


def _checksum(data: bytes) -> bytes:
    return sha256(data).hexdigest().encode()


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
