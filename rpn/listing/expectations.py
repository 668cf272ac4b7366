"""Reading one claim after `=>`: its subject, its value and its tolerance."""

import re

from lark import Token

from rpn.listing import grammar
from rpn.listing.header import register_address
from rpn.listing.problems import Problems
from rpn.listing.structure import Expectation, Listing, Subject, Tolerance
from rpn.listing.values import NOTHING, UNKNOWN, as_number, is_display
from rpn.text import quoted, visible

FORMS = "write a display such as 12.57 or Error, or a claim such as Y = 2, R3 = 1.5 ± 0.01 or shown = 1.00 | 2.00"
_BUILT_IN: dict[str, Subject] = {
    **{"x": "x", "y": "y", "z": "z", "t": "t", "shown": "shown"},
    **{"lastx": "last_x", "last_x": "last_x", "lstx": "last_x"},
}
_CLAIM_IN_COMMENT = re.compile(r"([^=,]+?)\s*=\s*[-−–+]?[0-9.?][-−–0-9.eE| ]*?(?=\s*(?:$|[,;#±]|//|\+/?-))")


class _MistakeError(Exception):
    """A claim cannot be read. The arguments are the message and the offending token."""


def read_expectation(claim: grammar.Node, line: int, listing: Listing, problems: Problems) -> Expectation | None:
    """The expectation, or None after a mistake has gone to `problems`. Its value is left for `check_value`."""
    named = grammar.tokens(claim).get("SUBJECT")
    value, *margin = (token for token in claim.children if isinstance(token, Token) and token.type == "VALUE")
    label = visible(" ".join(named[:-1].split())) if named else ""
    try:
        tolerance = _tolerance(margin[0]) if margin else None
        subject: Subject = "x" if tolerance else "display"
        if named:
            subject = _subject(label, named, listing)
        if subject == "shown" and tolerance:
            raise _MistakeError("paused displays are compared exactly, with no tolerance", margin[0])
    except _MistakeError as mistake:
        message, token = mistake.args
        problems.error(line, message, *grammar.span(token))
        return None
    return Expectation(subject, " ".join(value.split()), label, tolerance, line, grammar.span(value))


def check_value(expectation: Expectation) -> str:
    """Why the subject can never have this value; empty if it can."""
    text = expectation.value
    if text == UNKNOWN or (expectation.subject == "shown" and text == NOTHING):
        return ""
    if expectation.subject not in ("display", "shown"):
        return f"{quoted(text)} is not a number" if as_number(text) is None else ""
    displays = text.split("|") if expectation.subject == "shown" else [text]
    return "" if all(map(is_display, displays)) else f"no display reads {quoted(text)}: {FORMS}"


def swallowed_claim(comment: str, listing: Listing) -> str:
    """The part of a comment on a test's line that reads as an expectation; empty if none does."""
    if "=>" in comment:
        return comment[comment.index("=>") :]
    found = _CLAIM_IN_COMMENT.match(comment)
    if found and (_built_in(found[1], listing) is not None or _named_registers(found[1].lower(), listing, fold=True)):
        return found[0]
    return ""


def _tolerance(token: Token) -> Tolerance:
    amount = as_number(token.removesuffix("%"))
    if amount is None or amount < 0:
        raise _MistakeError(f"{quoted(token)} is not a tolerance: write one such as 0.01, 1e-6 or 0.5%", token)
    return Tolerance(amount, token.endswith("%"))


def _subject(label: str, token: Token, listing: Listing) -> Subject:
    """What a label stands for: a register by the header's name for it, or a level or a register by its own."""
    built_in, named = _built_in(label, listing), _named_registers(label, listing)
    if not named and built_in is None:
        named = _named_registers(label.lower(), listing, fold=True)
    if named and (len(named) > 1 or built_in not in (None, named[0])):
        choices = [listing.model.register_label(address) for address in named]
        choices += [f"{label.swapcase()} for the other"] if built_in is not None else []
        raise _MistakeError(f"{quoted(label)} has more than one meaning here: write {' or '.join(choices)}", token)
    if named:
        return named[0]
    if built_in is None:
        known = ", ".join(["X", "Y", "Z", "T", "LASTx", "shown", *listing.register_names.values()])
        raise _MistakeError(f"{quoted(label)} is no register of the {listing.model.name}, nor one of {known}", token)
    return built_in


def _built_in(label: str, listing: Listing) -> Subject | None:
    plain = label.lower().replace(" ", "")
    return _BUILT_IN.get(plain) or register_address(plain, listing.model)


def _named_registers(label: str, listing: Listing, *, fold: bool = False) -> list[int]:
    """The addresses of the registers that the header gives this name; with `fold`, in any case."""
    names = {address: " ".join(name.split()) for address, name in listing.register_names.items()}
    return [address for address, name in names.items() if (name.lower() if fold else name) == label]
