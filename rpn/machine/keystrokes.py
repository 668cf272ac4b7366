"""Reading typed keys, such as `1.5 ENTER g e^x`, as presses of physical keys."""

import re
from typing import NamedTuple

from rpn.errors import RpnError
from rpn.machine.model import SHIFTS, Faces, Model
from rpn.machine.spellings import fold, fold_but_letter

PRGM, RUN = "[PRGM]", "[RUN]"
_NUMBER = re.compile(r"([-−+]?)([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-−+]?)([0-9]+))?")
_LONGEST_NAME = 3  # words


class UnknownKeyError(RpnError):
    """A word is no key, number or function of this model."""

    def __init__(self, word: str, model: Model) -> None:
        from difflib import get_close_matches

        known = {fold(name): name for name in (*model.names, *model.instructions, *model.keys, PRGM, RUN)}
        nearest = get_close_matches(fold(word[:40]), known, n=1, cutoff=0.5)
        hint = f"; the nearest is {known[nearest[0]]!r}" if nearest else ""
        super().__init__(f"the {model.name} has no key {word[:40]!r}{hint}")
        self.word = word


class Stroke(NamedTuple):
    """One word or name, and the keys that it presses."""

    text: str
    faces: Faces

    def after(self, pending: Faces) -> Faces:
        """The keys still to press: a name does not press its shift key again."""
        faces = self.faces
        return faces[1:] if pending and len(faces) > 1 and faces[0] in SHIFTS and pending == faces[:1] else faces


def read_keys(text: str, model: Model) -> list[Stroke]:
    """All the strokes in a line of keys. Raises UnknownKeyError before any of them has been pressed."""
    words, strokes, position = text.split(), [], 0
    while position < len(words):
        word, length = words[position], 1
        faces = _literal(word, model)
        # A face is pressed as it is, unless the next word means nothing without it: the I of STO I.
        if not faces or (
            word in ("STO", "RCL") and position + 1 < len(words) and not _literal(words[position + 1], model)
        ):
            faces, length = _name(words[position : position + _LONGEST_NAME], model)
            word = " ".join(words[position : position + length])
        strokes.append(Stroke(word, faces))
        position += length
    return strokes


def _name(words: list[str], model: Model) -> tuple[Faces, int]:
    """The keys of the longest name that the words begin with, and how many words it takes."""
    for length in range(len(words), 0, -1):
        name = " ".join(words[:length])
        if faces := model.names.get(fold_but_letter(name)) or model.names.get(fold(name)):
            return faces, length
    raise UnknownKeyError(words[0], model)


def _literal(word: str, model: Model) -> Faces:
    """The keys of a face, a number or the mode switch; none for any other word."""
    if word in model.keys:
        return (word,)
    if word.isascii() and word.isdigit():
        return tuple(word)
    if not (number := _NUMBER.fullmatch(word)):
        return (word.upper(),) if word.upper() in (PRGM, RUN) else ()
    sign, mantissa, exponent_sign, exponent = number.groups()
    faces = (*mantissa, *_sign(sign))
    return (*faces, "EEX", *exponent, *_sign(exponent_sign)) if exponent else faces


def _sign(sign: str) -> Faces:
    return ("CHS",) if sign in ("-", "−") else ()
