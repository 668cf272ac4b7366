"""The debugger's part of the view: the program, the stack, the registers, and the listing's instructions."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from rpn.machine.number_format import exact_text
from rpn.text import visible
from rpn.workspace.document import Document, Program
from rpn.workspace.followers import symbols_of
from rpn.workspace.session import Session

_MOST_NOTES, _LONGEST_NOTE, _LONGEST_NAME = 200, 1000, 24
_COLUMNS = re.compile(r"(\S+(?: {1,2}\S+)*?) {3,}(\S.*)")  # keys, a wide gap, and what they do
_CACHED = 256  # parts of views, which is more than one for each student of a large class


class ProgramRow(NamedTuple):
    step: int
    number: str  # as the display shows it
    keycodes: str
    text: str
    comment: str
    notes: tuple[str, ...]  # the paragraphs above it, and then any names that it has
    is_empty: bool  # It is the empty memory after the program.


class Marks(NamedTuple):
    current: int  # in PRGM mode the step on display, and otherwise the one that runs next
    cursor: int
    breakpoints: frozenset[int]


class Level(NamedTuple):
    name: str
    value: str  # with all its digits
    formula: str  # empty for a plain number


class RegisterRow(NamedTuple):
    """A register; or several in a row that all hold 0, with a label such as `R3 to R7`."""

    label: str
    name: str
    value: str
    is_changed: bool  # The latest key or command has changed it.
    is_used: bool


class Registers(NamedTuple):
    rows: tuple[RegisterRow, ...]
    modes: tuple[str, ...]  # such as FIX 2, DEG and flag 0


class Usage(NamedTuple):
    """A paragraph of instructions; or some keys and what they do. With neither, it is a blank line."""

    keys: str
    text: str


class Instructions(NamedTuple):
    captions: tuple[Usage, ...]  # what the HP-67's card says for each of A to E
    lines: tuple[Usage, ...]


def program_of(session: Session) -> tuple[ProgramRow, ...]:
    return _program_rows(session.document, session.state.program, session.last_listed_step)


@lru_cache(maxsize=_CACHED)
def _program_rows(document: Document, program: Program, last_step: int) -> tuple[ProgramRow, ...]:
    listing, rows = document.with_program(program), []
    for number, instruction in enumerate(program[:last_step], 1):
        step = listing.steps[number - 1] if number <= len(listing.steps) else None
        notes = (*_unwrapped(step.notes), *(f"{visible(name)}:" for name in step.names)) if step else ()
        comment = visible(step.comment[:_LONGEST_NOTE]).replace("\t", " ") if step else ""
        shown, keycodes = listing.model.step_number(number), " ".join(instruction.keycodes)
        text = f"GTO {visible(step.target)[:_LONGEST_NAME]}" if step and step.target else instruction.keyed_text
        rows.append(ProgramRow(number, shown, keycodes, text, comment, notes, step is None))
    return tuple(rows)


def marks_of(session: Session) -> Marks:
    return Marks(session.current_step, session.cursor, frozenset(session.debugger.breakpoints))


def stack_of(session: Session) -> tuple[Level, ...]:
    """T, Z, Y and X, and then LAST x."""
    state, names = session.state, ["X", "Y", "Z", "T"]
    if set(names) & set(session.document.listing.register_names.values()):
        names = [name.lower() for name in names]  # This tells the level z from a register named Z, as a test does.
    formulas = symbols_of(session.debugger).formulas(state)
    *stack, last_x = (
        Level(name, value, "" if formula.replace("−", "-") == value else visible(formula))
        for name, value, formula in zip(
            (*names, "LAST x"), map(exact_text, (*state.stack, state.last_x)), formulas, strict=True
        )
    )
    return (*reversed(stack), last_x)


def registers_of(session: Session) -> Registers:
    model, state = session.model, session.state
    now, before = state.registers, session.debugger.earlier.registers
    names, label = session.document.listing.register_names, model.register_label
    rows = []
    for is_used, group in groupby(range(len(now)), lambda at: bool(now[at] or before[at] or at in names)):
        addresses = list(group)
        if not is_used and len(addresses) > 2:
            rows.append(RegisterRow(f"{label(addresses[0])} to {label(addresses[-1])}", "", "0", False, False))
            continue
        for at in addresses:
            name = visible(names.get(at, ""))[:_LONGEST_NAME]
            rows.append(RegisterRow(label(at), name, exact_text(now[at]), now[at] != before[at], is_used))
    modes = [f"{state.notation} {state.places}", state.angle]
    if flags := [str(flag) for flag in sorted(state.flags) if flag in model.flags]:
        modes.append(f"flag {' '.join(flags)}")
    if state.returns:
        modes.append(f"returns to {' '.join(model.step_number(abs(step)) for step in reversed(state.returns))}")
    return Registers(tuple(rows), tuple(modes))


@lru_cache(maxsize=_CACHED)
def instructions_of(document: Document) -> Instructions:
    captions = tuple(
        Usage(label if label.isupper() else f"f {label.upper()}", visible(text))
        for label, text in document.listing.captions.items()
    )
    lines = (text.strip() for text in _unwrapped(document.usage_notes))
    return Instructions(
        captions,
        tuple(Usage(*found.groups()) if (found := _COLUMNS.fullmatch(text)) else Usage("", text) for text in lines),
    )


def _unwrapped(notes: Sequence[str]) -> list[str]:
    """The notes with the file's own line breaks taken out of each paragraph, and of each item that runs on."""
    joined: list[str] = []
    for note in notes[:_MOST_NOTES]:
        text, before = visible(note[:_LONGEST_NOTE]).expandtabs(4), joined[-1] if joined else ""
        indent, before_indent = (len(each) - len(each.lstrip()) for each in (text, before))
        is_prose = not (indent or before_indent or re.match(r"[-*•] |[0-9]+[.)] ", text) or _COLUMNS.match(text))
        runs_on = before_indent and indent > before_indent + 2 and not _COLUMNS.fullmatch(text.strip())
        if text and before and (is_prose or runs_on):
            joined[-1] += f" {text.strip()}"
        else:
            joined.append(text)
    return joined
