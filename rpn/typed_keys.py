"""Doubts about a line of typed keys, which a listing's steps share. The keys are still pressed just as typed."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import zip_longest

from rpn.machine import Model, UnknownKeyError
from rpn.machine.keystrokes import Stroke, read_keys
from rpn.machine.model import Faces
from rpn.machine.number_format import exact_text
from rpn.machine.number_keys import read_number, value_of_keys
from rpn.machine.sequences import continued, is_unfinished
from rpn.text import quoted

_NOTATIONS = ("FIX", "SCI", "ENG")


def key_warnings(keys: str, model: Model) -> list[str]:
    """A message for each place where the keys may not do what was meant. Unknown keys give none."""
    try:
        strokes = read_keys(keys, model)
    except UnknownKeyError:
        return []
    return list(dict.fromkeys(_doubts(strokes, model)))


def run_together(first: str, second: str) -> str:
    """The warning for two numbers with nothing between them."""
    return f"{quoted(first)} and {quoted(second)} run together as one number: is ENTER missing?"


def cut_short(number: str, actual: Decimal, model: Model) -> str:
    """The warning for a number with more digits than can be keyed in."""
    return f"{as_keyed(number, actual, model)}, which takes no more digits"


def as_keyed(number: str, actual: Decimal, model: Model) -> str:
    """What becomes of a number whose keys give another."""
    return f"keyed digit by digit, {quoted(number)} gives {exact_text(actual)} on the {model.name}"


def _doubts(strokes: list[Stroke], model: Model) -> Iterator[str]:
    pending: Faces = ()  # the keys of an unfinished instruction, such as STO
    last_function = ""  # that of the last instruction to be completed
    number_before = ""  # the word before this one, if it keyed in a number
    exponent_digits = 0  # how many more single digits belong to the exponent after EEX
    for stroke, following in zip_longest(strokes, strokes[1:]):
        is_number = not pending and _is_number(stroke)
        if is_number and exponent_digits and len(stroke.text) == 1:
            exponent_digits -= 1
        elif is_number:
            exponent_digits = 0
            yield from _doubts_about_number(stroke, number_before, last_function, model)
        elif pending == ("GTO",) and model.jumps_by_number and _is_lone_digit(stroke, following):
            yield f"on the {model.name}, GTO needs two digits: write GTO 0{stroke.text}"
        number_before = stroke.text if is_number else ""

        faces = stroke.after(pending)
        for position, face in enumerate(faces, 1):
            pending = continued(pending, face, model)
            if is_unfinished(pending, model):
                continue
            instruction, pending = model.sequences.get(pending), ()
            last_function = instruction.function if instruction else ""
            if instruction and instruction.operand and stroke.is_digits and position < len(faces):
                rest = "".join(faces[position:])
                yield f"{quoted(stroke.text)} ends {instruction.text}, and then {rest} is keyed in as a number"
        if not is_number:
            exponent_digits = 2 if last_function == "EEX" else 0


def _doubts_about_number(stroke: Stroke, number_before: str, function_before: str, model: Model) -> Iterator[str]:
    if number_before:
        yield run_together(number_before, stroke.text)
    elif function_before in _NOTATIONS and len(stroke.text) == 1:
        written = f"{function_before} {stroke.text}"
        yield f"on the {model.name}, '{written}' keys in the number: write {function_before} DSP {stroke.text}"
    written_number = read_number(stroke.text)
    if written_number and (actual := value_of_keys(stroke.faces, model)) != written_number.value:
        yield cut_short(stroke.text, actual, model)


def _is_number(stroke: Stroke) -> bool:
    return read_number(stroke.text.replace(",", ".")) is not None


def _is_lone_digit(stroke: Stroke, following: Stroke | None) -> bool:
    return stroke.text.isdigit() and len(stroke.text) == 1 and not (following and following.faces[0].isdigit())
