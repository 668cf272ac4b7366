"""Exports from Panamatik's calculators: the model, a name a line after PROGRAM, and a number a line after DATA."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from rpn.importers import memory
from rpn.importers.pasted.phrases import read_phrase
from rpn.importers.pasted.words import read_line
from rpn.listing.builder import build
from rpn.listing.draft import Draft, StepLine
from rpn.listing.problems import Problems
from rpn.listing.sources import MOST_KEYS
from rpn.listing.structure import Field, Listing
from rpn.machine import Model
from rpn.machine.number_keys import register_value
from rpn.text import count, quoted, visible

_MODE = re.compile(r"MODE (?P<angle>DEG|RAD|GRA?D) (?P<display>(?:FIX|SCI|ENG) [0-9])(?P<flags>(?: [01]){4})")
_REGISTER_COUNTS = {"HP-25": 8, "HP-29C": 16, "HP-67": 26}
_Lines = list[tuple[int, str]]  # each with its number


def read_export(source: Sequence[str], name: str) -> Listing:
    problems = Problems(name, source)
    written = [(n, text) for n, line in enumerate(source, 1) if (text := " ".join(line.partition(";")[0].split()))]
    (model_line, model_name), *rest = written
    blocks, fields = _sections(rest, problems)
    program = blocks.get("PROGRAM", [])[:MOST_KEYS]
    steps = [_step_line(number, source[number - 1]) for number, _ in program]
    comments = [n for n, line in enumerate(source, 1) if line.lstrip().startswith(";")]
    program_lines = sorted([*comments, *(step.line for step in steps)])
    draft = Draft(problems, fields, Field(model_name, model_line), program_lines, steps, step_names=[], tests=[])
    listing = build(draft).whole()

    values = _values(blocks["DATA"], listing.model, problems) if blocks.get("DATA") else {}
    problems.raise_errors()
    presets = replace(listing.presets, registers=memory.used_registers(values))
    imported = memory.imported_listing(listing.model, listing.steps, presets, name, "a Panamatik export")
    return replace(listing, steps=imported.steps, presets=presets, warnings=(*imported.warnings, *listing.warnings))


def _sections(lines: _Lines, problems: Problems) -> tuple[dict[str, _Lines], dict[str, Field]]:
    """The lines of PROGRAM and of DATA, and the MODE line as a listing's header would give it."""
    blocks: dict[str, _Lines] = {}
    fields: dict[str, Field] = {}
    current = ""
    for number, text in lines:
        word = text.upper()
        if mode := _MODE.fullmatch(word):
            flags = " ".join(str(flag) for flag, digit in enumerate(mode["flags"].split()) if digit == "1")
            values = {"angle-mode": mode["angle"], "display-format": mode["display"], "flags-set": flags or "none"}
            fields = {key: Field(value, number) for key, value in values.items()}
        elif word.startswith("MODE"):
            problems.error(number, "expected the angle mode, the format and four flags: MODE DEG FIX 2 0 0 0 0")
        elif current and word == "END":
            current = ""
        elif current:
            blocks[current].append((number, text))
        elif word in ("PROGRAM", "DATA") and word not in blocks:
            current, blocks[word] = word, []
        else:
            problems.error(number, f"a Panamatik export has one PROGRAM and one DATA, and not {quoted(text)} here")
    if current:
        problems.error(lines[-1][0], f"this Panamatik export is cut short: its {current} has no END")
    problems.raise_errors()
    return blocks, fields


def _step_line(number: int, text: str) -> StepLine:
    code, _, comment = text.partition(";")
    words = [word._replace(gap=False) for word in read_line(code[:200], number).words]
    names, rest, _ = read_phrase(words, most=1)
    if rest:
        return StepLine(number, names=[], unknown=words)
    return StepLine(number, names, comment=visible(comment.strip()))


def _values(lines: _Lines, model: Model, problems: Problems) -> dict[int, Decimal]:
    """The registers by indirect address."""
    expected = _REGISTER_COUNTS.get(model.name)
    if len(lines) not in (expected, len(model.spec.registers)):
        problems.error(lines[-1][0], f"DATA has {count(len(lines), 'number')}, and an {model.name}'s has {expected}")
        return {}
    values = {}
    for address, (number, text) in enumerate(lines):
        try:
            values[address] = register_value(re.sub(" ?([eE]) ?", r"\1", text).replace(",", "."))
        except ValueError as error:
            problems.error(number, str(error))
    return values
