"""The text file that a student hands in: writing one, and reading one without trusting it. docs/homework.md shows it.

Teachers keep these files, so version 1 must stay readable for ever. Each line is `label: value`, and the labels,
numbers and steps are ASCII, which every encoding keeps. The file holds only what a student can set with the keys. It
says nothing of marks, nor of a run or a key sequence that was under way.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple, get_args

from rpn.arithmetic.common import AngleMode
from rpn.errors import RpnError
from rpn.listing.sources import split_lines
from rpn.machine import Instruction, Machine, Model, State
from rpn.machine.number_format import exact_text
from rpn.machine.number_keys import register_value
from rpn.machine.state import CARD, FAULTS
from rpn.saved_calculator import without_filler
from rpn.text import count, quoted, visible

VERSION = 1
MOST_BYTES = 1_000_000  # An answer with a full HP-67 takes about 3,000.
LONGEST_NAME = 100

_FIRST_LINE = re.compile(r"rpn hand-in, version ([1-9][0-9]{0,5})")
_LAST_LINE = "end of hand-in"
_LEVELS = {"X": "x", "Y": "y", "Z": "z", "T": "t", "LASTx": "last_x"}
_TEXT_LABELS = ("homework", "name", "question")
_WIDTH = 64  # A line of steps is this short so that a mail program can quote it without wrapping it.


class HandInError(RpnError):
    """A hand-in, or one answer in it, cannot be read. The message gives the line, but not the file."""


class Line(NamedTuple):
    number: int
    label: str
    value: str


class WrittenAnswer(NamedTuple):
    """One question's part of a hand-in. `calculator_of` reads its lines."""

    title: Line
    lines: list[Line]


class HandIn(NamedTuple):
    homework: str  # the lesson's title
    student: str
    model_name: str
    answers: list[WrittenAnswer]


def plain_name(text: str) -> str:
    """A student's name on one line, of a sensible length, and safe to show."""
    return visible(" ".join(text.encode(errors="replace").decode().split())[:LONGEST_NAME])


def hand_in_text(homework: str, student: str, model: Model, answers: Sequence[tuple[str, State | None]]) -> str:
    """A hand-in. `answers` has each question's title, with the calculator at its answer if it has one."""
    lines = [f"rpn hand-in, version {VERSION}", f"homework: {homework}", f"name: {plain_name(student)}"]
    lines.append(f"calculator: {model.name}")
    for title, state in answers:
        lines += ["", f"question: {title}", *(_calculator_lines(state, model) if state else ["answered: no"])]
    return "\n".join([*lines, "", _LAST_LINE, ""])


def _calculator_lines(state: State, model: Model) -> Iterator[str]:
    for label, level in _LEVELS.items():
        yield f"{label}: {exact_text(getattr(state, level))}"
    for address, value in enumerate(state.registers):
        if value or value.is_signed():
            yield f"{model.register_label(address)}: {exact_text(value)}"
    yield f"display format: {state.notation} {state.places}"
    yield f"angle mode: {state.angle}"
    if flags := [str(flag) for flag in model.flags if flag in state.flags]:
        yield f"flags set: {' '.join(flags)}"
    if state.message:
        yield f"showing: {state.message}"
    yield f"switch: {'PRGM' if state.editing else 'RUN'}"
    yield f"at step: {model.step_number(state.step)}"
    program = without_filler(state, model).program
    yield f"program: {count(len(program), 'step')}"
    rows: list[str] = []
    for number, instruction in enumerate(program, 1):
        if rows and len(longer := f"{rows[-1]}, {instruction.name}") <= _WIDTH:
            rows[-1] = longer
        else:
            rows.append(f"step {model.step_number(number)}: {instruction.name}")
    yield from rows


def is_hand_in(text: str) -> bool:
    return any(_FIRST_LINE.fullmatch(line) for line in _tidied_lines(text))


def read_hand_in(text: str) -> HandIn:
    """The hand-in within this text, which may have a mail's greeting and signature around it. Raises HandInError."""
    lines = _tidied_lines(text)
    starts = [(index, found) for index, line in enumerate(lines) if (found := _FIRST_LINE.fullmatch(line))]
    if not starts:
        raise HandInError(f"this is no hand-in, since it lacks the line 'rpn hand-in, version {VERSION}'")
    (start, first_line), *others = starts
    if others:
        raise HandInError(f"line {others[0][0] + 1}: a second hand-in starts here; save each as a file of its own")
    if int(first_line[1]) > VERSION:
        raise HandInError(f"a later version of rpn wrote this hand-in, and this one reads up to version {VERSION}")
    if _LAST_LINE not in lines[start:]:
        raise HandInError(f"this hand-in is cut short, since it lacks the last line '{_LAST_LINE}'")
    heading: list[Line] = []
    answers: list[WrittenAnswer] = []
    for line in _labelled(lines, range(start + 1, lines.index(_LAST_LINE, start))):
        if line.label == "question":
            answers.append(WrittenAnswer(line, []))
        else:
            (answers[-1].lines if answers else heading).append(line)
    fields = _Fields(heading, start + 1)
    homework, student, model_name = (fields.take(label).value for label in ("homework", "name", "calculator"))
    fields.refuse_the_rest()
    return HandIn(homework, plain_name(student), model_name, answers)


def name_in(text: str) -> str:
    """The student's name in a hand-in that cannot be read as a whole. It is empty unless there is just one."""
    names = {plain_name(line.removeprefix("name:")) for line in _tidied_lines(text) if line.startswith("name:")}
    return names.pop() if len(names) == 1 else ""


def _tidied_lines(text: str) -> list[str]:
    """The lines, without the blanks and the `>` marks that editors and mail programs add."""
    return [" ".join(line.lstrip("> \t").split()) for line in split_lines(text)]


def _labelled(lines: Sequence[str], indexes: range) -> list[Line]:
    """The lines that are not blank. A title or a name that a mail program has wrapped in two is joined again."""
    labelled: list[Line] = []
    may_be_wrapped = False
    for index in indexes:
        label, colon, value = lines[index].partition(":")
        if label and not colon and may_be_wrapped:
            labelled[-1] = labelled[-1]._replace(value=f"{labelled[-1].value} {label}")
            may_be_wrapped = False
        elif label or colon:
            labelled.append(Line(index + 1, label.strip(), value.strip()))
            may_be_wrapped = label in _TEXT_LABELS
    return labelled


class _Fields:
    """Lines that are taken by their labels. Each label may stand only once, so no file can offer two values."""

    def __init__(self, lines: Sequence[Line], heading_number: int) -> None:
        self._heading_number = heading_number
        self._left: dict[str, Line] = {}
        for line in lines:
            if (first := self._left.setdefault(line.label, line)) is not line:
                raise _mistake(line, f"{quoted(line.label)} is already given on line {first.number}")

    def take(self, label: str, default: str | None = None) -> Line:
        """The line with this label. Without a default value, it must be there."""
        if label not in self._left and default is None:
            raise HandInError(f"line {self._heading_number}: '{label}:' is missing below this line")
        return self._left.pop(label, Line(self._heading_number, label, default or ""))

    def refuse_the_rest(self) -> None:
        if line := next(iter(self._left.values()), None):
            raise _mistake(line, f"{quoted(line.label)} does not belong here")


def calculator_of(answer: WrittenAnswer, model: Model) -> Machine | None:
    """The calculator of one answer, at rest; None if the question was not answered. Raises HandInError."""
    if [(line.label, line.value) for line in answer.lines] == [("answered", "no")]:
        return None
    fields, machine = _Fields(answer.lines, answer.title.number), Machine(model)
    machine.load(_program(fields, model))
    state = machine.state
    for label, level in _LEVELS.items():
        setattr(state, level, _number(fields.take(label)))
    state.registers = [_number(fields.take(model.register_label(at), "0")) for at in range(len(state.registers))]

    display = _matching(fields.take("display format"), "(FIX|SCI|ENG) ([0-9])", model)
    state.notation, state.places = display[1], int(display[2])
    angle = _matching(fields.take("angle mode"), "|".join(get_args(AngleMode)), model)[0]
    state.angle = next(each for each in get_args(AngleMode) if each == angle)
    flags = _matching(fields.take("flags set", ""), "[0-3 ]*" if model.flags else "", model)[0]
    state.flags = frozenset(map(int, flags.replace(" ", "")))
    state.message = _matching(fields.take("showing", ""), "|".join(("", CARD, *FAULTS)), model)[0]
    state.editing = _matching(fields.take("switch"), "RUN|PRGM", model)[0] == "PRGM"

    # A calculator whose memory is not a circle can stand just past its last step, but only in RUN mode.
    last_place = model.steps if state.editing or model.behaviour.memory_is_circular else model.steps + 1
    state.step = _whole_number(fields.take("at step"), "", last_place, model)
    fields.refuse_the_rest()
    return machine


def _program(fields: _Fields, model: Model) -> list[Instruction]:
    stated = fields.take("program")
    length = _whole_number(stated, " steps?", model.steps, model)
    program: list[Instruction] = []
    while len(program) < length:
        line = fields.take(f"step {model.step_number(len(program) + 1)}")
        for name in map(str.strip, line.value.split(",")):
            if name not in model.instructions:
                raise _mistake(line, f"{quoted(name)} is no instruction of this {model.name}")
            program.append(model.instructions[name])
    if len(program) > length:
        raise _mistake(stated, f"the program below has {count(len(program), 'step')}, not {length}")
    return program


def _number(line: Line) -> Decimal:
    # The pattern comes first, so that an exponent with thousands of digits is never worked out.
    if not re.fullmatch(r"-?[0-9]{1,20}(\.[0-9]{1,20})?(e-?[0-9]{1,2})?", line.value):
        raise _mistake(line, f"{quoted(line.value)} is not a number such as -1.5 or 2.5e-12")
    try:
        register_value(line.value)
    except ValueError as error:
        raise _mistake(line, str(error)) from None
    return Decimal(line.value)


def _whole_number(line: Line, unit_pattern: str, most: int, model: Model) -> int:
    number = int(_matching(line, f"([0-9]{{1,4}}){unit_pattern}", model)[1])
    if number > most:
        raise _mistake(line, f"this {model.name} has only {model.steps} steps")
    return number


def _matching(line: Line, pattern: str, model: Model) -> re.Match[str]:
    if found := re.fullmatch(pattern, line.value):
        return found
    raise _mistake(line, f"{quoted(f'{line.label}: {line.value}')} is not possible on an {model.name}")


def _mistake(line: Line, cause: str) -> HandInError:
    return HandInError(f"line {line.number}: {cause}")
