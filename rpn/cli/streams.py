"""Printing on a console whose encoding lacks the calculator's signs."""

import codecs
import io
import sys

# Where a sign is part of a key's name, its stand-in is a spelling that listings and `press` accept.
_ASCII = {
    **{"×": "*", "·": "*", "÷": "/", "−": "-", "–": "-", "—": "-", "±": "+-", "≈": "~", "…": "...", "′": "'"},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "↔": "<>", "→": "->", "←": "<-", "↓": "v", "↑": "^"},
    **{"²": "^2", "ˣ": "^x", "⁻": "-", "¹": "1", "√": "sqrt", "π": "pi", "Σ": "S", "α": "alpha"},
    **{"\N{COMBINING MACRON}": "bar", "ȳ": "ybar", "✓": "ok", "✗": "x", "─": "-", "│": "|", "‘": "'", "’": "'"},
}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = error.object[error.start : error.end]
    return "".join(_ASCII.get(sign) or ascii(sign)[1:-1] for sign in signs), error.end


def tolerate_any_console() -> None:
    """Have standard output and error spell out what they cannot encode, instead of raising."""
    codecs.register_error("rpn-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="rpn-spell-out")
