"""Recognising a lesson's titles in a hand-in, which an editor or a mail program may have saved in another encoding."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from rpn.listing.sources import as_seen

# The characters in which Windows-1252 differs from Latin-1, each with its byte.
_WINDOWS_BYTES = {
    ord(character): byte for byte in range(0x80, 0xA0) if (character := bytes([byte]).decode("cp1252", "ignore"))
}


def title_meant(written: str, titles: Sequence[str]) -> str | None:
    """Which of the titles this is. None if it is none of them, or if damage has left it fitting several."""
    if written in titles:
        return written
    # No damage makes a title this much longer, and normalising a long run of accents takes minutes.
    if len(written) > 4 * max(map(len, titles)):
        return None
    folded, distinct = _folded(written), list(dict.fromkeys(titles))
    fitting = [title for title in distinct if _folded(title) == folded]
    fitting = fitting or [title for title in distinct if _damaged_forms(title).fullmatch(folded)]
    return fitting[0] if len(fitting) == 1 else None


def unscrambled(text: str) -> str:
    """The text as it was, if it is UTF-8 that has been opened as Windows-1252 and saved again: `Ã©` was `é`."""
    with suppress(UnicodeError):
        return text.translate(_WINDOWS_BYTES).encode("latin-1").decode()
    return text


def _folded(title: str) -> str:
    return " ".join(unicodedata.normalize("NFC", as_seen(title)).lower().split())


@lru_cache(maxsize=1024)
def _damaged_forms(title: str) -> re.Pattern[str]:
    """A pattern for the title in an encoding that lacks some of its characters.

    Such a character becomes `?`, or its nearest ASCII: `e` for `é`, and some other sign for a sign such as `−`.
    """
    parts = []
    for character in _folded(title):
        nearest = unicodedata.normalize("NFKD", character)[0] if character.isalnum() else "-+=<>*x/.'\"^v"
        forms = character if character.isascii() else f"{character}?\N{REPLACEMENT CHARACTER}{nearest}"
        parts.append(f"[{re.escape(forms)}]")
    return re.compile("".join(parts))
