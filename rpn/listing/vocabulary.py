"""Every way of spelling a model's instructions in a listing, with blanks taken out and case folded."""

import re
from collections.abc import Iterator
from functools import cache

from rpn.listing.draft import Name
from rpn.listing.sources import without_joiners
from rpn.machine import MODEL_NAMES, Flow, Instruction, Model, find_model
from rpn.machine.models import recognisable_models
from rpn.machine.spellings import CASED_SPELLINGS, SPELLINGS, fold

Vocabulary = dict[str, tuple[Instruction, ...]]  # the usual meaning first

STEP_NAME = re.compile(r"[^\W\d][\w-]*")

# These spellings are taken in a listing, but not as typed keys.
_MORE_SPELLINGS = {
    "GTO": "goto",
    "GSB": "gosub",
    "LBL": "*lbl,label",
    "F?": "fs?,tf",
    "SF": "stf,set f",
    "CF": "clf,clr f",
    "S+": "sig+,sum+",
    "S-": "sig-,sum-",
    "R/S": "rs,stop",
    "CLEAR REG": "clr reg",
    "CL REG": "clr reg",
    "CLEAR S": "cle,cl sig,clear sig,clear sigma",
    "NOP (unlabelled)": "ge+",
    "STK": "prt stk,print stk",
    "REG": "prt reg",
    "-": "sub",
    "*": "mul",
    "/": "div",
}
# What a spelling can also mean, when its prefix or its keycodes say so.
_ALSO = {"x<>y": ("x!=y", "mean"), "->r": ("D->R",), ">r": ("D->R",), "nop": ("NOP (unlabelled)",)}
# Spellings with no usual meaning: only keycodes can settle them.
UNDECIDED = {"e": ("EEX", "GSB e"), "E": ("EEX", "GSB E"), "·": (".", "*")}
# Signs that folding would turn into another instruction.
_UNFOLDED = {"Σ": "clears", "∑": "clears", "·": "·"}


def squash(text: str) -> str:
    """A name in lower case, with ASCII signs and no blanks."""
    return _UNFOLDED.get(text) or fold(without_joiners(text)).replace(" ", "")


def cased(text: str) -> str:
    """Like `squash`, but a last capital stays. It tells label A from label a, and the register I from indirect i."""
    return squash(text[:-1]) + text[-1] if text[-1] in "ABCDEI" else squash(text)


def meanings(text: str, model: Model) -> tuple[Instruction, ...]:
    """The instructions that a name can stand for on this model, the usual one first."""
    known = vocabulary(model)
    found = known.get(cased(text))
    if found is not None:  # It is empty for a spelling that must not be read as its lower-case twin.
        return found
    return known.get(squash(text), ())


def named_jump(name: Name) -> str:
    """The `loop` of `GTO loop`; empty for any other name."""
    head, _, target = name.text.partition(" ")
    return target if head.lower() == "gto" and not name.prefix and STEP_NAME.fullmatch(target) else ""


@cache
def recognisable() -> tuple[Model, ...]:
    """The models that a listing can be taken for by its keys alone, each with the longest memory that it can have."""
    return tuple(find_model(model.name, model.spec.most_steps) for model in recognisable_models())


@cache
def every_model() -> tuple[Model, ...]:
    """All the models, each with the longest memory that it can have."""
    return tuple(find_model(name, find_model(name).spec.most_steps) for name in MODEL_NAMES)


@cache
def spellings_of(models: tuple[Model, ...]) -> frozenset[str]:
    """Every name that any of these models has, squashed."""
    return frozenset(spelling.lower() for model in models for spelling in vocabulary(model))


@cache
def vocabulary(model: Model) -> Vocabulary:
    """The model's instructions by each of their squashed names. A last capital is kept where it has a meaning."""
    instructions = model.instructions
    known: Vocabulary = {cased(name): (each,) for name, each in instructions.items() if each.operand}
    known |= {squash(name): (each,) for name, each in instructions.items() if not each.operand}
    for name, spellings in CASED_SPELLINGS.items():
        if name in instructions:
            known |= {cased(spelling): (instructions[name],) for spelling in spellings.split(",")}
    for each in instructions.values():
        for spelling in _spellings(each):
            known.setdefault(spelling, (each,))
    for keys, name in model.spec.shortcuts.items():
        if name not in instructions:  # The key acts at once, and cannot be a step.
            continue
        known[cased(keys) if len(keys) == 1 else squash(keys)] = (instructions[name],)
        if len(keys) > 1 and keys[-1].isupper():
            known[keys[-1].lower()] = (instructions[name],)
    if "ST I" in instructions:  # There is no `STO + I`, and it must not be read as the indirect `STO + i`.
        indirect = [key for key, (each,) in known.items() if each.function.startswith("STO ") and key.endswith("i")]
        known |= {f"{key[:-1]}I": () for key in indirect}
    # A name that ends in a capital can be written in lower case too, unless that is another instruction.
    known = {key.lower(): found for key, found in known.items()} | known
    known["x<>y?"] = (instructions["x!=y"],)
    for spelling, names in _ALSO.items():
        if spelling in known:
            known[spelling] += tuple(instructions[name] for name in names if name in instructions)
    for spelling, names in UNDECIDED.items():
        known[spelling] = tuple(instructions[name] for name in names if name in instructions)
    return known


def _spellings(each: Instruction) -> Iterator[str]:
    """Each way to write an instruction, as `squash` leaves it."""
    head = each.head
    others = ",".join(table.get(head, head) for table in (SPELLINGS, _MORE_SPELLINGS)).split(",")
    if not each.operand:
        others.append(each.text)
    for spelling in map(squash, (head, *others)):
        for operand in _operands(each):
            yield spelling + operand
            if each.flow is Flow.SKIP:
                yield f"{spelling}{operand}?"
    if head == "F?":
        yield from (f"f{each.operand}{ending}" for ending in ("?", "set?", "set"))


def _operands(each: Instruction) -> tuple[str, ...]:
    """Each squashed way to write an instruction's operand."""
    operand = each.operand
    if each.indirect:
        return "i", "(i)"
    if each.function == "GTO nn":
        return operand, str(int(operand)), f".{operand}"
    if operand.isdigit() and each.function != "GTO":  # `GTO 07` is an HP-25's jump, never label 7.
        return operand, f"0{operand}"
    if operand == "S+":
        return "s+", "e+", "s", "sig+", "sigma+"
    return (operand, f"f{operand}") if operand.islower() else (operand,)
