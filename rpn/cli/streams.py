"""Printing on a console whose encoding lacks the calculator's signs."""

import codecs
import io
import sys

_PLAIN_ASCII = "rpn_ascii"

# Where a sign is part of a key's name, its stand-in is a spelling that listings and `press` accept.
_ASCII = {
    **{"×": "*", "·": "*", "÷": "/", "−": "-", "–": "-", "—": "-", "±": "+-", "≈": "~", "…": "...", "′": "'"},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "↔": "<>", "→": "->", "←": "<-", "↓": "v", "↑": "^"},
    **{"²": "^2", "ˣ": "^x", "⁻": "-", "¹": "1", "√": "sqrt", "π": "pi", "Σ": "S", "α": "alpha", "ρ": "rho"},
    **{"\N{COMBINING MACRON}": "bar", "ȳ": "ybar", "✓": "ok", "✗": "x", "─": "-", "│": "|", "‘": "'", "’": "'"},
    **dict(zip("₋₀₁₂₃₄₅₆₇₈₉", ["_-", *"0123456789"], strict=True)),
}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = error.object[error.start : error.end]
    return "".join(_ASCII.get(sign) or ascii(sign)[1:-1] for sign in signs), error.end


def _plain_ascii(name: str) -> codecs.CodecInfo | None:
    """ASCII by another name. click takes a stream called ASCII for a mistake, and would write UTF-8 to it."""
    if name != _PLAIN_ASCII:
        return None
    real = codecs.lookup("ascii")
    return codecs.CodecInfo(*real, real.incrementalencoder, real.incrementaldecoder, name)


def tolerate_any_console() -> None:
    """Have standard output and error spell out what they cannot encode, instead of raising."""
    if sys.stdout is None:  # it was closed before we started
        sys.stdout = io.StringIO()
    codecs.register_error("rpn-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ascii = codecs.lookup(stream.encoding).name == "ascii"
            if is_ascii:
                codecs.register(_plain_ascii)
            stream.reconfigure(encoding=_PLAIN_ASCII if is_ascii else None, errors="rpn-spell-out")
