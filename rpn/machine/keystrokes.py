"""Reading typed keys, such as `1.5 ENTER g e^x`, as presses of physical keys."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from rpn.errors import RpnError
from rpn.machine.key_names import key_names
from rpn.machine.model import SHIFTS, Faces, Model
from rpn.machine.number_keys import keys_for_number, read_number
from rpn.machine.operations.entry import MOST_DIGITS
from rpn.machine.spellings import fold, fold_but_letter
from rpn.text import quoted

# The controls are written like keys. Two move the mode switch, and two hold and end a PAUSE.
PRGM, RUN, HOLD, GO = "[PRGM]", "[RUN]", "[HOLD]", "[GO]"
CONTROLS = frozenset((PRGM, RUN, HOLD, GO))
_MOST_WORDS_IN_NAME = 3


class UnknownKeyError(RpnError):
    """A word is no key, number or function of this model."""

    def __init__(self, message: str, word: str = "") -> None:
        super().__init__(message)
        self.word = word


@dataclass(slots=True)
class Stroke:
    """One word or name, and the keys that it presses."""

    text: str
    faces: Faces
    is_digits: bool = False  # The text is only digits, which can all be pressed at once.

    def after(self, pending: Faces) -> Faces:
        """The keys still to press after these pending ones. In `g e^x`, the name does not press g a second time."""
        faces = self.faces
        if pending and len(faces) > 1 and faces[0] in SHIFTS and pending == faces[:1]:
            return faces[1:]
        return faces


def read_keys(text: str, model: Model) -> list[Stroke]:
    """All the strokes in a line of keys. Raises UnknownKeyError before any of them has been pressed."""
    words = text.split()
    stroke_by_face, strokes, position = _face_strokes(model), [], 0
    while position < len(words):
        word = words[position]
        stroke = stroke_by_face.get(word) or _literal(word, model)
        if stroke is None or (word in ("STO", "RCL") and _continues_a_name(words, position + 1, model)):
            stroke = _named(words[position : position + _MOST_WORDS_IN_NAME], model)
            position += stroke.text.count(" ")  # Pass over the name's further words.
        strokes.append(stroke)
        position += 1
    return strokes


def _continues_a_name(words: list[str], position: int, model: Model) -> bool:
    """Whether there is a word at this position that is no key or number by itself, like the I of STO I."""
    return position < len(words) and words[position] not in model.keys and _literal(words[position], model) is None


@cache
def _face_strokes(model: Model) -> dict[str, Stroke]:
    return {face: Stroke(face, (face,)) for face in model.keys}


def _literal(word: str, model: Model) -> Stroke | None:
    """The stroke for a number or a control; None for any other word."""
    if len(word) <= MOST_DIGITS and word.isascii() and word.isdigit():
        return Stroke(word, tuple(word), is_digits=True)
    return _other_literal(word, model)


@lru_cache(maxsize=512)  # A test or a cohort presses the same numbers many times.
def _other_literal(word: str, model: Model) -> Stroke | None:
    if word.upper() in CONTROLS:
        return Stroke(word, (word.upper(),))
    if re.fullmatch(r"\W?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?", word):
        raise UnknownKeyError(f"the comma in {quoted(word)} could be a point or mark thousands: write it without", word)
    number = read_number(word.replace(",", "."))
    if number is None:
        return None
    if not (faces := keys_for_number(number, model)):
        raise UnknownKeyError(f"no calculator holds {quoted(word)}: the range is 1e-99 to 9.999999999e99", word)
    return Stroke(word, faces)


def _named(words: list[str], model: Model) -> Stroke:
    """The stroke for the longest name that the words begin with."""
    names = key_names(model)
    for length in range(len(words), 0, -1):
        name = " ".join(words[:length])
        if faces := names.get(fold_but_letter(name)) or names.get(fold(name)):
            return Stroke(name, faces)
    raise _unknown(words[0], model)


def _unknown(word: str, model: Model) -> UnknownKeyError:
    from difflib import get_close_matches  # Only a mistake needs it, so `rpn keys` starts without it.

    known = {fold(name): name for name in (*key_names(model), *model.instructions, *model.keys, *sorted(CONTROLS))}
    nearest = get_close_matches(fold(word[:40]), known, n=1, cutoff=0.5)
    hint = f"; the nearest is {quoted(known[nearest[0]])}" if nearest else ""
    return UnknownKeyError(f"the {model.name} has no key {quoted(word)}{hint}", word)
