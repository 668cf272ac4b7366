"""Text for people to read: users' own made safe to show, signs spelled in ASCII, and counts with their nouns."""

import re
import unicodedata

# C0 and C1 controls (but tab and newline), and the marks that reverse the direction of a line.
_CONTROLS = [*range(0x09), *range(0x0B, 0x20), *range(0x7F, 0xA0), *range(0x202A, 0x202F), *range(0x2066, 0x206A)]
_ESCAPES = {code: ascii(chr(code))[1:-1] for code in _CONTROLS}

# Where a sign is part of a key's name, its stand-in is a spelling that listings and `press` accept.
ASCII_SPELLINGS = {
    **{"×": "*", "·": "*", "÷": "/", "−": "-", "–": "-", "—": "-", "±": "+-", "≈": "~", "…": "...", "′": "'"},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "↔": "<>", "→": "->", "←": "<-", "↓": "v", "↑": "^"},
    **{"²": "^2", "ˣ": "^x", "⁻": "-", "¹": "1", "√": "sqrt", "π": "pi", "Σ": "S", "α": "alpha", "ρ": "rho"},
    **{"\N{COMBINING MACRON}": "bar", "ȳ": "ybar", "✓": "ok", "✗": "x", "─": "-", "│": "|", "‘": "'", "’": "'"},
    **{
        "“": '"',
        "”": '"',
        "°": " deg",
        "†": "(dagger)",
        "ß": "ss",
        "Δ": "Delta",
        "β": "beta",
        "θ": "theta",
        "σ": "sigma",
    },
    **dict(zip("₋₀₁₂₃₄₅₆₇₈₉", ["_-", *"0123456789"], strict=True)),
}
_EXPONENT = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱˣʸ]+")
_FRACTION_AFTER_DIGIT = re.compile("(?<=[0-9])(?=[¼-¾⅐-⅞])")
_SUBSCRIPT_AFTER_DIGIT = re.compile("(?<=[0-9])(?=[₀-₉])")


def visible(text: str) -> str:
    r"""The text with control characters spelled out (`\x1b`), so that a terminal shows them instead of obeying them."""
    return text.translate(_ESCAPES)


def in_ascii(text: str) -> str:
    """The text with its signs spelled out and its accents dropped. Any other character becomes `?`."""
    # Small digits become ordinary ones, so they are first set apart. Otherwise 2³ would read as 23, and 1½ as 11/2.
    text = _EXPONENT.sub(lambda run: "^" + unicodedata.normalize("NFKD", run[0]), text)
    text = _SUBSCRIPT_AFTER_DIGIT.sub("_", _FRACTION_AFTER_DIGIT.sub(" ", text))
    spelled = unicodedata.normalize("NFKD", "".join(ASCII_SPELLINGS.get(sign, sign) for sign in text))
    spelled = spelled.replace("\N{FRACTION SLASH}", "/")
    return "".join(sign for sign in spelled if not unicodedata.combining(sign)).encode("ascii", "replace").decode()


def count(number: int, noun: str) -> str:
    """A number with its noun: `1 step`, `1,200 steps`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def quoted(text: str) -> str:
    """A user's text for a message: in quotes, on one line, cut to 40 characters, and safe to show."""
    short = text if len(text) <= 40 else f"{text[:39]}…"
    return "'" + visible(short).replace("\n", r"\n").replace("\t", r"\t") + "'"
