"""What to tell someone whose listing names a key that the model does not have."""

import re
from difflib import get_close_matches
from functools import cache

from rpn.listing.vocabulary import meanings, recognisable, squash, vocabulary
from rpn.machine import Flow, Instruction, Model
from rpn.text import quoted

_PORT = "`rpn port` rewrites a whole HP-25 listing"
# For a function that a model lacks: the instructions to offer instead, and words that say how they differ.
_NEAREST = {
    "x<y": ("x<=y", f"which is also true when they are equal; {_PORT}"),
    "x>=y": ("x>y", f"which is false when they are equal; {_PORT}"),
    "x>=0": ("x>0", f"which is false at zero; {_PORT}"),
    "x<=y": ("x<y", "which is false when they are equal"),
    "x>y": ("x>=y", "which is also true when they are equal"),
    "x>0": ("x>=0", "which is also true at zero"),
    "RUP": ("RDN", "three times"),
    "RTN": ("GTO 00", "which stops the program"),
    "-x-": ("PAUSE", "which is shorter"),
    "STK": ("PAUSE", "which shows X alone"),
    "REG": ("PAUSE", "which shows X alone"),
    "SPACE": ("NOP", "which also does nothing"),
    "NOP": ("SPACE", "which also does nothing"),
    "CLEAR STK": ("CLX", "followed by ENTER three times"),
    "CLEAR S": ("CLEAR REG,CL REG", "which clears other registers"),
    "ISZ": ("STO + 0", "after a 1, with a test of your own"),
    "DSZ": ("STO - 0", "after a 1, with a test of your own"),
    "ST I": ("STO 0", "since there is no register I"),
    "RC I": ("RCL 0", "since there is no register I"),
    "%CH": ("%", "which gives a percentage, not a change"),
    "RND": ("INT", "which cuts where RND rounds"),
    "FIX": ("FIX 2", "with the number of places"),
    "SCI": ("SCI 2", "with the number of places"),
    "ENG": ("ENG 2", "with the number of places"),
    "DSP": ("FIX 2", "with the number of places"),
}
_LOOK_ALIKES = {"O": "0", "o": "0", "0": "O", "l": "1I", "I": "1l", "1": "lI"}
# Text that is not meant as a key, for which the nearest one would be no help.
_NO_KEYS = {
    r"(?i)test\b": "is no test: that is a lower-case 'test' in column 1, then indented lines, at least one with '=>'",
    r"(?i)[-._]{3}|…|\(x\)|.*\bfunction\b": "leaves steps open: fill them in, or take them out and renumber",
    r"(?i)[fgh]$": "is only a prefix: it goes on one line with its key",
}


def lacking(text: str, model: Model) -> str:
    """Why this model cannot take a name, and what comes nearest."""
    for pattern, cause in _NO_KEYS.items():
        if re.match(pattern, text):
            return f"{quoted(text)} {cause}"
    for guess in as_if_scanned(text):
        if found := meanings(guess, model):
            return f"the {model.name} has no key {quoted(text)}; the nearest is {found[0].text}"
    if example := _by_first_keys(model).get(squash(text)):
        return f"{quoted(text)} is only the start of a step, such as {example.text}"
    elsewhere = [found[0] for other in recognisable() if (found := meanings(text, other))]
    if squash(text).startswith("gto") and model.jumps_by_number:
        elsewhere = [each for each in elsewhere if each.function == "GTO nn"] or elsewhere
    if elsewhere:
        return no_such_instruction(elsewhere[0], model, text)
    return f"the {model.name} has no key {quoted(text)}{_nearest_spelling(squash(text[:20]), model)}"


def as_if_scanned(text: str) -> list[str]:
    """The texts that a scanner may have misread as this one, by taking one or two characters for look-alikes."""
    once = _with_one_look_alike(text[:20])
    return list(dict.fromkeys([*once, *(twice for each in once for twice in _with_one_look_alike(each))]))


def _with_one_look_alike(text: str) -> list[str]:
    return [
        text[:position] + other + text[position + 1 :]
        for position, character in enumerate(text)
        for other in _LOOK_ALIKES.get(character, "")
    ]


def no_such_instruction(wanted: Instruction, model: Model, text: str = "") -> str:
    """The message for another model's instruction, written as `text`, with what this model has instead."""
    lacks = f"the {model.name} has no {quoted(text or wanted.text)}"
    if wanted.function == "GTO nn":
        if model.jumps_by_number:
            return f"{wanted.text} jumps past the end of memory, which has {model.steps} steps{_more_memory(model)}"
        return f"{lacks}: it jumps to labels (LBL 1, GTO 1) and ends with RTN; {_PORT}"
    if wanted.function.endswith(" n") and wanted.head in model.instructions:
        return f"{wanted.text} is two steps on the {model.name}: {wanted.head}, then DSP {wanted.operand}"
    if wanted.flow in (Flow.LABEL, Flow.CALL, Flow.JUMP) and model.jumps_by_number:
        return f"{lacks}: it has no labels or subroutines; the nearest is GTO with a step's number or name"
    if wanted.operand.isalpha() and wanted.flow in (Flow.LABEL, Flow.CALL, Flow.JUMP):
        return f"{lacks}: its labels are the digits; the nearest is {wanted.head} with one that is free"
    names, difference = _NEAREST.get(wanted.function, ("", ""))
    for name in names.split(","):
        if name in model.instructions:
            return f"{lacks}; the nearest is {model.instructions[name].text}, {difference}"
    if siblings := [each for each in model.instructions.values() if each.function == wanted.function]:
        head, operands = siblings[0].text.rpartition(" ")[0], ", ".join(each.operand for each in siblings)
        return f"{lacks}; the nearest is {head} with {operands}"
    return f"{lacks}, and nothing like it"


def too_many_steps(model: Model, length: int) -> str:
    """The message for a program that is too long, which says by how much."""
    excess = f", and this program has {length:,} steps, {length - model.steps:,} too many"
    return f"too many steps: the {model.name} holds {model.steps}{excess}{_more_memory(model)}"


def _more_memory(model: Model) -> str:
    """Advice for a program that is too long, where there is any."""
    most = model.spec.most_steps or model.steps
    return f" (`steps: {most}` in the header extends it)" if most > model.steps else ""


@cache
def _by_first_keys(model: Model) -> dict[str, Instruction]:
    """An example for each key that needs an operand."""
    with_operands = (each for each in reversed(list(model.instructions.values())) if each.operand)
    return {squash(each.head): each for each in with_operands}


@cache
def _nearest_spelling(squashed: str, model: Model) -> str:
    """A clause that offers the key with the nearest spelling. Empty if none is near."""
    # `e` has no usual meaning, so it is never offered.
    known = {spelling: found[0] for spelling, found in vocabulary(model).items() if found and spelling != "e"}
    nearest = get_close_matches(squashed, known, n=1, cutoff=0.5)
    return f"; the nearest is {known[nearest[0]].text}" if nearest else ""
