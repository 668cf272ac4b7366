"""The header: title, model, memory size, register names and the keys for `rpn cohort`."""

import re
from collections.abc import Iterable, Sequence

from rpn.listing.problems import Problems, quoted
from rpn.listing.reading import grammar
from rpn.listing.structure import Field
from rpn.machine import Model
from rpn.text import visible

# With a capital, `Steps:` is as likely to be prose, so it counts only when it asks for more than 49.
_KEY = re.compile(
    r"\s*(?:(?i:title|model|cohort-[\w-]+|r(?:[.s]?[0-9]{1,2}|[a-ei]))\s*:|steps\s*:|(?i:steps)\s*:\s*[5-9][0-9]\s*$)"
)
COHORT = "cohort-"


def is_header(text: str) -> bool:
    return bool(_KEY.match(text))


def read_header(lines: Sequence[str], numbers: Iterable[int], problems: Problems) -> dict[str, Field]:
    """The fields by their keys in lower case."""
    fields: dict[str, Field] = {}
    for number in numbers:
        if problems.full:
            break
        line = lines[number - 1]
        found = grammar.tokens(grammar.parse(line, "header_line"))
        key, text = found["HEADER_KEY"].lower(), visible(found.get("TEXT", ""))
        comment = grammar.uncommented(found.get("COMMENT", "")).strip()
        if key == "title":
            text, comment = visible(line.partition(":")[2].strip()), ""
        if "=>" in text:
            problems.error_at(number, "'=>' belongs in a test, not in the header", "=>")
        elif key in fields:
            problems.error(number, f"{quoted(found['HEADER_KEY'])} is already given on line {fields[key].line}")
        elif not text and key != "title":
            problems.error(number, f"{quoted(found['HEADER_KEY'])} has no value")
        else:
            fields[key] = Field(text, number, comment)
    return fields


def register_address(label: str, model: Model) -> int | None:
    """Of `R3`, `R.2`, `RS4` or `RA`, or of any register by its indirect address: `R20`."""
    registers, name = model.design.registers, label[1:].upper()
    if label[:1] not in ("R", "r"):
        return None
    if name in registers:
        return registers.index(name)
    return int(name) if re.fullmatch("[0-9]{1,2}", name) and int(name) < len(registers) else None


def named_registers(fields: dict[str, Field], model: Model, problems: Problems) -> dict[int, Field]:
    registers: dict[int, Field] = {}
    for key, entry in fields.items():
        if not key.startswith("r"):
            continue
        address = register_address(key, model)
        if address is None:
            problems.error(entry.line, f"the {model.name} has no register {key.upper()}")
        elif address in registers:
            problems.error(entry.line, f"this register is already named on line {registers[address].line}")
        else:
            registers[address] = entry
    return registers
